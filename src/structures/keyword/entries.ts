// A keyword list has two forms. As a term its entries are `{atom, value}` tuples, and a schema
// reads those as `[name, value]` pairs. Keys are matched by name, so either kind finds either.
//
// Erlang's option lists mix entries with bare atoms, as in `[:binary, active: true]`. As in Elixir,
// functions that only search for a key skip such items, and those that take every entry apart throw
// on them.

import { ArgumentError, KeyError } from "../../base/errors.js";
import { atom, atomName } from "../../terms/atom.js";
import { isAtom, isTuple } from "../../terms/guards.js";
import { assertDefined, refuseSecondCopy } from "../../terms/kind.js";
import { refusePlainObject } from "../../terms/plain-object.js";
import { show } from "../../terms/print/flat.js";
import type { AnyAtom, Term } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";

/** An atom, or its name. */
export type Key = AnyAtom | string;

export type Entry<V> = Tuple<readonly [AnyAtom, V]>;

/** A keyword list whose values are `V`: an array of `{atom, value}` tuples. */
export type KeywordList<V = Term> = readonly Entry<V>[];

export type List = readonly unknown[];
export type Form = "tuples" | "pairs";

/** The name of an atom, a string as it is, and otherwise `undefined`. */
export function nameOf(key: unknown): string | undefined {
  if (typeof key === "string") return key;
  return isAtom(key) ? atomName(key) : undefined;
}

export function checkedName(key: unknown): string {
  const name = nameOf(key);
  if (name !== undefined) return name;
  throw new ArgumentError(`a keyword's key must be an atom or its name, not ${show(key)}`);
}

/** Checks that `list` is a list. Its entries are checked as they are read. */
export function checkedList(list: List): List {
  if (Array.isArray(list)) return list;
  throw new ArgumentError(`expected a keyword list, got ${show(list)}`);
}

function isPair(item: unknown): item is readonly [string, unknown] {
  return Array.isArray(item) && item.length === 2 && typeof item[0] === "string";
}

function isTupleEntry(item: unknown): item is Entry<unknown> {
  return isTuple(item) && item.elements.length === 2 && isAtom(item.elements[0]);
}

/** The key and value of an entry in either form, or `undefined` for any other item. */
export function partsOf(item: unknown): readonly [Key, unknown] | undefined {
  if (isPair(item)) return item;
  return isTupleEntry(item) ? item.elements : undefined;
}

/** Whether `value` is a keyword list as a term: an array of `{atom, value}` tuples. */
export function isKeyword(value: unknown): value is KeywordList {
  // Unlike `every`, `findIndex` visits the holes of an array.
  return Array.isArray(value) && value.findIndex((item) => !isTupleEntry(item)) === -1;
}

/**
 * Whether `value` is a keyword list in either form: an array of `{atom, value}` tuples, or of
 * `[name, value]` pairs. True for `[]`.
 */
export function isKeywordInAnyForm(
  value: unknown,
): value is readonly (Entry<Term> | [string, Term])[] {
  return Array.isArray(value) && value.findIndex((item) => partsOf(item) === undefined) === -1;
}

/**
 * The form of a result made from `items`. Any pair among them makes the result pairs, so that it
 * can go back through its schema. If there is no entry at all, a string among `keys` has the same
 * effect.
 */
export function formOf(items: List, keys: List = []): Form {
  if (checkedList(items).some(isPair)) return "pairs";
  const isNamed = !items.some(isTuple) && keys.some((key) => typeof key === "string");
  return isNamed ? "pairs" : "tuples";
}

/** The list with all its entries in `form`. Only a list of pairs is a copy. */
export function inForm(list: List, form = formOf(list)): List {
  if (form === "tuples") return list;
  return list.map((item) => (isTupleEntry(item) ? entry(form, ...item.elements) : item));
}

export function keyIn(form: Form, key: Key): Key {
  if (form === "pairs") return checkedName(key);
  return typeof key === "string" ? atom(key) : key;
}

export function entry(form: Form, key: Key, value: unknown): unknown {
  assertDefined(value, "a keyword's value");
  const parts = [keyIn(form, key), value];
  return form === "pairs" ? parts : new Tuple(parts);
}

/** The key and value of the item at `index`, which must be a pair or a two-element tuple. */
export function pairAt(list: List, index: number): readonly [unknown, unknown] {
  const item = list[index];
  if (isPair(item)) return item;
  if (!isTuple(item) || item.elements.length !== 2) throw notAnEntry(list, index);
  refuseSecondCopy(item.elements[0]);
  return item.elements as readonly [unknown, unknown];
}

/** Every key and value of a list that must be a keyword list throughout. */
export function checkedPairs(list: List, form = formOf(list)): (readonly [Key, unknown])[] {
  return Array.from(inForm(list, form), (item, index) => {
    const parts = partsOf(item);
    if (parts === undefined) throw notAnEntry(list, index);
    return parts;
  });
}

/**
 * Whether the item at `index` starts with `key`. Two kinds of item seem to, but are not entries: an
 * array that starts with the atom, and a tuple that starts with the string. Both throw, because
 * skipping them would report the key as absent. A plain object throws for the same reason, as the
 * item or as the key of a pair.
 */
export function startsWith(list: List, index: number, key: Key): boolean {
  const item = list[index];
  const isArray = Array.isArray(item);
  const first: unknown = isArray ? item[0] : isTuple(item) ? item.elements[0] : undefined;
  if (!isTuple(item)) refusePlainObject("", "a keyword list's item or key", isArray ? first : item);
  if (nameOf(first) !== nameOf(key)) return false;
  if (isArray === (typeof first === "string")) return true;
  if (isArray || first === key) throw notAnEntry(list, index);
  return false;
}

/** The index of the first item that starts with `key`, or -1. Other items are skipped. */
export function search(list: List, key: Key): number {
  checkedList(list);
  checkedName(key);
  return list.findIndex((_, index) => startsWith(list, index, key));
}

/** As `search`, but every item that it passes must be a pair or a two-element tuple. */
export function searchPairs(list: List, key: Key): number {
  checkedList(list);
  checkedName(key);
  return list.findIndex((_, index) => pairAt(list, index) && startsWith(list, index, key));
}

export function keyNotFound(key: Key, list: List): KeyError {
  return new KeyError(key, `key ${show(key)} not found in ${show(list)}`);
}

function notAnEntry(list: List, index: number): ArgumentError {
  return new ArgumentError(
    `expected a keyword list, but item ${index} is ${show(list[index])}, ` +
      "not an {atom, value} tuple or a [name, value] pair",
  );
}
