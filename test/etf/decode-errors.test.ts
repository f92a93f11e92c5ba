import { deflateRawSync, deflateSync, gzipSync } from "node:zlib";
import { ArgumentError, atom, DecodeError, decode, decodeFirst, encode, tuple } from "beamterms";
import { arbitraryTerm } from "beamterms/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { atomExt, binaryExt, bytes, etf, mapExt, nestedEtf, u32 } from "../support/bytes.js";
import { thrown } from "../support/errors.js";

const HUGE = u32(2 ** 32 - 1);
const ONE = [97, 1];
const NODE = atomExt("n");
const manyKeys = (key) => Array.from({ length: 40 }, (_, i) => [key(i), ONE]);
const sortedKeys = manyKeys((i) => binaryExt(`k${10 + i}`));

test.each([
  ["an unknown tag", [104, 1, 200], "unknown_tag", 3],
  ["the old fun tag", [117], "unknown_tag", 1],
  ["compression inside a term", [104, 1, 80], "unknown_tag", 3],
  ["LOCAL_EXT", [121, 1, 2, 3], "local_term", 1],
  ["an atom-table index", [73, 0, 1], "local_term", 1],
  ["an atom-table index as a node", [88, 75, 0, 0, 1], "local_term", 2],
  ["a node that is no atom", [88, 97, 1], "unexpected_tag", 2],
  ["bytes after the term", [97, 1, 0], "trailing_bytes", 3],
  ["a false binary length", [109, HUGE, 1], "truncated", 6],
  ["a false list length", [108, HUGE, 106], "truncated", 6],
  ["a false tuple arity", [105, HUGE], "truncated", 6],
  ["a false map size", [116, HUGE], "truncated", 6],
  ["a false integer size", [111, HUGE, 0], "truncated", 7],
  ["a false record size", [67, HUGE, 1, NODE, NODE], "truncated", 13],
  ["NaN", [70, 0x7f, 0xf8, 0, 0, 0, 0, 0, 0], "bad_float", 1],
  [
    "infinity among numbers",
    [104, 16, 70, 0x7f, 0xf0, Buffer.alloc(6), Buffer.alloc(30, 97)],
    "bad_float",
    3,
  ],
  ["float text with no point", [99, "1e5".padEnd(31, "\0")], "bad_float", 1],
  ["an atom of 256 characters", [118, 1, 0, "a".repeat(256)], "bad_atom", 1],
  ["an atom of overlong UTF-8", [119, 2, 0xc0, 0x80], "bad_atom", 1],
  ["a bitstring of no bits", [77, u32(0), 0], "bad_bitstring", 1],
  ["a bitstring of nine bits a byte", [77, u32(1), 9, 0], "bad_bitstring", 1],
  ["an old pid's creation of 4", [103, NODE, u32(0), u32(0), 4], "bad_field", 13],
  ["a reference of six words", [90, 0, 6], "bad_field", 2],
  [
    "an integer past the BEAM's",
    [111, u32(524_281), 0, Buffer.alloc(524_281, 1)],
    "bad_integer",
    1,
  ],
  [
    "a key twice, spelled two ways",
    [
      mapExt([
        [ONE, ONE],
        [[98, 0, 0, 0, 1], ONE],
      ]),
    ],
    "duplicate_key",
    10,
  ],
  [
    "an atom key under two tags",
    [
      mapExt([
        [atomExt("a"), ONE],
        [[100, 0, 1, 97], ONE],
      ]),
    ],
    "duplicate_key",
    11,
  ],
  [
    "a key twice in a sorted large map",
    [mapExt([...sortedKeys, sortedKeys[39]])],
    "duplicate_key",
    406,
  ],
  [
    "a key twice in a large map",
    [mapExt(manyKeys((i) => [97, (i * 7) % 39]))],
    "duplicate_key",
    162,
  ],
  [
    "a tuple key twice in a large map",
    [mapExt(manyKeys((i) => [104, 1, 97, i % 39]))],
    "duplicate_key",
    240,
  ],
  ["too large an inflated size", [80, u32(3), deflateSync(bytes(ONE))], "bad_compression", 1],
  [
    "a bomb behind a small size",
    [80, u32(2), deflateSync(Buffer.alloc(1e7))],
    "bad_compression",
    1,
  ],
  ["a bomb that owns up", [80, HUGE, deflateSync(Buffer.alloc(1e7))], "too_large", 1],
  ["raw deflate", [80, u32(2), deflateRawSync(bytes(ONE)), u32(0)], "bad_compression", 1],
  ["gzip in place of zlib", [80, u32(2), gzipSync(bytes(ONE))], "bad_compression", 1],
  [
    "a wrong checksum",
    [80, u32(2), deflateSync(bytes(ONE)).subarray(0, -4), u32(1)],
    "bad_compression",
    1,
  ],
])("refuses %s, and the next call is unaffected", (_, parts, code, offset) => {
  const input = Buffer.concat([
    etf(),
    ...parts.map((part) => Buffer.from(typeof part === "number" ? [part] : part)),
  ]);
  const error = thrown(() => decode(input));
  expect(error).toBeInstanceOf(DecodeError);
  expect([error.code, error.offset]).toEqual([code, offset]);
  expect(decode(etf(104, 2, atomExt("ok"), ONE))).toEqual(tuple(atom("ok"), 1));
});

test("input cut at any byte is refused as truncated, at an offset within it", () => {
  const property = fc.property(arbitraryTerm(), fc.boolean(), (term, compressed) => {
    const whole = encode(term, { compressed });
    for (let length = 0; length < Math.min(whole.length, 400); length++) {
      const { code, offset } = thrown(() => decode(whole.subarray(0, length)));
      if (code !== "truncated" || offset > length) return false;
    }
    return true;
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("nested claims are counted together, before anything is allocated", () => {
  const input = Buffer.concat([
    nestedEtf(1000, [105, ...u32(50_000)], []),
    Buffer.alloc(50_000, 106),
  ]);
  expect(thrown(() => decode(input))).toMatchObject({ code: "truncated", offset: 11 });
});

const SAMPLE = Buffer.from(encode(tuple(atom("ok"), "hello")));

test.each([
  ["text", Buffer.from("hello there")],
  ["JSON", Buffer.from('{"a": 1}')],
  ["base64", Buffer.from(SAMPLE.toString("base64"))],
  ["base64", SAMPLE.toString("base64")],
  ["hex", Buffer.from(SAMPLE.toString("hex"))],
  ["gzip", gzipSync(SAMPLE)],
  ["handled as text", Buffer.from(SAMPLE.toString())],
  ["4-byte length prefix", bytes(u32(SAMPLE.length), SAMPLE)],
])("says that the input looks like %s", (words, input) => {
  const error = thrown(() => decode(input));
  expect(error).toMatchObject({ code: "not_etf", offset: 0 });
  expect(error.message).toContain(words);
});

test("gives the path to the fault", () => {
  const input = etf(
    mapExt([[atomExt("users"), bytes(104, 2, ONE, mapExt([[binaryExt("id"), [200]]]))]]),
  );
  expect(thrown(() => decode(input)).path).toEqual(["users", 1, "id"]);
});

test.each([
  ["maxBytes", "too_large", encode("abcd"), 10],
  ["maxBytes", "too_large", encode("a".repeat(995), { compressed: true }), 1000],
  ["maxElements", "too_many_elements", encode([[300, 300], tuple(1), { a: 1 }]), 8],
  ["maxDepth", "too_deep", encode([tuple({ a: [300] })]), 4],
  ["maxAtoms", "too_many_atoms", encode([atom("a"), atom("b"), atom("a"), null, atom("c")]), 3],
])("%s passes its value, and names itself one below", (option, code, input, needed) => {
  for (const read of [decode, decodeFirst]) {
    read(input, { [option]: needed });
    const error = thrown(() => read(input, { [option]: needed - 1 }));
    expect(error.code).toBe(code);
    expect(error.message).toContain(option);
  }
});

test.each([{ maxDepth: -1 }, { maxBytes: "1" }, { binaries: "text" }])(
  "refuses the options %o",
  (options) => {
    expect(() => decode(SAMPLE, options)).toThrow(ArgumentError);
  },
);

test("the elements of a tail that is a list are numbered as in the decoded list", () => {
  const chain = [108, u32(1), 97, 1, 108, u32(0), 108, u32(2), 97, 2];
  expect(thrown(() => decode(etf(...chain, 104, 1, 0))).path).toEqual([2, 0]);
  expect(thrown(() => decode(etf(...chain, 97, 3, 0))).path).toEqual(["tail"]);
});
