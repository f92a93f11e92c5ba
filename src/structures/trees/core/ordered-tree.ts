import { ArgumentError } from "../../../base/errors.js";
import { oneOf } from "../../../terms/arguments.js";
import { show } from "../../../terms/print/flat.js";
import type { Like } from "./inference.js";
import type { KeyOrder } from "./key-order.js";
import type { Link, Node } from "./node.js";
import { find, LEFT, nearest, outermost, RIGHT, type Side } from "./search.js";
import { Tree } from "./tree.js";
import { Cursor } from "./walk.js";

export type Direction = "ordered" | "reversed";

/** A search tree. Its items are its elements, or its `[key, value]` pairs. */
export abstract class OrderedTree<K, V, Item> extends Tree<K, V, Item> {
  /** @internal */
  declare readonly order: KeyOrder<K>;

  /** @internal */
  constructor(root: Link<K, V>, size: number, order: KeyOrder<K>) {
    super(root, size);
    this.order = order;
  }

  /** @internal The item that a node holds. This is passed unbound, so it must not use `this`. */
  abstract itemAt(node: Node<K, V>): Item;

  /** Whether the tree has a key or an element that equals `key` in the tree's order. */
  has(key: Like<K>): boolean {
    return find(this.root, key as K, this.order) !== null;
  }

  /** Iterates over the elements or entries, in the tree's order. */
  [Symbol.iterator](): IterableIterator<Item> {
    return this.iterator();
  }

  /** Iterates lazily in the tree's order or, if `"reversed"`, from the last to the first. */
  iterator(direction: Direction = "ordered"): IterableIterator<Item> {
    return Cursor.over(this.root, sideOf(direction)).items(this.itemAt);
  }

  /**
   * Iterates lazily, starting at `key`. If `key` is absent, it starts at the next key in that
   * direction.
   *
   * @example
   * [...GbSet.from([1, 3, 5]).iteratorFrom(4, "reversed")]; // => [3, 1]
   */
  iteratorFrom(key: Like<K>, direction: Direction = "ordered"): IterableIterator<Item> {
    return Cursor.from(this.root, key as K, this.order, sideOf(direction), true).items(this.itemAt);
  }

  /**
   * @internal A tree of this class and order over `root`. If the root is unchanged, this returns
   * the same tree and ignores `size`.
   */
  withRoot(root: Link<K, V>, size: number): this {
    if (root === this.root) return this;
    const Class = this.constructor as new (...parts: [Link<K, V>, number, KeyOrder<K>]) => this;
    return new Class(root, size, this.order);
  }

  /** @internal */
  itemOrNone(node: Link<K, V>): Item | undefined {
    return node === null ? undefined : this.itemAt(node);
  }

  /** @internal */
  outermostItem(side: Side): Item | undefined {
    return this.itemOrNone(outermost(this.root, side));
  }

  /** @internal */
  neighbourItem(key: Like<K>, side: Side): Item | undefined {
    return this.itemOrNone(nearest(this.root, key as K, this.order, side));
  }

  /** @internal Returns `other` if it has this tree's class and order, and otherwise throws. */
  checkedPeer<Other>(other: Other): Other {
    if (!(other instanceof OrderedTree) || other.constructor !== this.constructor) {
      throw new ArgumentError(`expected another tree of the same class, got ${show(other)}`);
    }
    if (other.order.comparator === this.order.comparator) return other;
    throw new ArgumentError("both trees must have the same comparator function", "bad_comparator");
  }
}

function sideOf(direction: Direction): Side {
  return oneOf("the direction", direction, ["ordered", "reversed"]) === "ordered" ? RIGHT : LEFT;
}
