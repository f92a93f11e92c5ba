import { atom, encode, ex, float, tuple } from "beamterms";
import * as s from "beamterms/schema";
import { expect, test } from "vitest";
import { bytes } from "../support/bytes.js";
import { testSchema } from "../support/schemas.js";

const LONE_SURROGATE = "\ud800";
const MAX = Number.MAX_SAFE_INTEGER;

testSchema("term", s.term, {
  both: [
    [ex`{1, [2.0]}`, ex`{1, [2.0]}`],
    [null, null],
  ],
  unreadable: [
    [undefined, "expected a term, found nothing"],
    [[{ a: 1 }], "expected a term, found [#Object<...>]"],
  ],
  unwritable: [
    [undefined, "expected a term, found nothing"],
    [tuple(new Date(0)), "expected a term, found {#Date<...>}"],
  ],
});

testSchema("string", s.string, {
  both: [
    ["é😀", "é😀"],
    ["", ""],
  ],
  reads: [[bytes(0xc3, 0xa9), "é"]],
  unreadable: [
    [bytes(255), "expected a string, found <<255>> (it is not valid UTF-8)"],
    [atom("a"), "expected a string, found :a"],
    [LONE_SURROGATE, "expected a string, found a string with a lone surrogate"],
  ],
  unwritable: [
    [bytes(97), 'expected a string, found "a"'],
    [1, "expected a string, found 1"],
    [LONE_SURROGATE, "expected a string, found a string with a lone surrogate"],
  ],
});

testSchema("bytes", s.bytes, {
  both: [
    [bytes(255), bytes(255)],
    ["é", bytes(0xc3, 0xa9)],
  ],
  unreadable: [
    [ex`<<1::1>>`, "expected a binary, found <<1::size(1)>>"],
    [LONE_SURROGATE, "expected a binary, found a string with a lone surrogate"],
  ],
  unwritable: [["a", 'expected a Uint8Array, found "a"']],
});

testSchema("boolean", s.boolean, {
  both: [
    [true, true],
    [false, false],
  ],
  unreadable: [[null, "expected a boolean, found nil"]],
  unwritable: [[0, "expected a boolean, found 0"]],
});

testSchema("integer", s.integer, {
  both: [
    [0, 0],
    [-MAX, -MAX],
  ],
  reads: [[BigInt(MAX), MAX]],
  unreadable: [
    [float(1), "expected an integer, found 1.0"],
    [1.5, "expected an integer, found 1.5"],
    ["1", 'expected an integer, found "1"'],
    [
      2n ** 53n,
      "expected an integer, found 9007199254740992 (it is too large for a number; see bigint, or widen a generated field by giving it the type integer() in its module's @type t)",
    ],
  ],
  unwritable: [
    [1.5, "expected a safe integer, found 1.5"],
    [2 ** 53, "expected a safe integer, found 9007199254740992.0"],
    [1n, "expected a safe integer, found 1"],
  ],
});

testSchema("bigint", s.bigint, {
  both: [
    [1, 1n],
    [-(2n ** 64n), -(2n ** 64n)],
  ],
  unreadable: [[float(1), "expected an integer, found 1.0"]],
  unwritable: [[1, "expected a bigint, found 1"]],
});

test("bigint writes a small integer as decode would spell it", () => {
  expect(s.bigint.toTerm(1n)).toBe(1);
});

testSchema("float", s.float, {
  both: [
    [float(2), 2],
    [float(-0), -0],
    [1.5, 1.5],
  ],
  unreadable: [
    [2, "expected a float, found 2"],
    [Number.NaN, "expected a float, found NaN"],
  ],
  unwritable: [
    [Number.POSITIVE_INFINITY, "expected a finite number, found Infinity"],
    ["1.5", 'expected a finite number, found "1.5"'],
  ],
});

testSchema("charlist", s.charlist, {
  both: [
    [[104, 233, 0x1f600], "hé😀"],
    [[], ""],
  ],
  reads: [[[97n], "a"]],
  unreadable: [
    ["", 'expected a charlist, found ""'],
    [[97, 0xd800], "expected a charlist, found [97, 55296]"],
    [[0x110000], "expected a charlist, found [1114112]"],
    [[float(97)], "expected a charlist, found [97.0]"],
  ],
  unwritable: [
    [[97], 'expected a string, found ~c"a"'],
    [LONE_SURROGATE, "expected a string, found a string with a lone surrogate"],
  ],
});

testSchema("literal", s.literal(ex`{:v, 2}`), {
  both: [[ex`{:v, 2}`, ex`{:v, 2}`]],
  unreadable: [
    [ex`{:v, 2.0}`, "expected {:v, 2}, found {:v, 2.0}"],
    [undefined, "expected {:v, 2}, found nothing"],
  ],
  unwritable: [[{}, "expected {:v, 2}, found a plain object"]],
});

test("literal gives its own spelling of the term", () => {
  expect(s.literal(2).fromTerm(2n)).toBe(2);
  expect(s.literal(2).toTerm(2n)).toBe(2);
});

testSchema("named atoms", s.atom("a", "nil", "false"), {
  both: [
    [atom("a"), "a"],
    [null, "nil"],
    [false, "false"],
  ],
  unreadable: [
    [atom("b"), "expected :a, nil or false, found :b"],
    ["a", 'expected :a, nil or false, found "a"'],
  ],
  unwritable: [
    ["b", 'expected "a", "nil" or "false", found "b"'],
    [null, 'expected "a", "nil" or "false", found nil'],
  ],
});

testSchema("any atom", s.atom(), {
  both: [
    [atom("a b"), "a b"],
    [true, "true"],
    [null, "nil"],
  ],
  unreadable: [["a", 'expected an atom, found "a"']],
  unwritable: [
    [atom("a"), "expected an atom's name, found :a"],
    [
      "a".repeat(256),
      `expected an atom's name, found "${"a".repeat(80)}" <> ... (an atom has at most 255 characters)`,
    ],
  ],
});

test("decode and encode pass their options on", () => {
  expect(s.term.decode(encode("a"), { binaries: "bytes" })).toStrictEqual(bytes(97));
  expect([...s.integer.encode(1, { packet: 1 })]).toEqual([3, 131, 97, 1]);
});

test("a schema is a Standard Schema, and its methods can be passed around", () => {
  const { fromTerm, toTerm, "~standard": standard } = s.float;
  expect([[float(1)].map(fromTerm), [1].map(toTerm)]).toEqual([[1], [float(1)]]);
  expect(standard).toMatchObject({ version: 1, vendor: "beamterms" });
  expect(standard.validate(1)).toEqual({
    issues: [{ path: [], expected: "a float", found: "1", message: "expected a float, found 1" }],
  });
});
