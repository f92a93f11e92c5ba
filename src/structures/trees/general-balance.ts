// Andersson's general balanced trees, as in Erlang's gb_trees and gb_sets and Elixir's
// balanced_tree. Nodes carry no balance data: an insert that lands too deep rebuilds one subtree,
// and a delete never rebalances. A tree read from a term may be of any depth, so paths are copied
// from the top down, without recursion.
import type { Term } from "../../terms/term.js";
import type { Tuple } from "../../terms/tuple.js";
import type { KeyOrder } from "./core/key-order.js";
import { attach, branch, type Link, Node, type Sized } from "./core/node.js";
import { build } from "./core/sorted.js";
import { elementsOf, type NodeFormat, tupleOf } from "./core/term-format.js";
import { foldUp, measure, nodesOf } from "./core/walk.js";

export interface BalanceRule {
  /** A subtree of `size` nodes is too deep if 2 to the power of its depth in edges exceeds this. */
  limit(size: number): number;
  /** Whether putting an equal key keeps the stored key, and replaces only its value. */
  readonly keepsKey: boolean;
}

export const OTP_RULE: BalanceRule = { limit: (size) => size * size, keepsKey: false };

/** Adds or replaces an entry. */
export function put<K, V>(
  tree: Sized<K, V>,
  key: K,
  value: V,
  treeOrder: KeyOrder<K>,
  rule: BalanceRule,
): Sized<K, V> {
  const order = treeOrder.checkKey(key);
  let root: Link<K, V> = null;
  let parent: Link<K, V> = null;
  let side = 0;
  let twoToDepth = 1;
  for (let node = tree.root; node !== null; twoToDepth *= 2) {
    const cmp = order.compare(key, node.key);
    if (cmp === 0) {
      const changed = new Node(rule.keepsKey ? node.key : key, value, node.left, node.right, 0);
      return { root: attach(root, parent, side, changed), size: tree.size };
    }
    const copy = branch(node, node.left, node.right, 0);
    root = attach(root, parent, side, copy);
    parent = copy;
    side = cmp;
    node = side < 0 ? node.left : node.right;
  }
  root = attach(root, parent, side, new Node(key, value, null, null, 0));
  const size = tree.size + 1;
  return { root: twoToDepth > rule.limit(size) ? rebalance(root!, tree.root, rule) : root, size };
}

/**
 * Rebuilds the lowest subtree that a new leaf made too deep. `before` is the tree without that
 * leaf.
 */
function rebalance<K, V>(root: Node<K, V>, before: Link<K, V>, rule: BalanceRule): Link<K, V> {
  // The insert copied only the path to the leaf, so following the nodes that differ finds it.
  const path = [root];
  for (let old = before, node = root; old !== null; path.push(node)) {
    const wentLeft = node.left !== old.left;
    node = (wentLeft ? node.left : node.right)!;
    old = wentLeft ? old.left : old.right;
  }
  let at = path.length - 1;
  let size = 1;
  let edges = 0;
  while (at > 0 && 2 ** edges <= rule.limit(size)) {
    const { left, right } = path[--at]!;
    const sibling = measure(left === path[at + 1] ? right : left);
    size += sibling.size + 1;
    edges = Math.max(edges + 1, sibling.height);
  }
  const parent = at === 0 ? null : path[at - 1]!;
  return attach(root, parent, parent?.left === path[at] ? -1 : 1, build(nodesOf(path[at]!)));
}

/** Removes an entry. If it is absent, the result is `before` itself. */
export function remove<K, V>(before: Link<K, V>, key: K, treeOrder: KeyOrder<K>): Link<K, V> {
  const order = treeOrder.checkKey(key);
  let root: Link<K, V> = null;
  let parent: Link<K, V> = null;
  let side = 0;
  for (let node = before; node !== null; node = side < 0 ? node.left : node.right) {
    const cmp = order.compare(key, node.key);
    if (cmp === 0) return attach(root, parent, side, withoutRoot(node));
    const copy = branch(node, node.left, node.right, 0);
    root = attach(root, parent, side, copy);
    parent = copy;
    side = cmp;
  }
  return before;
}

/** An only child takes the root's place, or else its successor does. */
function withoutRoot<K, V>({ left, right }: Node<K, V>): Link<K, V> {
  if (left === null || right === null) return left ?? right;
  let rest: Link<K, V> = null;
  let parent: Link<K, V> = null;
  let successor = right;
  for (; successor.left !== null; successor = successor.left) {
    const copy = branch(successor, null, successor.right, 0);
    rest = attach(rest, parent, -1, copy);
    parent = copy;
  }
  return branch(successor, left, attach(rest, parent, -1, successor.right), 0);
}

/** The node format of gb_trees, which balanced_tree shares. */
export const PAIR_FORMAT: NodeFormat = {
  pattern: "{key, value, smaller, bigger} or nil",
  read(term) {
    const parts = elementsOf(term, 4);
    return parts && { key: parts[0], value: parts[1], left: parts[2], right: parts[3] };
  },
};

/** `{size, root}`, with nodes in `PAIR_FORMAT`. */
export function writePairs<K, V>({ root, size }: Sized<K, V>): Tuple {
  const nodes = foldUp<K, V, Term>(root, null, (node, left, right) =>
    tupleOf(node.key, node.value, left, right),
  );
  return tupleOf(size, nodes);
}
