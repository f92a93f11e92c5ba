import { boundedInteger } from "../../../terms/arguments.js";
import type { KeyOrder } from "./key-order.js";
import { branch, type Entry, type Link, type Node } from "./node.js";

/**
 * Trees that find entries by position store each subtree's size in `meta`, multiplied by this. That
 * leaves the lowest bit for a red-black colour, which saves a field: allocating nodes is the main
 * cost of an update.
 */
export const COUNT_UNIT = 2;

export function countOf(node: Link<unknown, unknown>): number {
  return node === null ? 0 : node.meta >> 1;
}

/** A new node whose `meta` holds the size of its subtree, plus `lowBit`. */
export function counted<K, V>(
  entry: Entry<K, V>,
  left: Link<K, V>,
  right: Link<K, V>,
  lowBit = 0,
): Node<K, V> {
  return branch(entry, left, right, COUNT_UNIT * (countOf(left) + countOf(right) + 1) + lowBit);
}

/** Converts a negative position, which counts from the end, to one from the start. */
export function fromStart(position: number, size: number): number {
  boundedInteger(position, "a position");
  return position < 0 ? size + position : position;
}

/** The node at a zero-based position. Negative ones count back from the end. */
export function nodeAt<K, V>(root: Link<K, V>, position: number): Link<K, V> {
  let ahead = fromStart(position, countOf(root));
  let node = root;
  while (node !== null) {
    const before = countOf(node.left);
    if (ahead === before) break;
    node = ahead < before ? node.left : node.right;
    if (ahead > before) ahead -= before + 1;
  }
  return node;
}

export function positionOf<K, V>(
  root: Link<K, V>,
  key: K,
  treeOrder: KeyOrder<K>,
): number | undefined {
  const order = treeOrder.checkKey(key);
  let passed = 0;
  for (let node = root; node !== null; ) {
    const cmp = order.compare(key, node.key);
    if (cmp === 0) return passed + countOf(node.left);
    if (cmp > 0) passed += countOf(node.left) + 1;
    node = cmp < 0 ? node.left : node.right;
  }
  return undefined;
}
