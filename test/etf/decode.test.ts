import { runInNewContext } from "node:vm";
import { deflateSync } from "node:zlib";
import {
  atom,
  bitstring,
  compare,
  decode,
  decodeFirst,
  encode,
  externalFun,
  float,
  improperList,
  pid,
  port,
  reference,
  strictEqual,
  TermMap,
  tuple,
} from "beamterms";
import { describe, expect, test } from "vitest";
import { atomExt, binaryExt, bytes, etf, mapExt, nestedEtf, u32 } from "../support/bytes.js";

const NODE = atomExt("n");
const floatText = (text) => bytes(99, text.padEnd(31, "\0"));

test.each([
  ["a small integer with its high bit", [97, 200], 200],
  ["the least 32-bit integer", [98, 128, 0, 0, 0], -(2 ** 31)],
  ["the largest safe integer", [110, 7, 0, 255, 255, 255, 255, 255, 255, 31], 2 ** 53 - 1],
  ["the first that is not safe", [110, 7, 0, 0, 0, 0, 0, 0, 0, 32], 2n ** 53n],
  ["a padded big", [111, u32(9), 1, 5, 0, 0, 0, 0, 0, 0, 0, 0], -5],
  ["an empty, negative big", [110, 0, 1], 0],
  ["any sign byte but zero", [110, 1, 7, 3], -3],
  ["a whole float", [70, 0x40, 0, 0, 0, 0, 0, 0, 0], float(2)],
  ["a float as text", [floatText("-1.50000000000000000000e+01")], float(-15)],
  ["a float with a comma", [floatText("1,5")], float(1.5)],
  ["a Latin-1 atom", [115, 1, 0xe9], atom("é")],
  ["an atom that starts with a BOM", [atomExt("\ufeffa")], atom("\ufeffa")],
  ["nil under a wide tag", [118, 0, 3, "nil"], null],
  ["text that starts with a BOM", [binaryExt("\ufeffa")], "\ufeffa"],
  ["text with a replacement character", [binaryExt("a\ufffd")], "a\ufffd"],
  ["an encoded surrogate", [binaryExt([0xed, 0xa0, 0x80])], bytes(0xed, 0xa0, 0x80)],
  ["a bitstring with stray low bits", [77, u32(1), 3, 0xff], bitstring(bytes(0xe0), 3)],
  ["a bitstring of whole bytes", [77, u32(1), 8, "a"], "a"],
  ["an empty byte list", [107, 0, 0], []],
  ["a list of no elements", [108, u32(0), 97, 1], 1],
  ["a tail that is a list", [108, u32(1), 97, 1, 108, u32(1), 97, 2, 107, 0, 1, 3], [1, 2, 3]],
  ["an improper list", [108, u32(1), 97, 1, 97, 2], improperList([1], 2)],
  ["a short tuple under the wide tag", [105, u32(1), 106], tuple([])],
  ["an old pid", [103, NODE, u32(1), u32(2), 3], pid({ node: "n", id: 1, serial: 2, creation: 3 })],
  ["an old port", [102, NODE, u32(1), 2], port({ node: "n", id: 1, creation: 2 })],
  ["OTP 25's port", [89, NODE, u32(1), u32(9)], port({ node: "n", id: 1, creation: 9 })],
  ["the oldest reference", [101, NODE, u32(7), 1], reference({ node: "n", creation: 1, id: [7] })],
  [
    "an old reference",
    [114, 0, 2, NODE, 1, u32(7), u32(8)],
    reference({ node: "n", creation: 1, id: [7, 8] }),
  ],
  ["an external fun", [113, atomExt("m"), atomExt("f"), 97, 2], externalFun("m", "f", 2)],
])("reads %s", (_, parts, term) => {
  expect(decode(etf(...parts))).toStrictEqual(term);
});

test("reads a long run of numbers, and what interrupts it", () => {
  const cycle = [
    [[97, 255], 255],
    [[98, u32(-2)], -2],
    [[70, 0xbf, 0xf8, 0, 0, 0, 0, 0, 0], float(-1.5)],
    [[98, u32(256)], 256],
    [[97, 0], 0],
  ];
  const items = [...cycle, ...cycle, ...cycle, ...cycle, [[106], []], ...cycle];
  const input = etf(108, u32(items.length), ...items.flatMap(([parts]) => parts), 106);
  const terms = items.map(([, term]) => term);
  expect(decode(input)).toStrictEqual(terms);
  expect(encode(terms)).toEqual(input);
});

test.each([0, 1, 3, 4, 5, 20, 21, 255, 256, 257, 511, 512, 2047, 2049, 16_383, 16_384, 40_000])(
  "text of %i characters reads and writes the same wherever one is beyond ASCII",
  (length) => {
    for (const [filler, odd] of ["a", "я"].flatMap((f) =>
      ["b", "é", "日", "😀"].map((o) => [f, o]),
    )) {
      for (const at of [0, length >> 1, length]) {
        const text = filler.repeat(at) + odd + filler.repeat(length - at);
        const input = Buffer.concat([etf(109, u32(Buffer.byteLength(text))), Buffer.from(text)]);
        expect(decode(input) === text).toBe(true);
        expect(Buffer.compare(encode(text), input)).toBe(0);
        expect(() => encode(text.replace(odd, "\ud83d"))).toThrow("lone surrogate");
      }
    }
  },
);

describe("maps that are met again", () => {
  const pairs = (...names) => names.map((name, i) => [atomExt(name), [97, i]]);
  const expected = (...names) => TermMap.from(names.map((name, i) => [atom(name), i]));

  test("keep their own keys, however alike the bytes", () => {
    const long = "a_name_longer_than_the_cached_head_";
    const variants = [
      ["b", "a"],
      ["a", "b"],
      ["a", "c"],
      ["a", "bb"],
      [`${long}1`, "x"],
      [`${long}2`, "x"],
    ];
    for (let round = 0; round < 5; round++) {
      for (const names of variants) {
        const input = etf(mapExt(pairs(...names)));
        expect(decode(input)).toEqual(expected(...names));
        expect(encode(decode(input))).toEqual(input);
      }
    }
  });

  test("are refused each time if a key repeats", () => {
    for (let round = 0; round < 5; round++) {
      expect(() => decode(etf(mapExt(pairs("k", "j", "k"))))).toThrow("the key :k twice");
    }
  });

  test("follow the option binaries", () => {
    const input = etf(mapExt([[binaryExt("k"), binaryExt("v")]]));
    for (let round = 0; round < 3; round++) {
      expect(decode(input).toList()).toEqual([["k", "v"]]);
      expect(decode(input, { binaries: "bytes" }).toList()).toEqual([[bytes("k"), bytes("v")]]);
    }
  });
});

test.each(["ascending", "descending", "ascending but for the last"])(
  "reads a large map %s",
  (how) => {
    const keys = Array.from({ length: 200 }, (_, i) => `key-${i}`).sort();
    const last = [...keys.slice(1), keys[0]];
    const wire = how === "ascending" ? keys : how === "descending" ? keys.toReversed() : last;
    const input = etf(mapExt(wire.map((key) => [binaryExt(key), binaryExt(`${key}!`)])));
    const map = decode(input);
    for (const key of keys) expect([map.get(key), map.has(`${key}?`)]).toEqual([`${key}!`, false]);
    expect(map.keys()).toEqual(keys);
    expect(encode(map)).toEqual(input);
  },
);

test("takes any view of memory, from any realm, and keeps none of it", () => {
  const padded = bytes(0, 0, etf(binaryExt([255, 1])), 0, 0);
  const foreign = runInNewContext("Uint8Array.from(list)", { list: [...padded.subarray(2, 10)] });
  const inputs = [
    padded.subarray(2, 10),
    new DataView(padded.buffer, 2, 8),
    new Uint16Array(padded.buffer, 2, 4),
    padded.slice(2, 10).buffer,
    foreign,
    foreign.buffer,
  ];
  const terms = inputs.map((input) => decode(input));
  padded.fill(0);
  expect(terms).toEqual(inputs.map(() => bytes(255, 1)));
});

test("decodeFirst says how much it used, compressed or not", () => {
  const compressed = etf(80, u32(2), deflateSync(bytes(97, 7)));
  expect(decodeFirst(bytes(compressed, 1, 2))).toEqual({ term: 7, used: compressed.length });
  expect(decodeFirst(etf(97, 7, 131))).toEqual({ term: 7, used: 3 });
});

test.each([
  ["tuples", [104, 1], []],
  ["lists", [108, 0, 0, 0, 1], [106]],
  ["improper lists", [108, 0, 0, 0, 1], [97, 0]],
  ["maps, by value", [116, 0, 0, 0, 1, 97, 1], []],
  ["maps, by key", [116, 0, 0, 0, 1], [97, 1]],
])("%s nested 100,000 deep decode, encode and compare", (_, open, close) => {
  const [low, high] = [1, 2].map((leaf) => nestedEtf(100_000, open, [98, 0, 0, 1, leaf], close));
  expect(Buffer.compare(encode(decode(low)), low)).toBe(0);
  expect(strictEqual(decode(low), decode(low))).toBe(true);
  expect(compare(decode(low), decode(high))).toBe(-1);
});
