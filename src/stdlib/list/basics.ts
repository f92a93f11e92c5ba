// The functions that make lists, take them apart, and match their elements strictly.

import { ImproperList } from "../../terms/improper-list.js";
import { refuseSecondCopy } from "../../terms/kind.js";
import type { Term, TermLike } from "../../terms/term.js";
import { refuseThirdArgument } from "../enum/enumerable.js";
import { folded } from "../enum/reduce.js";
import { concatenated, duplicated, flattened, type Leaf } from "./core/build.js";
import { type AnyList, cellsOf, type Edited, type ItemOf, properList } from "./core/cells.js";
import { hasPrefix, hasSuffix, subtracted, withoutFirst } from "./core/equality.js";

type Wrapped<T> = Term extends T
  ? readonly Term[] | ImproperList
  : T extends readonly unknown[] | ImproperList<unknown, unknown>
    ? T
    : WrappedOther<T>;
type WrappedOther<T> = T extends null | undefined ? never[] : T[];

/** The first element. If there is none, it gives `fallback`, which is `null` unless given. */
export function first<L, Fallback = null>(
  list: AnyList<L>,
  fallback?: Fallback,
): ItemOf<L> | NoInfer<Fallback>;
export function first(list: unknown, fallback: unknown = null, third?: unknown): unknown {
  refuseThirdArgument("List.first", third);
  const { elements } = cellsOf("List.first", list);
  return elements.length === 0 ? fallback : elements[0];
}

/** The last element. If there is none, it gives `fallback`, which is `null` unless given. */
export function last<L, Fallback = null>(
  list: AnyList<L>,
  fallback?: Fallback,
): ItemOf<L> | NoInfer<Fallback>;
export function last(list: unknown, fallback: unknown = null, third?: unknown): unknown {
  refuseThirdArgument("List.last", third);
  const elements = properList("List.last", list);
  return elements.length === 0 ? fallback : elements.at(-1);
}

/**
 * A list as it is, an empty list for `null` or `undefined`, and any other value in a list of one.
 *
 * @example
 * [[1], null, "a"].map(List.wrap); // => [[1], [], ["a"]]
 */
export function wrap<T>(value: T): Wrapped<T>;
export function wrap(value: unknown): unknown {
  if (Array.isArray(value) || value instanceof ImproperList) return value;
  refuseSecondCopy(value);
  return value === null || value === undefined ? [] : [value];
}

/** A list that holds `element` `count` times. */
export function duplicate<T>(element: T, count: number | bigint): T[] {
  return duplicated("List.duplicate", element, count);
}

/**
 * The elements of a list and of the lists in it, at any depth, followed by those of `tail`, which
 * is not flattened.
 *
 * @example
 * List.flatten([1, [[2], "ab"]], [[3]]); // => [1, 2, "ab", [3]]
 */
export function flatten<L>(list: AnyList<L>): Leaf<L>[];
export function flatten<L, Tail>(list: AnyList<L>, tail: AnyList<Tail>): Edited<Tail, Leaf<L>>;
export function flatten(list: unknown, tail?: unknown): unknown {
  return flattened("List.flatten", list, tail);
}

/**
 * Elixir's `left ++ right`. Unlike `Enum.concat`, it takes any value as `right`, and makes an
 * improper list if that is no list.
 *
 * @example
 * List.concat([1], [2]); // => [1, 2]
 * List.concat([1], "end"); // => improperList([1], "end")
 */
export function concat<L, R>(left: AnyList<L>, right: R): Edited<R, ItemOf<L>>;
export function concat(left: unknown, right: unknown): unknown {
  return concatenated("List.concat", left, right);
}

/**
 * Elixir's `left -- right`. Each element of `right` removes the first one that is strictly equal
 * to it, and no more.
 *
 * @example
 * List.subtract([1, 2, 1, float(2)], [1, 2, 2]); // => [1, float(2)]
 */
export function subtract<L, R>(left: AnyList<L>, right: AnyList<R>): ItemOf<L>[];
export function subtract(left: unknown, right: unknown): unknown[] {
  return subtracted("List.subtract", left, right);
}

/** The list without the first element that is strictly equal to `element`. */
function deleteFirst<L>(list: AnyList<L>, element: TermLike): Edited<L>;
function deleteFirst(list: unknown, element: unknown): unknown {
  return withoutFirst("List.delete", list, element);
}

export { deleteFirst as delete };

/** Folds the elements from the first to the last, with `step(element, acc)`. */
export function foldl<L, Acc>(
  list: AnyList<L>,
  initial: Acc,
  step: (element: ItemOf<L>, acc: Acc) => Acc,
): Acc {
  return folded("List.foldl", properList("List.foldl", list), initial, step);
}

/** Folds the elements from the last to the first, with `step(element, acc)`. */
export function foldr<L, Acc>(
  list: AnyList<L>,
  initial: Acc,
  step: (element: ItemOf<L>, acc: Acc) => Acc,
): Acc {
  return folded("List.foldr", properList("List.foldr", list).toReversed(), initial, step);
}

/** Whether the list starts with elements that are strictly equal to those of `prefix`. */
export function startsWith<L, P>(list: AnyList<L>, prefix: AnyList<P>): boolean {
  return hasPrefix("List.startsWith", list, prefix);
}

/** Whether the list ends with elements that are strictly equal to those of `suffix`. */
export function endsWith<L, S>(list: AnyList<L>, suffix: AnyList<S>): boolean {
  return hasSuffix("List.endsWith", list, suffix);
}

/**
 * Whether a list ends in something other than the empty list. A value that is not a list throws.
 */
export function isImproper<L>(list: AnyList<L>): boolean {
  return cellsOf("List.isImproper", list).tail !== undefined;
}
