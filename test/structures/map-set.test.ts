import { inspect as nodeInspect } from "node:util";
import { ArgumentError, atom, decode, encode, float, MapSet, struct, TermMap } from "beamterms";
import fc from "fast-check";
import { expect, test } from "vitest";

const ascending = (items) => [...new Set(items)].sort((a, b) => a - b);
const numbers = fc.oneof(
  fc.array(fc.nat(4)),
  fc.array(fc.noBias(fc.nat(60)), { maxLength: 90, size: "max" }),
);

test("its algebra is that of plain arrays, and leaves both operands intact", () => {
  const property = fc.property(numbers, numbers, (left, right) => {
    const [a, b] = [MapSet.from(left), MapSet.from(right)];
    const onlyLeft = left.filter((n) => !right.includes(n));
    const onlyRight = right.filter((n) => !left.includes(n));
    const both = left.filter((n) => right.includes(n));
    expect(a.union(b).toList()).toEqual(ascending([...left, ...right]));
    expect(a.intersection(b).toList()).toEqual(ascending(both));
    expect(a.difference(b).toList()).toEqual(ascending(onlyLeft));
    expect(a.symmetricDifference(b).toList()).toEqual(ascending([...onlyLeft, ...onlyRight]));
    expect(a.isSubset(b)).toBe(onlyLeft.length === 0);
    expect(a.isDisjoint(b)).toBe(both.length === 0);
    expect(a.equal(b)).toBe(onlyLeft.length + onlyRight.length === 0);
    expect(a.equal(MapSet.from(left.toReversed()))).toBe(true);
    expect(a.put(3).delete(4).toList()).toEqual(ascending([...left, 3]).filter((n) => n !== 4));
    expect(a.isEmpty()).toBe(left.length === 0);
    expect([[...a], [...b]]).toEqual([ascending(left), ascending(right)]);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test("toEqual compares elements, whatever the history", () => {
  expect(MapSet.from([1, 2, 3]).delete(3)).toEqual(MapSet.from([2, 1]));
  expect(MapSet.from([1])).not.toEqual(MapSet.from([float(1)]));
});

const members = TermMap.from([[1, []]]);

test("encodes as Elixir's struct", () => {
  expect(decode(encode([MapSet.from([1])]))).toEqual([struct("MapSet", { map: members })]);
});

test("reads the struct of older Elixir, and writes a fresh one", () => {
  const set = MapSet.fromTerm(struct("MapSet", { map: members, version: 2 }));
  expect(set.toTerm()).toEqual(struct("MapSet", { map: members }));
});

test.each([
  [[1], /expected a MapSet struct, got \[1\]/],
  [struct("Other", { map: members }), /expected a MapSet struct/],
  [struct("MapSet", {}), /:map must be a map, not nil/],
  [struct("MapSet", { map: members.put(atom("a"), true) }), /\[\] under :a, not true/],
])("fromTerm says what is wrong with %s", (term, message) => {
  expect(() => MapSet.fromTerm(term)).toThrow(ArgumentError);
  expect(() => MapSet.fromTerm(term)).toThrow(message);
});

test.each([
  "union",
  "intersection",
  "difference",
  "symmetricDifference",
  "isSubset",
  "isDisjoint",
  "equal",
])("%s of a struct points to fromTerm", (method) =>
  expect(() => MapSet.from()[method](MapSet.from().toTerm())).toThrow(/MapSet.fromTerm/),
);

test("refuses text as elements, plain objects and a callback that is no function", () => {
  expect(() => MapSet.from("abc")).toThrow(ArgumentError);
  expect(() => MapSet.from([{ a: 1 }])).toThrow(/fromJS/);
  expect(() => MapSet.from().filter(5)).toThrow(ArgumentError);
});

test("prints as Elixir", () => {
  const set = MapSet.from(new Set([atom("a"), 1]));
  expect([String(set), nodeInspect(set)]).toEqual(["MapSet.new([1, :a])", "MapSet.new([1, :a])"]);
});
