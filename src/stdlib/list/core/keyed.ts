// Lists of tuples, in which the element at one position of each tuple is its key. Keys match as
// `==` has it, so `1` finds `1.0`. `List` counts positions from 0, and `lists` from 1.

import { integerArgument, refusal, termArgument, wrongKind } from "../../../terms/arguments.js";
import { compare } from "../../../terms/order.js";
import { show } from "../../../terms/print/flat.js";
import type { Term } from "../../../terms/term.js";
import { Tuple } from "../../../terms/tuple.js";
import { orderOf, sortedByKeys } from "../../common/sorter.js";
import {
  type AnyList,
  type Cells,
  cellsOf,
  type ItemOf,
  indexWhere,
  properList,
  spliced,
} from "./cells.js";

type AnyTuple = Tuple<readonly unknown[]>;

/** A tuple. A `Term` of which nothing more is known also compiles. */
export type TupleArgument<T> = Term extends T ? T : T & AnyTuple;

/** The type of the tuples among a list's elements. */
export type TupleIn<L> = Extract<ItemOf<L>, AnyTuple>;

/** The type of the element at index `I` of the tuples in a list. */
export type PartIn<L, I extends number = number> = TupleIn<L>["elements"][I];

/**
 * A list in which tuples are looked for. One that holds arrays and no tuples does not compile,
 * since it is most likely what a schema has made of a list of tuples.
 */
export type TupleList<L> = AnyList<L> &
  ([Extract<ItemOf<L>, readonly unknown[]>] extends [never]
    ? unknown
    : [TupleIn<L>] extends [never]
      ? "An array is a list, not a tuple. Convert each with tuple(...array)."
      : unknown);

/** Throws for an array where a tuple belongs, which is how a schema reads a tuple. */
export function refuseArray(caller: string, role: string, value: unknown): void {
  if (!Array.isArray(value)) return;
  const advice = "an array is a list here, and tuple(...array) makes a tuple of it";
  throw refusal(caller, `${role} must be a tuple, not ${show(value)}; ${advice}`);
}

/** The elements of a tuple, which must be `size` in number if that is given. */
export function tupleArgument(
  caller: string,
  role: string,
  value: unknown,
  size?: number,
): readonly unknown[] {
  const elements: unknown[] | undefined = value instanceof Tuple ? value.elements : undefined;
  if (elements && (size === undefined || elements.length === size)) return elements;
  refuseArray(caller, role, value);
  throw wrongKind(caller, role, size === undefined ? "a tuple" : `a tuple of ${size}`, value);
}

/** For each position in tuples of `size` elements, the list of the elements that are there. */
export function columnsOf(caller: string, list: unknown, size: number): unknown[][] {
  const rows = Array.from(properList(caller, list), (element) =>
    tupleArgument(caller, "an element", element, size),
  );
  return Array.from({ length: size }, (_, index) => rows.map((row) => row[index]));
}

/** Which element of a tuple is its key, for a function whose name its errors start with. */
export interface KeyPlace {
  readonly caller: string;
  readonly index: number;
}

/** Reads a position that counts from `first`. */
export function keyPlace(caller: string, position: unknown, first: 0 | 1): KeyPlace {
  const index = integerArgument(caller, "the position", position, first) - BigInt(first);
  return { caller, index: Number(index) };
}

/** The BEAM's native searches take no position, counted from 1, that needs more than a word. */
const POSITIONS_BELOW = 576_460_752_303_423_488n;

/** As `keyPlace`, for the functions that the BEAM has natively. */
export function searchPlace(caller: string, position: unknown, first: 0 | 1): KeyPlace {
  const place = keyPlace(caller, position, first);
  if (BigInt(position as number) + BigInt(1 - first) < POSITIONS_BELOW) return place;
  throw refusal(caller, `the position ${show(position)} is past any tuple's end`);
}

/** The key of an element that must have one. */
export function keyOf({ caller, index }: KeyPlace, element: unknown): unknown {
  const parts = tupleArgument(caller, "an element", element);
  if (index < parts.length) return parts[index];
  throw refusal(caller, `${show(element)} has nothing at that position`, "out_of_bounds");
}

/** The elements of a list in which each should be a tuple with a key. */
export function keyedList({ caller }: KeyPlace, list: unknown, role?: string): readonly unknown[] {
  const elements = properList(caller, list, role);
  // Erlang reads no key that it need not compare, but a mistake should show on a short list too.
  for (const element of elements) refuseArray(caller, "an element", element);
  return elements;
}

/** Where the first tuple with `key` is, or -1. Whatever has no key is passed over. */
function locate({ caller, index }: KeyPlace, list: unknown, key: unknown): [Cells, number] {
  const cells = cellsOf(caller, list);
  const sought: Term = termArgument(caller, "the key", key);
  const hasKey = (element: unknown): boolean =>
    element instanceof Tuple &&
    index < element.elements.length &&
    compare(termArgument(caller, "an element's key", element.elements[index]), sought) === 0;
  return [cells, indexWhere(caller, cells, hasKey)];
}

export function keyFound(place: KeyPlace, list: unknown, key: unknown): AnyTuple | undefined {
  const [cells, at] = locate(place, list, key);
  return at < 0 ? undefined : (cells.elements[at] as AnyTuple);
}

/** The first tuple with `key` and the list without it, or `undefined`. */
export function keyTaken(place: KeyPlace, list: unknown, key: unknown): unknown[] | undefined {
  const [cells, at] = locate(place, list, key);
  return at < 0 ? undefined : [cells.elements[at], spliced(cells, at, 1)];
}

export function keyDeleted(place: KeyPlace, list: unknown, key: unknown): unknown {
  const [cells, at] = locate(place, list, key);
  return at < 0 ? cells.elements.slice() : spliced(cells, at, 1);
}

/** The list with `replacement` for the first tuple with `key`. With none, `append` puts it last. */
export function keyReplaced(
  place: KeyPlace,
  list: unknown,
  key: unknown,
  replacement: unknown,
  ifAbsent: "append" | "ignore",
): unknown {
  tupleArgument(place.caller, "the replacement", replacement);
  const [cells, at] = locate(place, list, key);
  if (at >= 0) return spliced(cells, at, 1, replacement);
  return ifAbsent === "append" ? [...cells.elements, replacement] : cells.elements.slice();
}

export function keySorted(place: KeyPlace, list: unknown, sorter: unknown): unknown[] {
  const order = orderOf(place.caller, sorter);
  const elements = keyedList(place, list);
  if (elements.length < 2) return elements.slice();
  const keys = Array.from(elements, (element) => keyOf(place, element));
  return sortedByKeys(elements, keys, order);
}
