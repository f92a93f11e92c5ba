import { ArgumentError } from "../../base/errors.js";
import { assertFunction, itemsOf } from "../../terms/arguments.js";
import { atom } from "../../terms/atom.js";
import { TermMap } from "../../terms/map/term-map.js";
import { printFlat, show } from "../../terms/print/flat.js";
import type { Term } from "../../terms/term.js";
import type { Tuple } from "../../terms/tuple.js";
import { ColoredTree, type OptionalIfNull } from "./colored-tree.js";
import { checkedValue, keyNotFound, type Pair } from "./core/arguments.js";
import { COUNT_UNIT, countOf, fromStart, nodeAt, positionOf } from "./core/counted.js";
import type { AnyPair, KeyOf, Like, Pairs, ValueOf } from "./core/inference.js";
import { type KeyOrder, orderOf, TERM_ORDER, type TreeOptions } from "./core/key-order.js";
import { type Link, type Node, pairAt } from "./core/node.js";
import { LEFT, outermost, RIGHT, type Side } from "./core/search.js";
import { firstOutOfOrder } from "./core/sorted.js";
import {
  assertTermOrder,
  badTree,
  checkSize,
  elementsOf,
  isExactly,
  type NodeFormat,
  type RawNode,
  readNodes,
  throwMismatch,
  tupleOf,
} from "./core/term-format.js";
import { Cursor, foldUp, nodesOf } from "./core/walk.js";
import { BLACK, blackHeight, colorOf, isRed, RED } from "./red-black.js";
import { combine, join, type SetOperation, split } from "./red-black-join.js";

const NODE_FORMAT: NodeFormat<RawNode & { readonly red: boolean; readonly h: Term }> = {
  pattern: "{:red | :black, h, key, value, left, right} or nil",
  read(term) {
    const parts = elementsOf(term, 6);
    if (parts === undefined) return undefined;
    const [color, h, key, value, left, right] = parts;
    const red = color === atom("red");
    return red || color === atom("black") ? { red, h, key, value, left, right } : undefined;
  },
  meta({ red, h }, left, right, fail) {
    const below = blackHeight(left);
    if (red && (isRed(left) || isRed(right))) fail("a red node has a red child");
    if (below !== blackHeight(right)) fail("the subtrees have different black heights");
    if (!isExactly(h, below + 1)) fail(`h is ${show(h)}, but should be ${below + 1}`);
    return COUNT_UNIT * (countOf(left) + countOf(right) + 1) + (red ? RED : BLACK);
  },
};

/**
 * A sorted map on a red-black tree that also finds entries by position in logarithmic time. It
 * suits leaderboards and pagination. It is a port of Elixir's rbtree library, and balances its
 * nodes the same way. Keys are in term order, so `1` and `1.0` are one key.
 *
 * Upstream's `from_orddict` is `from`, and `new` and `from_list` are `fromKeys`; to extend a tree,
 * use `putMany`. Upstream's `set` is `insert`, `fetch` is `get`, `null?` is `isEmpty`, and
 * `to_string` is `dump`. The port differs from upstream in these ways:
 *
 * - Entries are always pairs. Upstream lists an entry whose value is `nil` as its bare key.
 * - `size` is always the number of entries. Upstream's count goes wrong after overwrites and some
 *   deletes.
 * - `nth`, `index` and `range` are right on any tree. Upstream's are wrong unless the left subtrees
 *   are full.
 * - These fail upstream on some or most trees, and work on every tree here: `delete`, `deleteMin`,
 *   `deleteMax`, `get`, `pop`, `height`, `reduceNodes`, `toMap`, `union`, `intersection`,
 *   `difference`, `merge`, `join`, `split` and `Access`.
 *
 * @example
 * const tree = RbTree.from([["b", 2], ["a", 1], ["c", 3]]);
 * tree.nth(-1); // => ["c", 3]
 * tree.index("b"); // => 1
 * tree.filterRange("a", "c", false, false); // => [["b", 2]]
 */
export class RbTree<K = Term, V = Term> extends ColoredTree<K, V> {
  /** @internal A bundler renames a class that refers to itself, and messages show this name. */
  static override get name(): string {
    return "RbTree";
  }

  /** A tree of `[key, value]` pairs, inserted in turn. The last of equal keys wins. */
  static from<K = Term, V = Term>(
    entries?: Iterable<Pair<K, V>>,
    options?: TreeOptions<K>,
  ): RbTree<K, V>;
  static from<P extends AnyPair, K = KeyOf<P>, V = ValueOf<P>>(
    entries: Pairs<P, K, V>,
    options?: TreeOptions<K>,
  ): RbTree<K, V>;
  static from<K, V>(entries: Iterable<Pair<K, V>> = [], options?: TreeOptions<K>): RbTree<K, V> {
    return new RbTree<K, V>(null, 0, orderOf(options)).putMany(entries);
  }

  /** A tree of `keys`, each with the value `null`. */
  static fromKeys<K = Term, V = Term>(
    keys: Iterable<K>,
    options?: TreeOptions<K>,
  ): RbTree<K, V | null> {
    const pairs = itemsOf(keys, "keys").map((key) => [key, null] as const);
    return RbTree.from<K, V | null>(pairs, options);
  }

  /** A tree of one entry, whose value is `null` unless given. */
  static singleton<K = Term>(key: K): RbTree<K, Term>;
  static singleton<K = Term, V = Term>(key: K, value: V): RbTree<K, V>;
  static singleton<K>(key: K, value: unknown = null): RbTree<K, unknown> {
    return RbTree.from([[key, value]]);
  }

  /**
   * Reads rbtree's `{root, size}` and keeps its nodes as they are. That library can miscount, so
   * the entries are counted again. Throws `ArgumentError` (`bad_tree`), with the path to the fault,
   * if the term is malformed.
   */
  static fromTerm<K = Term, V = Term>(term: Term, options?: TreeOptions<K>): RbTree<K, V> {
    const order = orderOf(options);
    const [nodes, stated] = elementsOf(term, 2) ?? throwMismatch("{root, size}", term);
    checkSize(stated);
    const { root, size } = readNodes<K, V>(nodes, NODE_FORMAT, order);
    if (isRed(root)) throw badTree("the root is red", ["root"]);
    return new RbTree(root, size, order);
  }

  /** @internal */
  keepsKey(): boolean {
    return false;
  }

  /**
   * Adds an entry, whose value defaults to `null`. If an equal key is present, both the key and the
   * value are replaced.
   */
  override insert(key: K, ...value: OptionalIfNull<V>): this;
  override insert<L extends Like<K>, W extends Like<V> = V>(
    key: L,
    ...value: OptionalIfNull<W>
  ): RbTree<K | L, V | W>;
  override insert(key: K, ...value: OptionalIfNull<V>): this {
    return super.insert(key, ...value);
  }

  /** Adds or replaces each entry in turn. */
  override putMany(entries: Iterable<Pair<K, V>>): this;
  override putMany<P extends Pair<Like<K>, Like<V>>>(
    entries: Iterable<P>,
  ): RbTree<K | KeyOf<P>, V | ValueOf<P>>;
  override putMany(entries: Iterable<Pair<K, V>>): unknown {
    return super.putMany(entries);
  }

  /** The entry with the first key, or `undefined` if the tree is empty. */
  minimum(): [K, V] | undefined {
    return this.outermostItem(LEFT);
  }

  /** The entry with the last key, or `undefined` if the tree is empty. */
  maximum(): [K, V] | undefined {
    return this.outermostItem(RIGHT);
  }

  /** The tree without its first entry. An empty tree stays as it is. */
  deleteMin(): this {
    return this.deleteEnd(LEFT);
  }

  /** The tree without its last entry. An empty tree stays as it is. */
  deleteMax(): this {
    return this.deleteEnd(RIGHT);
  }

  /** The entry at a zero-based position, or `undefined`. Negative positions count from the end. */
  nth(position: number): [K, V] | undefined {
    return this.itemOrNone(nodeAt(this.root, position));
  }

  /** The position of `key`. Throws `KeyError` if it is absent. */
  index(key: Like<K>): number {
    const position = positionOf(this.root, key as K, this.order);
    if (position === undefined) throw keyNotFound(key);
    return position;
  }

  /**
   * The entries from position `first` to position `last`, both included. Returns `undefined` if
   * either position is outside the tree, or if they are reversed. Negative positions count from the
   * end.
   *
   * After a negative `first`, a `last` of 0 means the last entry, so `range(-n, 0)` gives the last
   * `n` entries. That holds for `range(-size, 0)` too, where upstream gives only the first entry.
   */
  range(first: number, last: number): [K, V][] | undefined {
    const start = fromStart(first, this.size);
    const end = fromStart(first < 0 && last === 0 ? -1 : last, this.size);
    if (start < 0 || start > end || end >= this.size) return undefined;
    const cursor = Cursor.from(this.root, nodeAt(this.root, start)!.key, this.order, RIGHT, true);
    return Array.from({ length: end - start + 1 }, () => pairAt(cursor.next()!));
  }

  /**
   * The entries whose keys lie between `min` and `max`, ascending. The flags say whether each bound
   * is included. Upstream mishandles the flags; that fault is not ported.
   */
  filterRange(min: Like<K>, max: Like<K>, minInclusive = true, maxInclusive = true): [K, V][] {
    const withinMax = bound(this.order, max as K, RIGHT, maxInclusive);
    return Cursor.from(this.root, min as K, this.order, RIGHT, minInclusive)
      .takeWhile((node) => withinMax(node.key))
      .map(pairAt);
  }

  /**
   * As `filterRange`, but for values, which are compared in term order. It scans the whole tree,
   * and lists the entries by descending key.
   */
  filterRangeByValue(
    min: Like<V>,
    max: Like<V>,
    minInclusive = true,
    maxInclusive = true,
  ): [K, V][] {
    const withinMin = bound(TERM_ORDER, min as Term, LEFT, minInclusive);
    const withinMax = bound(TERM_ORDER, max as Term, RIGHT, maxInclusive);
    return this.toList().filter(
      ([, value]) => withinMin(value as Term) && withinMax(value as Term),
    );
  }

  /** The entries of both trees. For a shared key `other` wins. */
  union(other: RbTree<K, V>): this {
    return this.select(other, { onlyOurs: true, onlyTheirs: true, shared: (_, theirs) => theirs });
  }

  /** As `union`, but a shared key gets `resolve(key, ours, theirs)` if `resolve` is given. */
  merge(other: RbTree<K, V>, resolve?: (key: K, ours: V, theirs: V) => V): this {
    if (resolve === undefined) return this.union(other);
    assertFunction(resolve);
    return this.select(other, {
      onlyOurs: true,
      onlyTheirs: true,
      shared: (ours, { key, value }) => ({
        key,
        value: checkedValue(resolve(key, ours.value, value)),
      }),
    });
  }

  /** The entries of `other` whose keys are in this tree too. */
  intersection(other: RbTree<K, V>): this {
    return this.select(other, {
      onlyOurs: false,
      onlyTheirs: false,
      shared: (_, theirs) => theirs,
    });
  }

  /** The entries whose keys `other` lacks. */
  difference(other: RbTree<K, V>): this {
    return this.select(other, { onlyOurs: true, onlyTheirs: false, shared: () => null });
  }

  /**
   * Joins this tree, one new entry and the tree `above`. Throws `ArgumentError` (`not_sorted`)
   * unless `key` is greater than every key here and less than every key of `above`.
   */
  join(key: K, value: V, above: RbTree<K, V>): this {
    const entry = { key, value: checkedValue(value) };
    const seam = [
      outermost(this.root, RIGHT),
      entry,
      outermost(this.checkedPeer(above).root, LEFT),
    ];
    this.order.checkKey(key);
    if (
      firstOutOfOrder(
        seam.filter((each) => each !== null),
        this.order,
      ) >= 0
    ) {
      throw new ArgumentError(
        `the key ${show(key)} does not lie between the two trees`,
        "not_sorted",
      );
    }
    return this.withNodes(join(this.root, entry, above.root));
  }

  /** Two trees, of the keys strictly below and strictly above `key`, which need not be present. */
  split(key: Like<K>): [this, this] {
    const [below, , above] = split(this.root, key as K, this.order.checkKey(key as K));
    return [this.withNodes(below), this.withNodes(above)];
  }

  /** The entries by **descending** key, as rbtree lists them. Iteration ascends. */
  override toList(): [K, V][] {
    return [...this.iterator("reversed")];
  }

  /** Folds in the order of `toList`: from the last key to the first. */
  reduce<Acc>(initial: Acc, step: (acc: Acc, key: K, value: V) => Acc): Acc {
    return this.foldToward(LEFT, initial, step);
  }

  /** The entries as a `TermMap`. */
  toMap(): TermMap<K, V> {
    return TermMap.from<K, V>(this);
  }

  /** The number of black nodes on any path from the root. */
  blackHeight(): number {
    return blackHeight(this.root);
  }

  /**
   * Whether the keys are in order. They are, unless a key was mutated or the comparator is
   * inconsistent.
   */
  isValid(): boolean {
    return firstOutOfOrder(nodesOf(this.root), this.order) < 0;
  }

  /**
   * A listing for debugging, as rbtree's `to_string` writes it. Each node's line has its colour,
   * its entry and, after `d:`, 1 plus the black height of its subtrees.
   */
  dump(): string {
    return `\n(size:${this.size})\n${dumpNode(this.root, "")}`;
  }

  /**
   * The tree as rbtree's `{root, size}`. Throws `ArgumentError` (`not_sorted`) if a comparator has
   * put the keys out of term order.
   */
  toTerm(): Tuple {
    assertTermOrder(this.root, this.order);
    return write(this);
  }

  /** The tree's nested tuples, as Elixir prints them. */
  toString(): string {
    return printFlat(write(this));
  }

  private deleteEnd(side: Side): this {
    const node = outermost(this.root, side);
    return node === null ? this : this.discard(node.key);
  }

  private select(other: RbTree<K, V>, keep: SetOperation<K, V>): this {
    return this.withNodes(combine(this.root, this.checkedPeer(other).root, this.order, keep));
  }
}

/**
 * Returns a test of whether a key is within `limit`, a lower bound for `LEFT` and an upper one for
 * `RIGHT`.
 */
function bound<K>(
  treeOrder: KeyOrder<K>,
  limit: K,
  side: Side,
  inclusive: boolean,
): (key: K) => boolean {
  treeOrder.checkKey(limit);
  return (key) => {
    const cmp = treeOrder.compare(limit, key) * side;
    return cmp > 0 || (inclusive && cmp === 0);
  };
}

/** The `h` field of rbtree's nodes: 1 plus the black height of either subtree. */
function hOf(node: Node<unknown, unknown>): number {
  return 1 + blackHeight(node.left);
}

function write<K, V>({ root, size }: RbTree<K, V>): Tuple {
  const nodes = foldUp<K, V, Term>(root, null, (node, left, right) =>
    tupleOf(atom(colorOf(node)), hOf(node), node.key, node.value, left, right),
  );
  return tupleOf(nodes, size);
}

function dumpNode(node: Link<unknown, unknown>, indent: string): string {
  if (node === null) return "\n";
  const entry = `{ ${printFlat(node.key)}, ${printFlat(node.value)} }`;
  const children = [node.left, node.right].map(
    (child) => `${indent}+ ${dumpNode(child, `${indent}  `)}`,
  );
  return `${colorOf(node)} ${entry}(d:${hOf(node)})\n${children.join("")}`;
}
