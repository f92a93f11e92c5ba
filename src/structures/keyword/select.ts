// The functions of `Keyword` that keep some entries and drop the others.

import { itemsOf } from "../../terms/arguments.js";
import { predicate } from "../../terms/predicate.js";
import {
  checkedName,
  inForm,
  type Key,
  type List,
  nameOf,
  pairAt,
  search,
  searchPairs,
  startsWith,
} from "./entries.js";
import type { Changed, KeyOf, ValueOf } from "./types.js";

type Test<E> = (key: KeyOf<E>, value: ValueOf<E>) => boolean;

/** Two lists: the entries that pass `test`, and the entries that fail it. */
export function splitWith<E>(list: readonly E[], test: Test<E>): [Changed<E>, Changed<E>] {
  return splitByTest("Keyword.splitWith", list, test);
}

/** The entries that pass `test`. */
export function filter<E>(list: readonly E[], test: Test<E>): Changed<E> {
  return splitByTest("Keyword.filter", list, test)[0];
}

/** The entries that fail `test`. */
export function reject<E>(list: readonly E[], test: Test<E>): Changed<E> {
  return splitByTest("Keyword.reject", list, test)[1];
}

/** Two lists: the entries under `keys`, and the other entries. Absent keys are ignored. */
export function split<E>(list: readonly E[], keys: Iterable<Key>): [Changed<E>, Changed<E>] {
  const wanted = new Map<unknown, Key>(itemsOf(keys, "keys").map((key) => [checkedName(key), key]));
  return partition(list, (first, _, index) => {
    const key = wanted.get(nameOf(first));
    return key !== undefined && startsWith(list, index, key);
  });
}

/** Only the entries under `keys`, duplicates included. Absent keys are ignored. */
export function take<E>(list: readonly E[], keys: Iterable<Key>): Changed<E> {
  return split(list, keys)[0];
}

/** The list without any entry under `keys`. */
export function drop<E>(list: readonly E[], keys: Iterable<Key>): Changed<E> {
  return split(list, keys)[1];
}

/** The list without any entry under `key`. */
export function deleteAll<E>(list: readonly E[], key: Key): Changed<E> {
  return search(list, key) === -1 ? withoutIndex(list, -1) : drop(list, [key]);
}

/** The list without the first entry under `key`. */
export function deleteFirst<E>(list: readonly E[], key: Key): Changed<E> {
  return withoutIndex(list, search(list, key) === -1 ? -1 : searchPairs(list, key));
}

/** The list without the item at `index`, unless that is -1. */
export function withoutIndex<E>(list: readonly E[], index: number): Changed<E> {
  const entries = inForm(list);
  return (index === -1 ? entries : entries.toSpliced(index, 1)) as Changed<E>;
}

function splitByTest<E>(
  caller: string,
  list: readonly E[],
  test: Test<E>,
): [Changed<E>, Changed<E>] {
  const passes = predicate(caller, test);
  return partition(list, (key, value) => passes(key, value));
}

function partition<E>(
  list: readonly E[],
  test: (key: KeyOf<E>, value: ValueOf<E>, index: number) => boolean,
): [Changed<E>, Changed<E>] {
  const entries = inForm(list);
  const parts: [unknown[], unknown[]] = [[], []];
  for (let index = 0; index < entries.length; index++) {
    const [key, value] = pairAt(entries, index) as [KeyOf<E>, ValueOf<E>];
    parts[test(key, value, index) ? 0 : 1].push(entries[index]);
  }
  return parts as List as [Changed<E>, Changed<E>];
}
