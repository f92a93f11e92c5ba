import { atom, compare, float, improperList, TermMap, tuple } from "beamterms";
import { lists, maps } from "beamterms/erlang";
import { arbitraryFloat, arbitraryInteger, unordered } from "beamterms/testing";
import fc from "fast-check";
import { rank } from "../callbacks.js";
import * as inputs from "../list-inputs.js";
import { type Call, camelCase, fun, tracedCheck, untracedFun } from "../stdlib.js";

const { between, COUNT, ELEMENT, KEY, listOf, OVERLAPPING, orImproper, orRarely, tupleOf } = inputs;

const callOf =
  (module) =>
  (name, ...args): Call => [`${module}.${name}`, camelCase(name), args];
const [inLists, inMaps] = [callOf("lists"), callOf("maps")];

const LIST = orImproper(listOf(ELEMENT));
const SHORT = orImproper(listOf(ELEMENT, 2));
const TEST = orRarely(fun("often", "seldom"), tuple(atom("$fun"), atom("falsy")));
const POSITION = orRarely(between(1, 2), 0, 3, 2n ** 59n - 1n, 2n ** 59n, float(1));
const BOUND = orRarely(between(-4, 6), float(1));
const HUGE_BOUND = between(-4, 4).map((n) => 2n ** 53n + BigInt(n));
const NUMBER = orRarely(fc.oneof(arbitraryInteger(), arbitraryInteger(), arbitraryFloat()), null);
/** An odd multiple of a power of two can end in a 5 just past the digits that `concat` writes. */
const NEAR_TIE = fc.tuple(fc.nat(99), between(20, 32)).map(([n, power]) => float(n / 2 ** power));
const THING = fc.oneof(NUMBER, NEAR_TIE, ELEMENT, fc.constantFrom(atom("é🌍"), float(-0)));

const byRank = (a, b) => rank(a) - rank(b);
const sortedBy = (order, lists) => lists.map((list) => list.toSorted(order));
const distinctBy = (order, lists) =>
  sortedBy(order, lists).map((list) => list.filter((x, i) => i === 0 || order(list[i - 1], x)));

/** The functions that match or order elements, where it matters which elements there are. */
function comparingCalls(element): Call[] {
  const list = orImproper(listOf(element));
  const long = orImproper(listOf(element, 14));
  const records = orImproper(inputs.recordsOf(element));
  const replacement = orRarely(fc.constant(tuple(atom("new"))), [1], null);
  const sorted = sortedBy(compare, listOf(element, 4));
  const distinct = distinctBy(compare, listOf(element, 4));
  // Erlang promises nothing for these merges of lists that are not sorted, but we agree there too.
  const any = fc.oneof(sorted, distinct, listOf(element, 4));
  const ranked = fc.oneof(distinctBy(byRank, listOf(element, 4)), any);
  const keyed = any.map((keys) => keys.map((key, i) => tuple(key, i)));
  return [
    ...["member", "delete"].map((name) => inLists(name, element, list)),
    inLists("subtract", long, list),
    ...["min", "max", "uniq"].map((name) => inLists(name, list)),
    inLists("uniq", fun("tied", "itself"), list),
    inLists("usort", long),
    ...["sort", "usort"].map((name) =>
      inLists(name, untracedFun("at_most", "below", "descending"), long),
    ),
    inLists("merge", listOf(sorted, 7)),
    inLists("umerge", listOf(fc.oneof(distinct, sorted), 7)),
    ...["merge3", "umerge3"].map((name) => inLists(name, any, any, any)),
    ...["merge", "umerge"].flatMap((name) => [
      inLists(name, any, any),
      inLists(name, fun("at_most", "below", "script"), ranked, ranked),
      inLists(name.replace("merge", "keymerge"), between(0, 2), keyed, keyed),
    ]),
    ...["keyfind", "keysearch", "keymember", "keydelete", "keytake"].map((name) =>
      inLists(name, element, POSITION, records),
    ),
    ...["keyreplace", "keystore"].map((name) =>
      inLists(name, element, POSITION, records, replacement),
    ),
    ...["keysort", "ukeysort"].map((name) =>
      inLists(name, POSITION, orImproper(inputs.pairsOf(element, 12))),
    ),
  ];
}

const LISTS_25: Call[] = [
  ...comparingCalls(ELEMENT),
  // Before OTP 28, `sort` may swap elements that tie.
  inLists("sort", orImproper(listOf(fc.constantFrom(1, 2, 3, 0.5, "a", [1], atom("a")), 12))),
  ...["last", "droplast", "reverse", "enumerate"].map((name) => inLists(name, LIST)),
  ...["nth", "nthtail", "split"].map((name) => inLists(name, COUNT, LIST)),
  inLists("sublist", LIST, COUNT),
  inLists("sublist", LIST, COUNT, between(0, 4)),
  ...["prefix", "suffix"].map((name) => inLists(name, OVERLAPPING, OVERLAPPING)),
  inLists("append", orImproper(listOf(SHORT, 4))),
  ...["append", "reverse"].map((name) => inLists(name, LIST, fc.oneof(SHORT, ELEMENT))),
  ...["flatten", "flatlength"].map((name) => inLists(name, orImproper(inputs.nestedOf(ELEMENT)))),
  inLists("flatten", inputs.nestedOf(ELEMENT), SHORT),
  inLists("duplicate", COUNT, ELEMENT),
  inLists("join", ELEMENT, LIST),
  inLists("seq", BOUND, BOUND),
  inLists("seq", BOUND, BOUND, orRarely(between(-3, 3), float(1), 2n ** 64n)),
  inLists("seq", HUGE_BOUND, HUGE_BOUND, between(-2, 2)),
  inLists("enumerate", fc.oneof(BOUND, HUGE_BOUND), LIST),
  inLists("concat", orImproper(listOf(THING, 2))),
  inLists("sum", orImproper(listOf(NUMBER, 4))),
  ...["map", "foreach"].map((name) => inLists(name, fun("wrap"), LIST)),
  inLists("flatmap", fun("lists", "lists", "several"), LIST),
  inLists("filtermap", fun("verdict", "verdict", "entry"), LIST),
  ...["all", "any", "filter", "partition", "search", "takewhile", "dropwhile", "splitwith"].map(
    (name) => inLists(name, TEST, LIST),
  ),
  ...["foldl", "foldr"].map((name) => inLists(name, fun("pair"), ELEMENT, LIST)),
  ...["mapfoldl", "mapfoldr"].map((name) =>
    inLists(name, fun("swap", "swap", "at_most"), ELEMENT, LIST),
  ),
  inLists("keymap", fun("wrap"), POSITION, orImproper(inputs.pairsOf(ELEMENT))),
  inLists("zip", SHORT, SHORT),
  inLists("zip3", SHORT, SHORT, SHORT),
  inLists("zipwith", fun("swap"), SHORT, SHORT),
  inLists("zipwith3", fun("triple"), SHORT, SHORT, SHORT),
  inLists("unzip", orImproper(inputs.recordsOf(ELEMENT))),
  inLists("unzip3", listOf(orRarely(tupleOf(ELEMENT, KEY, KEY), [1, 2, 3], tuple(1, 2)), 3)),
];

const howOf = (...defaults) =>
  orRarely(
    fc.constantFrom(atom("fail"), atom("trim"), tuple(atom("pad"), tuple(...defaults))),
    atom("pad"),
    tuple(atom("pad"), tuple(1)),
    tuple(atom("trim"), tuple(...defaults)),
  );

const LISTS_26: Call[] = [
  // If one list is empty, OTP 25 still reads a key of the other.
  ...["keymerge", "ukeymerge"].map((name) =>
    inLists(name, POSITION, inputs.pairsOf(KEY, 3), inputs.pairsOf(KEY, 3)),
  ),
  inLists("enumerate", fc.oneof(BOUND, HUGE_BOUND), BOUND, LIST),
  inLists("zip", SHORT, SHORT, howOf("x", "y")),
  inLists("zip3", SHORT, SHORT, SHORT, howOf("x", "y", "z")),
  inLists("zipwith", fun("swap"), SHORT, SHORT, howOf("x", "y")),
  inLists("zipwith3", fun("triple"), SHORT, SHORT, SHORT, howOf("x", "y", "z")),
];

const SIGNED = inputs.orMinusZero(ELEMENT);
const LISTS_28: Call[] = [
  ...comparingCalls(SIGNED),
  inLists("sort", listOf(SIGNED, 14)),
  inLists("sort", listOf(fc.constantFrom(1, float(1), 2, float(2), 0), 9)),
  inLists("keysort", POSITION, listOf(tupleOf(SIGNED, fc.constantFrom(1, float(1), 2)), 9)),
];

const mapOf = (key, maxLength) =>
  listOf(fc.tuple(key, ELEMENT), maxLength).map((entries) => TermMap.from(entries));

/** What takes a map or an iterator, but for `to_list` and `fold`. */
const visitingCalls = (source): Call[] => [
  ...["map", "foreach"].map((name) => inMaps(name, fun("pair"), source)),
  inMaps("filter", fun("pair_often", "pair_often", "script"), source),
  inMaps("filtermap", fun("pair_verdict", "pair_verdict", "pair"), source),
];

function mapCalls(key, map): Call[] {
  const keys = orImproper(listOf(key));
  return [
    ...visitingCalls(map),
    ...["size", "keys", "values", "to_list"].map((name) => inMaps(name, map)),
    ...["get", "find", "is_key", "remove", "take"].map((name) => inMaps(name, key, map)),
    inMaps("get", key, map, ELEMENT),
    ...["put", "update"].map((name) => inMaps(name, key, ELEMENT, map)),
    inMaps("update_with", key, fun("wrap"), map),
    inMaps("update_with", key, fun("wrap"), ELEMENT, map),
    ...["with", "without"].map((name) => inMaps(name, keys, map)),
    ...["merge", "intersect"].flatMap((name) => [
      inMaps(name, map, map),
      inMaps(`${name}_with`, fun("triple"), map, map),
    ]),
    inMaps("from_keys", keys, ELEMENT),
    inMaps("from_list", orImproper(inputs.pairsOf(key))),
    inMaps("groups_from_list", fun("tied", "itself"), keys),
    inMaps("groups_from_list", fun("tied", "itself"), fun("wrap"), keys),
  ];
}

const MAP = orRarely(mapOf(KEY, 6), [], [tuple(1, 2)], null);
const NONE = atom("none");
const UNSTARTED = mapOf(KEY, 4).map((map) => improperList([0], map));
const ORDERED = mapOf(KEY, 5).chain((map) =>
  fc.shuffledSubarray(map.keys()).map((keys) => improperList([keys], map)),
);
/** An iterator that is `rest`, or has some entries before that. */
const iteratorOf = (rest) =>
  fc
    .tuple(listOf(fc.tuple(KEY, ELEMENT), 2), orRarely(rest, 1, improperList([0], 1)))
    .map(([entries, end]) => entries.reduce((next, entry) => tuple(...entry, next), end));
const iteratorCalls = (iterator): Call[] => [
  ...visitingCalls(iterator),
  inMaps("fold", fun("triple"), ELEMENT, iterator),
  inMaps("next", iterator),
];

const MAPS_25: Call[] = [
  ...mapCalls(KEY, MAP),
  ...iteratorCalls(iteratorOf(fc.oneof(UNSTARTED, fc.constant(NONE)))),
  inMaps("new"),
  inMaps("fold", fun("triple"), ELEMENT, MAP),
  inMaps("iterator", MAP),
];

const ORDER = fc.constantFrom(...["undefined", "ordered", "reversed", "asc"].map(atom));
const ORDERED_ITERATOR = iteratorOf(orRarely(ORDERED, improperList([[9]], TermMap.from())));
const MAPS_26: Call[] = [
  ...iteratorCalls(ORDERED_ITERATOR),
  inMaps("to_list", fc.oneof(ORDERED_ITERATOR, UNSTARTED)),
  inMaps("iterator", mapOf(ELEMENT, 6), ORDER),
  inMaps("iterator", MAP, untracedFun("at_most", "descending")),
];

const SIGNED_KEY = fc.constantFrom(0, float(0), float(-0));
/** The BEAM lists a map in an order of its own if it has atoms for keys, or more than 32 keys. */
const WIDE_KEY = fc.oneof(between(0, 60), ELEMENT);
const MAPS_UNORDERED = mapCalls(WIDE_KEY, fc.oneof(mapOf(WIDE_KEY, 4), mapOf(between(0, 60), 70)));

export const CALLS: Call[] = [...LISTS_25, ...LISTS_26, ...MAPS_25, ...MAPS_26];

const ofLists = { owner: "lists", functions: lists };
const ofMaps = { owner: "maps", functions: maps };

// biome-ignore format: one check to a line
export default [
  { ...ofLists, name: "erlang-lists", calls: LISTS_25, runs: 14_000, recorded: 450 },
  { ...ofLists, name: "erlang-lists-otp-26", calls: LISTS_26, minOtp: 26, runs: 1000, recorded: 40 },
  { ...ofLists, name: "erlang-lists-otp-28", calls: LISTS_28, minOtp: 28, runs: 3000, recorded: 100 },
  { ...ofMaps, name: "erlang-maps", calls: MAPS_25, runs: 4000, recorded: 200 },
  { ...ofMaps, name: "erlang-maps-otp-26", calls: MAPS_26, minOtp: 26, runs: 1000, recorded: 50 },
  { ...ofMaps, name: "erlang-maps-otp-27", calls: mapCalls(SIGNED_KEY, mapOf(SIGNED_KEY, 3)), minOtp: 27, runs: 500, recorded: 30 },
  { ...ofMaps, name: "erlang-maps-unordered", calls: MAPS_UNORDERED, equal: unordered, runs: 700, recorded: 20 },
].map(tracedCheck);
