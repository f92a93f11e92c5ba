import { runInThisContext } from "node:vm";
import { atom, bitstring, DecodeError, decode, encode, ex, inspect, port, tuple } from "beamterms";
import erlpack, { pack, unpack } from "beamterms/erlpack";
import { describe, expect, test } from "vitest";
import { bytes, etf, nestedEtf, u32 } from "../support/bytes.js";
import { thrown } from "../support/errors.js";
import { readJsonLines } from "../support/json-lines.js";

// Recorded from erlpack 0.1.4. `js` is a JavaScript expression.
test.each(readJsonLines("bridges/erlpack.jsonl"))("$op: $js $etf", ({ op, js, etf, throws }) => {
  const data = Buffer.from(etf, "base64");
  if (throws) expect(() => unpack(data)).toThrow(DecodeError);
  else if (op === "pack") expect(pack(runInThisContext(js))).toStrictEqual(data);
  else expect(unpack(data)).toStrictEqual(runInThisContext(js));
});

test("can be imported whole", () => {
  expect(erlpack).toEqual({ pack, unpack });
});

describe("leaves erlpack's defects behind", () => {
  test.each([
    [encode([atom("é"), atom("日本")]), ["é", "日本"]],
    [etf(100, 0, 1, 0xe9), "é"],
    [encode(-(2n ** 70n)), "-1180591620717411303424"],
    [encode(port({ node: "n", id: 7, creation: 9 })), { node: "n", id: 7, creation: 9 }],
    [encode(ex`[1 | {2, 3}]`), [1, [2, 3]]],
    [etf(108, u32(1), 97, 1, 108, u32(0), 107, 0, 2, 2, 3), [1, 2, 3]],
    [encode(bitstring(bytes(0xa0), 3)), "<<5::size(3)>>"],
  ])("unpack reads %o", (data, value) => {
    expect(unpack(data)).toStrictEqual(value);
  });

  test.each([
    [2n ** 64n, "18446744073709551616"],
    [Buffer.from([255]), "<<255>>"],
    [new Map([[1, 2]]), "%{1 => 2}"],
    [new Date(0), "~U[1970-01-01 00:00:00.000000Z]"],
    [Object.assign([], { 1: 1 }), "[nil, 1]"],
    [tuple(atom("ok"), 1), "{:ok, 1}"],
  ])("pack writes %o", (value, text) => {
    expect(inspect(decode(pack([value]))[0])).toBe(text);
  });

  test.each([Symbol("s"), Number.NaN, Number.POSITIVE_INFINITY])(
    "pack refuses %o, with its path",
    (value) => {
      expect(thrown(() => pack({ d: [0, value] }))).toMatchObject({
        code: "not_a_term",
        path: ["d", 1],
      });
    },
  );

  test.each([1, 100])("pack refuses a cycle of length %i", (length) => {
    const first = {};
    first.next = Array.from({ length: length - 1 }).reduce((next) => ({ next }), first);
    expect(thrown(() => pack(first)).code).toBe("cycle");
  });

  test("__proto__ is data", () => {
    const value = unpack(encode(ex`%{"__proto__" => %{admin: true}}`));
    expect([value.admin, Object.keys(value)]).toEqual([undefined, ["__proto__"]]);
  });

  test("100,000 levels go both ways, and more are refused", () => {
    const deep = (depth) => nestedEtf(depth, [108, 0, 0, 0, 1], [97, 1], [106]);
    expect(Buffer.compare(pack(unpack(deep(100_000))), deep(100_000))).toBe(0);
    expect(thrown(() => unpack(deep(100_001))).code).toBe("too_deep");
  });
});
