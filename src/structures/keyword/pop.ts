// The functions of `Keyword` that give a value and a changed list.

import { assertFunction } from "../../terms/arguments.js";
import { checkedUpdate, POP, type Update } from "../../terms/update.js";
import { withSoleEntry } from "./change.js";
import {
  entry,
  formOf,
  inForm,
  type Key,
  keyNotFound,
  pairAt,
  search,
  searchPairs,
} from "./entries.js";
import { fetchOrThrow, get, getLazy, getValues } from "./read.js";
import { deleteAll, withoutIndex } from "./select.js";
import type { Changed, Replaced, ValueOf } from "./types.js";

/**
 * The first value under `key`, or `fallback` (`null` unless given), and the list without the key.
 */
export function pop<E, Fallback = null>(
  list: readonly E[],
  key: Key,
  fallback?: Fallback,
): [ValueOf<E> | NoInfer<Fallback>, Changed<E>] {
  return [get(list, key, fallback), deleteAll(list, key)];
}

/** As `pop`, calling `fallback` only for an absent key. */
export function popLazy<E, Fallback>(
  list: readonly E[],
  key: Key,
  fallback: () => Fallback,
): [ValueOf<E> | Fallback, Changed<E>] {
  return [getLazy(list, key, fallback), deleteAll(list, key)];
}

/** As `pop`, but throws `KeyError` for an absent key. */
export function popOrThrow<E>(list: readonly E[], key: Key): [ValueOf<E>, Changed<E>] {
  return [fetchOrThrow(list, key), deleteAll(list, key)];
}

/** As `pop`, but later entries under `key` stay. */
export function popFirst<E, Fallback = null>(
  list: readonly E[],
  key: Key,
  fallback?: Fallback,
): [ValueOf<E> | NoInfer<Fallback>, Changed<E>] {
  return [get(list, key, fallback), withoutIndex(list, search(list, key))];
}

/** Every value under `key`, and the list without the key. */
export function popValues<E>(list: readonly E[], key: Key): [ValueOf<E>[], Changed<E>] {
  return [getValues(list, key), deleteAll(list, key)];
}

/**
 * Reads and changes the first entry under `key`; later entries stay. `updater` receives the value,
 * or `null` for an absent key, and returns `[result, newValue]` or `POP`. A new key goes at the
 * front. The function returns `[result, newList]`.
 */
export function getAndUpdate<E, K extends Key, Got = never, W = never>(
  list: readonly E[],
  key: K,
  updater: (value: ValueOf<E> | null) => Update<Got, W>,
): [Got | ValueOf<E> | null, Changed<E, K, W>];
export function getAndUpdate(
  list: readonly unknown[],
  key: Key,
  updater: (value: unknown) => Update<unknown, unknown>,
): [unknown, unknown] {
  assertFunction(updater);
  const index = searchPairs(list, key);
  const value = index === -1 ? null : pairAt(list, index)[1];
  const result = checkedUpdate(updater(value));
  if (result === POP) return [value, withoutIndex(list, index)];
  const entries = inForm(list);
  const stored = entry(formOf(list, [key]), key, result[1]);
  return [result[0], index === -1 ? [stored, ...entries] : entries.with(index, stored)];
}

/** As `getAndUpdate`, but storing removes later entries, and an absent key throws `KeyError`. */
export function getAndUpdateOrThrow<E, K extends Key, Got = never, W = never>(
  list: readonly E[],
  key: K,
  updater: (value: ValueOf<E>) => Update<Got, W>,
): [Got | ValueOf<E>, Replaced<E, K, W>];
export function getAndUpdateOrThrow(
  list: readonly unknown[],
  key: Key,
  updater: (value: unknown) => Update<unknown, unknown>,
): [unknown, unknown] {
  assertFunction(updater);
  const index = searchPairs(list, key);
  if (index === -1) throw keyNotFound(key, list);
  const value = pairAt(list, index)[1];
  const result = checkedUpdate(updater(value));
  if (result === POP) return [value, withoutIndex(list, index)];
  return [result[0], withSoleEntry(list, index, key, result[1])];
}
