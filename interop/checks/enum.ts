import { atom, bitstring, float, fromJS, isStruct, MapSet, TermMap, tuple } from "beamterms";
import * as Enum from "beamterms/enum";
import { arbitraryFloat, arbitraryInteger, unordered } from "beamterms/testing";
import fc from "fast-check";
import { calendarStruct } from "../arbitraries.js";
import { since120 } from "../elixir-version.js";
import {
  asClass,
  asEach,
  asStream,
  BY_RANK,
  type Call,
  callsCheck,
  camelCase,
  fun,
  orAsClass,
  rangeOf,
} from "../stdlib.js";

const weighted = (...pairs) =>
  fc.oneof(...pairs.map(([weight, arbitrary]) => ({ weight, arbitrary })));
const listOf = (item, maxLength = 8) => fc.array(item, { maxLength, size: "max" });
const between = (min, max) => fc.integer({ min, max });

const TIES = fc.constantFrom(
  0,
  float(0),
  float(-0),
  1,
  float(1),
  2,
  float(2),
  -1,
  2n ** 53n,
  float(2 ** 53),
);
const OTHERS = fc.constantFrom("a", "\uffff", "😀", [], [1], [float(1)], tuple(1), tuple(float(1)));
/** A small map with keys like these is in key order on the BEAM too. */
const KEY = weighted([3, TIES], [1, between(-5, 9)], [2, OTHERS]);
const ELEMENT = weighted([8, KEY], [1, fc.constantFrom(null, false, true, atom("a"))]);
const NUMBER = weighted(
  [8, TIES],
  [4, arbitraryInteger()],
  [4, arbitraryFloat()],
  [1, fc.constant(null)],
);
const TEXT = weighted(
  [6, ELEMENT],
  [1, fc.oneof(calendarStruct, arbitraryFloat())],
  [1, fc.constantFrom(Uint8Array.of(0xc3), Uint8Array.of(0xa9), [104, "é"])],
);
const PAIR = weighted([20, fc.tuple(KEY, ELEMENT).map((pair) => tuple(...pair))], [1, TIES]);
const BITS = fc.constantFrom(
  "",
  "é",
  Uint8Array.of(255),
  bitstring(Uint8Array.of(0xa0), 3),
  bitstring(Uint8Array.of(1, 0xf8), 13),
  1,
);

const STEP = fc.constantFrom(1, 1, 1, -1, 2, -2, 3);
const SMALL_RANGE = rangeOf(between(-3, 9), STEP);
const WIDE_RANGE = rangeOf(
  between(-3, 3).map((n) => 2n ** 53n + BigInt(n)),
  STEP,
);
const HUGE_RANGE = orAsClass(
  rangeOf(fc.constantFrom(-(10n ** 20n), 2n ** 64n, 10n ** 30n + 1n), fc.constantFrom(1, -1, 7)),
);
const mapOf = (key, most) =>
  listOf(fc.tuple(key, ELEMENT), most).map((pairs) => TermMap.from(pairs));
const setOf = (member, most) => listOf(member, most).map((members) => fromJS(MapSet.from(members)));
const NO_ENUMERABLE = fc.constantFrom(
  "text",
  1,
  null,
  tuple(1, 2),
  TermMap.from([[atom("__struct__"), atom("a")]]),
);

const sequenceOf = (item) => weighted([3, listOf(item)], [1, listOf(item).map(asStream)]);
const E = weighted(
  [8, sequenceOf(ELEMENT)],
  [1, listOf(TIES, 40)],
  [1, listOf(between(-9, 9), 20)],
  [3, orAsClass(SMALL_RANGE)],
  [1, orAsClass(WIDE_RANGE)],
  [1, mapOf(KEY, 6)],
  [1, orAsClass(setOf(KEY, 6))],
);
const INDEX = weighted(
  [12, between(-10, 10)],
  [1, fc.constantFrom(2n ** 64n, -(2n ** 64n), float(1), null)],
);
const COUNT = weighted([12, between(0, 5)], [1, fc.constantFrom(-1, 2n ** 64n, float(2))]);
const INDEXES = orAsClass(rangeOf(between(-10, 10), fc.constantFrom(1, 1, 1, 1, 2, 3, -1, -2)));
const TEST = fun("often", "seldom");
const KEY_OF = fun("itself", "rank", "tied");
const WRAP = fun("wrap");
const EMPTY = fun("fallback");
const RANKED = fc.constant(BY_RANK);
const SORTER = fc.constantFrom(atom("asc"), atom("desc"), BY_RANK);
const MANY = listOf(E, 3).map(asEach);
const JOINER = fc.constantFrom("", ", ", Uint8Array.of(0xa9), 1);
const NIL_LIST = fc.constant([]);
const STEPS = between(1, 4);

const RENAMED = { "all?": "every", "any?": "some", "member?": "has", "empty?": "isEmpty" };
const call = (name, ...args): Call => [`Enum.${name}`, RENAMED[name] ?? camelCase(name), args];
const each = (names, ...args) => names.split(" ").map((name) => call(name, ...args));

/**
 * Elixir 1.19 takes the wrong step when it slices a stepped range by a stepped range, which later
 * releases correct. stdlib.test.ts holds us to what it gives for the same elements in a list.
 */
const isUnstepped = (term) => {
  const inner = term.elements?.[1] ?? term;
  return !isStruct(inner, "Range") || inner.field("step") === 1;
};

export const CALLS: Call[] = [
  ...each("all? any? count dedup empty? frequencies reverse sort to_list uniq with_index", E),
  ...each("min max min_max", E),
  ...each("count frequencies sort sum to_list uniq zip concat", NO_ENUMERABLE),
  ...each("all? any? count drop_while filter find find_index reject", E, TEST),
  ...each("split_while split_with take_while", E, TEST),
  ...each("at drop fetch fetch! split take with_index", E, INDEX),
  ...each("chunk_every count_until take_every", E, COUNT),
  ...each("chunk_by dedup_by frequencies_by group_by sort_by uniq_by", E, KEY_OF),
  ...each("min_by max_by min_max_by", E, KEY_OF),
  ...each("min_by max_by min_max_by", E, KEY_OF, fc.oneof(EMPTY, RANKED)),
  ...each("min_by max_by min_max_by", E, KEY_OF, RANKED, EMPTY),
  ...each("min max", E, fc.oneof(EMPTY, RANKED)),
  ...each("min max", E, RANKED, EMPTY),
  ...each("each map", E, WRAP),
  ...each("reduce scan with_index", E, fun("pair")),
  ...each("reduce scan", E, ELEMENT, fun("pair")),
  ...each("concat reverse zip", E, E),
  ...each("concat zip", MANY),
  ...each("sum product", fc.oneof(sequenceOf(NUMBER), E)),
  ...each("sum_by product_by", sequenceOf(NUMBER), fun("itself", "tied")),
  ...each("intersperse member?", E, ELEMENT),
  call(
    "member?",
    mapOf(TIES, 6),
    fc.tuple(TIES, TIES).map((pair) => tuple(...pair)),
  ),
  call("at", E, INDEX, ELEMENT),
  call("chunk_every", E, STEPS, COUNT),
  call("chunk_every", E, STEPS, STEPS, fc.oneof(E, fc.constant(atom("discard")))),
  call("chunk_while", E, NIL_LIST, fun("gather"), fun("flush")),
  call("count_until", E, TEST, COUNT),
  call("drop_every", E, between(0, 4)),
  call("find", E, ELEMENT, TEST),
  call("find_value", E, fun("falsy")),
  call("find_value", E, ELEMENT, fun("falsy")),
  call("flat_map", E, fun("several", "several", "several", "rank")),
  call("flat_map_reduce", E, ELEMENT, fun("emit")),
  call("group_by", E, KEY_OF, WRAP),
  call("into", E, fc.oneof(listOf(TIES, 1), orAsClass(setOf(KEY, 3)))),
  call("into", sequenceOf(PAIR), mapOf(KEY, 3)),
  call("into", listOf(BITS, 3), BITS),
  call("into", E, fc.oneof(NIL_LIST, mapOf(KEY, 3), setOf(KEY, 3)), fun("entry")),
  call("join", sequenceOf(TEXT)),
  call("join", sequenceOf(TEXT), JOINER),
  call("map_every", E, COUNT, WRAP),
  call("map_intersperse", E, ELEMENT, WRAP),
  call("map_join", E, KEY_OF),
  call("map_join", sequenceOf(TEXT), JOINER, KEY_OF),
  call("map_reduce", E, ELEMENT, fun("swap")),
  call("min_max", E, EMPTY),
  ...(since120("min_max sorter")
    ? [call("min_max", E, RANKED), call("min_max", E, RANKED, EMPTY)]
    : []),
  call("reduce_while", E, NIL_LIST, fun("until")),
  call("reverse_slice", E, COUNT, COUNT),
  call("slice", E.filter(isUnstepped), INDEXES),
  call("slice", E, rangeOf(between(-10, 10), fc.constant(1))),
  call("slice", E, INDEX, COUNT),
  call("slide", E, fc.oneof(between(-10, 10), INDEXES), between(-12, 12)),
  call("slide", E, rangeOf(between(-5, 5), fc.constant(1)), between(-9, 9)),
  call("sort", E, SORTER),
  call("sort_by", E, KEY_OF, SORTER),
  call("unzip", fc.oneof(sequenceOf(PAIR), mapOf(KEY, 4))),
  call("zip_reduce", MANY, ELEMENT, fun("pair")),
  call("zip_reduce", E, E, ELEMENT, fun("triple")),
  call("zip_with", MANY, WRAP),
  call("zip_with", E, E, fun("pair")),
];

/** Neither side could finish these if it walked the range. */
const ON_HUGE_RANGES: Call[] = [
  ...each("count empty? max min min_max sum", HUGE_RANGE),
  ...each("at fetch member?", HUGE_RANGE, fc.oneof(INDEX, arbitraryInteger())),
  ...each("take count_until", HUGE_RANGE, between(-5, 5)),
  call("find", HUGE_RANGE, TEST),
  call("slice", HUGE_RANGE, arbitraryInteger(), between(0, 3)),
  call("slice", HUGE_RANGE, rangeOf(between(-6, -1), fc.constant(1))),
  call("zip", HUGE_RANGE, listOf(TIES)),
];

const ANY_KEY = fc.oneof(
  KEY,
  between(0, 99),
  fc.constantFrom(..."zyxab".split("").map((name) => atom(name))),
);
const HASHED = fc.oneof(mapOf(ANY_KEY, 90), setOf(ANY_KEY, 90), setOf(ANY_KEY, 90).map(asClass));

/** The BEAM has its own order for these maps and sets, which the results follow. */
const IN_MAP_ORDER: Call[] = [
  ...each("count dedup frequencies reverse sort to_list uniq", HASHED),
  ...each("all? any? count filter reject", HASHED, TEST),
  call("flat_map", HASHED, fun("several")),
  call("frequencies_by", HASHED, KEY_OF),
  call("map", HASHED, WRAP),
  call("member?", HASHED, ANY_KEY),
];

const shared = { owner: "Enum", functions: Enum };

export default [
  callsCheck({ ...shared, name: "enum", calls: CALLS, runs: 30_000, recorded: 1500 }),
  callsCheck({ ...shared, name: "enum-huge", calls: ON_HUGE_RANGES, runs: 1000, recorded: 100 }),
  callsCheck({
    ...shared,
    name: "enum-map-order",
    calls: IN_MAP_ORDER,
    equal: unordered,
    runs: 500,
    recorded: 40,
  }),
];
