import { assertFunction, oneOf } from "../../terms/arguments.js";
import { checkedValue } from "./core/arguments.js";
import { countOf } from "./core/counted.js";
import type { Like } from "./core/inference.js";
import { KeyValueTree } from "./core/key-value-tree.js";
import type { Link } from "./core/node.js";
import { type Traversal, walk } from "./core/walk.js";
import { blackened, type Color, colorOf, insert, remove } from "./red-black.js";

/** A node, as `reduceNodes` passes it to its callback. */
export type ColoredNode<K, V> = {
  /** The key of the node's entry. */
  readonly key: K;
  /** The value of the node's entry. */
  readonly value: V;
  /** The colour by which the tree keeps its balance. */
  readonly color: Color;
  /** The node's level, where the root's is 1. */
  readonly depth: number;
};

/** The rest of the arguments of `insert`. A value that can be `null` need not be given. */
export type OptionalIfNull<V> = null extends V ? [value?: V] : [value: V];

/** The base class of the two red-black trees, `RedBlackTree` and `RbTree`. */
export abstract class ColoredTree<K, V> extends KeyValueTree<K, V> {
  /** @internal Whether inserting an equal key keeps the stored key, and replaces only its value. */
  abstract keepsKey(): boolean;

  /** @internal */
  store(key: K, value: V): this {
    const order = this.order.checkKey(key);
    return this.withNodes(insert(this.root, key, checkedValue(value), order, this.keepsKey()));
  }

  /** @internal */
  discard(key: Like<K>): this {
    return this.withRoot(remove(this.root, key as K, this.order), this.size - 1);
  }

  /** @internal */
  withNodes(root: Link<K, V>): this {
    return this.withRoot(blackened(root), countOf(root));
  }

  /** Adds an entry, or replaces the value of a present one. The value is `null` unless given. */
  insert(key: K, ...value: OptionalIfNull<V>): this;
  insert(key: K, value?: V): this {
    // biome-ignore lint/complexity/noArguments: an omitted value is `null`; `undefined` is refused.
    return this.store(key, (arguments.length < 2 ? null : value) as V);
  }

  /** Removes an entry, if it is there. */
  delete(key: Like<K>): this {
    return this.discard(key);
  }

  /**
   * Folds over the nodes. `traversal` is `"inOrder"` (by key, the default), `"preOrder"` (parents
   * first) or `"postOrder"` (children first).
   *
   * @example
   * const tree = RedBlackTree.fromKeys([1, 2, 3]);
   * tree.reduceNodes("", (text, node) => text + node.key, "preOrder"); // => "213"
   */
  reduceNodes<Acc>(
    initial: Acc,
    step: (acc: Acc, node: ColoredNode<K, V>) => Acc,
    traversal: Traversal = "inOrder",
  ): Acc {
    assertFunction(step);
    oneOf("the traversal", traversal, ["inOrder", "preOrder", "postOrder"]);
    let acc = initial;
    walk(this.root, (node, stage, depth) => {
      if (stage !== traversal) return;
      acc = step(acc, { key: node.key, value: node.value, color: colorOf(node), depth });
    });
    return acc;
  }
}
