import { assertFunction, itemsOf } from "../../terms/arguments.js";
import type { AnyAtom } from "../../terms/term.js";
import {
  type Changed,
  checkedKey,
  checkedList,
  type Entry,
  pairAt,
  type ValueOf,
} from "./entries.js";

type Test<E> = (key: AnyAtom, value: ValueOf<E>) => unknown;

/** The entries that pass `test`, and those that do not. */
export function splitWith<E>(list: readonly E[], test: Test<E>): [Changed<E>, Changed<E>] {
  assertFunction(test);
  const entries = checkedList(list);
  const passed: Entry<ValueOf<E>>[] = [];
  const failed: Entry<ValueOf<E>>[] = [];
  for (let index = 0; index < entries.length; index++) {
    const [key, value] = pairAt(entries, index);
    (test(key, value) ? passed : failed).push(entries[index]!);
  }
  return [passed, failed];
}

/** The entries that pass `test`. */
export function filter<E>(list: readonly E[], test: Test<E>): Changed<E> {
  return splitWith(list, test)[0];
}

/** The entries that fail `test`. */
export function reject<E>(list: readonly E[], test: Test<E>): Changed<E> {
  return splitWith(list, test)[1];
}

/** The entries under `keys`, and all the others. */
export function split<E>(list: readonly E[], keys: Iterable<AnyAtom>): [Changed<E>, Changed<E>] {
  const wanted = new Set(itemsOf(keys, "keys").map(checkedKey));
  return splitWith(list, (key) => wanted.has(key));
}

/** Only the entries under `keys`, duplicates included. */
export function take<E>(list: readonly E[], keys: Iterable<AnyAtom>): Changed<E> {
  return split(list, keys)[0];
}

/** The list without any entry under `keys`. */
export function drop<E>(list: readonly E[], keys: Iterable<AnyAtom>): Changed<E> {
  return split(list, keys)[1];
}
