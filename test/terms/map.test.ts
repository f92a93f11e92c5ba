import {
  ArgumentError,
  atom,
  BadMapError,
  decode,
  encode,
  KeyError,
  POP,
  struct,
  TermMap,
  tuple,
} from "beamterms";
import { describe, expect, test } from "vitest";

const range = (size) => Array.from({ length: size }, (_, i) => i);
const withCode = (code) => expect.objectContaining({ code });

describe.each([
  ["a small map", TermMap.fromKeys(range(3), 0)],
  ["a large map", TermMap.fromKeys(range(40), 0)],
  ["a changed large map", TermMap.fromKeys(range(40), 0).put(40, 0)],
])("%s", (_, map) => {
  test.each([[undefined], [Number.NaN], ["\ud800"], [{ a: 1 }], [[1, {}]], [tuple([new Date(0)])]])(
    "refuses the key %o",
    (key) => {
      expect(() => map.get(key)).toThrow(withCode("not_a_term"));
      expect(() => map.put(key, 1)).toThrow(withCode("not_a_term"));
      expect(() => map.delete(key)).toThrow(withCode("not_a_term"));
      expect(() => TermMap.from([...map, [key, 1]])).toThrow(withCode("not_a_term"));
    },
  );

  test("names fromJS for a plain object as a key", () => {
    expect(() => map.get({})).toThrow(/fromJS/);
  });

  test("holds any value but undefined", () => {
    const value = { id: 1 };
    expect(map.put(1, value).get(1)).toBe(value);
    expect(map.put(1, null).get(1, "fallback")).toBe(null);
    for (const store of [
      () => map.put(1, undefined),
      () => map.upsert(1, () => undefined),
      () => map.mapValues(() => undefined),
      () => map.getAndUpdate(1, () => [1, undefined]),
      () => map.merge(map, () => undefined),
      () => TermMap.fromKeys(map.keys(), undefined),
    ]) {
      expect(store).toThrow(withCode("not_a_term"));
    }
  });

  test("keeps the first spelling of a key, and the last value", () => {
    expect(map.put(1n, "new").toList()[1]).toEqual([1, "new"]);
    expect(TermMap.from([...map, [1n, "new"]]).toList()[1]).toEqual([1, "new"]);
  });

  test("hands out copies of its keys and values", () => {
    const before = map.toList();
    map.keys().fill("changed");
    map.values().fill("changed");
    expect(map.toList()).toEqual(before);
  });

  test("visits its entries in key order", () => {
    const seen = [];
    map.each((key, value) => seen.push([key, value]));
    expect(seen).toEqual(range(map.size).map((key) => [key, 0]));
    expect(map.fold([], (keys, key) => [...keys, key])).toEqual(range(map.size));
  });

  test("takes a key nested 100,000 deep", () => {
    const deep = () => range(100_000).reduce((inner) => [inner], []);
    expect(map.put(deep(), "found").get(deep())).toBe("found");
  });

  test("gives the missing key in a KeyError", () => {
    expect(() => map.fetchOrThrow("x")).toThrow(
      expect.objectContaining({ name: "KeyError", key: "x" }),
    );
  });

  test("has a field only under the atom, and mentions a binary key of that name", () => {
    expect(map.put(atom("id"), 7).field("id")).toBe(7);
    expect(map.put(atom("id"), 7).get("id")).toBe(null);
    expect(() => map.field("id")).toThrow(KeyError);
    expect(() => map.put("id", 7).field("id")).toThrow(/binary key "id"/);
  });

  test("pops through an updater", () => {
    expect(map.getAndUpdate(1, () => POP)).toEqual([0, map.delete(1)]);
    expect(() => map.getAndUpdate(1, () => [1])).toThrow(withCode("bad_update"));
  });
});

test("many repeats of few keys make a small map", () => {
  const map = TermMap.from(range(100).map((i) => [i % 2, i]));
  expect(map).toEqual(TermMap.from([tuple(0, 98), tuple(1, 99)]));
});

test("a decoded map keeps its wire order until it is changed", () => {
  const wire = Uint8Array.of(131, 116, 0, 0, 0, 2, 97, 2, 97, 0, 97, 1, 97, 0);
  const map = decode(wire);
  expect(map.keys()).toEqual([1, 2]);
  expect([...encode(map.put(2, 9))]).toEqual([131, 116, 0, 0, 0, 2, 97, 1, 97, 0, 97, 2, 97, 9]);
  expect([...encode(map)]).toEqual([...wire]);
});

test("fromStruct needs an atom under :__struct__", () => {
  expect(struct("User", { id: 1 }).fromStruct().toList()).toEqual([[atom("id"), 1]]);
  expect(() => TermMap.from([[atom("__struct__"), 1]]).fromStruct()).toThrow(ArgumentError);
});

test.each(["merge", "intersect", "equal"])("%s refuses what is no map", (method) => {
  expect(() => TermMap.from()[method](new Map())).toThrow(BadMapError);
});

test("fromTerm passes a map and refuses the rest", () => {
  const map = TermMap.from();
  expect(TermMap.fromTerm(map).toTerm()).toBe(map);
  expect(() => TermMap.fromTerm([])).toThrow(BadMapError);
});

test.each([[null], [5], ["ab"], [{ a: 1 }]])("%o is no list of keys or entries", (items) => {
  const map = TermMap.from();
  for (const method of ["take", "drop", "split"])
    expect(() => map[method](items)).toThrow(ArgumentError);
  expect(() => TermMap.fromKeys(items, 1)).toThrow(ArgumentError);
  expect(() => TermMap.from(items)).toThrow(ArgumentError);
  expect(() => TermMap.from([items])).toThrow(ArgumentError);
});

test.each([
  ...["filter", "reject", "splitWith", "mapValues", "each"].map((method) => [method]),
  ...["getLazy", "popLazy", "putNewLazy", "replaceLazy", "updateOrThrow", "upsert"].map(
    (method) => [method, 1],
  ),
  ...["getAndUpdate", "getAndUpdateOrThrow", "fold"].map((method) => [method, 1]),
  ...["merge", "combine", "intersect"].map((method) => [method, TermMap.from()]),
  ["update", 1, 1],
])("%s refuses a callback that is no function", (method, ...args) => {
  expect(() => TermMap.from()[method](...args, 5)).toThrow(/expected a function.*, got 5/);
});
