import {
  atom,
  decode,
  encode,
  ex,
  float,
  fromJS,
  inspect,
  pid,
  struct,
  TermMap,
  toJS,
  tuple,
} from "beamterms";
import { expect, test } from "vitest";
import { bytes } from "../support/bytes.js";
import { thrown } from "../support/errors.js";

const decimal = (sign, coef, exp) => struct("Decimal", { sign, coef, exp });

test.each([
  [ex`{:ok, 2.0, nil}`, ["ok", 2, null]],
  [ex`MapSet.new([2, 1])`, [1, 2]],
  [2n ** 64n, 2n ** 64n],
  [5n, 5],
  [bytes(255), bytes(255)],
  [decimal(-1, 150, -2), "-1.50"],
  [decimal(1, 1, 3), "1E+3"],
  [decimal(1, atom("inf"), 0), "Infinity"],
  [ex`%My.App{a: 1}`, { __struct__: "Elixir.My.App", a: 1 }],
  [ex`%{{1, 2} => [3 | 4]}`, { "{1, 2}": "[3 | 4]" }],
  [pid({ node: "n", id: 1, serial: 2, creation: 3 }), "#PID<0.1.2>"],
])("toJS of %s", (term, plain) => {
  expect(toJS(term)).toStrictEqual(plain);
});

test("toJS refuses keys that would collide, with the path", () => {
  const error = thrown(() => toJS(ex`[%{"a" => 1, a: 2}]`));
  expect([error.code, error.path]).toEqual(["key_collision", [0]]);
});

test.each([2, 40])("__proto__ is ordinary data among %i keys, both ways", (size) => {
  const others = Array.from({ length: size - 1 }, (_, i) => [`k${i}`, i]);
  const term = TermMap.from([["__proto__", TermMap.from([["polluted", true]])], ...others]);
  const plain = toJS(term);
  expect(Object.getPrototypeOf(plain)).toBe(Object.prototype);
  expect(Object.getOwnPropertyDescriptor(plain, "__proto__").value).toEqual({ polluted: true });
  expect(fromJS(plain)).toEqual(term);
  expect(decode(encode(plain))).toEqual(term);
});

test.each([
  [{ b: 1.5, a: undefined }, '%{"b" => 1.5}'],
  [Object.assign(Object.create(null), { a: 1 }), '%{"a" => 1}'],
  [Object.create(Object.assign(Object.create(null), { inherited: 1 })), "%{}"],
  [new Map([[{ a: 1 }, new Set([1])]]), '%{%{"a" => 1} => MapSet.new([1])}'],
  [new Date("2024-02-29T13:45:00.250Z"), "~U[2024-02-29 13:45:00.250000Z]"],
  [tuple(1, { toTerm: () => float(2) }), "{1, 2.0}"],
])("fromJS and encode take %o", (value, text) => {
  expect(inspect(fromJS(value))).toBe(text);
  expect(inspect(decode(encode(value)))).toBe(text);
});

test("fromJS refuses a cycle and an invalid date, with the path", () => {
  const list = [];
  list.push({ again: list });
  expect(thrown(() => fromJS(list))).toMatchObject({ code: "cycle", path: [0, "again"] });
  expect(thrown(() => fromJS({ at: new Date(Number.NaN) })).path).toEqual(["at"]);
});

test("both work 1,000 deep, and say so past their limit", () => {
  const nest = (depth) => Array.from({ length: depth }).reduce((inner) => ({ a: inner }), 1);
  expect(JSON.stringify(toJS(fromJS(nest(1000))))).toBe(JSON.stringify(nest(1000)));
  expect(thrown(() => fromJS(nest(50_000))).code).toBe("too_deep");
  expect(thrown(() => toJS(decode(encode(nest(50_000))))).code).toBe("too_deep");
});
