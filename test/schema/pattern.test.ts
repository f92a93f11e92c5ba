// What matches is judged by Elixir, in interop/checks/patterns.ts. This tests what Elixir cannot.
import { ArgumentError, atom, ex, float, improperList, ParseError, parse, tuple } from "beamterms";
import * as s from "beamterms/schema";
import { describe, expect, test } from "vitest";
import { bytes } from "../support/bytes.js";
import { thrown } from "../support/errors.js";
import { issuesOf, testSchema } from "../support/schemas.js";

const fits = (schema, term, limits?) => schema.validate(term, limits).issues === undefined;

const FOUND = "{:ok, %{user: %User{id: id}}}";
testSchema("a pattern", s.pattern(FOUND, { id: s.integer }), {
  reads: [[ex`{:ok, %{user: %User{id: 7, name: "Ada"}, took: 3}}`, { id: 7 }]],
  unreadable: [
    [ex`{:ok, %{user: %User{id: 7.0}}}`, ["id", "expected an integer, found 7.0"]],
    [ex`{:ok, %User{id: 7}}`, `expected a term that matches ${FOUND}, found {:ok, %User{...}}`],
  ],
});

test("a pattern only reads", () => {
  expect(issuesOf(() => s.pattern("x", { x: s.integer }).toTerm({ x: 1 }))).toEqual([
    [expect.stringContaining("a pattern only reads")],
  ]);
});

test("patterns nest in other schemas and in each other", () => {
  const Inner = s.pattern("{n}", { n: s.integer });
  const Outer = s.object({ all: s.list(s.pattern("[inner | _]", { inner: Inner })) });
  expect(Outer.fromTerm(ex`%{all: [[{1}, 2]]}`)).toEqual({ all: [{ inner: { n: 1 } }] });
  expect(issuesOf(() => Outer.fromTerm(ex`%{all: [[{:a}]]}`))).toEqual([
    ["all", 0, "inner", "n", "expected an integer, found :a"],
  ]);
});

test("not even _ matches an absent field", () => {
  expect(fits(s.object({ a: s.pattern("_") }), ex`%{}`)).toBe(false);
});

test("an issue shows a long pattern on one line, cut short", () => {
  const { issues } = s.pattern(`\r\n[\r\n  "\u202e",\n  ${"1, ".repeat(99)}]`).validate(1);
  expect(issues[0].expected).toMatch(/^a term that matches \[ "\ufffd", 1, [1, ]+…$/);
});

describe("variables", () => {
  test("one that starts with _ is bound only if it has a schema", () => {
    expect(s.pattern("{_a, _b}", { _b: s.integer }).fromTerm(ex`{1, 2}`)).toEqual({ _b: 2 });
  });

  test("a name is only text", () => {
    const names = ["__proto__", "constructor", "toString", "ok?"];
    const schemas = Object.fromEntries(names.map((name) => [name, s.list(s.integer)]));
    const value = s.pattern(`{${names}}`, schemas).fromTerm(ex`{[0], [1], [2], [3]}`);
    expect(Object.entries(value)).toEqual(names.map((name, i) => [name, [i]]));
    expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
  });

  test.each([
    [
      "{:ok,\r\n  id}",
      undefined,
      "id has no schema; give it one, or write _id (at line 2, column 3)",
    ],
    ["constructor", {}, "the variable constructor has no schema"],
    ["{_, id}", { id: s.term, di: s.term }, "schema for di, but the pattern {_, id} has no such"],
    ["_", { _: s.term }, "there is a schema for _"],
    ["id", { id: 1 }, "the variable id must be a schema, not 1"],
    ["id", { id: s.optional(s.term) }, "must be a schema, not an optional"],
    ["id", [s.term], "a pattern takes an object of schemas"],
    ["__proto__", { __proto__: s.term }, '["__proto__"]: schema'],
    [atom("ok"), {}, "a pattern must be a string, not :ok"],
  ])("%j is refused with the wrong schemas", (text, schemas, message) => {
    const error = thrown(() => s.pattern(text, schemas));
    expect(error).toBeInstanceOf(ArgumentError);
    expect(error.message).toContain(message);
  });
});

test.each([
  ["{_x} when _x > 1", "not_a_literal", 6, "cannot hold a guard"],
  ["{1, ^_x}", "not_a_literal", 5, "the pin ^_x has no value"],
  ["[MapSet.new([1])]", "not_a_literal", 2, "cannot hold a call of MapSet.new "],
  ["[is_atom(_)]", "not_a_literal", 2, "cannot hold a call of is_atom "],
  ["[@limit]", "not_a_literal", 2, "cannot hold a module attribute"],
  ["&Enum.map/2", "not_a_literal", 1, "cannot hold a capture"],
  ["%{_m | a: 1}", "not_a_literal", 3, "cannot hold a map update"],
  ["<<1, 256>>", "bad_syntax", 6, "an unsigned integer of 8 bits cannot be 256"],
  ["%{a: 1, a: 2}", "bad_syntax", 9, "the key :a is in the map twice"],
  ['%{"a" => 1, <<97>> => 2}', "bad_syntax", 13, 'the key "a" is in the map twice'],
  ["%User{__struct__: _}", "bad_syntax", 7, "the key :__struct__ is in the map twice"],
  ["%{{key} => 1}", "bad_syntax", 3, "must be a literal, not the variable key"],
  ["%{(1 = 1) => 1}", "bad_syntax", 3, "cannot hold ="],
  ["_x = [_ | _x]", "bad_syntax", 11, "the variable _x is on both sides of ="],
  ["{__MODULE__}", "bad_syntax", 2, "__MODULE__ cannot be the name of a variable"],
  ["_ == 1", "bad_syntax", 3, "expected the end of the pattern"],
  ["", "bad_syntax", 1, "expected a pattern, found the end of the text"],
  ['"\ud800"', "bad_syntax", 2, "a lone surrogate"],
])("%j is refused", (text, code, column, message) => {
  const error = thrown(() => s.pattern(text));
  expect(error).toBeInstanceOf(ParseError);
  expect(error).toMatchObject({ code, line: 1, column, message: expect.stringContaining(message) });
});

describe("a term's spelling does not count", () => {
  test.each([
    ["1", 1n],
    ["0", -0],
    ["1.5", 1.5],
    ['"é"', bytes(0xc3, 0xa9)],
    ["<<195, 169>>", "é"],
    ['%{"a" => 1}', parse("%{}").put(bytes(97), 1n)],
    ["{_x, _x}", tuple(["a", 1, 1.5], [bytes(97), 1n, float(1.5)])],
  ])("%s", (text, term) => expect(fits(s.pattern(text), term)).toBe(true));

  test("a rest is read as text or as bytes", () => {
    const rest = (schema, term) => s.pattern("<<195>> <> rest", { rest: schema }).validate(term);
    expect(rest(s.bytes, "éa")).toEqual({ value: { rest: bytes(0xa9, 97) } });
    expect(rest(s.string, bytes(0xc3, 97))).toEqual({ value: { rest: "a" } });
    expect(rest(s.string, "éa").issues[0].message).toContain("not valid UTF-8");
  });
});

test("what is no term does not match where it is read", () => {
  const cycle = [];
  cycle.push(cycle);
  expect(fits(s.pattern("[1]"), [{}])).toBe(false);
  expect(fits(s.pattern("1.0"), Number.NaN)).toBe(false);
  expect(fits(s.pattern("[_x, _x]"), [[{}], [{}]])).toBe(false);
  expect(fits(s.pattern("[_x, _x]"), [cycle, [cycle]])).toBe(false);
  // Encoding would turn a lone surrogate into the bytes 239, 191, 189.
  expect(fits(s.pattern("<<239>> <> _"), "\ud800")).toBe(false);
  expect(fits(s.pattern("<<195>> <> rest", { rest: s.bytes }), "é\ud800")).toBe(false);
});

describe("cost", () => {
  const limits = { maxMemory: 4096 };
  const long = new Array(10_000).fill(1);
  const codeOf = (schema, term) => thrown(() => schema.fromTerm(term, limits)).code;

  test("a tail or a rest that is copied counts", () => {
    const Tail = s.pattern("[_ | tail]", { tail: s.term });
    expect(codeOf(Tail, long)).toBe("too_much_memory");
    expect(codeOf(Tail, improperList(long, 2))).toBe("too_much_memory");
    const Rest = s.pattern("<<195>> <> rest", { rest: s.term });
    expect(codeOf(Rest, "é".repeat(10_000))).toBe("too_much_memory");
    expect(codeOf(Rest, Buffer.from("é".repeat(10_000)))).toBe("too_much_memory");
  });

  test("nothing is copied for an unused variable, or for a term of the wrong shape", () => {
    expect(fits(s.pattern("[_ | _tail]"), long, limits)).toBe(true);
    expect(fits(s.pattern("<<195>> <> _rest"), "é".repeat(10_000), limits)).toBe(true);
    expect(codeOf(s.pattern("[_ | 2]"), long)).toBe("schema_mismatch");
    const Tagged = s.pattern("{[_ | tail], :ok}", { tail: s.term });
    expect(codeOf(Tagged, tuple(long, atom("error")))).toBe("schema_mismatch");
  });

  test("comparing a repeated variable counts, and so does going over one string again", () => {
    expect(codeOf(s.pattern("{_x, _x}"), tuple(long, [...long]))).toBe("too_much_memory");
    const Letters = s.lazy(() => s.pattern('"a" <> rest', { rest: Letters }));
    const error = thrown(() => Letters.fromTerm("a".repeat(100_000), { maxMemory: 100_000 }));
    expect(error.code).toBe("too_much_memory");
  });

  test.each(["{", "[", "[a: ", "%{a: ", "%{", "(", "<<(", "_ = ", '"a" <> ', "[1] ++ "])(
    "%j without end is too deep",
    (opening) => expect(thrown(() => s.pattern(opening.repeat(5000))).code).toBe("too_deep"),
  );

  test("the deepest pattern matches", () => {
    const nested = (inner) => `${"[a: ".repeat(1024)}${inner}${"]".repeat(1024)}`;
    expect(s.pattern(nested("x"), { x: s.integer }).fromTerm(parse(nested(7)))).toEqual({ x: 7 });
  });
});
