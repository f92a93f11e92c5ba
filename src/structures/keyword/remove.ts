import type { AnyAtom } from "../../terms/term.js";
import { type Changed, checkedList, search, searchPairs, type ValueOf } from "./entries.js";
import { fetchOrThrow, get, getLazy, getValues, has } from "./read.js";
import { reject } from "./select.js";

/** The list without any entry under `key`. */
export function deleteAll<E>(list: readonly E[], key: AnyAtom): Changed<E> {
  return has(list, key) ? reject(list, (other) => other === key) : checkedList(list);
}

/** The list without the first entry under `key`. */
export function deleteFirst<E>(list: readonly E[], key: AnyAtom): Changed<E> {
  return withoutIndex(list, has(list, key) ? searchPairs(list, key) : -1);
}

/** The first value under `key`, or `fallback` (`null` unless given), and the list without the key. */
export function pop<E, Fallback = null>(
  list: readonly E[],
  key: AnyAtom,
  fallback?: Fallback,
): [ValueOf<E> | NoInfer<Fallback>, Changed<E>] {
  return [get(list, key, fallback), deleteAll(list, key)];
}

/** As `pop`, calling `fallback` only for an absent key. */
export function popLazy<E, Fallback>(
  list: readonly E[],
  key: AnyAtom,
  fallback: () => Fallback,
): [ValueOf<E> | Fallback, Changed<E>] {
  return [getLazy(list, key, fallback), deleteAll(list, key)];
}

/** As `pop`, but throws `KeyError` for an absent key. */
export function popOrThrow<E>(list: readonly E[], key: AnyAtom): [ValueOf<E>, Changed<E>] {
  return [fetchOrThrow(list, key), deleteAll(list, key)];
}

/** As `pop`, but later entries under `key` stay. */
export function popFirst<E, Fallback = null>(
  list: readonly E[],
  key: AnyAtom,
  fallback?: Fallback,
): [ValueOf<E> | NoInfer<Fallback>, Changed<E>] {
  return [get(list, key, fallback), withoutIndex(list, search(list, key))];
}

/** Every value under `key`, and the list without the key. */
export function popValues<E>(list: readonly E[], key: AnyAtom): [ValueOf<E>[], Changed<E>] {
  return [getValues(list, key), deleteAll(list, key)];
}

/** The list without the item at `index`, unless that is -1. */
export function withoutIndex<E>(list: readonly E[], index: number): Changed<E> {
  return index === -1 ? checkedList(list) : checkedList(list).toSpliced(index, 1);
}
