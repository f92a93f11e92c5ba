// Sorting, merging and the extremes. In term order `1` ties with `1.0`.

import { assertListLength } from "../../../structures/progression.js";
import type { Float } from "../../../terms/float.js";
import { itself } from "../../enum/enumerable.js";
import { ascending, extremes } from "../../enum/order.js";
import { total } from "../../enum/sum.js";
import { PLUS } from "../../kernel/arithmetic.js";
import { type AnyList, type ItemOf, properList } from "../../list/core/cells.js";
import { type AtMost, customOrdering, mergedAll, sorted, termOrdering } from "../ordering.js";
import { nonEmptyList } from "./access.js";

/**
 * The elements in term order, or in that of `atMost`, which returns whether `a <= b`. Ties keep
 * their order.
 *
 * @example
 * lists.sort([10, atom("a"), 9]); // => [9, 10, atom("a")]
 * lists.sort((a, b) => a.length >= b.length, ["a", "bb", "cc"]); // => ["bb", "cc", "a"]
 */
export function sort<L>(list: AnyList<L>): ItemOf<L>[];
export function sort<L>(atMost: AtMost<ItemOf<L>>, list: AnyList<L>): ItemOf<L>[];
export function sort(...args: unknown[]): unknown[] {
  const caller = "lists.sort";
  const list = properList(caller, args.at(-1));
  if (args.length > 1) return sorted(list, customOrdering(caller, args[0]));
  return ascending(caller, list);
}

/**
 * As `sort`, but of the elements that tie it keeps only the first. Unlike `uniq`, it takes `1` and
 * `1.0` for the same.
 *
 * @example
 * lists.usort([2, float(1), 1]); // => [float(1), 2]
 */
export function usort<L>(list: AnyList<L>): ItemOf<L>[];
export function usort<L>(atMost: AtMost<ItemOf<L>>, list: AnyList<L>): ItemOf<L>[];
export function usort(...args: unknown[]): unknown[] {
  const caller = "lists.usort";
  const ordering = args.length > 1 ? customOrdering(caller, args[0]) : termOrdering(caller);
  return sorted(properList(caller, args.at(-1)), ordering, true);
}

function mergeLists(
  caller: string,
  lists: readonly unknown[],
  unique: boolean,
  ordering = termOrdering(caller),
): unknown[] {
  const parts = Array.from(lists, (list) => properList(caller, list, "each list"));
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  assertListLength(caller, "the lists together", length);
  const filled = parts.filter((part) => part.length > 0);
  return mergedAll(filled, ordering, unique);
}

/** `merge` or `umerge`, at any arity. */
function mergeArguments(caller: string, args: readonly unknown[], unique: boolean): unknown[] {
  if (args.length > 2) {
    return mergeLists(caller, args.slice(1), unique, customOrdering(caller, args[0]));
  }
  return mergeLists(caller, args.length === 2 ? args : properList(caller, args[0]), unique);
}

/**
 * Merges two sorted lists, or a list of sorted lists, into one sorted list. The order is term
 * order, or the order of `atMost`. In a tie, the element of the earlier list comes first.
 *
 * Erlang promises nothing for lists that are not sorted. Merging two or three such lists still
 * returns Erlang's result, but merging more may not. No merge function takes an improper list.
 */
export function merge<L>(lists: AnyList<L>): ItemOf<ItemOf<L>>[];
export function merge<A, B>(left: AnyList<A>, right: AnyList<B>): ItemOf<A | B>[];
export function merge<A, B>(
  atMost: AtMost<ItemOf<A | B>>,
  left: AnyList<A>,
  right: AnyList<B>,
): ItemOf<A | B>[];
export function merge(...args: unknown[]): unknown[] {
  return mergeArguments("lists.merge", args, false);
}

/**
 * As `merge`, for lists that `usort` has sorted. In a tie, only the element of the earlier list is
 * kept.
 */
export function umerge<L>(lists: AnyList<L>): ItemOf<ItemOf<L>>[];
export function umerge<A, B>(left: AnyList<A>, right: AnyList<B>): ItemOf<A | B>[];
export function umerge<A, B>(
  atMost: AtMost<ItemOf<A | B>>,
  left: AnyList<A>,
  right: AnyList<B>,
): ItemOf<A | B>[];
export function umerge(...args: unknown[]): unknown[] {
  return mergeArguments("lists.umerge", args, true);
}

/** As `merge`, for three lists in term order. */
export function merge3<A, B, C>(a: AnyList<A>, b: AnyList<B>, c: AnyList<C>): ItemOf<A | B | C>[];
export function merge3(a: unknown, b: unknown, c: unknown): unknown[] {
  return mergeLists("lists.merge3", [a, b, c], false);
}

/** As `umerge`, for three lists in term order. */
export function umerge3<A, B, C>(a: AnyList<A>, b: AnyList<B>, c: AnyList<C>): ItemOf<A | B | C>[];
export function umerge3(a: unknown, b: unknown, c: unknown): unknown[] {
  return mergeLists("lists.umerge3", [a, b, c], true);
}

/** The least element in term order, and the first of those that tie. It throws if there is none. */
export function min<L>(list: AnyList<L>): ItemOf<L> {
  const elements = nonEmptyList("lists.min", list);
  return extremes("lists.min", elements, itself, [], (least) => least) as ItemOf<L>;
}

/**
 * The greatest element in term order, and the first of those that tie. It throws if there is none.
 */
export function max<L>(list: AnyList<L>): ItemOf<L> {
  const elements = nonEmptyList("lists.max", list);
  return extremes("lists.max", elements, itself, [], (_, greatest) => greatest) as ItemOf<L>;
}

/**
 * The sum of the elements. It is exact for integers of any size, and a `Float` if one is a float.
 */
export function sum<L>(list: AnyList<L>): number | bigint | Float {
  return total("lists.sum", properList("lists.sum", list), PLUS, itself);
}
