// Maps and sets as values that survive JSON.
import { ex, MapSet, TermMap } from "beamterms";
import * as s from "beamterms/schema";
import { expect, test } from "vitest";
import { thrown } from "../support/errors.js";
import { testSchema } from "../support/schemas.js";

const awkward = JSON.parse('{ "7": 1, "__proto__": 2, "toString": 3 }');

testSchema("record of strings", s.record(s.string, s.integer), {
  both: [
    [ex`%{}`, {}],
    [ex`%{"7" => 1, "__proto__" => 2, "toString" => 3}`, awkward],
  ],
  writes: [
    [{ a: 1, b: undefined }, ex`%{"a" => 1}`],
    [Object.assign(Object.create(null), { a: 1 }), ex`%{"a" => 1}`],
  ],
  unreadable: [
    [ex`%{a: 1}`, ["a", "expected a string as a key, found :a"]],
    [ex`%{"a" => 1.0}`, ["a", "expected an integer, found 1.0"]],
    [ex`%User{}`, "expected a map, found a User struct"],
  ],
  unwritable: [
    [new Map([["a", 1]]), "expected a plain object, found an instance of Map"],
    [new Date(0), "expected a plain object, found an instance of Date"],
    [[], "expected a plain object, found []"],
    [{ a: "1" }, ["a", 'expected a safe integer, found "1"']],
  ],
});

testSchema("record of named atoms", s.record(s.atom("a", "b"), s.float), {
  both: [[ex`%{b: 1.0}`, { b: 1 }]],
  unwritable: [[{ c: 1 }, ["c", 'expected "a" or "b" as a key, found "c"']]],
});

testSchema("record whose keys can meet", s.record(s.union(s.string, s.atom(), s.integer), s.term), {
  unreadable: [
    [
      ex`%{:a => 1, "a" => 2}`,
      'expected a map, found %{:a => 1, "a" => 2} (an object cannot keep its keys apart)',
    ],
    [ex`%{1 => 2}`, "expected a map, found %{1 => 2} (a record's keys must read as strings)"],
  ],
});

const Pairs = s.map(s.float, s.string, { as: "pairs" });

testSchema("map as pairs", Pairs, {
  both: [
    [ex`%{}`, []],
    [
      ex`%{-0.0 => "a", 0.0 => "b"}`,
      [
        [-0, "a"],
        [0, "b"],
      ],
    ],
  ],
  unwritable: [
    [{}, "expected an array of [key, value] pairs, found a plain object"],
    [[[1]], "expected an array of [key, value] pairs, found [[1]] (its element 0 is no pair)"],
  ],
});

test("pairs that repeat a key are refused, however many there are", () => {
  const Counts = s.map(s.string, s.integer, { as: "pairs" });
  for (const size of [1, 40]) {
    const pairs = [...Array.from({ length: size }, (_, i) => [`k${i}`, i]), ["k0", 1]];
    expect(() => Counts.encode(pairs)).toThrow('"k0" would be in it twice');
  }
});

test("a map that looks like a wrapped struct goes back as it came", () => {
  const Any = s.map(s.term, s.term, { as: "pairs" });
  for (const term of [ex`%{__struct__: %User{}}`, ex`%{__struct__: %{}}`, ex`%{__struct__: 1}`]) {
    expect(Any.toTerm(Any.fromTerm(term))).toEqual(term);
  }
});

test("a record loses to a struct whose kept fields it would drop", () => {
  const User = s.struct("User", { id: s.integer });
  const term = ex`%User{id: 1, name: "Ann"}`;
  expect(s.union(s.record(s.atom(), s.integer), User).toTerm(User.fromTerm(term))).toEqual(term);
});

test("a record counts its long keys, which hash alike", () => {
  const term = TermMap.from(Array.from({ length: 9 }, (_, i) => [`${i}`.padEnd(20_000), 1]));
  const error = thrown(() => s.record(s.string, s.integer).fromTerm(term, { maxCollisions: 999 }));
  expect(error.code).toBe("too_many_collisions");
});

testSchema("MapSet as an array", s.mapSet(s.atom(), { as: "array" }), {
  both: [[ex`MapSet.new([:b, :a])`, ["a", "b"]]],
  writes: [[["a", "a"], ex`MapSet.new([:a])`]],
  unreadable: [[ex`[:a]`, "expected a MapSet, found [:a]"]],
  unwritable: [[new Set(), "expected an array, found an instance of Set"]],
});

testSchema("params", s.params(s.map(s.term, s.term, { as: "pairs" })), {
  both: [[ex`%{a: 1}`, [[ex`:a`, 1]]]],
  writes: [
    [{ lines: [{ n: 1.5 }], note: undefined }, ex`%{"lines" => [%{"n" => 1.5}]}`],
    [new Map([[ex`:a`, { b: null }]]), ex`%{a: %{"b" => nil}}`],
    [ex`%User{id: 1}`, ex`%User{id: 1}`],
  ],
  unwritable: [
    [
      [{ pin: "1234" }],
      "expected a map of parameters, such as a request's body or s.toJSON of a row, found [#Object<...>] (its element 0 is no pair)",
    ],
    [
      { pin: s.redact(1) },
      "expected a map of parameters, such as a request's body or s.toJSON of a row, found a plain object (an instance of Redacted cannot become a term; give it a toTerm() method or pass plain data (in $.pin))",
    ],
  ],
});

test("params makes no key that its schema does not read", () => {
  const Options = s.params(s.record(s.atom(), s.term));
  expect(Options.toTerm({ a: 1 })).toEqual(ex`%{a: 1}`);
  expect(() => Options.toTerm({ a: {} })).toThrow('expected an atom as a key, found "a"');
});

test("the option as is checked", () => {
  expect(() => s.map(s.term, s.term, { as: "object" })).toThrow('"Map", "pairs"');
  expect(() => s.mapSet(s.term, { as: MapSet })).toThrow('"Set", "array"');
});
