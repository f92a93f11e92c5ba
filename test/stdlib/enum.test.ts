// What interop/checks/enum.ts cannot ask the BEAM: JavaScript's own values, errors, and chance.
import {
  ArgumentError,
  AvlTree,
  atom,
  ex,
  float,
  GbSet,
  GbTree,
  improperList,
  MapSet,
  Queue,
  Range,
  RedBlackTree,
  ShallowTree,
  TermMap,
  tuple,
} from "beamterms";
import * as Enum from "beamterms/enum";
import { afterEach, describe, expect, test, vi } from "vitest";
import { seededRandom } from "../../bench/random.js";
import { thrown } from "../support/errors.js";

const PAIRS = [
  [1, "a"],
  [2, "b"],
];
const TUPLES = PAIRS.map((pair) => tuple(...pair));
const byName = (name) => Reflect.get(Enum, name);
const HUGE = Range.from(1, 10n ** 30n);

test.each([
  ["a Set", new Set([1, 2]), [1, 2]],
  ["a typed array", Int16Array.of(1, 2), [1, 2]],
  ["a Queue", Queue.from([1, 2]), [1, 2]],
  ["a GbSet", GbSet.from([2, 1]), [1, 2]],
  ["an AvlTree of arrays", AvlTree.from(PAIRS), PAIRS],
  ["a Map", new Map(PAIRS), TUPLES],
  ["a GbTree", GbTree.from(PAIRS), TUPLES],
  ["a RedBlackTree", RedBlackTree.from(PAIRS), TUPLES],
  ["a ShallowTree", ShallowTree.from(PAIRS, { limit: 2 }), TUPLES],
])("%s is enumerable", (_, enumerable, elements) => {
  expect(Enum.toList(enumerable)).toStrictEqual(elements);
  expect([Enum.count(enumerable), Enum.at(enumerable, -1)]).toStrictEqual([2, elements[1]]);
  expect([Enum.has(enumerable, elements[0]), Enum.has(enumerable, 3)]).toEqual([true, false]);
});

test.each([
  ["text"],
  [Uint8Array.of(1)],
  [tuple(1)],
  [improperList([1], 2)],
  [{ length: 0 }],
  [ex`~D[2024-01-01]`],
  [undefined],
])("%s is not", (value) => {
  const error = thrown(() => Enum.map(value, String));
  expect([error.constructor, error.code]).toEqual([ArgumentError, "not_enumerable"]);
  expect(error.message).toMatch(/^Enum.map: the first argument must be a list, a map, /);
});

test("a callback gets Elixir's arguments and no more", () => {
  for (const name of "map filter reject each flatMap find every sortBy groupBy sumBy maxBy dropWhile".split(
    " ",
  )) {
    const callback = vi.fn(() => ({ flatMap: [], sumBy: 1 })[name] ?? true);
    byName(name)(["a"], callback);
    expect(callback.mock.calls, name).toEqual([["a"]]);
  }
});

test("no function changes its argument, or gives it back", () => {
  const list = Object.freeze([2, 1]);
  const results = [
    ...["toList", "sort", "reverse", "shuffle", "uniq"].map((name) => byName(name)(list)),
    ...[Enum.drop(list, 0), Enum.take(list, 9), Enum.dropEvery(list, 0), Enum.slide(list, 0, 0)],
    ...[Enum.dropWhile(list, () => false), Enum.into([], list), Enum.concat([list])],
  ];
  expect(results.filter(Object.isFrozen)).toEqual([]);
});

describe("an endless iterable is read no further than it must be, and then closed", () => {
  test.each([
    ["take", (e) => Enum.take(e, 2), 2],
    ["at", (e) => Enum.at(e, 2), 3],
    ["slice", (e) => Enum.slice(e, Range.from(1, 4, 2)), 4],
    ["isEmpty", Enum.isEmpty, 1],
    ["has", (e) => Enum.has(e, 3), 3],
    ["countUntil", (e) => Enum.countUntil(e, 2), 2],
    ["takeWhile", (e) => Enum.takeWhile(e, (n) => n < 3), 3],
    ["zip", (e) => Enum.zip([1, 2], e), 2],
    ["chunkEvery's leftover", (e) => Enum.chunkEvery([1], 3, 3, e), 2],
    ["a zipWith that throws", (e) => thrown(() => Enum.zipWith(e, [1], () => JSON.parse(""))), 1],
  ])("by %s", (_, use, reads) => {
    const seen = { reads: 0, isClosed: false };
    function* naturals() {
      try {
        for (;;) yield ++seen.reads;
      } finally {
        seen.isClosed = true;
      }
    }
    use(naturals());
    expect(seen).toEqual({ reads, isClosed: true });
  });
});

test("a huge range is cut without being walked, and is refused as a list", () => {
  expect(Enum.drop(HUGE, 10n ** 30n - 1n)).toEqual([10n ** 30n]);
  expect(Enum.drop(HUGE, 2n - 10n ** 30n)).toEqual([1, 2]);
  expect(Enum.takeEvery(HUGE, 10n ** 30n - 1n)).toEqual([1, 10n ** 30n]);
  for (const use of [Enum.toList, Enum.reverse, Enum.shuffle, (e) => Enum.takeRandom(e, 10 ** 9)]) {
    expect(thrown(() => use(HUGE)).code).toBe("too_large");
  }
  for (const name of ["filter", "flatMap", "zipWith"]) {
    const args = name === "zipWith" ? [HUGE, HUGE, String] : [HUGE, String];
    expect(thrown(() => byName(name)(...args)).code).toBe("too_large");
  }
  expect(Enum.zip(HUGE, Range.from(5, 5))).toEqual([tuple(1, 5)]);
  expect(thrown(() => Enum.map(Range.from(0, 20_000_000), String)).message).toBe(
    "Enum.map: the range would be a list of 20000001 elements, and the limit is 20000000",
  );
});

test("a long list needs no stack", () => {
  const long = Enum.toList(Range.from(1, 300_000));
  const lengths = [
    Enum.concat(long, long),
    Enum.flatMap([1], () => long),
    Enum.reverse([], long),
    Enum.into(long, []),
  ];
  expect(lengths.map((list) => list.length)).toEqual([600_000, 300_000, 300_000, 300_000]);
});

test("plain objects are elements like any other, and are compared only by a key or a comparator", () => {
  const [a, b] = [{ n: 2 }, { n: 1 }];
  expect(Enum.sortBy([a, b], ({ n }) => n)[0]).toBe(b);
  expect(Enum.sort([a, b], (x, y) => x.n - y.n)[0]).toBe(b);
  expect(Enum.groupBy([a, b], ({ n }) => n).get(2)[0]).toBe(a);
  for (const name of ["sort", "uniq", "dedup", "frequencies", "max"]) {
    const error = thrown(() => byName(name)([a]));
    expect([error.code, error.message]).toEqual([
      "not_a_term",
      expect.stringMatching(`^Enum.${name}: an element.*a plain object`),
    ]);
  }
});

test("two spellings of a term are one, and a structure stands for its term", () => {
  expect(Enum.uniq([1, 1n, 1.5, float(1.5), "a", Uint8Array.of(97)])).toEqual([1, 1.5, "a"]);
  expect(Enum.uniq([MapSet.from([1]), ex`MapSet.new([1])`])).toHaveLength(1);
});

test("a comparator gets even undefined", () => {
  expect(Enum.sort([1, undefined], (a, b) => (a ?? 0) - (b ?? 0))).toEqual([undefined, 1]);
});

test("min and max take a direction, and a fallback after it or alone", () => {
  expect([
    Enum.min([1, 2], "desc"),
    Enum.max([1, 2], "desc"),
    Enum.max([], undefined, () => 7),
  ]).toEqual([2, 1, 7]);
});

test("a callback may give an array for a tuple, and a name for an atom", () => {
  expect(
    Enum.flatMapReduce([1, 2, 3], 0, (n, sum) => (n < 3 ? [[n, n], sum + n] : ["halt", sum])),
  ).toStrictEqual(tuple([1, 1, 2, 2], 3));
  expect(Enum.unzip(PAIRS)).toStrictEqual(tuple([1, 2], ["a", "b"]));
  expect(Enum.findValue([1, 2], (n) => (n > 1 ? n : undefined))).toBe(2);
});

test("into makes a new Map, Set or tree", () => {
  const [map, set] = [new Map([[1, "old"]]), new Set([1])];
  expect([Enum.into(TUPLES, map), Enum.into([2], set)]).toEqual([new Map(PAIRS), new Set([1, 2])]);
  expect([map.get(1), set.size]).toEqual(["old", 1]);
  expect(Enum.into(TUPLES, RedBlackTree.from([[1, "old"]])).toList()).toEqual(PAIRS);
  expect(Enum.into([1, float(1)], AvlTree.from([1])).toList()).toStrictEqual([1, 1, float(1)]);
});

test.each([
  [
    () => Enum.sort([1, 2], (a, b) => a <= b),
    "bad_comparator",
    "Enum.sort: the comparator's result must be a number",
  ],
  [
    () => Enum.sortBy([1, 2], String, () => Number.NaN),
    "bad_comparator",
    "Enum.sortBy: the comparator's result",
  ],
  [() => Enum.max([1, 2], (a, b) => a >= b), "bad_comparator", "Enum.max: the comparator's result"],
  [
    () => Enum.sort([], "up"),
    "bad_argument",
    'Enum.sort: the sorter must be "asc", "desc", a comparator, or a module that has a compare, not "up"',
  ],
  [
    () => Enum.filter([1], (n) => n % 2),
    "bad_argument",
    "Enum.filter: the predicate's result must be a boolean, not 1",
  ],
  [
    () => Enum.filter(new Set([1]), () => null),
    "bad_argument",
    "Enum.filter: the predicate's result",
  ],
  [() => Enum.map([], 7), "bad_argument", "Enum.map: expected a function as the callback, got 7"],
  [() => Enum.min([], "asc", 7), "bad_argument", "Enum.min: expected a function as the fallback"],
  [() => Enum.take([], 1.5), "bad_argument", "Enum.take: the amount must be an integer, not 1.5"],
  [
    () => Enum.chunkEvery([], 0),
    "bad_argument",
    "Enum.chunkEvery: the count must be an integer of at least 1, not 0",
  ],
  [() => Enum.dropEvery([1], -1), "bad_argument", "Enum.dropEvery: nth must be"],
  [() => Enum.dropEvery(7, 1), "not_enumerable", "Enum.dropEvery: the first argument"],
  [
    () => Enum.slice([], 1),
    "bad_argument",
    "Enum.slice: the indexes must be a Range, or a start and an amount, not 1",
  ],
  [
    () => Enum.fetchOrThrow([1], 1),
    "out_of_bounds",
    "Enum.fetchOrThrow: there is no element at the index 1 of [1]",
  ],
  [() => Enum.max([]), "empty_collection", "Enum.max: the enumerable is empty"],
  [
    () => Enum.random(Range.from(1, 0, 1)),
    "empty_collection",
    "Enum.random: the enumerable is empty",
  ],
  [() => Enum.takeRandom([1], -1), "bad_argument", "Enum.takeRandom: the count must be"],
  [() => Enum.sum([1, "2"]), "bad_arithmetic", 'Enum.sum: an element must be a number, not "2"'],
  [
    () => Enum.reduceWhile([1], 0, () => ["go", 1]),
    "bad_argument",
    "Enum.reduceWhile: the callback's result must be {:cont",
  ],
  [
    () => Enum.mapReduce([1], 0, () => [1]),
    "bad_argument",
    "Enum.mapReduce: the callback's result must be a tuple",
  ],
  [
    () => Enum.chunkWhile([1], 0, () => ["halt", 1, 2], String),
    "bad_argument",
    '{:halt, acc} or {:cont, chunk, acc}, not ["halt"',
  ],
  [
    () => Enum.chunkWhile([], 0, String, () => ["halt", 1]),
    "bad_argument",
    "must be {:cont, acc} or {:cont, chunk, acc}",
  ],
  [() => Enum.into([], ex`1..2`), "bad_argument", "Enum.into: the collectable must be"],
  [
    () => Enum.into([[1, undefined]], TermMap.from()),
    "not_a_term",
    "Enum.into: a value cannot be undefined",
  ],
  [
    () => Enum.join([atom("a"), {}]),
    "bad_argument",
    "Enum.join: an element must be something that",
  ],
])("refusal %#: $2", (use, code, text) => {
  const error = thrown(use);
  expect([error.constructor, error.code, error.message]).toEqual([
    ArgumentError,
    code,
    expect.stringContaining(text),
  ]);
});

describe("a sorter that is a module", () => {
  const WORDS = ["bb", "a", "cc", "d"];
  const ByLength = {
    compare: (a, b) => atom(a.length < b.length ? "lt" : a.length > b.length ? "gt" : "eq"),
  };

  test("orders by its compare, and keeps ties in their order in both directions", () => {
    for (const sorter of [ByLength, ByLength.compare, ["asc", ByLength]]) {
      expect(Enum.sort(WORDS, sorter)).toEqual(["a", "d", "bb", "cc"]);
    }
    for (const sorter of [["desc", ByLength], tuple(atom("desc"), ByLength)]) {
      expect(Enum.sort(WORDS, sorter)).toEqual(["bb", "cc", "a", "d"]);
    }
    expect(Enum.minMax(WORDS, ByLength)).toEqual(tuple("a", "bb"));
    expect(Enum.minMax([], ByLength, () => null)).toBe(null);
  });

  test.each([[["up", ByLength]], [["desc", "desc"]], [["desc", ByLength, 1]], [{}], [null]])(
    "is not %j",
    (sorter) => expect(thrown(() => Enum.sort([], sorter)).message).toContain("the sorter must be"),
  );

  test("must give :lt, :eq or :gt", () => {
    for (const order of ["lt", atom("less"), true]) {
      expect(thrown(() => Enum.sort(WORDS, { compare: () => order })).code).toBe("bad_comparator");
    }
  });
});

describe("the random functions", () => {
  afterEach(() => vi.restoreAllMocks());

  /** Each of `outcomes` results must come about equally often, by a chi-squared test. */
  function expectUniform(outcomes, draw) {
    const next = seededRandom(7);
    vi.spyOn(Math, "random").mockImplementation(() => next(2 ** 32) / 2 ** 32);
    const each = 200;
    const counts = new Map();
    for (let i = 0; i < outcomes * each; i++) {
      const key = String(draw());
      counts.set(key, (counts.get(key) ?? 0) + 1);
    }
    const chiSquared = [...counts.values()].reduce(
      (sum, count) => sum + (count - each) ** 2 / each,
      0,
    );
    expect(counts.size).toBe(outcomes);
    // Five standard deviations above its mean.
    expect(chiSquared).toBeLessThan(outcomes + 5 * Math.sqrt(2 * outcomes));
  }

  test.each([
    ["random of a list", 3, () => Enum.random([1, 2, 3])],
    ["random of a range", 5, () => Enum.random(Range.from(10, 1, -2))],
    [
      "random of a huge range",
      3,
      () => BigInt(Enum.random(Range.from(0, 3n * 2n ** 70n - 1n))) >> 70n,
    ],
    ["shuffle", 24, () => Enum.shuffle(new Set([1, 2, 3, 4]))],
    ["takeRandom of a list", 12, () => Enum.takeRandom([1, 2, 3, 4], 2)],
    ["takeRandom of a range", 20, () => Enum.takeRandom(Range.from(1, 5), 2)],
  ])("%s gives each result as often", (_, outcomes, draw) => expectUniform(outcomes, draw));

  test("keep to the elements that there are", () => {
    const list = [1, 1, float(1), "a"];
    expect(Enum.frequencies(Enum.shuffle(list))).toEqual(Enum.frequencies(list));
    expect(Enum.frequencies(Enum.takeRandom(list, 9))).toEqual(Enum.frequencies(list));
    expect([Enum.takeRandom(list, 0), Enum.takeRandom([], 1)]).toEqual([[], []]);
    const odd = Range.from(1, 10n ** 30n, 2);
    expect(Enum.takeRandom(odd, 50).filter((n) => odd.has(n))).toHaveLength(50);
  });
});
