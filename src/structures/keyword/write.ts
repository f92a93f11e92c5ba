import { assertFunction } from "../../terms/arguments.js";
import type { AnyAtom, Defined, Widen } from "../../terms/term.js";
import { checkedUpdate, POP, type Update } from "../../terms/update.js";
import {
  type Changed,
  checkedList,
  type Entry,
  entry,
  keyNotFound,
  pairAt,
  searchPairs,
  type ValueOf,
} from "./entries.js";
import { fetch } from "./read.js";
import { deleteAll, withoutIndex } from "./remove.js";

/** Puts an entry at the front, and removes all others under `key`. */
export function put<E, W extends Defined>(
  list: readonly E[],
  key: AnyAtom,
  value: W,
): Changed<E, Widen<W>> {
  return [entry(key, value as Widen<W>), ...deleteAll(list, key)];
}

/** Puts an entry at the front only if `key` is absent. */
export function putNew<E, W extends Defined>(
  list: readonly E[],
  key: AnyAtom,
  value: W,
): Changed<E, Widen<W>> {
  return putNewLazy(list, key, () => value);
}

/** As `putNew`, calling `create` only for an absent key. */
export function putNewLazy<E, W extends Defined>(
  list: readonly E[],
  key: AnyAtom,
  create: () => W,
): Changed<E, Widen<W>> {
  assertFunction(create);
  return fetch(list, key) === undefined ? put(list, key, create()) : checkedList(list);
}

/** Sets the first entry under `key` in place and removes later ones. An absent key changes nothing. */
export function replace<E, W extends Defined>(
  list: readonly E[],
  key: AnyAtom,
  value: W,
): Changed<E, Widen<W>> {
  return replaceLazy(list, key, () => value);
}

/** As `replace`, with what `change` makes of the first value. */
export function replaceLazy<E, W extends Defined>(
  list: readonly E[],
  key: AnyAtom,
  change: (value: ValueOf<E>) => W,
): Changed<E, Widen<W>> {
  return changeFirst(list, key, change) ?? checkedList(list);
}

/** As `replace`, but throws `KeyError` for an absent key. */
export function replaceOrThrow<E, W extends Defined>(
  list: readonly E[],
  key: AnyAtom,
  value: W,
): Changed<E, Widen<W>> {
  return updateOrThrow(list, key, () => value);
}

/** As `replaceLazy`, but an absent key is added at the end, with `initial` unchanged. */
export function update<E, Initial extends Defined, W extends Defined>(
  list: readonly E[],
  key: AnyAtom,
  initial: Initial,
  change: (value: ValueOf<E>) => W,
): Changed<E, Widen<Initial> | Widen<W>> {
  return (
    changeFirst(list, key, change) ?? [...checkedList(list), entry(key, initial as Widen<Initial>)]
  );
}

/** As `replaceLazy`, but throws `KeyError` for an absent key. */
export function updateOrThrow<E, W extends Defined>(
  list: readonly E[],
  key: AnyAtom,
  change: (value: ValueOf<E>) => W,
): Changed<E, Widen<W>> {
  const changed = changeFirst(list, key, change);
  if (changed === undefined) throw keyNotFound(key, list);
  return changed;
}

/**
 * Reads and changes the first entry under `key`; later ones stay. `updater` gets the value or
 * `null`, and returns `[value to get, value to store]` or `POP`. A new key goes at the front.
 */
export function getAndUpdate<E, Got = never, W = never>(
  list: readonly E[],
  key: AnyAtom,
  updater: (value: ValueOf<E> | null) => Update<Got, W>,
): [Got | ValueOf<E> | null, Changed<E, W>] {
  assertFunction(updater);
  const index = searchPairs(list, key);
  const value = index === -1 ? null : pairAt(checkedList(list), index)[1];
  const result = checkedUpdate(updater(value));
  if (result === POP) return [value, withoutIndex(list, index)];
  const entries: Changed<E, W> = checkedList(list);
  const stored = entry(key, result[1]);
  return [result[0], index === -1 ? [stored, ...entries] : entries.with(index, stored)];
}

/** As `getAndUpdate`, but storing removes later entries, and an absent key throws `KeyError`. */
export function getAndUpdateOrThrow<E, Got = never, W = never>(
  list: readonly E[],
  key: AnyAtom,
  updater: (value: ValueOf<E>) => Update<Got, W>,
): [Got | ValueOf<E>, Changed<E, W>] {
  assertFunction(updater);
  const index = searchPairs(list, key);
  if (index === -1) throw keyNotFound(key, list);
  const value = pairAt(checkedList(list), index)[1];
  const result = checkedUpdate(updater(value));
  if (result === POP) return [value, withoutIndex(list, index)];
  return [result[0], withSoleEntry(list, index, entry(key, result[1]))];
}

/** Changes the first value under `key` and removes later ones; `undefined` if there is none. */
function changeFirst<E, W>(
  list: readonly E[],
  key: AnyAtom,
  change: (value: ValueOf<E>) => W,
): Changed<E, Widen<W>> | undefined {
  assertFunction(change);
  const index = searchPairs(list, key);
  if (index === -1) return undefined;
  const value = change(pairAt(checkedList(list), index)[1]) as Widen<W>;
  return withSoleEntry(list, index, entry(key, value));
}

/** Replaces the entry at `index`, and removes later ones under the same key. */
function withSoleEntry<E, W>(list: readonly E[], index: number, sole: Entry<W>): Changed<E, W> {
  const later = deleteAll(list.slice(index + 1), sole.elements[0]);
  return [...checkedList(list).slice(0, index), sole, ...later];
}
