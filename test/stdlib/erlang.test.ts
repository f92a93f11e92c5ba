// What interop/checks/erlang.ts cannot ask the BEAM: JavaScript's own values, errors, and limits.
import { atom, improperList, KeyError, MapSet, struct, TermMap, tuple } from "beamterms";
import { lists, maps } from "beamterms/erlang";
import * as s from "beamterms/schema";
import { describe, expect, test } from "vitest";
import { thrown } from "../support/errors.js";

const [TEA, POT] = [{ cents: 450 }, { cents: 2000 }];
const MAP = TermMap.from([["tea", TEA]]);
const EMPTY = maps.new();
const upTo = (length) => Array.from({ length }, (_, i) => i);

describe("JavaScript's own values", () => {
  test("can be elements and values where nothing compares them", () => {
    const cheaper = (a, b) => a.cents <= b.cents;
    expect(lists.usort(cheaper, [POT, TEA, { ...TEA }])[0]).toBe(TEA);
    expect(lists.merge(cheaper, [POT], [TEA])).toEqual([TEA, POT]);
    expect(lists.uniq((line) => line.cents, [TEA, POT, { ...TEA }])).toEqual([TEA, POT]);
    expect(lists.keysort(1, [tuple(2, POT), tuple(1, TEA)])).toEqual([
      tuple(1, TEA),
      tuple(2, POT),
    ]);
    expect(lists.sort((a, b) => a === undefined || b !== undefined, [1, undefined])).toEqual([
      undefined,
      1,
    ]);
    expect(lists.filtermap(() => true, [undefined])).toEqual([undefined]);
    expect(lists.search(() => true, [undefined]).elements).toEqual([atom("value"), undefined]);
    expect(maps.get("pot", maps.put("pot", POT, MAP))).toBe(POT);
    expect(maps.get("pot", MAP, undefined)).toBeUndefined();
  });

  test("arrays and names stand for tuples and atoms in replies and choices", () => {
    expect(lists.mapfoldr((n, sum) => [sum, sum + n], 0, [1, 2])).toEqual(tuple([2, 0], 3));
    expect(maps.filtermap((_, line) => [true, line.cents], MAP).toList()).toEqual([["tea", 450]]);
    expect(lists.zip3([1], [], [2, 3], ["pad", [7, 8, 9]])).toEqual([
      tuple(1, 8, 2),
      tuple(7, 8, 3),
    ]);
    expect(lists.zipwith(Math.max, [1, 5], [2], "trim")).toEqual([2]);
  });

  test("a key function passes over an array, as over any list", () => {
    expect(lists.keyfind("a", 1, [["a", 1], tuple("a", 2)])).toEqual(tuple("a", 2));
  });

  test("a collection is a key by its term", () => {
    const set = MapSet.from([1]);
    expect(maps.keys(maps.fromKeys([set], 0))).toEqual([set.toTerm()]);
    expect(maps.isKey(set, maps.fromList([tuple(set.toTerm(), 0)]))).toBe(true);
  });
});

test.each([
  ["append", (list) => lists.append([list])],
  ["reverse", (list) => lists.reverse([], list)],
  ["nthtail", (list) => lists.nthtail(0, list)],
  ["dropwhile", (list) => lists.dropwhile(() => false, list)],
  ["usort", (list) => lists.usort(list)],
  ["merge", (list) => lists.merge([], list)],
])("lists.%s gives a new array even if nothing changes", (_, call) => {
  const list = Object.freeze([1]);
  expect(call(list)).toEqual(list);
  expect(call(list)).not.toBe(list);
});

describe("refusals", () => {
  const MAKE_A_TUPLE = "tuple(...array) makes a tuple of it";
  const MAKE_A_MAP = "must be a TermMap (a schema's toTerm";
  const nothing = () => undefined;

  // biome-ignore format: one case to a line
  test.each([
    ["lists.nth", [3, [1, 2]], "out_of_bounds", "the list's length, which is 2"],
    ["lists.last", [[]], "empty_collection", "the list is empty"],
    ["lists.min", [[]], "empty_collection", "the list is empty"],
    ["lists.sum", [["1"]], "bad_arithmetic", "an element must be a number"],
    ["lists.sort", [[TEA, POT]], "not_a_term", "cannot be compared"],
    ["lists.usort", [[TEA, POT]], "not_a_term", "cannot be compared"],
    ["lists.sort", [(a, b) => a - b, [1, 2]], "bad_comparator", "a boolean, which is true if a <= b"],
    ["lists.merge", [[1], improperList([2], 3)], "bad_argument", "must be a proper list"],
    ["lists.filter", [async () => true, [1]], "bad_argument", "must be a boolean"],
    ["lists.filtermap", [() => [true, 1, 2], [1]], "bad_argument", "a boolean or {true, value}"],
    ["lists.concat", [["a"]], "bad_argument", "charlist(text) makes one"],
    ["lists.zip", [[1, 2], [3]], "bad_argument", "have 2 and 1 elements"],
    ["lists.unzip", [[["a", 1]]], "bad_argument", MAKE_A_TUPLE],
    ["lists.keysort", [1, [["a", 1]]], "bad_argument", MAKE_A_TUPLE],
    ["lists.ukeysort", [1, [["a", 1]]], "bad_argument", MAKE_A_TUPLE],
    ["lists.keymerge", [1, [], [["a", 1]]], "bad_argument", MAKE_A_TUPLE],
    ["lists.keymap", [nothing, 1, [["a", 1]]], "bad_argument", MAKE_A_TUPLE],
    ["lists.seq", [1, 20_000_001], "too_large", "20000001 elements"],
    ["lists.append", [Array(5000).fill(upTo(5000))], "too_large", "25000000 elements"],
    ["lists.merge", [Array(5000).fill(upTo(5000))], "too_large", "25000000 elements"],
    ["maps.fromList", [[["a", 1]]], "bad_argument", MAKE_A_TUPLE],
    ["maps.get", ["a", { a: 1 }], "bad_argument", MAKE_A_MAP],
    ["maps.toList", [[["a", 1]]], "bad_argument", MAKE_A_MAP],
    ["maps.merge", [EMPTY, new Map()], "bad_argument", `the second map ${MAKE_A_MAP}`],
    ["maps.size", [null], "bad_argument", "must be a TermMap, not nil"],
    ["maps.isKey", [TEA, EMPTY], "not_a_term", "a key cannot be compared"],
    ["maps.with", [[TEA], EMPTY], "not_a_term", "a key cannot be compared"],
    ["maps.put", ["a", undefined, EMPTY], "not_a_term", "cannot be undefined"],
    ["maps.fromKeys", [["a"], undefined], "not_a_term", "cannot be undefined"],
    ["maps.fromList", [lists.zip(["a"], [undefined])], "not_a_term", "cannot be undefined"],
    ["maps.map", [nothing, MAP], "not_a_term", "cannot be undefined"],
    ["maps.mergeWith", [nothing, MAP, MAP], "not_a_term", "cannot be undefined"],
    ["maps.next", [improperList([17], MAP)], "bad_argument", "the BEAM has begun this iterator"],
    ["maps.next", [MAP], "bad_argument", "one that maps.iterator or maps.next gave"],
  ])("%s, case %#", (path, args, code, words) => {
    const [module, name] = path.split(".");
    const error = thrown(() => ({ lists, maps })[module][name](...args));
    expect(error).toMatchObject({ name: "ArgumentError", code });
    expect(error.message.slice(0, path.length + 2)).toBe(`${path}: `);
    expect(error.message).toContain(words);
  });

  // biome-ignore format: several to a line
  test.each([
    [lists.map, []], [lists.filtermap, []], [lists.all, []], [lists.uniq, []], [lists.sort, []],
    [lists.umerge, [], []], [lists.keymap, 1, []], [lists.zipwith, [], []],
    [lists.zipwith3, [], [], []], [maps.filter, EMPTY], [maps.fold, 0, EMPTY],
    [maps.foreach, EMPTY], [maps.intersectWith, EMPTY, EMPTY], [maps.groupsFromList, []],
    [(change) => maps.groupsFromList(nothing, change, [])],
    [(change) => maps.updateWith("a", change, 0, EMPTY)],
  ])("a callback is checked even if it would not be called, case %#", (call, ...rest) => {
    expect(thrown(() => call(1, ...rest)).message).toContain("expected a function");
  });

  test.each([
    () => maps.get("pot", MAP),
    () => maps.update("pot", 1, MAP),
    () => maps.updateWith("pot", () => 1, MAP),
  ])("a missing key is a KeyError, case %#", (call) => {
    expect(thrown(call)).toBeInstanceOf(KeyError);
    expect(thrown(call).key).toBe("pot");
  });
});

test("a struct whose fields are hidden gives maps whose fields are hidden", () => {
  const user = s.term.fromTerm(struct("User", { hash: "s3cret" }));
  const results = [
    maps.map((_, value) => value, user),
    maps.filter(() => true, maps.iterator(user, "reversed")),
    maps.put(atom("id"), 1, user),
    maps.merge(EMPTY, user),
  ];
  expect(results.map((map) => map.field("hash"))).toEqual(Array(4).fill("s3cret"));
  expect(JSON.stringify(results)).not.toContain("s3cret");
});

describe("long inputs", () => {
  const MANY = upTo(200_000);

  test("an iterator walks a large map in key order", () => {
    const first = maps.next(maps.iterator(maps.fromKeys(MANY.toReversed(), 0)));
    const keys = [];
    for (let step = first; step !== atom("none"); step = maps.next(step.elements[2])) {
      keys.push(step.elements[0]);
    }
    expect(keys).toEqual(MANY);
    expect(maps.fold((_key, _value, count) => count + 1, 0, first)).toBe(MANY.length);
  });

  test("many lists are joined and merged", () => {
    const singles = MANY.map((n) => [n]);
    expect(lists.append(singles)).toEqual(MANY);
    expect(lists.umerge(singles.toReversed())).toEqual(MANY);
  });

  test("flatlength counts a list each time that it occurs", () => {
    const tripled = upTo(30).reduce((inner) => [inner, inner, [inner]], [0, []]);
    expect(lists.flatlength(tripled)).toBe(3 ** 30);
  });
});
