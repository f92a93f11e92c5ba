// The functions of `Keyword` that make a list out of keys, out of pairs or out of two lists.

import { assertFunction, itemsOf, pairsOf } from "../../terms/arguments.js";
import { isMap, isTuple } from "../../terms/guards.js";
import { pairOf } from "../../terms/map/term-map.js";
import type { AnyAtom, Defined, Term } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import {
  checkedList,
  checkedName,
  checkedPairs,
  type Entry,
  entry,
  type Form,
  formOf,
  type Key,
  type KeywordList,
  type List,
} from "./entries.js";
import type { Changed, KeyOf, Revalued, ValueOf } from "./types.js";

type AtomPair<V> = readonly [AnyAtom, V] | Entry<V>;

/**
 * Builds a keyword list from `[key, value]` pairs or two-element tuples, or from the pairs that
 * `transform` returns for `items`. Atom keys give a list of tuples, and string keys give a list of
 * pairs. If a key repeats, only its last entry stays, at that entry's position. This is Elixir's
 * `Keyword.new`, and `from()` is the empty list.
 */
export function from<V = Term>(pairs?: Iterable<AtomPair<NoInfer<V>>>): KeywordList<V>;
export function from(pairs: Iterable<AtomPair<unknown>>): KeywordList<unknown>;
export function from<V>(pairs: Iterable<readonly [string, V]>): [string, V][];
export function from<T, V>(items: Iterable<T>, transform: (item: T) => AtomPair<V>): KeywordList<V>;
export function from<T, V>(
  items: Iterable<T>,
  transform: (item: T) => readonly [string, V],
): [string, V][];
export function from(items: Iterable<unknown> = [], transform?: (item: unknown) => unknown): List {
  if (transform !== undefined) assertFunction(transform);
  const given = pairsOf(items).map((item) => {
    const made = transform === undefined ? item : transform(item);
    const [key, value] = pairOf(made);
    checkedName(key);
    // A string is a binary in a tuple or as a map's key, and `checkedPairs` refuses that.
    const isTerm = isTuple(made) || (isMap(items) && transform === undefined);
    return typeof key === "string" && !isTerm ? made : new Tuple([key, value]);
  });
  const form = formOf(given);
  const last = new Map<Key, unknown>();
  for (const [key, value] of checkedPairs(given, form)) {
    last.delete(key);
    last.set(key, entry(form, key, value));
  }
  return [...last.values()];
}

/** A list that gives each of `keys` the same value. Duplicates stay. String keys give pairs. */
export function fromKeys<K extends Key, V extends Defined>(
  keys: Iterable<K>,
  value: V,
): Changed<never, K, V> {
  const given = itemsOf(keys, "keys");
  given.forEach(checkedName);
  const form = formOf([], given);
  return given.map((key) => entry(form, key, value)) as Changed<never, K, V>;
}

type Resolver<E, F, W> = (key: KeyOf<E | F>, ours: ValueOf<E>, theirs: ValueOf<F>) => W;
type AnyResolver = (key: never, ours: unknown, theirs: unknown) => unknown;

/**
 * The entries of `list` whose keys `other` lacks, followed by the entries of `other`. A shared key
 * gets `resolve(key, ours, theirs)` or, by default, its value in `other`. If a key repeats, its
 * first values in the two lists are resolved together, then its second values, and so on. If either
 * list has pairs, the result has pairs.
 */
export function merge<E, F>(list: readonly E[], other: readonly F[]): Changed<E | F>;
export function merge<E, F, W>(
  list: readonly E[],
  other: readonly F[],
  resolve: Resolver<E, F, W> | undefined,
): Revalued<E | F, ValueOf<E | F> | W>;
export function merge(list: List, other: List, resolve: AnyResolver = theirs): List {
  assertFunction(resolve);
  const form = formOf([...checkedList(list), ...checkedList(other)]);
  const unpaired = valueStacks(list, form);
  const added = checkedPairs(other, form).map(([key, value]) => {
    const ours = unpaired.get(key)?.pop();
    return [key, ours === undefined ? value : resolve(key as never, ours, value)] as const;
  });
  const addedKeys = new Set(added.map(([key]) => key));
  const kept = checkedPairs(list, form).filter(([key]) => !addedKeys.has(key));
  return [...kept, ...added].map(([key, value]) => entry(form, key, value));
}

/**
 * The entries of `list` whose keys `other` has too. Each entry gets `resolve(key, ours, theirs)`
 * or, by default, `theirs`, which is the key's first value in `other`. If either list has pairs,
 * the result has pairs.
 */
export function intersect<E, F, W = ValueOf<F>>(
  list: readonly E[],
  other: readonly F[],
  resolve?: Resolver<E, F, W>,
): Revalued<E | F, NoInfer<W>>;
export function intersect(list: List, other: List, resolve: AnyResolver = theirs): List {
  assertFunction(resolve);
  const form = formOf([...checkedList(list), ...checkedList(other)]);
  const stacks = valueStacks(other, form);
  return checkedPairs(list, form).flatMap(([key, value]) => {
    const first = stacks.get(key)?.at(-1);
    return first === undefined ? [] : [entry(form, key, resolve(key as never, value, first))];
  });
}

function theirs(_key: unknown, _ours: unknown, value: unknown): unknown {
  return value;
}

/** A stack of values for each key. They are reversed, so that `pop` gives the first. */
function valueStacks(list: List, form: Form): Map<Key, unknown[]> {
  const stacks = new Map<Key, unknown[]>();
  for (const [key, value] of checkedPairs(list, form).reverse()) {
    const stack = stacks.get(key);
    if (stack === undefined) stacks.set(key, [value]);
    else stack.push(value);
  }
  return stacks;
}
