import { atom, ex, float, struct } from "beamterms";
import * as s from "beamterms/schema";
import { expect, test } from "vitest";
import { testSchema } from "../support/schemas.js";

const map = (...entries) => new Map(entries);
const set = (...members) => new Set(members);
const numeric = s.union(s.integer, s.float);

testSchema("list", s.list(s.float), {
  both: [
    [ex`[1.0, 2.5]`, [1, 2.5]],
    [[], []],
  ],
  unreadable: [
    [ex`[1.0 | 2.0]`, "expected a list, found [1.0 | 2.0]"],
    [ex`[1, 2.0, :c]`, [0, "expected a float, found 1"], [2, "expected a float, found :c"]],
  ],
  unwritable: [
    [set(1), "expected an array, found an instance of Set"],
    [
      [1, undefined],
      [1, "expected a finite number, found nothing"],
    ],
  ],
});

testSchema("tuple", s.tuple(s.atom("ok"), s.float), {
  both: [[ex`{:ok, 1.0}`, ["ok", 1]]],
  unreadable: [
    [ex`[:ok, 1.0]`, "expected a tuple {:ok, _}, found [:ok, 1.0]"],
    [ex`{:ok}`, "expected a tuple {:ok, _}, found {:ok}"],
    [ex`{:ok, 1.0, 2}`, "expected a tuple {:ok, _}, found {:ok, 1.0, 2}"],
    [ex`{:no, 1}`, [0, "expected :ok, found :no"], [1, "expected a float, found 1"]],
  ],
  unwritable: [
    ["ok", 'expected an array ["ok", _], found "ok"'],
    [["ok"], 'expected an array ["ok", _], found ["ok"]'],
    [["ok", 1, 2], 'expected an array ["ok", _], found ["ok", 1, 2]'],
    [
      ["ok", null],
      [1, "expected a finite number, found nil"],
    ],
  ],
});

testSchema("empty tuple", s.tuple(), { both: [[ex`{}`, []]] });

testSchema(
  "a tuple's text shows only the elements that are fixed",
  s.tuple(
    s.literal(1),
    s.atom(),
    s.union(s.atom("a"), s.literal(2)),
    s.union(s.atom("a"), s.integer),
    s.nullable(s.atom("a")),
  ),
  { unreadable: [[1, "expected a tuple {1, _, :a or 2, _, _}, found 1"]] },
);

testSchema("map", s.map(s.atom(), s.float), {
  both: [
    [ex`%{a: 1.0, b: 0.5}`, map(["a", 1], ["b", 0.5])],
    [ex`%{}`, map()],
  ],
  unreadable: [
    [ex`[a: 1.0]`, "expected a map, found [a: 1.0]"],
    [ex`%{a: 1.0, b: 2}`, ["b", "expected a float, found 2"]],
    [ex`%{"k" => 1.0}`, ["k", 'expected an atom as a key, found "k"']],
    [
      ex`%{{1} => 1, a: 1.0}`,
      ["{1}", "expected an atom as a key, found {1}"],
      ["{1}", "expected a float, found 1"],
    ],
  ],
  unwritable: [
    [{ a: 1 }, "expected a Map, found a plain object"],
    [map([7, 1]), [7, "expected an atom's name as a key, found 7"]],
    [map(["a", 1], ["b", "c"]), ["b", 'expected a finite number, found "c"']],
  ],
});

testSchema("map with keys that JavaScript confuses", s.map(numeric, s.integer), {
  both: [[ex`%{0.5 => 1}`, map([0.5, 1])]],
  unreadable: [
    [
      ex`%{1 => 1, 1.0 => 2}`,
      "expected a map, found %{1 => 1, 1.0 => 2} (a Map cannot keep its keys apart)",
    ],
    [
      ex`%{-0.0 => 1, 2 => 2}`,
      "expected a map, found %{-0.0 => 1, 2 => 2} (a Map cannot keep its keys apart)",
    ],
  ],
});

testSchema("map with keys that are one term", s.map(s.list(s.integer), s.integer), {
  unwritable: [
    [
      map([[1], 1], [[2], 2], [[2], 3]),
      "expected a Map, found an instance of Map ([2] would be in it twice)",
    ],
  ],
});

testSchema("mapSet", s.mapSet(s.float), {
  both: [
    [ex`MapSet.new([1.0, 0.5])`, set(0.5, 1)],
    [ex`MapSet.new()`, set()],
  ],
  reads: [[ex`%MapSet{map: %{1.0 => []}, version: 2}`, set(1)]],
  unreadable: [
    [[float(1)], "expected a MapSet, found [1.0]"],
    [ex`%Other{map: %{}}`, "expected a MapSet, found a Other struct"],
    [ex`%{map: %{}}`, "expected a MapSet, found %{map: %{}}"],
    [struct("MapSet", { map: [] }), "expected a MapSet, found a MapSet struct"],
    [ex`MapSet.new([1.0, :a])`, [1, "expected a float, found :a"]],
  ],
  unwritable: [
    [[1], "expected a Set, found [1]"],
    [set(1, "a"), [1, 'expected a finite number, found "a"']],
  ],
});

const CONFUSED = "expected a MapSet, found a MapSet struct (a Set cannot keep its members apart)";

testSchema("mapSet with members that JavaScript confuses", s.mapSet(numeric), {
  unreadable: [
    [ex`MapSet.new([1, 1.0])`, CONFUSED],
    [ex`MapSet.new([-0.0, 2])`, CONFUSED],
  ],
});

testSchema("mapSet with members that are one term", s.mapSet(s.list(s.integer)), {
  unwritable: [
    [set([1], [1]), "expected a Set, found an instance of Set ([1] would be in it twice)"],
  ],
});

test("a Map and a Set are in key order, at every size", () => {
  const sorted = Array.from({ length: 40 }, (_, i) => `k${10 + i}`);
  const atoms = sorted.toReversed().map((name) => atom(name));
  expect([...s.mapSet(s.atom()).fromTerm(ex`MapSet.new(${atoms})`)]).toEqual(sorted);
  const members = ex`MapSet.new(${atoms})`.field("map");
  expect([...s.map(s.atom(), s.term).fromTerm(members).keys()]).toEqual(sorted);
});
