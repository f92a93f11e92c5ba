// AVL balancing that gives the same trees as Elixir's avl_tree library. A node's `meta` is its
// height. The heights of its subtrees differ by at most one, so recursion stays shallow.
import type { KeyOrder } from "./core/key-order.js";
import { attach, branch, Node } from "./core/node.js";
import { LEFT, outermost, RIGHT, type Side } from "./core/search.js";

type Avl<T> = Node<T, null>;
type Subtree<T> = Avl<T> | null;

/**
 * What an update does at an equal element: go on to the left, to reach the first of the equals; go
 * on to the right, to reach the last; or stop at the one nearest the root.
 */
export type TieBreak = Side | typeof NEAREST_ROOT;
export const NEAREST_ROOT = 0;

export function heightOf(node: Node<unknown, unknown> | null): number {
  return node === null ? 0 : node.meta;
}

function joined<T>(element: T, left: Subtree<T>, right: Subtree<T>): Avl<T> {
  return new Node(element, null, left, right, 1 + Math.max(heightOf(left), heightOf(right)));
}

/** A new node over subtrees whose heights differ by at most two, rotated if they differ by two. */
function balanced<T>(element: T, left: Subtree<T>, right: Subtree<T>): Avl<T> {
  const lean = heightOf(right) - heightOf(left);
  if (lean < -1) {
    const { key, left: outer, right: inner } = left!;
    if (heightOf(inner) <= heightOf(outer))
      return joined(key, outer, joined(element, inner, right));
    return joined(
      inner!.key,
      joined(key, outer, inner!.left),
      joined(element, inner!.right, right),
    );
  }
  if (lean > 1) {
    const { key, left: inner, right: outer } = right!;
    if (heightOf(inner) <= heightOf(outer)) return joined(key, joined(element, left, inner), outer);
    return joined(inner!.key, joined(element, left, inner!.left), joined(key, inner!.right, outer));
  }
  return joined(element, left, right);
}

/**
 * Copies `node` with a new left child if `side` is negative, or else a new right child, and
 * rebalances.
 */
function withChild<T>(node: Avl<T>, side: number, child: Subtree<T>): Avl<T> {
  const left = side < 0 ? child : node.left;
  const right = side < 0 ? node.right : child;
  // A child usually keeps its height. Then there is no need to read its sibling, which is seldom in
  // the CPU cache.
  if (heightOf(child) === heightOf(side < 0 ? node.left : node.right)) {
    return new Node(node.key, null, left, right, node.meta);
  }
  return balanced(node.key, left, right);
}

/** The arguments of one insert or removal. `order` must come from `checkKey(element)`. */
export interface Edit<T> {
  readonly element: T;
  readonly order: KeyOrder<T>;
  readonly tie: TieBreak;
  /** Set by `insert` if it took the place of an equal element. */
  replaced: boolean;
}

/**
 * The height at which `update` goes from looping to recursing. A subtree this tall seldom changes
 * height in an update.
 */
const RECURSION_HEIGHT = 6;

/**
 * Applies `insert` or `remove` to a whole tree. If nothing changes, the result is `before` itself.
 *
 * The upper levels are copied in a loop, because recursion pays for a mispredicted left-or-right
 * branch twice a level, going down and coming back. The loop cannot rebalance, so if the subtree
 * below it changes height, the update is redone recursively from the root.
 */
export function update<T>(before: Subtree<T>, edit: Edit<T>, change: typeof remove<T>): Subtree<T> {
  let root: Subtree<T> = null;
  let parent: Subtree<T> = null;
  let side = 0;
  let node = before;
  for (; node !== null && node.meta > RECURSION_HEIGHT; node = side < 0 ? node.left : node.right) {
    const cmp = edit.order.compare(edit.element, node.key);
    if (cmp === 0) break;
    const copy: Avl<T> = branch(node, node.left, node.right, node.meta);
    root = attach(root, parent, side, copy);
    parent = copy;
    side = cmp;
  }
  const subtree = change(node, edit);
  if (subtree === node) return before;
  const staysBelow = parent === null || heightOf(subtree) === heightOf(node);
  return staysBelow ? attach(root, parent, side, subtree) : change(before, edit);
}

export function insert<T>(node: Subtree<T>, edit: Edit<T>): Avl<T> {
  if (node === null) return new Node(edit.element, null, null, null, 1);
  const side = edit.order.compare(edit.element, node.key) || edit.tie;
  if (side !== 0) return withChild(node, side, insert(side < 0 ? node.left : node.right, edit));
  edit.replaced = true;
  return new Node(edit.element, null, node.left, node.right, node.meta);
}

/** Removes an element. If it is absent, the result is `node` itself. */
export function remove<T>(node: Subtree<T>, edit: Edit<T>): Subtree<T> {
  if (node === null) return null;
  const cmp = edit.order.compare(edit.element, node.key);
  const side = cmp || edit.tie;
  if (side !== 0) {
    const old = side < 0 ? node.left : node.right;
    const child = remove(old, edit);
    if (child !== old) return withChild(node, side, child);
  }
  return cmp === 0 ? withoutRoot(node) : node;
}

/** The successor takes the root's place if the right side is taller, or else the predecessor. */
function withoutRoot<T>({ left, right }: Avl<T>): Subtree<T> {
  if (left === null || right === null) return left ?? right;
  return heightOf(right) > heightOf(left)
    ? balanced(outermost(right, LEFT)!.key, left, withoutEnd(right, LEFT))
    : balanced(outermost(left, RIGHT)!.key, withoutEnd(left, RIGHT), right);
}

function withoutEnd<T>(node: Avl<T>, side: Side): Subtree<T> {
  const child = side === LEFT ? node.left : node.right;
  return child === null ? withoutRoot(node) : withChild(node, side, withoutEnd(child, side));
}
