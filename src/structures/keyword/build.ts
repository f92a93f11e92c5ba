import { assertFunction, itemsOf } from "../../terms/arguments.js";
import { pairOf } from "../../terms/map/term-map.js";
import type { AnyAtom, Defined, Term, Widen } from "../../terms/term.js";
import { checkedKey, type Entry, entry, type KeywordList } from "./entries.js";

type Pair<V> = readonly [AnyAtom, V] | Entry<V>;

/**
 * Elixir's `Keyword.new`: builds a keyword list from `[key, value]` pairs or two-element tuples, or
 * from the pairs that `transform` makes of `items`. Of entries with the same key only the last
 * stays, at its own position.
 */
export function from<V = Term>(pairs?: Iterable<Pair<NoInfer<V>>>): KeywordList<V>;
export function from(pairs: Iterable<Pair<unknown>>): KeywordList<unknown>;
export function from<T, V>(items: Iterable<T>, transform: (item: T) => Pair<V>): KeywordList<V>;
export function from(
  items: Iterable<unknown> = [],
  transform: (item: unknown) => unknown = (item) => item,
): KeywordList<unknown> {
  assertFunction(transform);
  const last = new Map<AnyAtom, Entry<unknown>>();
  for (const item of itemsOf(items, "[key, value] pairs")) {
    const pair = pairOf(transform(item));
    const key = checkedKey(pair[0]);
    last.delete(key);
    last.set(key, entry(key, pair[1]));
  }
  return [...last.values()];
}

/** A list that gives each of `keys` the same value. Duplicates stay. */
export function fromKeys<V extends Defined>(
  keys: Iterable<AnyAtom>,
  value: V,
): KeywordList<Widen<V>> {
  return itemsOf(keys, "keys").map((key) => entry(checkedKey(key), value as Widen<V>));
}
