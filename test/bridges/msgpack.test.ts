import * as reference from "@msgpack/msgpack";
import { ex, float, inspect, strictEqual, TermMap, tuple } from "beamterms";
import { fromMsgpack, toMsgpack } from "beamterms/msgpack";
import { arbitraryTerm } from "beamterms/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ALL_TYPES } from "../../interop/arbitraries.js";
import { atomExt, bytes, etf, u32 } from "../support/bytes.js";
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
