import { ArgumentError } from "../../base/errors.js";
import { assertFunction, itemsOf, pairsOf } from "../../terms/arguments.js";
import { isAtom } from "../../terms/guards.js";
import { pairOf } from "../../terms/map/term-map.js";
import { compare, strictEqual } from "../../terms/order.js";
import { show } from "../../terms/print/flat.js";
import type { AnyAtom, Defined, Term, TermLike, Widen } from "../../terms/term.js";
import { checkedUpdate, POP, type Update } from "../../terms/update.js";
import {
  type Changed,
  checkedKey,
  checkedList,
  checkedPairs,
  type Entry,
  entry,
  isEntry,
  isKeyword,
  type KeywordList,
  keyNotFound,
  pairAt,
  search,
  searchPairs,
  type ValueOf,
} from "./entries.js";

/**
 * Functions over keyword lists, which is how Elixir passes options: arrays of `{atom, value}`
 * tuples, in which order matters and a key can repeat. They are those of Elixir's `Keyword`. None
 * changes its arguments, and a key that is not an atom throws `ArgumentError`.
 *
 * @example
 * const options = keyword({ retries: 3, timeout: 500 });
 * Keyword.get(options, atom("timeout")); // => 500
 * inspect(Keyword.put(options, atom("timeout"), 50)); // => "[timeout: 50, retries: 3]"
 */
export const Keyword = {
  delete: deleteAll,
  deleteFirst,
  drop,
  equal,
  fetch,
  fetchOrThrow,
  filter,
  from,
  fromKeys,
  get,
  getAndUpdate,
  getAndUpdateOrThrow,
  getLazy,
  getValues,
  has,
  intersect,
  isKeyword,
  keys,
  merge,
  pop,
  popFirst,
  popLazy,
  popOrThrow,
  popValues,
  put,
  putNew,
  putNewLazy,
  reject,
  replace,
  replaceLazy,
  replaceOrThrow,
  split,
  splitWith,
  take,
  toList,
  update,
  updateOrThrow,
  validate,
  validateOrThrow,
  values,
} as const;

type Pair<V> = readonly [AnyAtom, V] | Entry<V>;

/**
 * Builds a keyword list from `[key, value]` pairs or two-element tuples, or from the pairs that
 * `transform` makes of `items`. Of entries with the same key only the last stays, at its own
 * position. It is Elixir's `Keyword.new`.
 */
function from<V = Term>(pairs?: Iterable<Pair<NoInfer<V>>>): KeywordList<V>;
function from(pairs: Iterable<Pair<unknown>>): KeywordList<unknown>;
function from<T, V>(items: Iterable<T>, transform: (item: T) => Pair<V>): KeywordList<V>;
function from(
  items: Iterable<unknown> = [],
  transform: (item: unknown) => unknown = (item) => item,
): KeywordList<unknown> {
  assertFunction(transform);
  const last = new Map<AnyAtom, Entry<unknown>>();
  for (const item of pairsOf(items)) {
    const pair = pairOf(transform(item));
    const key = checkedKey(pair[0]);
    last.delete(key);
    last.set(key, entry(key, pair[1]));
  }
  return [...last.values()];
}

/** A list that gives each of `keys` the same value. Duplicates stay. */
function fromKeys<V extends Defined>(keys: Iterable<AnyAtom>, value: V): KeywordList<Widen<V>> {
  return itemsOf(keys, "keys").map((key) => entry(checkedKey(key), value as Widen<V>));
}

/** Whether the list has an entry under `key`. */
function has(list: readonly unknown[], key: AnyAtom): boolean {
  return search(list, key) !== -1;
}

/** The first value under `key`, or `undefined`. */
export function fetch<E>(list: readonly E[], key: AnyAtom): ValueOf<E> | undefined {
  const index = search(list, key);
  return index === -1 ? undefined : pairAt(checkedList(list), index)[1];
}

/** The first value under `key`. Throws `KeyError` if there is none. */
function fetchOrThrow<E>(list: readonly E[], key: AnyAtom): ValueOf<E> {
  const value = fetch(list, key);
  if (value === undefined) throw keyNotFound(key, list);
  return value;
}

/** The first value under `key`, or `fallback`, which is `null` unless given. */
function get<E, Fallback = null>(
  list: readonly E[],
  key: AnyAtom,
  fallback: Fallback = null as Fallback,
): ValueOf<E> | NoInfer<Fallback> {
  const value = fetch(list, key);
  return value === undefined ? fallback : value;
}

/** The first value under `key`, or what `fallback` returns. */
function getLazy<E, Fallback>(
  list: readonly E[],
  key: AnyAtom,
  fallback: () => Fallback,
): ValueOf<E> | Fallback {
  assertFunction(fallback);
  const value = fetch(list, key);
  return value === undefined ? fallback() : value;
}

/** Every value under `key`, in order. */
function getValues<E>(list: readonly E[], key: AnyAtom): ValueOf<E>[] {
  checkedKey(key);
  return filter(list, (other) => other === key).map((item) => item.elements[1]);
}

/** Every key in order, duplicates included. */
function keys(list: readonly unknown[]): AnyAtom[] {
  return checkedPairs(list).map(([key]) => key);
}

/** Every value in order, those of repeated keys included. */
function values<E>(list: readonly E[]): ValueOf<E>[] {
  const entries = checkedList(list);
  return entries.map((_, index) => pairAt(entries, index)[1]);
}

/** The entries as JavaScript pairs. */
function toList<E>(list: readonly E[]): [AnyAtom, ValueOf<E>][] {
  return checkedPairs(list).map(([key, value]) => [key, value]);
}

/**
 * Whether both lists have strictly equal entries, ignoring their order. As in Elixir, order does
 * matter between entries that are equal but not strictly so, because sorting leaves those as they
 * were: `[a: 1, a: 1.0]` does not equal `[a: 1.0, a: 1]`.
 */
function equal(list: readonly TermLike[], other: readonly TermLike[]): boolean {
  return strictEqual(checkedList(list).toSorted(compare), checkedList(other).toSorted(compare));
}

type Test<E> = (key: AnyAtom, value: ValueOf<E>) => unknown;

/** The entries that pass `test`, and those that do not. */
function splitWith<E>(list: readonly E[], test: Test<E>): [Changed<E>, Changed<E>] {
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
function filter<E>(list: readonly E[], test: Test<E>): Changed<E> {
  return splitWith(list, test)[0];
}

/** The entries that fail `test`. */
function reject<E>(list: readonly E[], test: Test<E>): Changed<E> {
  return splitWith(list, test)[1];
}

/** The entries under `keys`, and all the others. */
function split<E>(list: readonly E[], keys: Iterable<AnyAtom>): [Changed<E>, Changed<E>] {
  const wanted = new Set(itemsOf(keys, "keys").map(checkedKey));
  return splitWith(list, (key) => wanted.has(key));
}

/** Only the entries under `keys`, duplicates included. */
function take<E>(list: readonly E[], keys: Iterable<AnyAtom>): Changed<E> {
  return split(list, keys)[0];
}

/** The list without any entry under `keys`. */
function drop<E>(list: readonly E[], keys: Iterable<AnyAtom>): Changed<E> {
  return split(list, keys)[1];
}

/** The list without any entry under `key`. */
function deleteAll<E>(list: readonly E[], key: AnyAtom): Changed<E> {
  return has(list, key) ? reject(list, (other) => other === key) : checkedList(list);
}

/** The list without the first entry under `key`. */
function deleteFirst<E>(list: readonly E[], key: AnyAtom): Changed<E> {
  return withoutIndex(list, has(list, key) ? searchPairs(list, key) : -1);
}

/**
 * The first value under `key`, or `fallback` (`null` unless given), and the list without the key.
 */
export function pop<E, Fallback = null>(
  list: readonly E[],
  key: AnyAtom,
  fallback?: Fallback,
): [ValueOf<E> | NoInfer<Fallback>, Changed<E>] {
  return [get(list, key, fallback), deleteAll(list, key)];
}

/** As `pop`, calling `fallback` only for an absent key. */
function popLazy<E, Fallback>(
  list: readonly E[],
  key: AnyAtom,
  fallback: () => Fallback,
): [ValueOf<E> | Fallback, Changed<E>] {
  return [getLazy(list, key, fallback), deleteAll(list, key)];
}

/** As `pop`, but throws `KeyError` for an absent key. */
function popOrThrow<E>(list: readonly E[], key: AnyAtom): [ValueOf<E>, Changed<E>] {
  return [fetchOrThrow(list, key), deleteAll(list, key)];
}

/** As `pop`, but later entries under `key` stay. */
function popFirst<E, Fallback = null>(
  list: readonly E[],
  key: AnyAtom,
  fallback?: Fallback,
): [ValueOf<E> | NoInfer<Fallback>, Changed<E>] {
  return [get(list, key, fallback), withoutIndex(list, search(list, key))];
}

/** Every value under `key`, and the list without the key. */
function popValues<E>(list: readonly E[], key: AnyAtom): [ValueOf<E>[], Changed<E>] {
  return [getValues(list, key), deleteAll(list, key)];
}

/** The list without the item at `index`, unless that is -1. */
function withoutIndex<E>(list: readonly E[], index: number): Changed<E> {
  return index === -1 ? checkedList(list) : checkedList(list).toSpliced(index, 1);
}

/** Puts an entry at the front, and removes all others under `key`. */
function put<E, W extends Defined>(
  list: readonly E[],
  key: AnyAtom,
  value: W,
): Changed<E, Widen<W>> {
  return [entry(key, value as Widen<W>), ...deleteAll(list, key)];
}

/** Puts an entry at the front only if `key` is absent. */
function putNew<E, W extends Defined>(
  list: readonly E[],
  key: AnyAtom,
  value: W,
): Changed<E, Widen<W>> {
  return putNewLazy(list, key, () => value);
}

/** As `putNew`, calling `create` only for an absent key. */
function putNewLazy<E, W extends Defined>(
  list: readonly E[],
  key: AnyAtom,
  create: () => W,
): Changed<E, Widen<W>> {
  assertFunction(create);
  return fetch(list, key) === undefined ? put(list, key, create()) : checkedList(list);
}

/**
 * Sets the first entry under `key` in place and removes later ones. An absent key changes nothing.
 */
function replace<E, W extends Defined>(
  list: readonly E[],
  key: AnyAtom,
  value: W,
): Changed<E, Widen<W>> {
  return replaceLazy(list, key, () => value);
}

/**
 * Replaces the first value under `key` by what `change` makes of it, and removes later entries
 * under the key. An absent key changes nothing.
 */
function replaceLazy<E, W extends Defined>(
  list: readonly E[],
  key: AnyAtom,
  change: (value: ValueOf<E>) => W,
): Changed<E, Widen<W>> {
  return changeFirst(list, key, change) ?? checkedList(list);
}

/** As `replace`, but throws `KeyError` for an absent key. */
function replaceOrThrow<E, W extends Defined>(
  list: readonly E[],
  key: AnyAtom,
  value: W,
): Changed<E, Widen<W>> {
  return updateOrThrow(list, key, () => value);
}

/**
 * Replaces the first value under `key` by what `change` makes of it, and removes later entries
 * under the key. An absent key is added at the end, with `initial` as it is.
 */
function update<E, Initial extends Defined, W extends Defined>(
  list: readonly E[],
  key: AnyAtom,
  initial: Initial,
  change: (value: ValueOf<E>) => W,
): Changed<E, Widen<Initial> | Widen<W>> {
  return (
    changeFirst(list, key, change) ?? [...checkedList(list), entry(key, initial as Widen<Initial>)]
  );
}

/** As `update`, but throws `KeyError` for an absent key. */
function updateOrThrow<E, W extends Defined>(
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
function getAndUpdateOrThrow<E, Got = never, W = never>(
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

type Resolver<E, F, W> = (key: AnyAtom, ours: ValueOf<E>, theirs: ValueOf<F>) => W;

/**
 * The entries of `list` whose keys `other` lacks, then those of `other`. For a shared key the value
 * is what `resolve` returns, by default that of `other`. Repeated keys are paired in order: the
 * first in `list` with the first in `other`, and so on.
 */
function merge<E, F, W = never>(
  list: readonly E[],
  other: readonly F[],
  resolve: Resolver<E, F, W> = theirs as Resolver<E, F, never>,
): Changed<E, ValueOf<F> | NoInfer<W>> {
  assertFunction(resolve);
  const unpaired = valueStacks(list);
  const added = checkedPairs(other).map(([key, value]) => {
    const ours = unpaired.get(key)?.pop();
    return entry(key, ours === undefined ? value : resolve(key, ours, value));
  });
  const addedKeys = new Set(added.map((item) => item.elements[0]));
  const kept = (list as Changed<E>).filter((item) => !addedKeys.has(item.elements[0]));
  return [...kept, ...added];
}

/**
 * The entries of `list` whose keys `other` has too. `resolve` gets each one's value and the first
 * value under its key in `other`, and returns the value to keep, by default the latter.
 */
function intersect<E, F, W = ValueOf<F>>(
  list: readonly E[],
  other: readonly F[],
  resolve: Resolver<E, F, W> = theirs as Resolver<E, F, never>,
): KeywordList<NoInfer<W>> {
  assertFunction(resolve);
  const stacks = valueStacks(other);
  return checkedPairs(list).flatMap(([key, value]) => {
    const first = stacks.get(key)?.at(-1);
    return first === undefined ? [] : [entry(key, resolve(key, value, first))];
  });
}

function theirs(_key: unknown, _ours: unknown, value: unknown): unknown {
  return value;
}

/** A stack of values for each key. They are reversed, so that `pop` gives the first. */
function valueStacks<E>(list: readonly E[]): Map<AnyAtom, ValueOf<E>[]> {
  const stacks = new Map<AnyAtom, ValueOf<E>[]>();
  for (const [key, value] of checkedPairs(list).reverse()) {
    const stack = stacks.get(key);
    if (stack === undefined) stacks.set(key, [value]);
    else stack.push(value);
  }
  return stacks;
}

/** An allowed key, alone or with its default. */
type Allowed = AnyAtom | Entry<unknown>;

type Validated<E, A> = Changed<E, ValueOf<Exclude<A, AnyAtom>>>;

/**
 * Checks that `list` has only `allowed` keys, each at most once. An allowed key is an atom, or an
 * `{atom, default}` tuple. On success, `value` has the missing defaults, and then the list's
 * entries in reverse order. On failure, `error` lists the unknown and repeated keys in reverse
 * order.
 */
function validate<E, A extends Allowed>(
  list: readonly E[],
  allowed: readonly A[],
): { ok: true; value: Validated<E, A> } | { ok: false; error: AnyAtom[] } {
  // This follows Elixir's search, which decides the order of the defaults in the result. Each key
  // is looked for onward from the previous match, and then backward. `ahead` and `behind` are
  // stacks of the unused allowed keys on either side of that match.
  let ahead = itemsOf(allowed, "allowed keys").map(checkedAllowed).reverse();
  let behind: Allowed[] = [];
  const refused: AnyAtom[] = [];
  for (const key of keys(list)) {
    if (advanceTo(key, ahead, behind)) continue;
    if (advanceTo(key, behind, ahead)) [ahead, behind] = [behind, ahead];
    else refused.push(key);
  }
  if (refused.length > 0) return { ok: false, error: refused.reverse() };
  const defaults = [...ahead, ...behind].filter(isEntry) as Validated<E, A>;
  return { ok: true, value: [...defaults, ...checkedList(list).toReversed()] };
}

/** As `validate`, but returns the list with its defaults, or throws `ArgumentError`. */
function validateOrThrow<E, A extends Allowed>(
  list: readonly E[],
  allowed: readonly A[],
): Validated<E, A> {
  const result = validate(list, allowed);
  if (result.ok) return result.value;
  const known = Array.from(allowed, keyOf);
  const unknown = result.error.filter((key) => !known.includes(key));
  throw new ArgumentError(
    unknown.length > 0
      ? `unknown keys ${show(unknown)} in ${show(list)}; the allowed keys are ${show(known)}`
      : `duplicate keys ${show(result.error)} in ${show(list)}`,
  );
}

/**
 * Removes the topmost item for `key` from the stack `from`, and moves the items above it onto `to`.
 * Returns whether there was one.
 */
function advanceTo(key: AnyAtom, from: Allowed[], to: Allowed[]): boolean {
  const index = from.findLastIndex((item) => keyOf(item) === key);
  if (index === -1) return false;
  while (from.length > index + 1) to.push(from.pop() as Allowed);
  from.pop();
  return true;
}

function keyOf(item: Allowed): AnyAtom {
  return isAtom(item) ? item : item.elements[0];
}

function checkedAllowed(item: unknown): Allowed {
  if (isAtom(item) || isEntry(item)) return item;
  throw new ArgumentError(`an allowed key is an atom or {atom, default}, not ${show(item)}`);
}
