// A structure where a term is expected, and how structures and terms appear outside the library.
import * as beamterms from "beamterms";
import {
  AvlTree,
  atom,
  BalancedTree,
  bitstring,
  compare,
  compareStrict,
  compareTerms,
  decode,
  encode,
  equal,
  ex,
  externalFun,
  GbSet,
  GbTree,
  improperList,
  inspect,
  isTerm,
  MapSet,
  phash,
  phash2,
  pid,
  RbTree,
  RedBlackTree,
  ShallowTree,
  SplayTree,
  strictEqual,
  TermMap,
  toJS,
  tuple,
} from "beamterms";
import { describe, expect, test } from "vitest";
import { thrown } from "../support/errors.js";

const set = MapSet.from([2, 1]);
const standingFor = (term) => ({ toTerm: () => term });

describe.each([
  ["a MapSet", set],
  ["a MapSet in a tuple", tuple(1, set)],
  ["MapSets deep in a list and a map", [1, [TermMap.from([["a", [set]]])], set]],
  ["a tree that holds a MapSet", GbTree.from([[set, set]])],
  ["a struct of a tree", AvlTree.from([1, 2])],
  ["an object that stands for a byte in a list", [1, standingFor(2), 3]],
  ["an object that stands for text", standingFor(standingFor("a"))],
  ["a tail that stands for a list", improperList([1], standingFor([2]))],
  ["a tail that stands for an improper list", improperList([1], standingFor(ex`[2 | 3]`))],
  ["a tail that stands for a binary", improperList([1], standingFor("a"))],
])("%s", (_, value) => {
  const term = decode(encode(value));

  test("compares and hashes as the term that it encodes to", () => {
    for (const other of [term, 1, [1, 2, 3], "a", MapSet.from([1, 3]).toTerm()]) {
      for (const order of [compare, compareStrict, compareTerms, equal, strictEqual]) {
        expect([order(value, other), order(other, value)]).toEqual([
          order(term, other),
          order(other, term),
        ]);
      }
    }
    expect([phash2(value), phash(value, 2 ** 32)]).toEqual([phash2(term), phash(term, 2 ** 32)]);
  });

  test.each([0, 32, 40])("is stored as that term by a map with %i other keys", (count) => {
    const others = Array.from({ length: count }, (_, i) => [i, i]);
    const expected = TermMap.from([...others, [term, "found"]]);
    const built = TermMap.from([...others, [term, "lost"], [value, "found"]]);
    const first = TermMap.from([[value, "found"], ...others]);
    for (const map of [built, first, TermMap.from(others).put(value, "found")]) {
      expect([map.get(value), map.get(term), map.delete(value).size]).toEqual([
        "found",
        "found",
        count,
      ]);
      expect(isTerm(map)).toBe(true);
      expect(map.keys()).toEqual(expected.keys());
      expect(decode(encode(map)).equal(expected)).toBe(true);
      expect([inspect(map), toJS(map)]).toEqual([inspect(expected), toJS(expected)]);
    }
  });

  test("is one member with that term, which a tree hands back as it was given", () => {
    expect(MapSet.from([value, term]).toList()).toEqual([term]);
    const tree = GbSet.from([0, value, term]);
    expect([tree.size, tree.has(term), GbSet.fromTerm(tree.toTerm()).size]).toEqual([2, true, 2]);
    expect(tree.largest()).toBe(value);
    expect(RedBlackTree.from([[term, 1]]).get(value)).toBe(1);
  });
});

test("a key 100,000 deep may end in a structure", () => {
  const nest = (core) => Array.from({ length: 100_000 }).reduce((inner) => [inner], core);
  expect(TermMap.from([[nest(set), 1]]).get(nest(set.toTerm()))).toBe(1);
});

test("what has no term is refused, by its name", () => {
  const circle = { toTerm: () => circle };
  const uses = [
    (v) => compare([v], [1]),
    phash2,
    (v) => phash([set, v], 2),
    (v) => MapSet.from([[v]]),
    (v) => GbSet.from([v]),
  ];
  for (const use of uses) {
    expect(thrown(() => use(SplayTree.from())).message).toContain(
      "an instance of SplayTree is not a term",
    );
    expect(thrown(() => use(circle)).code).toBe("not_a_term");
    expect(thrown(() => use(standingFor(undefined))).code).toBe("not_a_term");
    expect(thrown(() => use(BalancedTree.from())).code).toBe("fun_needed");
  }
});

test("the built classes have the names under which they are exported", async () => {
  const built = await import("../../dist/index.js");
  const names = Object.keys(beamterms).filter(
    (name) => built[name] instanceof Function && /^[A-Z]/.test(name),
  );
  expect(names).toContain("SplayTree");
  expect(names.map((name) => built[name].name)).toEqual(names);
});

describe("JSON.stringify", () => {
  const json = (value) => JSON.parse(JSON.stringify(value));

  test.each([0, 1, 32, 33, 100])("gives the data of any collection of %i items", (count) => {
    const keys = Array.from({ length: count }, (_, i) => i);
    const pairs = keys.map((key) => [key, `value ${key}`]);
    for (const Class of [TermMap, GbTree, RbTree, RedBlackTree, BalancedTree, SplayTree]) {
      expect(json(Class.from(pairs.toReversed()))).toEqual(pairs);
    }
    for (const Class of [MapSet, GbSet, AvlTree])
      expect(json(Class.from(keys.toReversed()))).toEqual(keys);
    expect(json(decode(encode(TermMap.from(pairs))).put(-1, 0))).toEqual([[-1, 0], ...pairs]);
    expect(json(ShallowTree.from(pairs, { limit: 100 })).sort((a, b) => a[0] - b[0])).toEqual(
      pairs,
    );
  });

  test("keeps keys that one property name would merge", () => {
    const map = TermMap.from([
      ["1", "text"],
      [atom("1"), set],
      [1, ex`%{}`],
    ]);
    expect(JSON.stringify(map)).toBe('[[1,[]],["1",[1,2]],["1","text"]]');
  });

  test("gives the type and the public fields of any other term", () => {
    const fields = { node: "n", id: 1, serial: 2, creation: 3 };
    const terms = [
      tuple(1),
      improperList([1], 2),
      bitstring(Uint8Array.of(128), 1),
      pid(fields),
      externalFun("m", "f", 0),
    ];
    expect(json(terms)).toEqual([
      { termType: "tuple", elements: [1] },
      { termType: "improperList", elements: [1], tail: 2 },
      { termType: "bitstring", bytes: { 0: 128 }, bitLength: 1 },
      { termType: "pid", ...fields },
      { termType: "externalFun", module: "m", name: "f", arity: 0 },
    ]);
  });
});

test.each([
  ["MapSet", (inner) => MapSet.from([inner])],
  ["GbTree", (inner) => GbTree.from([[1, inner]])],
  ["RbTree", (inner) => RbTree.from([[1, inner]])],
  ["RedBlackTree", (inner) => RedBlackTree.from([[1, inner]])],
  ["BalancedTree", (inner) => BalancedTree.from([[1, inner]])],
  ["SplayTree", (inner) => SplayTree.from([[1, inner]])],
  ["ShallowTree", (inner) => ShallowTree.from([[1, inner]], { limit: 1 })],
  ["GbSet", (inner) => GbSet.from([inner], { comparator: () => 0 })],
  ["AvlTree", (inner) => AvlTree.from([inner], { comparator: () => 0 })],
])("%s nested 5,000 deep prints and draws its outer levels", (_, wrap) => {
  const nested = Array.from({ length: 5000 }).reduce(wrap, 0);
  const holder = RbTree.from([[nested, 1]], { comparator: () => 0 });
  for (const text of [String(nested), holder.view(), holder.dump()]) expect(text).toContain("...");
});
