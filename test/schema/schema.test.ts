import { atom, decode, encode, ex, float, struct } from "beamterms";
import * as s from "beamterms/schema";
import { describe, expect, test } from "vitest";
import { bytes } from "../support/bytes.js";
import { thrown } from "../support/errors.js";

const decimal = (sign, coef, exp) => struct("Decimal", { sign, coef, exp });
const Tree = s.lazy(() => s.union(s.integer, s.list(Tree)));

describe.each([
  ["term", s.term, ex`{1}`, ex`{1}`, undefined],
  ["string", s.string, "é", "é", bytes(255)],
  ["bytes", s.bytes, bytes(255), bytes(255), 1],
  ["boolean", s.boolean, false, false, null],
  ["integer", s.integer, 1, 1, float(1)],
  ["bigint", s.bigint, 1, 1n, "1"],
  ["float", s.float, float(2), 2, 2],
  ["charlist", s.charlist, [233], "é", "é"],
  ["literal", s.literal(1), 1, 1, float(1)],
  ["atom", s.atom("a", "nil"), null, "nil", atom("b")],
  ["nullable", s.nullable(s.integer, { as: "undefined" }), atom("undefined"), null, null],
  ["list", s.list(s.float), [float(1)], [1], ex`[1.0 | 2.0]`],
  ["tuple", s.tuple(s.integer, s.string), ex`{1, "a"}`, [1, "a"], ex`{1}`],
  ["map", s.map(s.atom(), s.integer), ex`%{a: 1}`, new Map([["a", 1]]), ex`%{"a" => 1}`],
  ["mapSet", s.mapSet(s.integer), ex`MapSet.new([1])`, new Set([1]), [1]],
  ["struct", s.struct("A", { a: s.integer }), ex`%A{a: 1}`, { a: 1 }, ex`%B{a: 1}`],
  ["object", s.object({ a: s.optional(s.integer) }), ex`%{}`, {}, ex`%{a: nil}`],
  [
    "keyword",
    s.keyword({ b: s.integer, a: s.integer }),
    ex`[b: 1, a: 2]`,
    { b: 1, a: 2 },
    ex`[b: 1]`,
  ],
  ["tagged", s.tagged("p", { x: s.integer }), ex`{:p, 1}`, { tag: "p", x: 1 }, ex`{:q, 1}`],
  ["result", s.result(s.integer, s.atom()), ex`{:error, :e}`, { ok: false, error: "e" }, ex`:ok`],
  ["lazy", Tree, [1, [2]], [1, [2]], [1, ["a"]]],
  ["codec", s.codec(s.integer, { decode: String, encode: Number }), 1, "1", "1"],
  ["date", s.date, ex`~D[2024-02-29]`, "2024-02-29", ex`~T[00:00:00]`],
  ["time", s.time(), ex`~T[01:02:03.000]`, "01:02:03.000", 1],
  ["naiveDateTime", s.naiveDateTime(), ex`~N[2024-02-29 01:02:03]`, "2024-02-29T01:02:03", 1],
  ["dateTime", s.dateTime(), ex`~U[2024-02-29 01:02:03.000450Z]`, "2024-02-29T01:02:03.000450Z", 1],
  ["decimal", s.decimal, decimal(-1, 1500, -3), "-1.500", float(1.5)],
])("%s", (_, schema, term, value, misfit) => {
  test("converts both ways", () => {
    expect(schema.fromTerm(term)).toStrictEqual(value);
    expect(schema.toTerm(value)).toEqual(term);
    expect(schema.decode(encode(term))).toStrictEqual(value);
    expect(decode(schema.encode(value))).toEqual(term);
  });

  test("refuses what does not fit, both ways", () => {
    expect(() => schema.fromTerm(misfit)).toThrow(s.SchemaError);
    expect(() => schema.toTerm(Symbol("nothing"))).toThrow(s.SchemaError);
    expect(schema["~standard"].validate(misfit).issues).not.toHaveLength(0);
    expect(schema["~standard"].validate(term)).toStrictEqual({ value });
  });
});

test("reports every problem, with its path, what was expected and what was found", () => {
  const Team = s.object({ users: s.list(s.object({ age: s.integer, role: s.atom("admin") })) });
  const { issues } = thrown(() =>
    Team.fromTerm(ex`%{users: [%{age: 1.0, role: :x}, %{role: :admin}]}`),
  );
  expect(issues.map(({ path, expected, found }) => [path, expected, found])).toEqual([
    [["users", 0, "age"], "an integer", "1.0"],
    [["users", 0, "role"], ":admin", ":x"],
    [["users", 1, "age"], "an integer", "nothing"],
  ]);
});

describe("unknown fields", () => {
  const user = ex`%User{age: 1, hash: "secret"}`;
  const User = (unknown) => s.struct("User", { age: s.integer }, { unknown });

  test("are kept through a spread, and stay out of JSON", () => {
    const value = User().fromTerm(user);
    expect(JSON.stringify(value)).toBe('{"age":1}');
    expect(User().toTerm({ ...value, age: 2 })).toEqual(ex`%User{age: 2, hash: "secret"}`);
  });

  test("can be stripped or rejected", () => {
    expect(User("strip").toTerm(User("strip").fromTerm(user))).toEqual(ex`%User{age: 1}`);
    expect(thrown(() => User("reject").fromTerm(user)).issues[0].path).toEqual(["hash"]);
  });

  test("of one struct cannot go into another", () => {
    expect(() => s.struct("Post", { age: s.integer }).toTerm(User().fromTerm(user))).toThrow(
      "another type",
    );
  });
});

test("__proto__ is an ordinary field", () => {
  const schema = s.object({ ["__proto__"]: s.object({ a: s.integer }) });
  const term = ex`%{__proto__: %{a: 1}}`;
  expect(Object.entries(schema.fromTerm(term))).toEqual([["__proto__", { a: 1 }]]);
  expect(schema.toTerm(schema.fromTerm(term))).toEqual(term);
});

test.each([
  ["a named zone", (at) => at.put(atom("time_zone"), "Europe/Paris"), "time zone"],
  ["hidden microseconds", (at) => at.put(atom("microsecond"), ex`{123456, 0}`), "microseconds"],
])("dateTime refuses %s, which text would lose", (_, change, words) => {
  expect(() => s.dateTime().fromTerm(change(ex`~U[2024-02-29 01:02:03Z]`))).toThrow(words);
});

test("precision fixes the digits written, and an offset is written as UTC", () => {
  expect(s.dateTime({ precision: 0 }).toTerm("2024-03-01T00:30:00.999+01:00")).toEqual(
    ex`~U[2024-02-29 23:30:00Z]`,
  );
});

test("recursion works 1,000 deep, and says so past its limit", () => {
  const nest = (depth) => Array.from({ length: depth }).reduce((inner) => [inner], 1);
  expect(Tree.fromTerm(nest(1000)).flat(Number.POSITIVE_INFINITY)).toEqual([1]);
  expect(thrown(() => Tree.fromTerm(nest(50_000))).code).toBe("too_deep");
});
