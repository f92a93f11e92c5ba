import type { KeyOrder } from "./key-order.js";
import type { Link, Node } from "./node.js";

/** Left or right. Each value has the sign of a comparison that sends a search that way. */
export type Side = typeof LEFT | typeof RIGHT;
export const LEFT = -1;
export const RIGHT = 1;

/** The node with `key`. Of several, it is the one nearest the root. */
export function find<K, V>(root: Link<K, V>, key: K, order: KeyOrder<K>): Link<K, V> {
  if (typeof key !== "number" || (key | 0) !== key || !order.hasFastPaths) {
    return findFrom(root, key, order);
  }
  // Small integers are the commonest keys, and need no check. This stops at any other stored key.
  let node = root;
  while (node !== null) {
    const stored = node.key;
    if (typeof stored !== "number") return findFrom(node, key, order);
    if (key < stored) node = node.left;
    else if (key > stored) node = node.right;
    else return node;
  }
  return null;
}

function findFrom<K, V>(root: Link<K, V>, key: K, treeOrder: KeyOrder<K>): Link<K, V> {
  const order = treeOrder.checkKey(key);
  const isText = order.keyKind === "plain" && typeof key === "string";
  let node = isText ? searchStrings(root, key) : root;
  while (node !== null) {
    const cmp = order.compare(key, node.key);
    if (cmp === 0) break;
    node = cmp < 0 ? node.left : node.right;
  }
  return node;
}

/**
 * Returns the node from which `findFrom` continues. String comparisons are slow, so this makes one per
 * node and leaves the test for equality to that: only `floor`, the last node passed that is not
 * above `key`, can match.
 */
function searchStrings<K, V>(root: Link<K, V>, key: string): Link<K, V> {
  let floor: Link<K, V> = null;
  for (let node = root; node !== null; ) {
    const stored = node.key;
    if (typeof stored !== "string") return floor ?? node;
    if (key < stored) {
      node = node.left;
    } else {
      floor = node;
      node = node.right;
    }
  }
  return floor;
}

/** The leftmost or the rightmost node. */
export function outermost<K, V>(root: Link<K, V>, side: Side): Link<K, V> {
  let last = root;
  for (let node = root; node !== null; node = side === LEFT ? node.left : node.right) last = node;
  return last;
}

/** The node nearest to `key` on one side of it. An equal key counts only if `inclusive`. */
export function nearest<K, V>(
  root: Link<K, V>,
  key: K,
  treeOrder: KeyOrder<K>,
  side: Side,
  inclusive = false,
): Link<K, V> {
  return nodesBeyond(root, key, treeOrder, side, inclusive).at(-1) ?? null;
}

/**
 * Searches for `key`, and lists the nodes on the way that lie to its `side`, ending with the
 * nearest. An equal key counts only if `inclusive`.
 */
export function nodesBeyond<K, V>(
  root: Link<K, V>,
  key: K,
  treeOrder: KeyOrder<K>,
  side: Side,
  inclusive: boolean,
): Node<K, V>[] {
  const order = treeOrder.checkKey(key);
  const passed = [];
  for (let node = root; node !== null; ) {
    const cmp = order.compare(key, node.key) * side;
    const beyond = cmp < 0 || (inclusive && cmp === 0);
    if (beyond) passed.push(node);
    node = beyond === (side === RIGHT) ? node.left : node.right;
  }
  return passed;
}
