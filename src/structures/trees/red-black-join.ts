// Joining and splitting red-black trees, and the set operations that follow from those two.
import { COUNT_UNIT, counted, countOf } from "./core/counted.js";
import type { KeyOrder } from "./core/key-order.js";
import type { Entry, Link, Node } from "./core/node.js";
import { LEFT, outermost } from "./core/search.js";
import {
  balanceLeft,
  balanceRight,
  blackened,
  blackHeight,
  isRed,
  RED,
  remove,
} from "./red-black.js";

/** Joins two trees and an entry whose key lies between them. The new root may be red. */
export function join<K, V>(below: Link<K, V>, entry: Entry<K, V>, above: Link<K, V>): Node<K, V> {
  const left = blackened(below);
  const right = blackened(above);
  const excess = blackHeight(left) - blackHeight(right);
  const added = COUNT_UNIT * (countOf(excess > 0 ? right : left) + 1);
  // Descends the edge of the taller tree that faces the other, to a black node with the other
  // tree's black height, and joins the two there. `toGo` is the black height left to descend.
  const graft = (node: Link<K, V>, toGo: number): Node<K, V> => {
    if (node === null || (toGo === 0 && !isRed(node))) {
      return excess > 0 ? counted(entry, node, right, RED) : counted(entry, left, node, RED);
    }
    const rest = isRed(node) ? toGo : toGo - 1;
    return excess > 0
      ? balanceRight(node, node.left, graft(node.right, rest), node.meta + added)
      : balanceLeft(node, graft(node.left, rest), node.right, node.meta + added);
  };
  return graft(excess > 0 ? left : right, Math.abs(excess));
}

/** Splits a tree into the keys below `key`, the node with `key` if any, and the keys above. */
export function split<K, V>(
  node: Link<K, V>,
  key: K,
  order: KeyOrder<K>,
): [Link<K, V>, Link<K, V>, Link<K, V>] {
  if (node === null) return [null, null, null];
  const cmp = order.compare(key, node.key);
  if (cmp === 0) return [node.left, node, node.right];
  const [below, found, above] = split(cmp < 0 ? node.left : node.right, key, order);
  return cmp < 0
    ? [below, found, join(above, node, node.right)]
    : [join(node.left, node, below), found, above];
}

/** Which entries of two trees a set operation keeps. */
export interface SetOperation<K, V> {
  readonly onlyOurs: boolean;
  readonly onlyTheirs: boolean;
  shared(ours: Entry<K, V>, theirs: Entry<K, V>): Entry<K, V> | null;
}

/**
 * Union, intersection or difference, as `keep` selects: splits `ours` at the root of `theirs`,
 * combines each half, and joins the results. Where either half is empty, the other is kept or
 * dropped without being visited.
 */
export function combine<K, V>(
  ours: Link<K, V>,
  theirs: Link<K, V>,
  order: KeyOrder<K>,
  keep: SetOperation<K, V>,
): Link<K, V> {
  if (ours === null) return keep.onlyTheirs ? theirs : null;
  if (theirs === null) return keep.onlyOurs ? ours : null;
  const [below, found, above] = split(ours, theirs.key, order.checkKey(theirs.key));
  const left = combine(below, theirs.left, order, keep);
  const middle = found !== null ? keep.shared(found, theirs) : keep.onlyTheirs ? theirs : null;
  const right = combine(above, theirs.right, order, keep);
  if (middle !== null) return join(left, middle, right);
  const first = outermost(right, LEFT);
  return first === null ? left : join(left, first, remove(blackened(right), first.key, order));
}
