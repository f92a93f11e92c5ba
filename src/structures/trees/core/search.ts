import type { KeyOrder } from "./key-order.js";
import type { Link, Node } from "./node.js";

/** A way through a tree: the sign of a comparison that leads that way. */
export type Side = typeof LEFT | typeof RIGHT;
export const LEFT = -1;
export const RIGHT = 1;

/** The node with `key`. Of several, it is the one nearest the root. */
export function find<K, V>(root: Link<K, V>, key: K, treeOrder: KeyOrder<K>): Link<K, V> {
  const order = treeOrder.checkKey(key);
  let node = root;
  if (order.keyKind === "plain") {
    // Loops that see one type each, for as long as the stored keys have the type of `key`.
    if (typeof key === "number") node = searchNumbers(node, key);
    else if (typeof key === "string") node = searchStrings(node, key);
  }
  while (node !== null) {
    const cmp = order.compare(key, node.key);
    if (cmp === 0) break;
    node = cmp < 0 ? node.left : node.right;
  }
  return node;
}

function searchNumbers<K, V>(root: Link<K, V>, key: number): Link<K, V> {
  let node = root;
  while (node !== null) {
    const stored = node.key;
    if (typeof stored !== "number" || key === stored) break;
    node = key < stored ? node.left : node.right;
  }
  return node;
}

/** Comparing text is dear, so this asks one question of each node, and tests for a match last. */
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

/** The first or the last node. */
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

/** The nodes on one side of `key` that a search for it passes, ending with the nearest. */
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
