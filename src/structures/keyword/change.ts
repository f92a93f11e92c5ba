// The functions of `Keyword` that store a value under one key.

import { assertFunction } from "../../terms/arguments.js";
import type { Defined } from "../../terms/term.js";
import {
  entry,
  formOf,
  inForm,
  type Key,
  keyNotFound,
  type List,
  pairAt,
  searchPairs,
} from "./entries.js";
import { fetch } from "./read.js";
import { deleteAll } from "./select.js";
import type { Changed, Replaced, ValueOf } from "./types.js";

/** Puts an entry at the front, and removes all others under `key`. */
export function put<E, K extends Key, W extends Defined>(
  list: readonly E[],
  key: K,
  value: W,
): Changed<E, K, W> {
  const others = deleteAll<unknown>(list, key);
  return [entry(formOf(list, [key]), key, value), ...others] as Changed<E, K, W>;
}

/** Puts an entry at the front only if `key` is absent. */
export function putNew<E, K extends Key, W extends Defined>(
  list: readonly E[],
  key: K,
  value: W,
): Changed<E, K, W> {
  return putNewLazy(list, key, () => value);
}

/** As `putNew`, calling `create` only for an absent key. */
export function putNewLazy<E, K extends Key, W extends Defined>(
  list: readonly E[],
  key: K,
  create: () => W,
): Changed<E, K, W> {
  assertFunction(create);
  if (fetch(list, key) === undefined) return put(list, key, create());
  return inForm(list) as Changed<E, K, W>;
}

/**
 * Sets the first entry under `key` in place, and removes later entries under the key. An absent key
 * changes nothing.
 */
export function replace<E, K extends Key, W extends Defined>(
  list: readonly E[],
  key: K,
  value: W,
): Replaced<E, K, W> {
  return replaceLazy(list, key, () => value);
}

/**
 * Replaces the first value under `key` with `change(value)`, and removes later entries under the
 * key. An absent key changes nothing.
 */
export function replaceLazy<E, K extends Key, W extends Defined>(
  list: readonly E[],
  key: K,
  change: (value: ValueOf<E>) => W,
): Replaced<E, K, W> {
  return (changeFirst(list, key, change) ?? inForm(list)) as Replaced<E, K, W>;
}

/** As `replace`, but throws `KeyError` for an absent key. */
export function replaceOrThrow<E, K extends Key, W extends Defined>(
  list: readonly E[],
  key: K,
  value: W,
): Replaced<E, K, W> {
  return updateOrThrow(list, key, () => value);
}

/**
 * Replaces the first value under `key` with `change(value)`, and removes later entries under the
 * key. An absent key is added at the end with the value `initial`, and `change` is not called.
 */
export function update<E, K extends Key, Initial extends Defined, W extends Defined>(
  list: readonly E[],
  key: K,
  initial: Initial,
  change: (value: ValueOf<E>) => W,
): Changed<E, K, Initial | W> {
  const changed = changeFirst(list, key, change);
  const entries = changed ?? [...inForm(list), entry(formOf(list, [key]), key, initial)];
  return entries as Changed<E, K, Initial | W>;
}

/** As `update`, but throws `KeyError` for an absent key. */
export function updateOrThrow<E, K extends Key, W extends Defined>(
  list: readonly E[],
  key: K,
  change: (value: ValueOf<E>) => W,
): Replaced<E, K, W> {
  const changed = changeFirst(list, key, change);
  if (changed === undefined) throw keyNotFound(key, list);
  return changed as Replaced<E, K, W>;
}

/** Changes the first value under `key` and removes later ones; `undefined` if there is none. */
function changeFirst<E>(
  list: readonly E[],
  key: Key,
  change: (value: ValueOf<E>) => unknown,
): List | undefined {
  assertFunction(change);
  const index = searchPairs(list, key);
  if (index === -1) return undefined;
  return withSoleEntry(list, index, key, change(pairAt(list, index)[1] as ValueOf<E>));
}

/** Stores `value` in the entry at `index`, whose key is `key`, and removes later ones under it. */
export function withSoleEntry(list: List, index: number, key: Key, value: unknown): List {
  const entries = inForm(list);
  const later = deleteAll(entries.slice(index + 1), key);
  return [...entries.slice(0, index), entry(formOf(list), key, value), ...later];
}
