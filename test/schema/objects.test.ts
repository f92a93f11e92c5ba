// The schemas whose values are objects with named fields.
import { atom, decode, encode, ex, struct, TermMap, tuple } from "beamterms";
import * as s from "beamterms/schema";
import { describe, expect, test } from "vitest";
import { issuesOf, testSchema } from "../support/schemas.js";

const { KEPT } = s;
const FOREIGN = "found a plain object (it carries fields kept from another type)";
const person = { name: s.string, age: s.integer };
const ann = { name: "Ann", age: 7 };

testSchema("struct", s.struct("My.User", person), {
  both: [
    [ex`%My.User{name: "Ann", age: 7}`, ann],
    [ex`%My.User{name: "Ann", age: 7, id: 1}`, { ...ann, [KEPT]: ex`%My.User{id: 1}` }],
  ],
  writes: [
    [{ ...ann, other: 1 }, ex`%My.User{name: "Ann", age: 7}`],
    [{ ...ann, [KEPT]: ex`%My.User{age: 1}` }, ex`%My.User{name: "Ann", age: 7}`],
    [Object.create(ann), ex`%My.User{name: "Ann", age: 7}`],
  ],
  unreadable: [
    [ex`[name: "Ann"]`, 'expected a My.User struct, found [name: "Ann"]'],
    [ex`%{name: "Ann", age: 7}`, 'expected a My.User struct, found %{age: 7, name: "Ann"}'],
    [ex`%Post{name: "Ann", age: 7}`, "expected a My.User struct, found a Post struct"],
    [
      ex`%My.User{name: 1, id: 2}`,
      ["name", "expected a string, found 1"],
      ["age", "expected an integer, found nothing"],
    ],
  ],
  unwritable: [
    [null, "expected an object with name, age, found nil"],
    ["Ann", 'expected an object with name, age, found "Ann"'],
    [undefined, "expected an object with name, age, found nothing"],
    [new Map(), "expected an object with name, age, found an instance of Map"],
    [atom("a"), "expected an object with name, age, found :a"],
    [
      { name: 1 },
      ["name", "expected a string, found 1"],
      ["age", "expected a safe integer, found nothing"],
    ],
    [{ ...ann, [KEPT]: ex`%Post{id: 1}` }, `expected an object with name, age, ${FOREIGN}`],
    [{ ...ann, [KEPT]: ex`%{id: 1}` }, `expected an object with name, age, ${FOREIGN}`],
    [{ ...ann, [KEPT]: ex`[id: 1]` }, `expected an object with name, age, ${FOREIGN}`],
  ],
});

testSchema("struct of an Erlang module, with no fields", s.struct("user", {}), {
  both: [[ex`%{__struct__: :user}`, {}]],
  unreadable: [[1, "expected a :user struct, found 1"]],
  unwritable: [[1, "expected an object, found 1"]],
});

testSchema("struct that strips", s.struct("User", person, { unknown: "strip" }), {
  reads: [[ex`%User{name: "Ann", age: 7, id: 1}`, ann]],
  writes: [[{ ...ann, [KEPT]: ex`%Post{id: 1}` }, ex`%User{name: "Ann", age: 7}`]],
});

testSchema("struct that rejects", s.struct("User", person, { unknown: "reject" }), {
  both: [[ex`%User{name: "Ann", age: 7}`, ann]],
  writes: [[{ ...ann, id: undefined }, ex`%User{name: "Ann", age: 7}`]],
  unreadable: [
    [
      ex`%User{name: "Ann", age: 7, id: 1}`,
      ["id", "expected no such field, found a value that is not shown"],
    ],
    [
      ex`%User{name: "Ann", age: nil, id: 1}`,
      ["age", "expected an integer, found nil"],
      ["id", "expected no such field, found a value that is not shown"],
    ],
  ],
  unwritable: [
    [{ ...ann, id: 1 }, ["id", "expected no such field, found 1"]],
    [
      { name: "Ann", id: 1 },
      ["age", "expected a safe integer, found nothing"],
      ["id", "expected no such field, found 1"],
    ],
  ],
});

testSchema("object", s.object(person), {
  both: [[ex`%{name: "Ann", age: 7}`, ann]],
  reads: [[ex`%User{name: "Ann", age: 7, id: 1}`, ann]],
  writes: [[{ ...ann, id: 1, [KEPT]: ex`%{id: 1}` }, ex`%{name: "Ann", age: 7}`]],
  unreadable: [
    [[], "expected a map with name, age, found []"],
    [
      ex`%{"name" => "Ann"}`,
      [
        "name",
        'expected a string, found nothing (the map has the key "name"; see the option keys)',
      ],
      ["age", "expected an integer, found nothing"],
    ],
    [ex`%{"age" => 1, name: "Ann", age: nil}`, ["age", "expected an integer, found nil"]],
  ],
  unwritable: [[[], "expected an object with name, age, found []"]],
});

testSchema("object with string keys", s.object(person, { keys: "string" }), {
  both: [[ex`%{"name" => "Ann", "age" => 7}`, ann]],
  unreadable: [
    [
      ex`%{"name" => "Ann", age: 7}`,
      ["age", "expected an integer, found nothing (the map has the key :age; see the option keys)"],
    ],
  ],
});

const LONG = "k".repeat(256);

testSchema("a string key too long for an atom", s.object({ [LONG]: s.term }, { keys: "string" }), {
  both: [[TermMap.from([[LONG, 1]]), { [LONG]: 1 }]],
  unreadable: [[ex`%{}`, [LONG, "expected a term, found nothing"]]],
});

testSchema("object that keeps", s.object({ a: s.integer }, { unknown: "keep" }), {
  both: [
    [ex`%{a: 1}`, { a: 1 }],
    [ex`%{2 => 3, a: 1}`, { a: 1, [KEPT]: ex`%{2 => 3}` }],
    [ex`%User{a: 1}`, { a: 1, [KEPT]: ex`%User{}` }],
  ],
  unwritable: [[{ a: 1, [KEPT]: ex`[b: 1]` }, `expected an object with a, ${FOREIGN}`]],
});

testSchema("object that rejects", s.object({ a: s.integer }, { unknown: "reject" }), {
  both: [[ex`%{a: 1}`, { a: 1 }]],
  unreadable: [
    [ex`%{"a" => 2, a: 1}`, ["a", "expected no such field, found 2"]],
    [ex`%User{a: 1}`, ["__struct__", "expected no such field, found a value that is not shown"]],
  ],
});

testSchema(
  "a field named __struct__ beside a struct's own",
  s.struct("User", { __struct__: s.atom() }),
  {
    both: [
      [ex`%User{}`, { __struct__: "Elixir.User" }],
      [ex`%User{id: 1}`, { __struct__: "Elixir.User", [KEPT]: ex`%User{id: 1}` }],
    ],
    writes: [[{ __struct__: "Elixir.Post" }, ex`%User{}`]],
  },
);

testSchema(
  "a kept __struct__ is not repeated where a plain map names it",
  s.object({ __struct__: s.atom() }, { unknown: "keep" }),
  { both: [[ex`%User{}`, { __struct__: "Elixir.User" }]] },
);

describe("past 32 keys, where a map is stored another way", () => {
  const many = Object.fromEntries(Array.from({ length: 40 }, (_, i) => [`k${i}`, i]));
  const fields = Object.fromEntries(Object.keys(many).map((name) => [name, s.integer]));

  testSchema("few named", s.struct("Wide", { a: s.integer }), {
    both: [[struct("Wide", { a: 1, ...many }), { a: 1, [KEPT]: struct("Wide", many) }]],
    unreadable: [[struct("Wide", many), ["a", "expected an integer, found nothing"]]],
  });

  testSchema("most named", s.struct("Wide", fields), {
    both: [
      [struct("Wide", many), many],
      [struct("Wide", { a: 1, ...many }), { ...many, [KEPT]: ex`%Wide{a: 1}` }],
    ],
  });
});

test("one schema reads and writes maps with different keys in turn", () => {
  const Row = s.struct("Row", { b: s.optional(s.integer), d: s.integer });
  const rows = ex`[%Row{a: 1, d: 2}, %Row{a: 3, d: 4}, %Row{b: 5, d: 6}, %Row{c: 7, d: 8}, %Row{b: 9, c: 0, d: 1}]`;
  const values = s.list(Row).fromTerm(decode(encode(rows)));
  expect(values).toStrictEqual([
    { d: 2, [KEPT]: ex`%Row{a: 1}` },
    { d: 4, [KEPT]: ex`%Row{a: 3}` },
    { b: 5, d: 6 },
    { d: 8, [KEPT]: ex`%Row{c: 7}` },
    { b: 9, d: 1, [KEPT]: ex`%Row{c: 0}` },
  ]);
  expect(s.list(Row).toTerm(values)).toEqual(rows);
});

test("KEPT is one symbol in every copy of the package", () => {
  expect(KEPT).toBe(Symbol.for("beamterms.kept"));
});

testSchema("optional", s.object({ a: s.optional(s.float), b: s.optional(s.float, 2) }), {
  both: [[ex`%{a: 1.0, b: 3.0}`, { a: 1, b: 3 }]],
  reads: [[ex`%{}`, { b: 2 }]],
  writes: [[{ a: undefined }, ex`%{}`]],
  unreadable: [
    [ex`%{a: nil, b: 1}`, ["a", "expected a float, found nil"], ["b", "expected a float, found 1"]],
  ],
  unwritable: [[{ a: null }, ["a", "expected a finite number, found nil"]]],
});

test("an optional tells its schema and whether it is filled, also with null", () => {
  const inner = s.nullable(s.integer);
  expect(s.optional(inner)).toMatchObject({ schema: inner, filled: false });
  expect(s.optional(inner, null).filled).toBe(true);
  expect(s.object({ a: s.optional(inner, null) }).fromTerm(ex`%{}`)).toStrictEqual({ a: null });
});

test("each value gets a copy of a fallback, which may need a schema defined later", () => {
  const Post = s.object({
    tags: s.optional(
      s.lazy(() => Tags),
      ["new"],
    ),
  });
  const Tags = s.list(s.string);
  Post.fromTerm(ex`%{}`).tags.push("changed");
  expect(Post.fromTerm(ex`%{}`)).toEqual({ tags: ["new"] });
});

testSchema("names that every object inherits", s.object({ toString: s.optional(s.integer) }), {
  both: [
    [ex`%{}`, {}],
    [ex`%{toString: 1}`, { toString: 1 }],
  ],
});

const options = { limit: s.integer, by: s.optional(s.atom()) };

testSchema("keyword", s.keyword(options), {
  both: [
    [ex`[limit: 5, by: :id]`, { limit: 5, by: "id" }],
    [ex`[limit: 5]`, { limit: 5 }],
  ],
  reads: [[ex`[other: 1, by: :id, limit: 5, limit: :later]`, { limit: 5, by: "id" }]],
  writes: [[{ by: "id", limit: 5, other: 1, [KEPT]: ex`[a: 1]` }, ex`[limit: 5, by: :id]`]],
  unreadable: [
    [ex`%{limit: 5}`, "expected a keyword list with limit, by, found %{limit: 5}"],
    [ex`[:a, limit: 5]`, "expected a keyword list with limit, by, found [:a, {:limit, 5}]"],
    [ex`[{:limit, 5, 6}]`, "expected a keyword list with limit, by, found [{:limit, 5, 6}]"],
    [ex`[{"limit", 5}]`, 'expected a keyword list with limit, by, found [{"limit", 5}]'],
    [new Array(1), "expected a keyword list with limit, by, found [undefined]"],
    [
      ex`[by: 1]`,
      ["limit", "expected an integer, found nothing"],
      ["by", "expected an atom, found 1"],
    ],
  ],
  unwritable: [
    [[], "expected an object with limit, by, found []"],
    [{ limit: "5" }, ["limit", 'expected a safe integer, found "5"']],
  ],
});

testSchema("keyword that keeps", s.keyword(options, { unknown: "keep" }), {
  both: [
    [ex`[limit: 5]`, { limit: 5 }],
    [ex`[limit: 5, a: 1, limit: 6]`, { limit: 5, [KEPT]: ex`[a: 1, limit: 6]` }],
  ],
  // A kept `by` would take the place of the one that was removed.
  writes: [[{ limit: 5, [KEPT]: ex`[by: :old, a: 1]` }, ex`[limit: 5, a: 1]`]],
  unreadable: [[ex`[a: 1]`, ["limit", "expected an integer, found nothing"]]],
  unwritable: [
    [{ limit: 5, [KEPT]: ex`%{a: 1}` }, `expected an object with limit, by, ${FOREIGN}`],
  ],
});

testSchema("keyword that rejects", s.keyword(options, { unknown: "reject" }), {
  both: [[ex`[limit: 5]`, { limit: 5 }]],
  unreadable: [
    [
      ex`[limit: 5, a: 1, limit: 6]`,
      ["a", "expected no such field, found 1"],
      ["limit", "expected no such field, found 6"],
    ],
  ],
  unwritable: [[{ limit: 5, a: 1 }, ["a", "expected no such field, found 1"]]],
});

testSchema("tagged", s.tagged("point", { x: s.integer, y: s.float }), {
  both: [[ex`{:point, 1, 2.0}`, { tag: "point", x: 1, y: 2 }]],
  unreadable: [
    [atom("point"), "expected {:point, x, y}, found :point"],
    [ex`{:line, 1, 2.0}`, "expected {:point, x, y}, found {:line, 1, 2.0}"],
    [ex`{:point, 1}`, "expected {:point, x, y}, found {:point, 1}"],
    [ex`{:point, 1, 2.0, 3}`, "expected {:point, x, y}, found {:point, 1, 2.0, 3}"],
    [ex`{:point, 1, 2}`, ["y", "expected a float, found 2"]],
  ],
  unwritable: [
    [null, 'expected { tag: "point", x, y }, found nil'],
    [{ tag: "line", x: 1, y: 2 }, 'expected { tag: "point", x, y }, found a plain object'],
    [{ tag: "point", x: 1 }, ["y", "expected a finite number, found nothing"]],
  ],
});

testSchema("tagged with no fields", s.tagged("none"), {
  both: [[atom("none"), { tag: "none" }]],
  unreadable: [[tuple(atom("none")), "expected :none, found {:none}"]],
  unwritable: [["none", 'expected { tag: "none" }, found "none"']],
});

testSchema("tagged with digits in its names", s.tagged("t", { a1: s.integer, "01": s.integer }), {
  both: [[ex`{:t, 1, 2}`, { tag: "t", a1: 1, "01": 2 }]],
});

testSchema("result", s.result(s.float, s.atom()), {
  both: [
    [ex`{:ok, 1.0}`, { ok: true, value: 1 }],
    [ex`{:error, :gone}`, { ok: false, error: "gone" }],
  ],
  unreadable: [
    [atom("ok"), "expected {:ok, value} or {:error, error}, found :ok"],
    [ex`{:ok, 1}`, ["value", "expected a float, found 1"]],
    [ex`{:error, 1}`, ["error", "expected an atom, found 1"]],
  ],
  unwritable: [
    [{ value: 1 }, "expected { ok: true, value } or { ok: false, error }, found a plain object"],
    [{ ok: false, value: 1 }, ["error", "expected an atom's name, found nothing"]],
  ],
});

test("a field that takes any term must still be there, in bytes too", () => {
  const decoding = () => s.object({ a: s.term }).decode(encode(ex`%{b: 1}`));
  expect(issuesOf(decoding)).toEqual([["a", "expected a term, found nothing"]]);
});

test("a tagged tuple's field may have digits in its name", () => {
  const Pair = s.tagged("pair", { x1: s.integer, "2d": s.integer });
  expect(Pair.toTerm({ tag: "pair", x1: 1, "2d": 2 })).toEqual(ex`{:pair, 1, 2}`);
});
