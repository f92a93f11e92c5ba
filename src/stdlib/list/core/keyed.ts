// Lists of tuples, in which the element at one position of each tuple is its key. Keys match as
// `==` has it, so `1` finds `1.0`. `List` counts positions from 0, and `lists` from 1.

import { integerArgument, refusal, termArgument, wrongKind } from "../../../terms/arguments.js";
import { refuseSecondCopy } from "../../../terms/kind.js";
import { compare } from "../../../terms/order.js";
import { refusePlainObject } from "../../../terms/plain-object.js";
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

/** What a schema reads a tuple as: an array, a record or a variant, or a result. */
type PlainTuple = readonly unknown[] | Readonly<Record<"tag", string> | Record<"ok", boolean>>;

/**
 * A list in which tuples are looked for. One that holds only what a schema makes of tuples does not
 * compile.
 */
export type TupleList<L> = AnyList<L> &
  ([Extract<ItemOf<L>, PlainTuple>] extends [never]
    ? unknown
    : [TupleIn<L>] extends [never]
      ? "An array or an object is no tuple. Use tuple(...array), or the schema's toTerm."
      : unknown);

/** Throws for an array or an object where a tuple belongs, which is how a schema reads one. */
function refusePlainTuple(caller: string, role: string, value: unknown): void {
  refusePlainObject(caller, role, value);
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
  refusePlainTuple(caller, role, value);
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
  for (const element of elements) refusePlainTuple(caller, "an element", element);
  return elements;
}

/** Where the first tuple with `key` is, or -1. Any other term is passed over. */
function locate({ caller, index }: KeyPlace, list: unknown, key: unknown): [Cells, number] {
  const cells = cellsOf(caller, list);
  const sought: Term = termArgument(caller, "the key", key);
  const hasKey = (element: unknown): boolean => {
    if (!(element instanceof Tuple)) {
      refusePlainObject(caller, "an element", element);
      return refuseSecondCopy(element);
    }
    if (index >= element.elements.length) return false;
    return compare(termArgument(caller, "an element's key", element.elements[index]), sought) === 0;
  };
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
