// Sorting, and finding the extremes. In term order `1` ties with `1.0`, so it shows which of two
// tied elements comes first.

import { Progression } from "../../structures/progression.js";
import { assertFunction } from "../../terms/arguments.js";
import { Tuple } from "../../terms/tuple.js";
import { tagName } from "../common/names.js";
import { orderOf, type Sorter, sortedByKeys } from "../common/sorter.js";
import { type ElementOf, type Enumerable, elementsOf, itself, listOf } from "./enumerable.js";
import { emptyError } from "./reduce.js";
import { mapped } from "./transform.js";

/**
 * A fallback that is passed in place of a sorter. A comparator does not fit this type. However,
 * TypeScript infers a comparator's parameters from the first overload that it tries, so this type
 * declares those parameters too.
 */
type LoneFallback<K, Fallback> = (() => Fallback) & ((a: K, b: K) => unknown);
type KeyOf<E, K> = (element: ElementOf<E>) => K;

/**
 * The elements sorted in term order, which is the order of `compare`. `sorter` can be `"desc"`, a
 * comparator as for an array's `sort`, a module that has a `compare`, such as `Date`, or
 * `["desc", module]`. Tied elements keep their order, with one exception that Elixir has too:
 * sorting an array with a plain `"desc"` reverses tied elements.
 *
 * @example
 * Enum.sort([10, 9, atom("a"), 1.5]); // => [1.5, 9, 10, atom("a")]
 * Enum.sort([1, float(1)], "desc"); // => [float(1), 1]
 */
export function sort<E>(
  enumerable: Enumerable<E>,
  sorter: Sorter<ElementOf<E>> = "asc",
): ElementOf<E>[] {
  const reverses = Array.isArray(enumerable) && tagName(sorter) === "desc";
  const order = orderOf("Enum.sort", sorter);
  const list = listOf("Enum.sort", enumerable);
  // An array's `sort` would put `undefined` last without asking the comparator.
  if (typeof sorter === "function" && !list.includes(undefined as never)) {
    return list.toSorted(order.compare);
  }
  if (reverses) return ascending("Enum.sort", list).reverse();
  return tagName(sorter) === "asc" ? ascending("Enum.sort", list) : sortedByKeys(list, list, order);
}

/** The elements in term order, on behalf of any function. */
export function ascending<T>(caller: string, list: readonly T[]): T[] {
  return sortedInt32s(list) ?? sortedByKeys(list, list, orderOf(caller, "asc"));
}

/** A typed array sorts without calling a comparator, and equal integers cannot be told apart. */
function sortedInt32s<T>(list: readonly T[]): T[] | undefined {
  for (const element of list) {
    if (typeof element !== "number" || (element | 0) !== element) return undefined;
  }
  const integers = new Int32Array(list as readonly number[]).sort();
  return list.map((_, i) => integers[i] as T);
}

/**
 * The elements sorted by what `keyOf` gives for each, with a `sorter` as for `sort`. Ties keep
 * their order, also for `"desc"`. To sort by several keys, return a tuple of them.
 *
 * @example
 * Enum.sortBy(["bb", "a", "cc"], (word) => word.length, "desc"); // => ["bb", "cc", "a"]
 */
export function sortBy<E, K>(
  enumerable: Enumerable<E>,
  keyOf: KeyOf<E, K>,
  sorter: Sorter<K> = "asc",
): ElementOf<E>[] {
  const order = orderOf("Enum.sortBy", sorter);
  assertFunction(keyOf, "the callback", "Enum.sortBy");
  const list = listOf("Enum.sortBy", enumerable);
  return sortedByKeys(list, mapped("Enum.sortBy", list, keyOf as () => K), order);
}

/**
 * The least and the greatest element, each the first of its ties, as `pick` presents them. `rest`
 * is a sorter, a fallback for when there is no element, or both.
 */
export function extremes(
  caller: string,
  elements: Iterable<unknown>,
  keyOf: (element: never) => unknown,
  rest: readonly unknown[],
  pick: (least: unknown, greatest: unknown) => unknown,
): unknown {
  const [sorter = "asc", fallback] = sorterAndFallback(rest);
  const order = orderOf(caller, sorter);
  assertFunction(keyOf, "the callback", caller);
  if (fallback !== undefined) assertFunction(fallback, "the fallback", caller);
  let least: { element: unknown; key: unknown } | undefined;
  let greatest = least;
  for (const element of elements) {
    const key = order.prepare(keyOf(element as never));
    if (!least || order.compare(key, least.key) < 0) least = { element, key };
    if (!greatest || order.compare(key, greatest.key) > 0) greatest = { element, key };
  }
  if (least && greatest) return pick(least.element, greatest.element);
  if (fallback === undefined) throw emptyError(caller);
  return (fallback as () => unknown)();
}

/** A lone function with no parameters is a fallback. Elixir tells it from a sorter in the same way. */
function sorterAndFallback(rest: readonly unknown[]): readonly unknown[] {
  const isFallback = rest.length === 1 && typeof rest[0] === "function" && rest[0].length === 0;
  return isFallback ? [undefined, rest[0]] : rest;
}

/** As in Elixir, only the two ends of a range are compared, whatever the sorter. */
function candidatesOf(caller: string, enumerable: unknown): Iterable<unknown> {
  const elements = elementsOf(caller, enumerable);
  if (!(elements instanceof Progression) || elements.size === 0n) return elements;
  return [elements.at(0n), elements.at(elements.size - 1n)];
}

const theLeast = (least: unknown): unknown => least;
const theGreatest = (_least: unknown, greatest: unknown): unknown => greatest;
const both = (least: unknown, greatest: unknown): unknown => new Tuple([least, greatest]);

/**
 * The least element in term order, or in the order of `sorter`. Of tied elements, the first wins.
 * If there are no elements, it returns `fallback()`, or without a fallback throws `ArgumentError`
 * (`empty_collection`). A function that declares no parameters, passed in place of `sorter`, is
 * taken as the fallback.
 *
 * @example
 * Enum.min([float(1), 1, 2]); // => float(1)
 * Enum.min([], () => null); // => null
 */
export function min<E, Fallback>(
  enumerable: Enumerable<E>,
  fallback: LoneFallback<ElementOf<E>, Fallback>,
): ElementOf<E> | Fallback;
export function min<E, Fallback = never>(
  enumerable: Enumerable<E>,
  sorter?: Sorter<ElementOf<E>>,
  fallback?: () => Fallback,
): ElementOf<E> | NoInfer<Fallback>;
export function min(enumerable: unknown, ...rest: unknown[]): unknown {
  return extremes("Enum.min", candidatesOf("Enum.min", enumerable), itself, rest, theLeast);
}

/**
 * The greatest element in term order, or in the order of `sorter`. Of tied elements, the first
 * wins. If there are no elements, it returns `fallback()`, or without a fallback throws
 * `ArgumentError` (`empty_collection`). A function that declares no parameters, passed in place of
 * `sorter`, is taken as the fallback.
 */
export function max<E, Fallback>(
  enumerable: Enumerable<E>,
  fallback: LoneFallback<ElementOf<E>, Fallback>,
): ElementOf<E> | Fallback;
export function max<E, Fallback = never>(
  enumerable: Enumerable<E>,
  sorter?: Sorter<ElementOf<E>>,
  fallback?: () => Fallback,
): ElementOf<E> | NoInfer<Fallback>;
export function max(enumerable: unknown, ...rest: unknown[]): unknown {
  return extremes("Enum.max", candidatesOf("Enum.max", enumerable), itself, rest, theGreatest);
}

/**
 * The tuple `{least, greatest}`. `sorter` and `fallback` work as in `min`. The `sorter` argument
 * follows Elixir 1.20; Elixir 1.19 does not have it.
 */
export function minMax<E, Fallback>(
  enumerable: Enumerable<E>,
  fallback: LoneFallback<ElementOf<E>, Fallback>,
): Tuple<readonly [ElementOf<E>, ElementOf<E>]> | Fallback;
export function minMax<E, Fallback = never>(
  enumerable: Enumerable<E>,
  sorter?: Sorter<ElementOf<E>>,
  fallback?: () => Fallback,
): Tuple<readonly [ElementOf<E>, ElementOf<E>]> | NoInfer<Fallback>;
export function minMax(enumerable: unknown, ...rest: unknown[]): unknown {
  // Unlike `min` and `max`, Elixir's puts every element of a range to a sorter.
  const read = sorterAndFallback(rest)[0] === undefined ? candidatesOf : elementsOf;
  return extremes("Enum.minMax", read("Enum.minMax", enumerable), itself, rest, both);
}

/**
 * The element with the least key, where `keyOf` returns the key of an element. `sorter` and
 * `fallback` work as in `min`.
 */
export function minBy<E, K, Fallback>(
  enumerable: Enumerable<E>,
  keyOf: KeyOf<E, K>,
  fallback: LoneFallback<K, Fallback>,
): ElementOf<E> | Fallback;
export function minBy<E, K, Fallback = never>(
  enumerable: Enumerable<E>,
  keyOf: KeyOf<E, K>,
  sorter?: Sorter<K>,
  fallback?: () => Fallback,
): ElementOf<E> | NoInfer<Fallback>;
export function minBy(
  enumerable: unknown,
  keyOf: KeyOf<never, unknown>,
  ...rest: unknown[]
): unknown {
  return extremes("Enum.minBy", elementsOf("Enum.minBy", enumerable), keyOf, rest, theLeast);
}

/**
 * The element with the greatest key, where `keyOf` returns the key of an element. `sorter` and
 * `fallback` work as in `max`.
 */
export function maxBy<E, K, Fallback>(
  enumerable: Enumerable<E>,
  keyOf: KeyOf<E, K>,
  fallback: LoneFallback<K, Fallback>,
): ElementOf<E> | Fallback;
export function maxBy<E, K, Fallback = never>(
  enumerable: Enumerable<E>,
  keyOf: KeyOf<E, K>,
  sorter?: Sorter<K>,
  fallback?: () => Fallback,
): ElementOf<E> | NoInfer<Fallback>;
export function maxBy(
  enumerable: unknown,
  keyOf: KeyOf<never, unknown>,
  ...rest: unknown[]
): unknown {
  return extremes("Enum.maxBy", elementsOf("Enum.maxBy", enumerable), keyOf, rest, theGreatest);
}

/**
 * The tuple `{least, greatest}` of the elements with the least and the greatest key, where `keyOf`
 * returns the key of an element. `sorter` and `fallback` work as in `min`.
 */
export function minMaxBy<E, K, Fallback>(
  enumerable: Enumerable<E>,
  keyOf: KeyOf<E, K>,
  fallback: LoneFallback<K, Fallback>,
): Tuple<readonly [ElementOf<E>, ElementOf<E>]> | Fallback;
export function minMaxBy<E, K, Fallback = never>(
  enumerable: Enumerable<E>,
  keyOf: KeyOf<E, K>,
  sorter?: Sorter<K>,
  fallback?: () => Fallback,
): Tuple<readonly [ElementOf<E>, ElementOf<E>]> | NoInfer<Fallback>;
export function minMaxBy(
  enumerable: unknown,
  keyOf: KeyOf<never, unknown>,
  ...rest: unknown[]
): unknown {
  return extremes("Enum.minMaxBy", elementsOf("Enum.minMaxBy", enumerable), keyOf, rest, both);
}
