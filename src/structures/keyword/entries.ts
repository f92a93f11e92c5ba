import { ArgumentError, KeyError } from "../../base/errors.js";
import { isAtom, isTuple } from "../../terms/guards.js";
import { assertDefined, refuseSecondCopy } from "../../terms/kind.js";
import { show } from "../../terms/print/flat.js";
import type { AnyAtom, Term } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";

// Erlang's option lists mix pairs with bare atoms, as in `[:binary, active: true]`. As in Elixir,
// functions that only search for a key skip such items, and those that take every entry apart throw
// on them.

export type Entry<V> = Tuple<readonly [AnyAtom, V]>;

/** A keyword list whose values are `V`: an array of `{atom, value}` tuples. */
export type KeywordList<V = Term> = readonly Entry<V>[];

/**
 * The type of the values in a keyword list whose items are `E`. For a list of arbitrary terms it is
 * `Term`.
 */
export type ValueOf<E> =
  E extends Tuple<readonly [unknown, infer V]> ? V : E extends Term ? Term : E;

/**
 * The result of changing a list of `E`: a keyword list with the same type of value, or also `W`.
 */
export type Changed<E, W = never> = KeywordList<ValueOf<E> | W>;

export function entry<V>(key: AnyAtom, value: V): Entry<V> {
  assertDefined(value, "a keyword's value");
  return new Tuple([key, value] as const);
}

/** Checks that `list` is a list. Its entries are checked as they are read. */
export function checkedList<E>(list: readonly E[]): Changed<E> {
  if (Array.isArray(list)) return list;
  throw new ArgumentError(`expected a keyword list, got ${show(list)}`);
}

export function checkedKey(key: unknown): AnyAtom {
  if (isAtom(key)) return key;
  const advice = typeof key === "string" ? `; use atom(${show(key)})` : "";
  throw new ArgumentError(`a keyword's key must be an atom, not ${show(key)}${advice}`);
}

/** The key and value of the entry at `index`, which must be a two-element tuple. */
export function pairAt<V>(list: KeywordList<V>, index: number): readonly [AnyAtom, V] {
  const item: unknown = list[index];
  if (!isTuple(item) || item.elements.length !== 2) throw notAnEntry(list, index);
  refuseSecondCopy(item.elements[0]);
  return (item as Entry<unknown> as Entry<V>).elements;
}

export function isEntry(item: unknown): item is Entry<unknown> {
  return isTuple(item) && item.elements.length === 2 && isAtom(item.elements[0]);
}

/** Whether `value` is an array of `{atom, value}` tuples. */
export function isKeyword(value: unknown): value is KeywordList {
  // Unlike `every`, `findIndex` visits the holes of an array.
  return Array.isArray(value) && value.findIndex((item) => !isEntry(item)) === -1;
}

/** Every key and value of a list that must be a keyword list throughout. */
export function checkedPairs<E>(list: readonly E[]): (readonly [AnyAtom, ValueOf<E>])[] {
  return Array.from(checkedList(list), (item, index) => {
    if (!isEntry(item)) throw notAnEntry(list, index);
    return item.elements;
  });
}

/** The index of the first tuple that starts with `key`, or -1. Other items are skipped. */
export function search(list: readonly unknown[], key: AnyAtom): number {
  checkedList(list);
  checkedKey(key);
  for (let index = 0; index < list.length; index++) {
    const item = list[index];
    // `isAtom` refuses an atom of a second copy of the package, which would be passed over.
    if (isTuple(item) && isAtom(item.elements[0]) && item.elements[0] === key) return index;
  }
  return -1;
}

/** As `search`, but every item that it passes must be a pair. */
export function searchPairs(list: readonly unknown[], key: AnyAtom): number {
  const entries = checkedList(list);
  checkedKey(key);
  return entries.findIndex((_, index) => pairAt(entries, index)[0] === key);
}

export function keyNotFound(key: AnyAtom, list: readonly unknown[]): KeyError {
  return new KeyError(key, `key ${show(key)} not found in ${show(list)}`);
}

function notAnEntry(list: readonly unknown[], index: number): ArgumentError {
  return new ArgumentError(
    `expected a keyword list, but item ${index} is ${show(list[index])}, not an {atom, value} tuple`,
  );
}
