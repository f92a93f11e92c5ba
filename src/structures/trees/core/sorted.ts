import { ArgumentError } from "../../../base/errors.js";
import { show } from "../../../terms/print/flat.js";
import type { KeyOrder } from "./key-order.js";
import { branch, type Entry, type Link } from "./node.js";

/** Decides which entry to keep of two with equal keys. */
export type DuplicatePolicy = <K, V>(earlier: Entry<K, V>, later: Entry<K, V>) => Entry<K, V>;

export const keepFirst: DuplicatePolicy = (earlier) => earlier;
export const keepLast: DuplicatePolicy = (_, later) => later;
export const keepFirstKey: DuplicatePolicy = ({ key }, { value }) => ({ key, value });

/**
 * Sorts `entries` in place, and returns one entry for each key. Strictly ascending input takes
 * linear time.
 */
export function sortedEntries<K, V>(
  entries: Entry<K, V>[],
  order: KeyOrder<K>,
  resolve: DuplicatePolicy,
): Entry<K, V>[] {
  for (const { key } of entries) order.checkKey(key);
  if (firstOutOfOrder(entries, order) < 0) return entries;
  const distinct: Entry<K, V>[] = [];
  for (const entry of entries.sort((a, b) => order.compare(a.key, b.key))) {
    const last = distinct.at(-1);
    if (last === undefined || order.compare(last.key, entry.key) !== 0) distinct.push(entry);
    else distinct[distinct.length - 1] = resolve(last, entry);
  }
  return distinct;
}

/** The position of the first key that is not above the one before it, or -1. */
export function firstOutOfOrder<K>(
  entries: readonly Entry<K, unknown>[],
  order: KeyOrder<K>,
): number {
  return entries.findIndex(({ key }, i) => i > 0 && order.compare(entries[i - 1]!.key, key) >= 0);
}

/** Returns `entries` if their keys ascend strictly, and otherwise throws. */
export function checkedAscending<K, V>(entries: Entry<K, V>[], order: KeyOrder<K>): Entry<K, V>[] {
  for (const { key } of entries) order.checkKey(key);
  const at = firstOutOfOrder(entries, order);
  if (at < 0) return entries;
  const found = `${show(entries[at]!.key)} at position ${at} follows ${show(entries[at - 1]!.key)}`;
  throw new ArgumentError(`the keys must ascend, but ${found}`, "not_sorted");
}

export interface BuildOptions {
  /** Where the two subtrees cannot be of equal size, makes the right one larger, not the left. */
  readonly mirror?: boolean;
  /** Computes a node's `meta` from its subtree's size and its depth. The root's depth is 1. */
  readonly meta?: (count: number, depth: number) => number;
}

/** Builds a tree of the least height from sorted entries, in linear time. */
export function build<K, V>(
  sorted: readonly Entry<K, V>[],
  options: BuildOptions = {},
  start = 0,
  count = sorted.length,
  depth = 1,
): Link<K, V> {
  if (count === 0) return null;
  const before = (options.mirror ? count - 1 : count) >> 1;
  return branch(
    sorted[start + before]!,
    build(sorted, options, start, before, depth + 1),
    build(sorted, options, start + before + 1, count - before - 1, depth + 1),
    options.meta?.(count, depth) ?? 0,
  );
}

/**
 * Walks two sorted lists together, in key order. `visit` gets each key's entry from each list, or
 * `undefined` from a list that lacks the key.
 */
export function zipSorted<K, V>(
  first: readonly Entry<K, V>[],
  second: readonly Entry<K, V>[],
  order: KeyOrder<K>,
  visit: (a: Entry<K, V> | undefined, b: Entry<K, V> | undefined) => void,
): void {
  for (let i = 0, j = 0; i < first.length || j < second.length; ) {
    let cmp = i === first.length ? 1 : -1;
    if (i < first.length && j < second.length) cmp = order.compare(first[i]!.key, second[j]!.key);
    visit(cmp <= 0 ? first[i++] : undefined, cmp >= 0 ? second[j++] : undefined);
  }
}
