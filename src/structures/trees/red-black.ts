// Red-black balancing. Insertion is Okasaki's, and deletion gives the same trees as Elixir's rbtree
// library. No red node has a red child, and every path from a node down has the same number of
// black nodes. The height is therefore logarithmic, and recursion is safe.
import { COUNT_UNIT, counted, countOf } from "./core/counted.js";
import type { KeyOrder } from "./core/key-order.js";
import { branch, type Entry, type Link, Node } from "./core/node.js";
import { build } from "./core/sorted.js";

/** A node's colour is the lowest bit of its `meta`. The other bits hold its subtree's size. */
export const BLACK = 0;
export const RED = 1;

export type Color = "red" | "black";

export function isRed(node: Link<unknown, unknown>): boolean {
  return node !== null && (node.meta & RED) === RED;
}

export function colorOf(node: Node<unknown, unknown>): Color {
  return isRed(node) ? "red" : "black";
}

function painted<K, V>(node: Node<K, V>, color: number): Node<K, V> {
  return branch(node, node.left, node.right, (node.meta & ~RED) | color);
}

export function blackened<K, V>(node: Link<K, V>): Link<K, V> {
  return isRed(node) ? painted(node!, BLACK) : node;
}

/** The number of black nodes on any path from `root` down. */
export function blackHeight(root: Link<unknown, unknown>): number {
  let height = 0;
  for (let node = root; node !== null; node = node.left) if (!isRed(node)) height++;
  return height;
}

/** Builds a tree of the least height. All nodes are black, but for an incomplete last level. */
export function buildRedBlack<K, V>(sorted: readonly Entry<K, V>[]): Link<K, V> {
  const fullLevels = 31 - Math.clz32(sorted.length + 1);
  return build(sorted, {
    meta: (count, depth) => COUNT_UNIT * count + (depth > fullLevels ? RED : BLACK),
  });
}

/**
 * A new node with the colour and size in `meta`. If it would be black above a red `left` that has a
 * red child, the three are rotated into a red node with two black children.
 */
export function balanceLeft<K, V>(
  entry: Entry<K, V>,
  left: Node<K, V>,
  right: Link<K, V>,
  meta: number,
): Node<K, V> {
  if ((meta & RED) === BLACK && isRed(left)) {
    const { left: outer, right: inner } = left;
    if (isRed(outer)) {
      return branch(left, blackened(outer), counted(entry, inner, right), meta | RED);
    }
    if (isRed(inner)) {
      const lower = counted(left, outer, inner!.left);
      return branch(inner!, lower, counted(entry, inner!.right, right), meta | RED);
    }
  }
  return branch(entry, left, right, meta);
}

/** The mirror image of `balanceLeft`. */
export function balanceRight<K, V>(
  entry: Entry<K, V>,
  left: Link<K, V>,
  right: Node<K, V>,
  meta: number,
): Node<K, V> {
  if ((meta & RED) === BLACK && isRed(right)) {
    const { left: inner, right: outer } = right;
    if (isRed(outer)) {
      return branch(right, counted(entry, left, inner), blackened(outer), meta | RED);
    }
    if (isRed(inner)) {
      const upper = counted(right, inner!.right, outer);
      return branch(inner!, counted(entry, left, inner!.left), upper, meta | RED);
    }
  }
  return branch(entry, left, right, meta);
}

/** Adds or replaces an entry. `order` must come from `checkKey(key)`. The new root may be red. */
export function insert<K, V>(
  node: Link<K, V>,
  key: K,
  value: V,
  order: KeyOrder<K>,
  keepsKey: boolean,
): Node<K, V> {
  if (node === null) return new Node(key, value, null, null, COUNT_UNIT + RED);
  const { left, right } = node;
  const cmp = order.compare(key, node.key);
  if (cmp === 0) return new Node(keepsKey ? node.key : key, value, left, right, node.meta);
  const old = cmp < 0 ? left : right;
  const child = insert(old, key, value, order, keepsKey);
  // Adjusting the old size avoids reading the sibling, which is seldom in the CPU cache.
  const meta = node.meta + COUNT_UNIT * (countOf(child) - countOf(old));
  // A black child never needs a rotation. That is the common case, so it skips the call.
  if ((child.meta & RED) === BLACK) {
    return new Node(node.key, node.value, cmp < 0 ? child : left, cmp < 0 ? right : child, meta);
  }
  return cmp < 0 ? balanceLeft(node, child, right, meta) : balanceRight(node, left, child, meta);
}

/** Removes an entry. If it is absent, the result is `root` itself. */
export function remove<K, V>(root: Link<K, V>, key: K, treeOrder: KeyOrder<K>): Link<K, V> {
  return blackened(removeKey(root, key, treeOrder.checkKey(key), { short: false }));
}

/**
 * A second result of the removal functions. `short` says that the subtree just returned has a black
 * height one less than before, which an ancestor must repair.
 */
interface Deficit {
  short: boolean;
}

function removeKey<K, V>(
  node: Link<K, V>,
  key: K,
  order: KeyOrder<K>,
  deficit: Deficit,
): Link<K, V> {
  if (node === null) return null;
  const cmp = order.compare(key, node.key);
  if (cmp < 0) {
    const left = removeKey(node.left, key, order, deficit);
    return left === node.left ? node : fixLeft(node, left, deficit);
  }
  if (cmp > 0) {
    const right = removeKey(node.right, key, order, deficit);
    return right === node.right ? node : fixRight(node, node, right, deficit);
  }
  if (node.right === null) return unlink(node, node.left, deficit);
  let successor = node.right;
  while (successor.left !== null) successor = successor.left;
  return fixRight(node, successor, removeFirst(node.right, deficit), deficit);
}

function removeFirst<K, V>(node: Node<K, V>, deficit: Deficit): Link<K, V> {
  if (node.left === null) return unlink(node, node.right, deficit);
  return fixLeft(node, removeFirst(node.left, deficit), deficit);
}

/** Replaces a node with its only child, which can only be red, or with nothing. */
function unlink<K, V>(node: Node<K, V>, child: Link<K, V>, deficit: Deficit): Link<K, V> {
  deficit.short = child === null && !isRed(node);
  return blackened(child);
}

/**
 * Copies `node` with a left subtree that has lost an entry, and rebalances if that subtree is
 * short. It leaves `deficit.short` set if the result is short in turn.
 */
function fixLeft<K, V>(node: Node<K, V>, left: Link<K, V>, deficit: Deficit): Node<K, V> {
  const meta = node.meta - COUNT_UNIT;
  if (!deficit.short) return branch(node, left, node.right, meta);
  const sibling = node.right!;
  deficit.short = !isRed(node) && !isRed(sibling);
  if (!isRed(sibling)) return balanceRight(node, left, painted(sibling, RED), meta & ~RED);
  const lowered = meta - COUNT_UNIT * (countOf(sibling.right) + 1);
  const fixed = balanceRight(node, left, painted(sibling.left!, RED), lowered);
  return branch(sibling, fixed, sibling.right, meta);
}

/**
 * The mirror image of `fixLeft`. The copy holds `entry`, which is the successor of `node` when
 * `node` itself is being removed.
 */
function fixRight<K, V>(
  node: Node<K, V>,
  entry: Entry<K, V>,
  right: Link<K, V>,
  deficit: Deficit,
): Node<K, V> {
  const meta = node.meta - COUNT_UNIT;
  if (!deficit.short) return branch(entry, node.left, right, meta);
  const sibling = node.left!;
  deficit.short = !isRed(node) && !isRed(sibling);
  if (!isRed(sibling)) return balanceLeft(entry, painted(sibling, RED), right, meta & ~RED);
  const lowered = meta - COUNT_UNIT * (countOf(sibling.left) + 1);
  const fixed = balanceLeft(entry, painted(sibling.right!, RED), right, lowered);
  return branch(sibling, sibling.left, fixed, meta);
}
