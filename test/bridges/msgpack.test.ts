import * as reference from "@msgpack/msgpack";
import { ex, float, inspect, MapSet, strictEqual, TermMap, tuple } from "beamterms";
import { fromMsgpack, toMsgpack } from "beamterms/msgpack";
import { arbitraryTerm } from "beamterms/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ALL_TYPES } from "../../interop/arbitraries.js";
import { atomExt, binaryExt, bytes, etf, u32 } from "../support/bytes.js";
import { thrown } from "../support/errors.js";

const exact = { exact: true };

describe("the plain form", () => {
  test("is what any reader takes", () => {
    const packed = toMsgpack(
      ex`%{id: 9007199254740993, raw: <<255>>, at: ~D[2024-02-29], t: {:ok, 1.5}}`,
    );
    expect(reference.decode(packed, { useBigInt64: true })).toEqual({
      id: 9007199254740993n,
      raw: bytes(255),
      at: "2024-02-29",
      t: ["ok", 1.5],
    });
  });

  test("writes an integer past 32 bits as an integer, and refuses one past 64", () => {
    expect(toMsgpack(2 ** 32)).toEqual(bytes(0xcf, u32(1), u32(0)));
    expect(thrown(() => toMsgpack([2n ** 64n]))).toMatchObject({
      code: "integer_too_large",
      path: [0],
    });
  });

  const TWENTY = [0xcb, 0x40, 0x34, 0, 0, 0, 0, 0, 0];

  test.each([
    [float(20), TWENTY],
    [float(-0), [0xcb, 0x80, 0, 0, 0, 0, 0, 0, 0]],
    [
      [20, [float(20)]],
      [0x92, 20, 0x91, TWENTY],
    ],
    [ex`%{"a" => %{"b" => 20.0}}`, [0x81, 0xa1, "a", 0x81, 0xa1, "b", TWENTY]],
    [ex`%{20.0 => 20.0, "20" => 20}`, [0x82, 0xa2, "20", 20, TWENTY, TWENTY]],
  ])("writes the floats of %s as floats, and reads them back", (term, expected) => {
    expect(toMsgpack(term)).toEqual(bytes(...expected));
    expect(fromMsgpack(bytes(...expected))).toEqual(term);
  });

  test("keeps a float in a tuple, in a set, and among the keys of a large map", () => {
    const inner = [tuple(float(20)), MapSet.from([float(20)])];
    expect(toMsgpack(inner)).toEqual(bytes(0x92, 0x91, TWENTY, 0x91, TWENTY));
    const keys = [float(-0), 2 ** 53, "a", ...Array.from({ length: 40 }, (_, i) => float(i / 2))];
    const map = TermMap.from(keys.map((key, i) => [key, i]));
    expect(strictEqual(fromMsgpack(toMsgpack(map)), map)).toBe(true);
  });

  test("reads a whole float of 32 bits as a float", () => {
    expect(fromMsgpack(bytes(0xca, 0x41, 0xa0, 0, 0))).toEqual(float(20));
  });

  test("chooses the format that @msgpack/msgpack does, on each side of every bound", () => {
    const around = (bounds) => bounds.flatMap((bound) => [bound - 1, bound, bound + 1]);
    const integers = around([1, 32, 2 ** 7, 2 ** 8, 2 ** 15, 2 ** 16, 2 ** 31, 2 ** 32, 2 ** 52]);
    const sized = around([1, 16, 32, 256, 65_536]).flatMap((size) => [
      "x".repeat(size),
      "é".repeat(size),
      new Uint8Array(size).fill(255),
      Array(size).fill(true),
      Object.fromEntries(Array.from({ length: size }, (_, i) => [i, null])),
    ]);
    for (const value of [...integers, ...integers.map((n) => 0 - n), ...sized, false, 1.5, 1e300]) {
      expect(Buffer.compare(toMsgpack(value), reference.encode(value))).toBe(0);
    }
  });

  test("writes the least and the greatest integer of 64 bits", () => {
    const ends = [-(2n ** 63n), 2n ** 64n - 1n];
    expect(toMsgpack(ends)).toEqual(reference.encode(ends, { useBigInt64: true }));
    expect(thrown(() => toMsgpack(ends[0] - 1n)).code).toBe("integer_too_large");
  });

  test("writes a term of the greatest depth", () => {
    const deep = Array.from({ length: 1024 }).reduce((inner) => ({ a: inner }), 1);
    expect(toMsgpack(deep)).toEqual(bytes(...Array(1024).fill(bytes(0x81, 0xa1, "a")), 1));
  });

  test("reads what another writer wrote", () => {
    const value = { a: [1, -200, 70_000, 1.5, null, true, "é"], at: new Date(1500) };
    expect(inspect(fromMsgpack(reference.encode(value), { keys: "atom" }))).toBe(
      '%{a: [1, -200, 70000, 1.5, nil, true, "é"], at: ~U[1970-01-01 00:00:01.500000Z]}',
    );
  });

  test("keeps __proto__ as data", () => {
    const term = TermMap.from([["__proto__", 1]]);
    expect(toMsgpack(term)).toEqual(bytes(0x81, 0xa9, "__proto__", 1));
    expect(fromMsgpack(toMsgpack(term))).toEqual(term);
  });
});

describe("the exact form", () => {
  // Stored data: these bytes must read as these terms in every release.
  test.each([
    [ex`:ok`, bytes(0xc7, 5, 69, etf(atomExt("ok")))],
    [ex`{1}`, bytes(0xc7, 5, 69, etf(104, 1, 97, 1))],
    [float(2), bytes(0xc7, 10, 69, etf(70, 0x40, 0, 0, 0, 0, 0, 0, 0))],
    [
      ex`%{"a" => [1, nil, :b]}`,
      bytes(0x81, 0xa1, "a", 0x93, 1, 0xc0, 0xd6, 69, etf(atomExt("b"))),
    ],
  ])("of %s is as documented", (term, stored) => {
    expect(toMsgpack(term, exact)).toEqual(stored);
    expect(fromMsgpack(stored, exact)).toEqual(term);
  });

  test("keeps every term, even through another program's decode and encode", () => {
    const property = fc.property(
      arbitraryTerm({ types: [...ALL_TYPES, "nativeRecord"] }),
      (term) => {
        const packed = toMsgpack(term, exact);
        const relayed = reference.encode(reference.decode(packed));
        return [packed, relayed].every((data) => strictEqual(fromMsgpack(data, exact), term));
      },
    );
    fc.assert(property, { seed: 1, numRuns: 5000 });
  });

  test("wraps a payload of any size as @msgpack/msgpack does", () => {
    for (const size of [0, 7, 8, 247, 248, 65_527, 65_528]) {
      const text = "x".repeat(size);
      const expected = reference.encode(new reference.ExtData(69, etf(104, 1, binaryExt(text))));
      expect(Buffer.compare(toMsgpack(tuple(text), exact), expected)).toBe(0);
    }
  });

  test("keeps a term 50,000 deep, and a long string's BOM", () => {
    const deep = Array.from({ length: 50_000 }).reduce(
      (inner) => [inner],
      `\ufeff${"a".repeat(300)}`,
    );
    expect(strictEqual(fromMsgpack(toMsgpack(deep, exact), exact), deep)).toBe(true);
  });

  test("takes another extension type, and says which option a reader lacks", () => {
    const packed = toMsgpack(tuple(), { exact: true, extensionType: 7 });
    expect(fromMsgpack(packed, { exact: true, extensionType: 7 })).toEqual(tuple());
    expect(() => fromMsgpack(packed, exact)).toThrow("extensionType");
  });
});

test.each([
  [[0xdd, u32(2 ** 31)], "truncated"],
  [[0xc1], "unknown_tag"],
  [[1, 2], "trailing_bytes"],
  [[0x82, 1, 1, 1, 2], "duplicate_key"],
  [[0xca, 0x7f, 0x80, 0, 0], "bad_float"],
  [[0xd5, 69, 131, 97, 1], "bad_extension"],
  [[0xd6, 69, 131, 97, 1, 0], "bad_extension"],
])("refuses %o", (parts, code) => {
  expect(thrown(() => fromMsgpack(bytes(...parts), exact))).toMatchObject({
    name: "DecodeError",
    code,
  });
});

test.each([[["\ud800"]], [{ "\ud800": 1 }], [tuple("\ud800")], [new Map([["\ud800", 1]])]])(
  "neither form writes a lone surrogate: %j",
  (value) => {
    for (const options of [undefined, exact]) {
      expect(thrown(() => toMsgpack(value, options)).code).toBe("not_a_term");
    }
  },
);

describe("the option timestamps", () => {
  const timestamps = { timestamps: true };

  // The three layouts of the specification: 32, 64 and 96 bits.
  test.each([
    [new Date(1000), bytes(0xd6, 0xff, u32(1))],
    [ex`~U[1970-01-01 00:00:02.000003Z]`, bytes(0xd7, 0xff, u32(3000 << 2), u32(2))],
    [new Date(-500), bytes(0xc7, 12, 0xff, u32(500_000_000), u32(-1), u32(-1))],
    [ex`~U[0001-01-01 00:00:00Z]`, bytes(0xc7, 12, 0xff, u32(0), u32(-15), u32(2_288_912_640))],
  ])("writes %s as the extension", (value, expected) => {
    expect(toMsgpack(value, timestamps)).toEqual(expected);
  });

  test("writes the instant of a zoned DateTime, and leaves keys and other times as text", () => {
    const noon = ex`~U[2024-07-01 12:00:00Z]`;
    const paris = noon.put(ex`:utc_offset`, 3600).put(ex`:std_offset`, 3600);
    const value = [paris, ex`~N[2024-07-01 12:00:00]`, TermMap.from([[noon, 1]])];
    expect(reference.decode(toMsgpack(value, timestamps))).toEqual([
      new Date("2024-07-01T10:00:00Z"),
      "2024-07-01T12:00:00",
      { "2024-07-01 12:00:00Z": 1 },
    ]);
  });

  test("refuses a day that does not exist, a year out of range, and the exact form", () => {
    const time = ex`~U[2023-02-28 00:00:00Z]`;
    for (const wrong of [time.put(ex`:day`, 29), time.put(ex`:year`, 300_000)]) {
      expect(thrown(() => toMsgpack([wrong], timestamps))).toMatchObject({
        name: "EncodeError",
        path: [0],
      });
    }
    expect(thrown(() => toMsgpack(1, { ...timestamps, ...exact })).name).toBe("ArgumentError");
  });
});
