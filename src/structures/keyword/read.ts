// The functions of `Keyword` that give no keyword list.

import { assertFunction } from "../../terms/arguments.js";
import { compare, strictEqual } from "../../terms/order.js";
import type { Term, TermLike } from "../../terms/term.js";
import {
  checkedList,
  checkedPairs,
  formOf,
  inForm,
  type Key,
  keyNotFound,
  pairAt,
  search,
} from "./entries.js";
import { take } from "./select.js";
import type { KeyOf, ValueOf } from "./types.js";

/** Whether the list has an entry under `key`. */
export function has(list: readonly unknown[], key: Key): boolean {
  return search(list, key) !== -1;
}

/** The first value under `key`, or `undefined`. */
export function fetch<E>(list: readonly E[], key: Key): ValueOf<E> | undefined {
  const index = search(list, key);
  return index === -1 ? undefined : (pairAt(list, index)[1] as ValueOf<E>);
}

/** The first value under `key`. Throws `KeyError` if there is none. */
export function fetchOrThrow<E>(list: readonly E[], key: Key): ValueOf<E> {
  const value = fetch(list, key);
  if (value === undefined) throw keyNotFound(key, list);
  return value;
}

/** The first value under `key`, or `fallback`, which is `null` unless given. */
export function get<E, Fallback = null>(
  list: readonly E[],
  key: Key,
  fallback: Fallback = null as Fallback,
): ValueOf<E> | NoInfer<Fallback> {
  const value = fetch(list, key);
  return value === undefined ? fallback : value;
}

/** The first value under `key`. For an absent key, it calls `fallback` and returns the result. */
export function getLazy<E, Fallback>(
  list: readonly E[],
  key: Key,
  fallback: () => Fallback,
): ValueOf<E> | Fallback {
  assertFunction(fallback);
  const value = fetch(list, key);
  return value === undefined ? fallback() : value;
}

/** Every value under `key`, in order. */
export function getValues<E>(list: readonly E[], key: Key): ValueOf<E>[] {
  return values(take<unknown>(list, [key])) as ValueOf<E>[];
}

/** Every key in order, duplicates included. */
export function keys<E>(list: readonly E[]): KeyOf<E>[] {
  return checkedPairs(list).map(([key]) => key as KeyOf<E>);
}

/** Every value in order, including the values of repeated keys. */
export function values<E>(list: readonly E[]): ValueOf<E>[] {
  return Array.from(checkedList(list), (_, index) => pairAt(list, index)[1] as ValueOf<E>);
}

/** The entries as JavaScript `[key, value]` pairs. The keys of tuples stay atoms. */
export function toList<E>(list: readonly E[]): [KeyOf<E>, ValueOf<E>][] {
  return checkedPairs(list).map(([key, value]) => [key as KeyOf<E>, value as ValueOf<E>]);
}

/**
 * Whether both lists have strictly equal entries, ignoring their order and their form. As in Elixir,
 * order does matter between entries that are equal but not strictly so, because sorting leaves
 * those as they were: `[a: 1, a: 1.0]` does not equal `[a: 1.0, a: 1]`.
 */
export function equal(list: readonly TermLike[], other: readonly TermLike[]): boolean {
  const form = formOf([...checkedList(list), ...checkedList(other)]);
  const sorted = (items: readonly unknown[]) => (inForm(items, form) as Term[]).toSorted(compare);
  return strictEqual(sorted(list), sorted(other));
}
