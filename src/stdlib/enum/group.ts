// The functions that tell elements apart. They match strictly, as a map does: `1` is not `1.0`.

import { assertFunction, termArgument } from "../../terms/arguments.js";
import { KeyIndex } from "../../terms/map/key-index.js";
import { mapOfAny, type TermMap } from "../../terms/map/term-map.js";
import type { Term, TermLike } from "../../terms/term.js";
import { runsOf } from "./chunk.js";
import { type ElementOf, type Enumerable, itself, listOf } from "./enumerable.js";

/** The distinct keys in the order of their first elements, and the elements that have each. */
export function groupsOf<E>(
  caller: string,
  enumerable: Enumerable<E>,
  keyOf: (element: ElementOf<E>) => unknown,
): { keys: Term[]; groups: ElementOf<E>[][] } {
  assertFunction(keyOf, "the callback", caller);
  const list = listOf(caller, enumerable);
  const keys: Term[] = [];
  const groups: ElementOf<E>[][] = [];
  const index = new KeyIndex(keys, list.length);
  for (const element of list) {
    const key = termArgument(caller, "an element or its key", keyOf(element));
    const position = index.add(key, keys.length);
    if (position >= 0) groups[position]!.push(element);
    else {
      keys.push(key);
      groups.push([element]);
    }
  }
  return { keys, groups };
}

export function firstOfEach<T>(groups: readonly T[][]): T[] {
  return groups.map((group) => group[0] as T);
}

/**
 * The elements without duplicates, keeping the first of each. `1` and `1.0` are different.
 *
 * @example
 * Enum.uniq([1, float(1), 1]); // => [1, float(1)]
 */
export function uniq<E>(enumerable: Enumerable<E>): ElementOf<E>[] {
  return firstOfEach(groupsOf("Enum.uniq", enumerable, itself).groups);
}

/** Keeps only the first element with each key. `keyOf` returns the key of an element. */
export function uniqBy<E>(
  enumerable: Enumerable<E>,
  keyOf: (element: ElementOf<E>) => TermLike,
): ElementOf<E>[] {
  return firstOfEach(groupsOf("Enum.uniqBy", enumerable, keyOf).groups);
}

/** Drops each element that equals the one before it. */
export function dedup<E>(enumerable: Enumerable<E>): ElementOf<E>[] {
  return firstOfEach(runsOf("Enum.dedup", enumerable, itself));
}

/** Drops each element whose key equals the key of the previous element. `keyOf` returns the key. */
export function dedupBy<E>(
  enumerable: Enumerable<E>,
  keyOf: (element: ElementOf<E>) => TermLike,
): ElementOf<E>[] {
  return firstOfEach(runsOf("Enum.dedupBy", enumerable, keyOf));
}

/**
 * Groups the elements by the key that `keyOf` returns. The result maps each key to an array of its
 * elements in their order, or of the results of `change(element)`.
 *
 * @example
 * Enum.groupBy(["ant", "bee", "ape"], (word) => word[0]).get("a"); // => ["ant", "ape"]
 */
export function groupBy<E, K extends TermLike, V = ElementOf<E>>(
  enumerable: Enumerable<E>,
  keyOf: (element: ElementOf<E>) => K,
  change: (element: ElementOf<E>) => V = itself as () => V,
): TermMap<K, NoInfer<V>[]> {
  assertFunction(change, "the last callback", "Enum.groupBy");
  const { keys, groups } = groupsOf("Enum.groupBy", enumerable, keyOf);
  return mapOfAny({ keys, values: groups.map((group) => group.map((one) => change(one))) });
}

/** A map from each element to the number of times that it occurs. */
export function frequencies<E>(enumerable: Enumerable<E>): TermMap<ElementOf<E>, number> {
  return tally("Enum.frequencies", enumerable, itself);
}

/** A map from each result of `keyOf` to the number of elements that give it. */
export function frequenciesBy<E, K extends TermLike>(
  enumerable: Enumerable<E>,
  keyOf: (element: ElementOf<E>) => K,
): TermMap<K, number> {
  return tally("Enum.frequenciesBy", enumerable, keyOf);
}

function tally<E, K>(
  caller: string,
  enumerable: Enumerable<E>,
  keyOf: (element: ElementOf<E>) => K,
): TermMap<K, number> {
  const { keys, groups } = groupsOf(caller, enumerable, keyOf);
  return mapOfAny({ keys, values: groups.map((group) => group.length) });
}
