import { printFlat } from "../../terms/print/flat.js";
import type { Term } from "../../terms/term.js";
import { checkedValue, entriesOf, keyExists, type Pair } from "./core/arguments.js";
import { COUNT_UNIT, counted, nodeAt } from "./core/counted.js";
import type { AnyPair, KeyOf, Like, Pairs, ValueOf } from "./core/inference.js";
import { type KeyOrder, orderOf, type TreeOptions } from "./core/key-order.js";
import { KeyValueTree } from "./core/key-value-tree.js";
import { branch, type Link, Node } from "./core/node.js";
import { LEFT, RIGHT } from "./core/search.js";
import { build, keepLast, sortedEntries } from "./core/sorted.js";

/**
 * A sorted map that moves a key to the root when you use it, so that using the key again is quick.
 * It has the API of the splay tree in Elixir's arcterex_data library.
 *
 * `access`, `put` and `insert` move their key to the root of the tree that they return, and
 * `delete` does so before removing the key. Other reads, such as `get`, move nothing, and take time
 * in proportion to the key's depth. After ascending puts, that depth can be the tree's size.
 *
 * There is no `fromTerm` or `toTerm`: the tree was ported from upstream's documentation, which does
 * not say how a tree is stored. `insert` returns the tree, not `{:ok, tree}`. A missing neighbour
 * or position is `undefined`, not `nil` or `:error`.
 *
 * @example
 * const [value, tree] = SplayTree.from([[1, "a"], [2, "b"], [3, "c"]]).access(3);
 * value; // => "c"
 * tree.height(); // => 3
 */
export class SplayTree<K = Term, V = Term> extends KeyValueTree<K, V> {
  /** @internal A bundler renames a class that refers to itself, and messages show this name. */
  static override get name(): string {
    return "SplayTree";
  }

  /** A balanced tree of pairs, in linear time if they are sorted. The last of equal keys wins. */
  static from<K = Term, V = Term>(
    entries?: Iterable<Pair<K, V>>,
    options?: TreeOptions<K>,
  ): SplayTree<K, V>;
  static from<P extends AnyPair, K = KeyOf<P>, V = ValueOf<P>>(
    entries: Pairs<P, K, V>,
    options?: TreeOptions<K>,
  ): SplayTree<K, V>;
  static from<K, V>(entries: Iterable<Pair<K, V>> = [], options?: TreeOptions<K>): SplayTree<K, V> {
    const order = orderOf(options);
    const sorted = sortedEntries(entriesOf(entries), order, keepLast);
    const root = build(sorted, { meta: (count) => COUNT_UNIT * count });
    return new SplayTree(root, sorted.length, order);
  }

  /** @internal */
  store(key: K, value: V): this {
    const { path, found, side } = descend(this.root, key as K, this.order);
    const node = new Node(key, checkedValue(value), found?.left ?? null, found?.right ?? null, 0);
    return this.withRoot(splay(path, node, side), found === null ? this.size + 1 : this.size);
  }

  /** @internal */
  discard(key: Like<K>): this {
    const { path, found, side } = descend(this.root, key as K, this.order);
    if (found === null) return this;
    const { left, right } = splay(path, found, side);
    if (left === null) return this.withRoot(right, this.size - 1);
    const spine: Node<K, V>[] = [];
    for (let node: Link<K, V> = left; node !== null; node = node.right) spine.push(node);
    const predecessor = splayLast(spine);
    return this.withRoot(counted(predecessor, predecessor.left, right), this.size - 1);
  }

  /** Adds an entry. If an equal key is present, both the key and the value are replaced. */
  put(key: K, value: V): this;
  put<L extends Like<K>, W extends Like<V>>(key: L, value: W): SplayTree<K | L, V | W>;
  put(key: K, value: V): this {
    return this.store(key, value);
  }

  /** Adds an entry. Throws `ArgumentError` (`key_exists`) if the key is present. */
  insert(key: K, value: V): this;
  insert<L extends Like<K>, W extends Like<V>>(key: L, value: W): SplayTree<K | L, V | W>;
  insert(key: K, value: V): this {
    const tree = this.store(key, value);
    if (tree.size === this.size) throw keyExists(key);
    return tree;
  }

  /** Adds or replaces each entry in turn. */
  override putMany(entries: Iterable<Pair<K, V>>): this;
  override putMany<P extends Pair<Like<K>, Like<V>>>(
    entries: Iterable<P>,
  ): SplayTree<K | KeyOf<P>, V | ValueOf<P>>;
  override putMany(entries: Iterable<Pair<K, V>>): unknown {
    return super.putMany(entries);
  }

  /** Removes an entry, if it is there. */
  delete(key: Like<K>): this {
    return this.discard(key);
  }

  /**
   * The value under `key`, and the tree with that key at its root. An absent key gives `null`, and
   * the last node that the search passed becomes the root.
   */
  access(key: Like<K>): [V | null, this] {
    const { root, order } = this;
    // A stored key has been checked, so a hot one costs one comparison of identity.
    if (root !== null && root.key === key && order.keyKind !== "any") return [root.value, this];
    return this.accessBelow(key);
  }

  /** @internal A separate method, so that V8 inlines `access` and need not allocate its pair. */
  accessBelow(key: Like<K>): [V | null, this] {
    const { root, order } = this;
    const { path, found, side } = descend(root, key as K, order);
    if (found !== null && found === root) return [found.value, this];
    if (found !== null) return [found.value, this.withRoot(splay(path, found, side), this.size)];
    return [null, root === null ? this : this.withRoot(splayLast(path), this.size)];
  }

  /** The entry at a zero-based position, or `undefined`. Negative positions count from the end. */
  at(position: number): [K, V] | undefined {
    return this.itemOrNone(nodeAt(this.root, position));
  }

  /** The entry with the first key, or `undefined` if the tree is empty. */
  minEntry(): [K, V] | undefined {
    return this.outermostItem(LEFT);
  }

  /** The entry with the last key, or `undefined` if the tree is empty. */
  maxEntry(): [K, V] | undefined {
    return this.outermostItem(RIGHT);
  }

  /** The first key, or `undefined` if the tree is empty. */
  minKey(): K | undefined {
    return this.minEntry()?.[0];
  }

  /** The last key, or `undefined` if the tree is empty. */
  maxKey(): K | undefined {
    return this.maxEntry()?.[0];
  }

  /** The nearest key strictly below `key`, or `undefined`. */
  predecessor(key: Like<K>): K | undefined {
    return this.neighbourItem(key, LEFT)?.[0];
  }

  /** The nearest key strictly above `key`, or `undefined`. */
  successor(key: Like<K>): K | undefined {
    return this.neighbourItem(key, RIGHT)?.[0];
  }

  /** An empty tree with the same comparator. */
  clear(): this {
    return this.withRoot(null, 0);
  }

  /** The entries as text, in the form `#SplayTree<[…]>`. */
  toString(): string {
    return `#SplayTree<${printFlat(this.tuples())}>`;
  }
}

interface Descent<K, V> {
  /** The ancestors of the key's node, or of where it would go, from the root down. */
  readonly path: Node<K, V>[];
  readonly found: Link<K, V>;
  /**
   * Negative if the key belongs to the left of the last node of `path`, positive if to the right.
   */
  readonly side: number;
}

function descend<K, V>(root: Link<K, V>, key: K, treeOrder: KeyOrder<K>): Descent<K, V> {
  const order = treeOrder.checkKey(key);
  const path = [];
  let side = 0;
  let node = root;
  while (node !== null) {
    const cmp = order.compare(key, node.key);
    if (cmp === 0) break;
    path.push(node);
    side = cmp;
    node = side < 0 ? node.left : node.right;
  }
  return { path, found: node, side };
}

/**
 * Sleator and Tarjan's splay: makes `node`, the child on `side` of the last node of `path`, the
 * root. Each ancestor moves into the new root's left or right subtree. Two steps in the same
 * direction (zig-zig) rotate the grandparent first, which roughly halves the depth of the path.
 */
function splay<K, V>(path: readonly Node<K, V>[], node: Node<K, V>, side: number): Node<K, V> {
  let { left, right } = node;
  let below: Link<K, V> = null;
  for (let at = path.length - 1; at >= 0; at -= 2) {
    const parent = path[at]!;
    const wentLeft: boolean = below === null ? side < 0 : parent.left === below;
    // A node's size less its child's on the path is that of itself and its other child, which is
    // seldom in the CPU's cache.
    const parentShare = parent.meta - metaOf(wentLeft ? parent.left : parent.right);
    const grandparent = at > 0 ? path[at - 1]! : null;
    const grandShare = grandparent === null ? 0 : grandparent.meta - parent.meta;
    if (grandparent === null || wentLeft !== (grandparent.left === parent)) {
      if (wentLeft) right = branch(parent, right, parent.right, parentShare + metaOf(right));
      else left = branch(parent, parent.left, left, parentShare + metaOf(left));
      if (grandparent === null) break;
      if (wentLeft) left = branch(grandparent, grandparent.left, left, grandShare + metaOf(left));
      else right = branch(grandparent, right, grandparent.right, grandShare + metaOf(right));
    } else {
      const both = grandShare + parentShare;
      const lowered = both - COUNT_UNIT;
      if (wentLeft) {
        const lower = branch(grandparent, parent.right, grandparent.right, lowered);
        right = branch(parent, right, lower, both + metaOf(right));
      } else {
        const lower = branch(grandparent, grandparent.left, parent.left, lowered);
        left = branch(parent, lower, left, both + metaOf(left));
      }
    }
    below = grandparent;
  }
  return counted(node, left, right);
}

function metaOf(node: Link<unknown, unknown>): number {
  return node === null ? 0 : node.meta;
}

/** Splays the node at the end of `path`. */
function splayLast<K, V>(path: Node<K, V>[]): Node<K, V> {
  const last = path.pop()!;
  return splay(path, last, path.at(-1)?.left === last ? LEFT : RIGHT);
}
