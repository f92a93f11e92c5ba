// Red-black balancing. Insertion is Okasaki's, and deletion gives the same trees as Elixir's rbtree
// library. No red node has a red child, and every path from a node down has the same number of
// black nodes. The height is therefore logarithmic, and recursion is safe.
import { COUNT_UNIT, counted, countOf } from "./core/counted.js";
import type { KeyOrder } from "./core/key-order.js";
import { attach, branch, type Entry, type Link, Node } from "./core/node.js";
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

/** An update goes from looping to recursing at a subtree with a `meta` below this. */
const RECURSION_META = COUNT_UNIT * 48;

/** The top of a path, copied. */
interface Top<K, V> {
  /** The copy of the root, the last copy, and on which side of that the path goes on. */
  readonly root: Link<K, V>;
  readonly parent: Link<K, V>;
  readonly side: number;
  /** The subtree in which it goes on. */
  readonly rest: Link<K, V>;
}

/**
 * Copies the upper levels of the path to `key`, adding `growth` to each size. As in `avl.ts`, a loop
 * is faster than recursion but cannot rebalance, which these levels seldom need.
 */
function copyTop<K, V>(before: Link<K, V>, key: K, order: KeyOrder<K>, growth: number): Top<K, V> {
  let root: Link<K, V> = null;
  let parent: Link<K, V> = null;
  let side = 0;
  let rest = before;
  while (rest !== null && rest.meta >= RECURSION_META) {
    const cmp = order.compare(key, rest.key);
    if (cmp === 0) break;
    const { left, right } = rest;
    const copy: Node<K, V> = new Node(rest.key, rest.value, left, right, rest.meta + growth);
    root = attach(root, parent, side, copy);
    parent = copy;
    side = cmp;
    rest = cmp < 0 ? left : right;
  }
  return { root, parent, side, rest };
}

/** Adds or replaces an entry. `order` must come from `checkKey(key)`. The new root may be red. */
export function insert<K, V>(
  before: Link<K, V>,
  key: K,
  value: V,
  order: KeyOrder<K>,
  keepsKey: boolean,
): Node<K, V> {
  const { root, parent, side, rest } = copyTop(before, key, order, COUNT_UNIT);
  const subtree = insertBelow(rest, key, value, order, keepsKey);
  if (parent === null) return subtree;
  if (isRedOverRed(subtree, rest) || (isRed(subtree) && isRed(parent))) {
    return insertBelow(before, key, value, order, keepsKey);
  }
  attach(root, parent, side, subtree);
  if (countOf(subtree) === countOf(rest)) restoreSizes(root!, before!, subtree);
  return root!;
}

/** Takes back the growth of the copies above `subtree`, as the key was there already. */
function restoreSizes<K, V>(root: Node<K, V>, before: Node<K, V>, subtree: Node<K, V>): void {
  for (let copy = root, old = before; copy !== subtree; ) {
    copy.meta = old.meta;
    const wentLeft = copy.left !== old.left;
    copy = (wentLeft ? copy.left : copy.right)!;
    old = (wentLeft ? old.left : old.right)!;
  }
}

/**
 * Whether an insert made of `old` a red node with a red child. Only the child on the path can be
 * red, so the other is not read.
 */
function isRedOverRed<K, V>(copy: Node<K, V>, old: Link<K, V>): boolean {
  return isRed(old) && isRed(copy.left !== old!.left ? copy.left : copy.right);
}

function insertBelow<K, V>(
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
  const child = insertBelow(old, key, value, order, keepsKey);
  // Adjusting the old size avoids reading the sibling, which is seldom in the CPU cache.
  const meta = node.meta + COUNT_UNIT * (countOf(child) - countOf(old));
  if (!isRedOverRed(child, old)) {
    return new Node(node.key, node.value, cmp < 0 ? child : left, cmp < 0 ? right : child, meta);
  }
  return cmp < 0 ? balanceLeft(node, child, right, meta) : balanceRight(node, left, child, meta);
}

/** Removes an entry. If it is absent, the result is `before` itself. */
export function remove<K, V>(before: Link<K, V>, key: K, treeOrder: KeyOrder<K>): Link<K, V> {
  const order = treeOrder.checkKey(key);
  const { root, parent, side, rest } = copyTop(before, key, order, -COUNT_UNIT);
  const deficit = { short: false };
  const subtree = removeKey(rest, key, order, deficit);
  if (subtree === rest) return blackened(before);
  if (parent === null || !deficit.short) return blackened(attach(root, parent, side, subtree));
  deficit.short = false;
  return blackened(removeKey(before, key, order, deficit));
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
