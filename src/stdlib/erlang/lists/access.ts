// The functions that take a part of a list by its position, which counts from 1, or by its value.

import { integerArgument, refusal } from "../../../terms/arguments.js";
import type { TermLike } from "../../../terms/term.js";
import { Tuple } from "../../../terms/tuple.js";
import {
  type AnyList,
  assertProper,
  type Cells,
  cellsOf,
  type Edited,
  type ItemOf,
  properList,
  withTail,
} from "../../list/core/cells.js";
import {
  hasPrefix,
  hasSuffix,
  indexOf,
  subtracted,
  withoutFirst,
} from "../../list/core/equality.js";

type Count = number | bigint;

/** A count of at least `least`, which the list must have that many elements for. */
function countWithin(caller: string, count: unknown, least: number, { elements }: Cells): number {
  const wanted = integerArgument(caller, "n", count, least);
  if (wanted <= elements.length) return Number(wanted);
  throw refusal(caller, `n passes the list's length, which is ${elements.length}`, "out_of_bounds");
}

/**
 * The element at position `n`, where the first is at 1. It throws `ArgumentError` (`out_of_bounds`)
 * if the list is shorter.
 *
 * @example
 * lists.nth(1, ["a", "b"]); // => "a"
 */
export function nth<L>(n: Count, list: AnyList<L>): ItemOf<L> {
  const cells = cellsOf("lists.nth", list);
  return cells.elements[countWithin("lists.nth", n, 1, cells) - 1] as ItemOf<L>;
}

/** The list without its first `n` elements. It throws if there are fewer. */
export function nthtail<L>(n: Count, list: AnyList<L>): Edited<L>;
export function nthtail(n: unknown, list: unknown): unknown {
  const cells = cellsOf("lists.nthtail", list);
  return withTail(cells.elements.slice(countWithin("lists.nthtail", n, 0, cells)), cells.tail);
}

/** `{first, rest}`: the first `n` elements, and the others. It throws if there are fewer. */
export function split<L>(n: Count, list: AnyList<L>): Tuple<readonly [ItemOf<L>[], Edited<L>]>;
export function split(n: unknown, list: unknown): unknown {
  const cells = cellsOf("lists.split", list);
  return new Tuple(cutAt(cells, countWithin("lists.split", n, 0, cells)));
}

export function cutAt({ elements, tail }: Cells, index: number): [unknown[], unknown] {
  return [elements.slice(0, index), withTail(elements.slice(index), tail)];
}

/**
 * Up to `length` elements, from the position `start` or else from the first.
 *
 * @example
 * lists.sublist(["a", "b", "c"], 2, 5); // => ["b", "c"]
 */
export function sublist<L>(list: AnyList<L>, length: Count): ItemOf<L>[];
export function sublist<L>(list: AnyList<L>, start: Count, length: Count): ItemOf<L>[];
export function sublist(list: unknown, ...rest: unknown[]): unknown[] {
  const caller = "lists.sublist";
  const cells = cellsOf(caller, list);
  const [start, length] = rest.length < 2 ? [1, rest[0]] : rest;
  const from = Number(integerArgument(caller, "the start", start, 1)) - 1;
  const to = from + Number(integerArgument(caller, "the length", length, 0));
  if (from >= cells.elements.length || to > cells.elements.length) assertProper(caller, cells);
  return cells.elements.slice(from, to);
}

/** The last element. It throws `ArgumentError` (`empty_collection`) if there is none. */
export function last<L>(list: AnyList<L>): ItemOf<L> {
  return nonEmptyList("lists.last", list).at(-1) as ItemOf<L>;
}

/** The list without its last element. It throws if there is none. */
export function droplast<L>(list: AnyList<L>): ItemOf<L>[] {
  return nonEmptyList("lists.droplast", list).slice(0, -1);
}

export function nonEmptyList<L>(caller: string, list: AnyList<L>): readonly ItemOf<L>[] {
  const elements = properList(caller, list);
  if (elements.length === 0) throw refusal(caller, "the list is empty", "empty_collection");
  return elements;
}

/**
 * Whether an element is strictly equal to `element`.
 *
 * @example
 * lists.member(float(1), [1, 2]); // => false
 */
export function member<L>(element: TermLike, list: AnyList<L>): boolean {
  return indexOf("lists.member", cellsOf("lists.member", list), element) >= 0;
}

/** The list without the first element that is strictly equal to `element`. */
function deleteFirst<L>(element: TermLike, list: AnyList<L>): Edited<L>;
function deleteFirst(element: unknown, list: unknown): unknown {
  return withoutFirst("lists.delete", list, element);
}

export { deleteFirst as delete };

/** Erlang's `left -- right`. Each element of `right` removes the first that is strictly equal. */
export function subtract<L, R>(left: AnyList<L>, right: AnyList<R>): ItemOf<L>[];
export function subtract(left: unknown, right: unknown): unknown[] {
  return subtracted("lists.subtract", left, right);
}

/** Whether `list` starts with elements that are strictly equal to those of `start`. */
export function prefix<P, L>(start: AnyList<P>, list: AnyList<L>): boolean {
  return hasPrefix("lists.prefix", list, start);
}

/** Whether `list` ends with elements that are strictly equal to those of `end`. */
export function suffix<S, L>(end: AnyList<S>, list: AnyList<L>): boolean {
  return hasSuffix("lists.suffix", list, end);
}
