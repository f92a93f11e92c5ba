// Inputs for the checks of `List`, `lists` and `maps`: few kinds of element, so that many match or
// tie.
import { atom, float, improperList, tuple } from "beamterms";
import fc from "fast-check";

export const weighted = (...pairs) =>
  fc.oneof(...pairs.map(([weight, arbitrary]) => ({ weight, arbitrary })));
export const listOf = (item, maxLength = 6) => fc.array(item, { maxLength, size: "max" });
export const between = (min, max) => fc.integer({ min, max });
export const tupleOf = (...parts) => fc.tuple(...parts).map((elements) => tuple(...elements));

/** Mostly `usual`, and now and then one of `others`. */
export const orRarely = (usual, ...others) =>
  weighted([15, usual], [1, fc.constantFrom(...others)]);

const TAIL = fc.constantFrom(1, "a", tuple(1));

/** Mostly a list from `lists`, and otherwise one that is improper, or no list at all. */
export const orImproper = (lists) =>
  weighted(
    [5, lists],
    [
      1,
      fc.tuple(lists, TAIL).map(([list, tail]) => (list.length ? improperList(list, tail) : tail)),
    ],
  );

/** A small map with keys like these is in key order on the BEAM too. */
export const KEY = weighted(
  [3, fc.constantFrom(0, float(0), 1, float(1), 2, float(2))],
  [1, fc.constantFrom("a", [], [1], [float(1)], tuple(1), tuple(float(1)), 2n ** 64n)],
);
export const ELEMENT = weighted([8, KEY], [1, fc.constantFrom(null, false, atom("a"))]);
/** OTP 27 is the first to tell `-0.0` from `0.0`. */
export const orMinusZero = (element) => weighted([4, element], [1, fc.constant(float(-0))]);

export const COUNT = orRarely(between(0, 7), -1, float(1));
export const INDEX = orRarely(between(-8, 8), 2n ** 64n, -(2n ** 64n), float(1));

export const nestedOf = (element) =>
  fc.letrec((tie) => ({
    list: listOf(
      fc.oneof({ maxDepth: 4 }, orRarely(element, [], [[]], improperList([1], 2)), tie("list")),
      3,
    ),
  })).list;

/** Tuples of which a few are too short, among which a few things are no tuples. */
export const recordsOf = (element) =>
  listOf(weighted([8, tupleOf(element, element)], [1, tupleOf(element)], [1, element]));

/** Tuples that all have two elements, but for a rare fault. The second tells tied ones apart. */
export const pairsOf = (key, maxLength = 6) =>
  listOf(weighted([40, key], [1, fc.constant(undefined)]), maxLength).map((keys) =>
    keys.map((one, i) => (one === undefined ? [tuple(), 7][i % 2] : tuple(one, i))),
  );

/** Of two such lists, one is often the start or the end of the other. */
export const OVERLAPPING = orImproper(listOf(fc.constantFrom(1, 1, 1, 1, float(1), 2), 3));
