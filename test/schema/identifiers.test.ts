// Bounded integers, UUIDs, pids and references.
import { ArgumentError, atom, float, pid, reference, toBytes } from "beamterms";
import * as s from "beamterms/schema";
import { expect, test } from "vitest";
import { bytes } from "../support/bytes.js";
import { thrown } from "../support/errors.js";
import { testSchema } from "../support/schemas.js";

const MAX = Number.MAX_SAFE_INTEGER;
const same = (...terms) => terms.map((term) => [term, term]);
/** Rows that are refused in both directions, with the same words. */
const refused = (...rows) => ({ unreadable: rows, unwritable: rows });

testSchema("any integer", s.integerIn(), {
  both: same(0, -MAX, MAX, 2n ** 53n, -(2n ** 80n)),
  reads: [[5n, 5]],
  writes: [[5n, 5]],
  ...refused(
    [1.5, "expected an integer, found 1.5"],
    [float(1), "expected an integer, found 1.0"],
    [2 ** 53, "expected an integer, found 9007199254740992.0"],
    ["1", 'expected an integer, found "1"'],
    [null, "expected an integer, found nil"],
  ),
});

testSchema("two bounds", s.integerIn({ min: 1, max: 12 }), {
  both: same(1, 12),
  ...refused(
    [0, "expected an integer from 1 to 12, found 0"],
    [13n, "expected an integer from 1 to 12, found 13"],
  ),
});

testSchema("a lower bound", s.integerIn({ min: 0 }), {
  both: same(0, 2n ** 64n),
  ...refused([-1, "expected an integer of at least 0, found -1"]),
});

testSchema("an upper bound that no number holds", s.integerIn({ max: 2n ** 64n - 1n }), {
  both: same(-1, 2n ** 64n - 1n),
  ...refused([
    2n ** 64n,
    "expected an integer of at most 18446744073709551615, found 18446744073709551616",
  ]),
});

testSchema("equal bounds", s.integerIn({ min: 3n, max: 3 }), { both: same(3) });

const UUID = "0123abcd-45ef-4789-80ff-f0e1d2c3b4a5";
const RAW = new Uint8Array(Buffer.from(UUID.replaceAll("-", ""), "hex"));
const notText = (text) => [text, `expected a UUID of 36 characters, found ${JSON.stringify(text)}`];
const MALFORMED = [
  UUID.slice(1),
  `${UUID}\n`,
  UUID.replace("a", "g"),
  UUID.replaceAll("-", ""),
  UUID.replace("d-", "-d"),
].map(notText);

testSchema("uuid", s.uuid(), {
  both: same(UUID),
  reads: [[toBytes(UUID), UUID]],
  writes: [[UUID.toUpperCase(), UUID]],
  unreadable: [
    ...MALFORMED,
    notText("0123456789abcdef"),
    [
      UUID.toUpperCase(),
      `${notText(UUID.toUpperCase())[1]} (it has upper-case digits, so it would not go back as it came; see string)`,
    ],
  ],
  unwritable: [...MALFORMED, [toBytes(UUID), notText(UUID)[1]]],
});

testSchema("raw uuid", s.uuid({ raw: true }), {
  both: [
    [RAW, UUID],
    ["0123456789abcdef", "30313233-3435-3637-3839-616263646566"],
    ["éééééééé", "c3a9c3a9-c3a9-c3a9-c3a9-c3a9c3a9c3a9"],
  ],
  writes: [[UUID.toUpperCase(), RAW]],
  unreadable: [
    [UUID, `expected a UUID of 16 bytes, found "${UUID}"`],
    ["é123456789abcdef", 'expected a UUID of 16 bytes, found "é123456789abcdef"'],
    ["\ud8003456789abcdef", "expected a UUID of 16 bytes, found a string with a lone surrogate"],
    [bytes(255), "expected a UUID of 16 bytes, found <<255>>"],
  ],
  unwritable: MALFORMED,
});

const PID = pid({ node: atom("a@b"), id: 7, serial: 0, creation: 1 });
const REFERENCE = reference({ node: atom("a@b"), creation: 1, id: [1, 2, 3] });

testSchema("pid", s.pid, {
  both: same(PID),
  ...refused([REFERENCE, `expected a pid, found ${REFERENCE}`]),
});

testSchema("reference", s.reference, {
  both: same(REFERENCE),
  ...refused([PID, `expected a reference, found ${PID}`]),
});

test.each([
  [() => s.integerIn({ min: 2, max: 1n }), "min, 2, is greater than max, 1"],
  [() => s.integerIn({ min: 0.5 }), "min must be a safe integer or a bigint, not 0.5"],
  [() => s.integerIn({ max: 2 ** 53 }), "max must be a safe integer or a bigint"],
  [() => s.integerIn({ max: "1" }), 'max must be a safe integer or a bigint, not "1"'],
  [() => s.integerIn(1, 12), "integerIn takes { min, max }, not 1"],
  [() => s.uuid({ raw: 1 }), "raw must be one of true, false, not 1"],
])("a wrong option is refused: %#", (make, message) => {
  const error = thrown(make);
  expect(error).toBeInstanceOf(ArgumentError);
  expect(error.message).toContain(message);
});
