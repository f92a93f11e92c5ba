import { assertFunction, itemsOf } from "../../terms/arguments.js";
import { atom } from "../../terms/atom.js";
import { struct } from "../../terms/builders.js";
import { externalFun } from "../../terms/funs.js";
import { isInteger } from "../../terms/guards.js";
import { compareTerms } from "../../terms/hash/compare-terms.js";
import type { TermMap } from "../../terms/map/term-map.js";
import { strictEqual } from "../../terms/order.js";
import { printFlat } from "../../terms/print/flat.js";
import type { Term } from "../../terms/term.js";
import { ColoredTree, type OptionalIfNull } from "./colored-tree.js";
import { entriesOf, type Pair } from "./core/arguments.js";
import type { AnyPair, KeyOf, Like, Pairs, ValueOf } from "./core/inference.js";
import { ascendingTerms, type KeyOrder, orderOf, type TreeOptions } from "./core/key-order.js";
import type { Entry } from "./core/node.js";
import { find, RIGHT } from "./core/search.js";
import { keepFirstKey, sortedEntries } from "./core/sorted.js";
import {
  byFun,
  checkSize,
  fieldsOf,
  funForOrder,
  type NodeFormat,
  orderFromFun,
  readNodes,
  type ToTermOptions,
  throwMismatch,
} from "./core/term-format.js";
import { foldUp, nodesOf } from "./core/walk.js";
import { buildRedBlack } from "./red-black.js";

const MODULE = "RedBlackTree";
const NODE_MODULE = "RedBlackTree.Node";

const DEFAULT_ORDER = /* @__PURE__ */ ascendingTerms(
  compareTerms,
  /* @__PURE__ */ externalFun("Elixir.RedBlackTree", "compare_terms", 2),
);

const NODE_FORMAT: NodeFormat = {
  pattern:
    "%RedBlackTree.Node{color: :red | :black, depth: integer, key: _, value: _, left: _, right: _} or nil",
  read(term) {
    const node = fieldsOf(term, NODE_MODULE, ["color", "depth", "key", "value", "left", "right"]);
    const colored = node?.color === atom("red") || node?.color === atom("black");
    return colored && isInteger(node.depth) ? node : undefined;
  },
};

/**
 * A sorted map ported from Elixir's red_black_tree library. Its default order is `compareTerms`, so
 * `1` and `1.0` are two keys.
 *
 * Upstream's `new` is `from` for pairs and `fromKeys` for bare keys, `put` is `insert`, and
 * `Enum.into` is `putMany`. The port differs from upstream in these ways:
 *
 * - The tree stays balanced. Upstream never rebalances.
 * - `pop` of an absent key gives `null`, not `:error`.
 * - Upstream can raise or corrupt the tree when it deletes a node with two children, can raise in
 *   `balance`, and fails when an updater returns `:pop`. All three work here.
 *
 * @example
 * const tree = RedBlackTree.from().insert(1, "integer").insert(float(1), "float");
 * tree.size; // => 2
 * tree.get(1); // => "integer"
 */
export class RedBlackTree<K = Term, V = Term> extends ColoredTree<K, V> {
  /** @internal A bundler renames a class that refers to itself, and messages show this name. */
  static override get name(): string {
    return "RedBlackTree";
  }

  /**
   * A tree of pairs in any order, built in linear time if they are sorted. Among equal keys, the
   * first key stays and gets the last value.
   */
  static from<K = Term, V = Term>(
    entries?: Iterable<Pair<K, V>>,
    options?: TreeOptions<K>,
  ): RedBlackTree<K, V>;
  static from<P extends AnyPair, K = KeyOf<P>, V = ValueOf<P>>(
    entries: Pairs<P, K, V>,
    options?: TreeOptions<K>,
  ): RedBlackTree<K, V>;
  static from<K, V>(
    entries: Iterable<Pair<K, V>> = [],
    options?: TreeOptions<K>,
  ): RedBlackTree<K, V> {
    const order = orderOf(options, DEFAULT_ORDER);
    return ofSorted(sortedEntries(entriesOf(entries), order, keepFirstKey), order);
  }

  /** A tree in which each key is its own value. */
  static fromKeys<K = Term>(keys: Iterable<K>, options?: TreeOptions<K>): RedBlackTree<K, K> {
    const pairs = itemsOf(keys, "keys").map((key) => [key, key] as const);
    return RedBlackTree.from(pairs, options);
  }

  /**
   * Reads a `%RedBlackTree{}`, whatever its balance and colouring, and rebuilds it balanced. Throws
   * `ArgumentError` (`bad_tree`), with the path to the fault, if the term is malformed. The
   * comparator fun is kept for `toTerm`. If the fun is not upstream's standard order, pass the same
   * order as `comparator`, or the call throws `ArgumentError` (`comparator_needed`).
   *
   * Ascending inserts in Elixir make one long chain of nodes. A chain of 100,000 nodes nests
   * 100,001 deep, so raise `decode`'s `maxDepth` to receive such a tree.
   */
  static fromTerm<K = Term, V = Term>(term: Term, options?: TreeOptions<K>): RedBlackTree<K, V> {
    const fields =
      fieldsOf(term, MODULE, ["root", "size", "comparator"]) ??
      throwMismatch("%RedBlackTree{root: _, size: _, comparator: _}", term);
    const order = orderFromFun(fields.comparator, "comparator", options, byFun(DEFAULT_ORDER));
    const { root, size } = readNodes<K, V>(fields.root, NODE_FORMAT, order);
    checkSize(fields.size, size);
    return ofSorted(nodesOf(root), order);
  }

  /** @internal */
  keepsKey(): boolean {
    return true;
  }

  /**
   * Adds an entry, whose value defaults to `null`. If an equal key is present, only its value is
   * replaced.
   */
  override insert(key: K, ...value: OptionalIfNull<V>): this;
  override insert<L extends Like<K>, W extends Like<V> = V>(
    key: L,
    ...value: OptionalIfNull<W>
  ): RedBlackTree<K | L, V | W>;
  override insert(key: K, ...value: OptionalIfNull<V>): this {
    return super.insert(key, ...value);
  }

  /** Adds or replaces each entry in turn. */
  override putMany(entries: Iterable<Pair<K, V>>): this;
  override putMany<P extends Pair<Like<K>, Like<V>>>(
    entries: Iterable<P>,
  ): RedBlackTree<K | KeyOf<P>, V | ValueOf<P>>;
  override putMany(entries: Iterable<Pair<K, V>>): unknown {
    return super.putMany(entries);
  }

  /** Inserts `value` only if `key` is absent. */
  putNew(key: K, value: V): this {
    return this.has(key) ? this : this.store(key, value);
  }

  /** Changes the value under `key`, or inserts `initial`, unchanged, if there is none. */
  update(key: K, initial: V, change: (value: V) => V): this {
    assertFunction(change);
    const value = this.fetch(key);
    return this.store(key, value === undefined ? initial : change(value));
  }

  /**
   * The entries of both trees, which must have the same comparator. A shared key gets
   * `resolve(key, ours, theirs)` or, by default, its value in `other`. The key itself is taken from
   * this tree.
   *
   * @example
   * const stock = RedBlackTree.from([["figs", 1], ["pears", 2]]);
   * stock.merge(stock.take(["figs"]), (_key, a, b) => a + b).values(); // => [2, 2]
   */
  merge(other: RedBlackTree<K, V>, resolve?: (key: K, ours: V, theirs: V) => V): this {
    if (resolve !== undefined) assertFunction(resolve);
    return this.checkedPeer(other).reduce(this, (tree, key, theirs) =>
      tree.update(key, theirs, (ours) => (resolve ? resolve(key, ours, theirs) : theirs)),
    );
  }

  /** Only the entries under `keys`. Absent keys are ignored. */
  take(keys: Iterable<Like<K>>): RedBlackTree<K, V> {
    const found = itemsOf(keys, "keys").flatMap(
      (key) => find(this.root, key as K, this.order) ?? [],
    );
    return ofSorted(sortedEntries(found, this.order, keepFirstKey), this.order);
  }

  /** The tree without `keys`. Absent keys are ignored. */
  drop(keys: Iterable<Like<K>>): this {
    return itemsOf(keys, "keys").reduce((tree: this, key) => tree.delete(key), this);
  }

  /** Two trees: the entries under `keys`, and the other entries. Absent keys are ignored. */
  split(keys: Iterable<Like<K>>): [RedBlackTree<K, V>, this] {
    const list = itemsOf(keys, "keys");
    return [this.take(list), this.drop(list)];
  }

  /**
   * Whether both trees have the same keys and strictly equal values, whatever their shapes. The
   * trees must have the same comparator.
   */
  equal(other: RedBlackTree<K, V>): boolean {
    if (this.checkedPeer(other).size !== this.size) return false;
    return nodesOf(this.root).every(({ key, value }) => {
      const theirs = other.fetch(key);
      return (
        theirs === value || (theirs !== undefined && strictEqual(value as Term, theirs as Term))
      );
    });
  }

  /** The same entries at the least height. Updates keep the tree balanced without this method. */
  balance(): RedBlackTree<K, V> {
    return ofSorted(nodesOf(this.root), this.order);
  }

  /** Folds from the first key to the last. */
  reduce<Acc>(initial: Acc, step: (acc: Acc, key: K, value: V) => Acc): Acc {
    return this.foldToward(RIGHT, initial, step);
  }

  /**
   * The tree as a `%RedBlackTree{}`. Every node but the root is written red, because the Elixir
   * library's inserts can raise on other colourings. A tree built with a comparator needs the
   * option `fun`.
   */
  toTerm(options?: ToTermOptions): TermMap {
    const comparator = funForOrder(this.order, options);
    const root = foldUp<K, V, Term>(this.root, null, ({ key, value }, left, right, depth) => {
      const color = atom(depth === 1 ? "black" : "red");
      return struct(NODE_MODULE, { color, depth, key, value, left, right }) as TermMap;
    });
    return struct(MODULE, { root, size: this.size, comparator });
  }

  toString(): string {
    return `#${MODULE}<${printFlat(this.tuples())}>`;
  }
}

function ofSorted<K, V>(entries: readonly Entry<K, V>[], order: KeyOrder<K>): RedBlackTree<K, V> {
  return new RedBlackTree(buildRedBlack(entries), entries.length, order);
}
