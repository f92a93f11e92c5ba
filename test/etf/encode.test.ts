import { inflateSync } from "node:zlib";
import { atom, decode, EncodeError, encode, float, reference, TermMap, tuple } from "beamterms";
import { expect, test, vi } from "vitest";
import { atomExt, binaryExt, bytes, etf, mapExt, u32 } from "../support/bytes.js";
import { thrown } from "../support/errors.js";

test.each([
  [
    [1, 1n],
    [97, 1],
  ],
  [
    [0, -0],
    [97, 0],
  ],
  [
    [256, 256n],
    [98, u32(256)],
  ],
  [
    [2 ** 31, 2n ** 31n],
    [110, 4, 0, 0, 0, 0, 128],
  ],
  [
    [1.5, float(1.5)],
    [70, 0x3f, 0xf8, 0, 0, 0, 0, 0, 0],
  ],
  [
    [2 ** 53, float(2 ** 53)],
    [70, 0x43, 0x40, 0, 0, 0, 0, 0, 0],
  ],
  [["é", bytes("é")], [binaryExt("é")]],
  [
    [
      [1, 2],
      [1n, 2],
    ],
    [107, 0, 2, 1, 2],
  ],
  [[{ a: 1 }, new Map([["a", 1]]), { a: 1, b: undefined }], [mapExt([[binaryExt("a"), [97, 1]]])]],
])("the spellings %o give the same bytes", (spellings, parts) => {
  for (const spelling of spellings) expect(encode(spelling)).toEqual(etf(...parts));
});

test("a list of bytes is a string up to 65,535 long", () => {
  expect([65_535, 65_536].map((length) => encode(Array(length).fill(7))[1])).toEqual([107, 108]);
});

test("a list of numbers longer than one run of the fast path", () => {
  const list = Array.from({ length: 2500 }, (_, i) => i);
  const parts = list.flatMap((i) => (i < 256 ? [97, i] : [98, ...u32(i)]));
  expect(encode(list)).toEqual(etf(108, u32(2500), parts, 106));
});

test("a reference of no words gets one, since the BEAM reads one anyway", () => {
  const written = encode(reference({ node: "n", creation: 1, id: [] }));
  expect(written).toEqual(etf(90, 0, 1, atomExt("n"), u32(1), u32(0)));
});

test("a map that is built here is written in key order, each time", () => {
  const expected = etf(
    mapExt([
      [atomExt("a"), [97, 2]],
      [atomExt("b"), [97, 1]],
    ]),
  );
  for (let round = 0; round < 4; round++) {
    expect(encode({ b: 1, a: 2 }, { keys: "atom" })).toEqual(expected);
    expect(
      encode(
        TermMap.from([
          [atom("b"), 1],
          [atom("a"), 2],
        ]),
      ),
    ).toEqual(expected);
  }
});

test("compresses only if that adds no bytes", () => {
  const long = "a".repeat(100);
  const compressed = encode(long, { compressed: true });
  expect(compressed.subarray(0, 6)).toEqual(etf(80, u32(105)));
  expect(bytes(inflateSync(compressed.subarray(6)))).toEqual(binaryExt(long));
  expect(encode("a", { compressed: 9 })).toEqual(etf(binaryExt("a")));
  expect(encode(long, { compressed: 0 })).toEqual(etf(binaryExt(long)));
});

test("packet adds a length, or throws if it does not fit", () => {
  expect(encode(1, { packet: 2 })).toEqual(bytes(0, 3, 131, 97, 1));
  expect(encode("a".repeat(249), { packet: 1 })[0]).toBe(255);
  expect(thrown(() => encode("a".repeat(250), { packet: 1 })).code).toBe("frame_too_large");
});

const cyclic = { list: [] };
cyclic.list.push(cyclic);

test.each([
  ["undefined", [1, undefined], "not_a_term", [1]],
  ["NaN in a long list", [...Array(20).fill(300), Number.NaN], "not_a_term", [20]],
  ["a lone surrogate", tuple(1, { name: "\ud800" }), "not_a_term", [1, "name"]],
  ["a function", { f() {} }, "not_a_term", ["f"]],
  ["a class instance", [new URL("https://example.com")], "not_a_term", [0]],
  ["a cloned term", [structuredClone(tuple(1))], "foreign_term", [0]],
  ["an integer past the BEAM's", [1n << 4_194_240n], "too_large", [0]],
  [
    "two keys that are one term",
    new Map([
      [1, 1],
      [1n, 2],
    ]),
    "duplicate_key",
    [],
  ],
])("refuses %s, with its path", (_, value, code, path) => {
  const error = thrown(() => encode(value));
  expect(error).toBeInstanceOf(EncodeError);
  expect([error.code, error.path]).toEqual([code, path]);
  expect(encode(1)).toEqual(etf(97, 1));
});

test("refuses a cycle", () => {
  expect(thrown(() => encode(cyclic)).code).toBe("cycle");
});

test("no later call changes an output, not even one made meanwhile", () => {
  const texts = Array.from({ length: 3000 }, (_, i) => "x".repeat(i) + i);
  const outputs = texts.map((text) => encode([text, { toTerm: () => encode(text).length }]));
  expect(outputs.map((output) => decode(output))).toEqual(
    texts.map((text) => [text, text.length + 6]),
  );
});

test("a value that never ends runs out of maxMemory, and finished depths give theirs back", () => {
  const endless = () => ({ toTerm: () => [endless()] });
  const error = thrown(() => encode(endless(), { maxMemory: 1e6 }));
  expect(error).toBeInstanceOf(EncodeError);
  expect([error.code, error.path[0]]).toEqual(["too_much_memory", 0]);
  expect(error.message).toContain("maxMemory");

  let deep = [];
  for (let i = 0; i < 500; i++) deep = [deep];
  expect(encode(Array(50).fill(deep), { maxMemory: 1e6 }).length).toBe(7 + 50 * (6 * 500 + 1));
});

test("memory that the engine refuses is an EncodeError", () => {
  const value = new Uint8Array(9_000_000);
  const refuse = () => {
    throw new RangeError("Array buffer allocation failed");
  };
  const whenGrowing = () =>
    vi.stubGlobal("ArrayBuffer", new Proxy(ArrayBuffer, { construct: refuse }));
  const whenCopying = () => vi.spyOn(Buffer, "allocUnsafeSlow").mockImplementation(refuse);
  for (const exhaust of [whenGrowing, whenCopying]) {
    exhaust();
    const error = thrown(() => encode(value));
    vi.unstubAllGlobals();
    vi.restoreAllMocks();
    expect([error instanceof EncodeError, error.code]).toEqual([true, "too_large"]);
  }
});

test("a list that a getter lengthens is written at the length that was announced", () => {
  for (const item of [1, 1000]) {
    const list = Array(20).fill(item);
    Object.defineProperty(list, 0, { get: () => list.push(item) && item });
    expect(decode(encode(list))).toEqual(Array(20).fill(item));
  }
});

test.each([{ deterministic: 1 }, { maxMemory: -1 }])("refuses the options %o", (options) => {
  expect(thrown(() => encode(1, options)).code).toBe("bad_argument");
});

test("an integer of any width past 64 bits is written byte by byte, lowest first", () => {
  for (let size = 9; size <= 40; size++) {
    const counting = Array.from({ length: size }, (_, i) => i + 1);
    for (const digits of [counting, Array(size).fill(255), [...Array(size - 1).fill(0), 1]]) {
      const magnitude = digits.reduceRight((high, byte) => high * 256n + BigInt(byte), 0n);
      expect(bytes(encode(magnitude))).toEqual(etf(110, size, 0, digits));
      expect(bytes(encode(-magnitude))).toEqual(etf(110, size, 1, digits));
    }
  }
});
