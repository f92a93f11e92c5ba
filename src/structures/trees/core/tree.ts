import { SelfPrinting } from "../../../terms/term-object.js";
import { draw } from "./draw.js";
import type { Link } from "./node.js";
import { measure } from "./walk.js";

/**
 * The base class of all trees. They are immutable: an update returns a new tree and leaves the old
 * tree unchanged.
 */
export abstract class Tree<K, V, Item> extends SelfPrinting implements Iterable<Item> {
  /** @internal An enumerable property, so that test frameworks can tell two trees apart. */
  declare readonly root: Link<K, V>;
  /** The number of elements or entries. */
  declare readonly size: number;

  /** @internal */
  constructor(root: Link<K, V>, size: number) {
    super();
    this.root = root;
    this.size = size;
  }

  /** Iterates over the elements or entries. */
  abstract [Symbol.iterator](): IterableIterator<Item>;

  /** The tree as Elixir's `inspect` shows it. */
  abstract override toString(): string;

  /** Whether the tree is empty. */
  isEmpty(): boolean {
    return this.size === 0;
  }

  /** The number of nodes on the longest path from the root, or 0 for an empty tree. */
  height(): number {
    return measure(this.root).height;
  }

  /** The elements or entries in an array, in the order of iteration. */
  toList(): Item[] {
    return [...this];
  }

  /** What `JSON.stringify` writes: the elements or entries, in the order of iteration. */
  toJSON(): Item[] {
    return [...this];
  }

  /**
   * A drawing of the tree's keys and branches, as text, for debugging. Throws `ArgumentError`
   * (`too_large`) if the drawing would have more than 2^24 characters.
   *
   * @example
   * GbSet.from([1, 2, 3]).view(); // => " 2 \n┌┴┐\n1 3"
   */
  view(): string {
    return draw(this.root);
  }
}
