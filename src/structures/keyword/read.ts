import { assertFunction } from "../../terms/arguments.js";
import { compare, strictEqual } from "../../terms/order.js";
import type { AnyAtom, Term } from "../../terms/term.js";
import {
  checkedKey,
  checkedList,
  checkedPairs,
  isEntry,
  type KeywordList,
  keyNotFound,
  pairAt,
  search,
  type ValueOf,
} from "./entries.js";
import { filter } from "./select.js";

/** Whether `value` is an array of `{atom, value}` tuples. */
export function isKeyword(value: unknown): value is KeywordList {
  return Array.isArray(value) && value.findIndex((item) => !isEntry(item)) === -1;
}

export function has(list: readonly unknown[], key: AnyAtom): boolean {
  return search(list, key) !== -1;
}

/** The first value under `key`, or `undefined`. */
export function fetch<E>(list: readonly E[], key: AnyAtom): ValueOf<E> | undefined {
  const index = search(list, key);
  return index === -1 ? undefined : pairAt(checkedList(list), index)[1];
}

/** The first value under `key`. Throws `KeyError` if there is none. */
export function fetchOrThrow<E>(list: readonly E[], key: AnyAtom): ValueOf<E> {
  const value = fetch(list, key);
  if (value === undefined) throw keyNotFound(key, list);
  return value;
}

/** The first value under `key`, or `fallback`, which is `null` unless given. */
export function get<E, Fallback = null>(
  list: readonly E[],
  key: AnyAtom,
  fallback: Fallback = null as Fallback,
): ValueOf<E> | NoInfer<Fallback> {
  const value = fetch(list, key);
  return value === undefined ? fallback : value;
}

/** The first value under `key`, or what `fallback` returns. */
export function getLazy<E, Fallback>(
  list: readonly E[],
  key: AnyAtom,
  fallback: () => Fallback,
): ValueOf<E> | Fallback {
  assertFunction(fallback);
  const value = fetch(list, key);
  return value === undefined ? fallback() : value;
}

/** Every value under `key`, in order. */
export function getValues<E>(list: readonly E[], key: AnyAtom): ValueOf<E>[] {
  checkedKey(key);
  return filter(list, (other) => other === key).map((item) => item.elements[1]);
}

/** Every key in order, duplicates included. */
export function keys(list: readonly unknown[]): AnyAtom[] {
  return checkedPairs(list).map(([key]) => key);
}

export function values<E>(list: readonly E[]): ValueOf<E>[] {
  const entries = checkedList(list);
  return entries.map((_, index) => pairAt(entries, index)[1]);
}

/** The entries as JavaScript pairs. */
export function toList<E>(list: readonly E[]): [AnyAtom, ValueOf<E>][] {
  return checkedPairs(list).map(([key, value]) => [key, value]);
}

/**
 * Whether both lists have strictly equal entries, ignoring their order. As in Elixir, order does
 * matter between entries that are equal but not strictly so, because sorting leaves those as they
 * were: `[a: 1, a: 1.0]` does not equal `[a: 1.0, a: 1]`.
 */
export function equal(list: readonly Term[], other: readonly Term[]): boolean {
  return strictEqual(checkedList(list).toSorted(compare), checkedList(other).toSorted(compare));
}
