// Tree traversals. None recurses, because a splay tree, a heap or a tree read from a term can be
// one long chain, which would overflow the call stack.
import type { KeyOrder } from "./key-order.js";
import { type Link, Node } from "./node.js";
import { nodesBeyond, RIGHT, type Side } from "./search.js";

/** An in-order traversal, ascending toward `RIGHT` or descending toward `LEFT`. */
export class Cursor<K, V> {
  /** A stack with the next node on top. After each node comes its subtree on the `#toward` side. */
  readonly #waiting: Node<K, V>[];
  readonly #toward: Side;

  private constructor(waiting: Node<K, V>[], toward: Side) {
    this.#waiting = waiting;
    this.#toward = toward;
  }

  static over<K, V>(root: Link<K, V>, toward: Side): Cursor<K, V> {
    const cursor = new Cursor<K, V>([], toward);
    cursor.#enter(root);
    return cursor;
  }

  /** A cursor that starts at the first key past `key`, or at an equal one if `inclusive`. */
  static from<K, V>(
    root: Link<K, V>,
    key: K,
    order: KeyOrder<K>,
    toward: Side,
    inclusive: boolean,
  ): Cursor<K, V> {
    return new Cursor(nodesBeyond(root, key, order, toward, inclusive), toward);
  }

  next(): Link<K, V> {
    const node = this.#waiting.pop();
    if (node === undefined) return null;
    this.#enter(this.#toward === RIGHT ? node.right : node.left);
    return node;
  }

  /** Lazily yields `read(node)` for each remaining node. */
  *items<Item>(read: (node: Node<K, V>) => Item): IterableIterator<Item> {
    for (let node = this.next(); node !== null; node = this.next()) yield read(node);
  }

  /** The next nodes, up to the first that fails `test`. That one is consumed too. */
  takeWhile(test: (node: Node<K, V>) => boolean): Node<K, V>[] {
    const nodes = [];
    for (let node = this.next(); node !== null && test(node); node = this.next()) nodes.push(node);
    return nodes;
  }

  #enter(root: Link<K, V>): void {
    for (let node = root; node !== null; node = this.#toward === RIGHT ? node.left : node.right) {
      this.#waiting.push(node);
    }
  }
}

/** Every node, in key order. */
export function nodesOf<K, V>(root: Link<K, V>): Node<K, V>[] {
  const cursor = Cursor.over(root, RIGHT);
  const nodes = [];
  for (let node = cursor.next(); node !== null; node = cursor.next()) nodes.push(node);
  return nodes;
}

/** When a walk visits a node: before, between or after its subtrees. */
export type Traversal = "preOrder" | "inOrder" | "postOrder";

/** Visits every node three times, once at each stage. The root's depth is 1. */
export function walk<K, V>(
  root: Link<K, V>,
  visit: (node: Node<K, V>, stage: Traversal, depth: number) => void,
): void {
  const path: Node<K, V>[] = [];
  const leftDone: boolean[] = [];
  let next = root;
  while (next !== null || path.length > 0) {
    const top = path.length - 1;
    if (next !== null) {
      leftDone[top + 1] = false;
      visit(next, "preOrder", path.push(next));
      next = next.left;
    } else if (leftDone[top]) {
      visit(path.pop()!, "postOrder", top + 1);
    } else {
      leftDone[top] = true;
      visit(path[top]!, "inOrder", top + 1);
      next = path[top]!.right;
    }
  }
}

/** Makes a result for each node out of its subtrees' results, and returns the root's. */
export function foldUp<K, V, Result>(
  root: Link<K, V>,
  empty: Result,
  combine: (node: Node<K, V>, left: Result, right: Result, depth: number) => Result,
): Result {
  const results: Result[] = [];
  walk(root, (node, stage, depth) => {
    if (stage !== "postOrder") return;
    const right = node.right === null ? empty : (results.pop() as Result);
    const left = node.left === null ? empty : (results.pop() as Result);
    results.push(combine(node, left, right, depth));
  });
  return root === null ? empty : (results[0] as Result);
}

/** A copy of the tree with new values. `change` is called in key order. */
export function mapNodes<K, V, W>(root: Link<K, V>, change: (node: Node<K, V>) => W): Link<K, W> {
  // Each node is made once its left subtree is, and waits here for its right one.
  const made: Node<K, W>[] = [];
  walk(root, (node, stage) => {
    if (stage === "inOrder") {
      const left = node.left === null ? null : made.pop()!;
      made.push(new Node(node.key, change(node), left, null, node.meta));
    } else if (stage === "postOrder" && node.right !== null) {
      const right = made.pop()!;
      made.at(-1)!.right = right;
    }
  });
  return made[0] ?? null;
}

/** The number of nodes, and the number on the longest path. */
export function measure(root: Link<unknown, unknown>): { size: number; height: number } {
  if (root === null) return { size: 0, height: 0 };
  const queue = [root];
  let height = 0;
  for (let i = 0, levelEnd = 0; i < queue.length; i++) {
    if (i === levelEnd) {
      height++;
      levelEnd = queue.length;
    }
    const { left, right } = queue[i]!;
    if (left !== null) queue.push(left);
    if (right !== null) queue.push(right);
  }
  return { size: queue.length, height };
}
