import { assertFunction, itemsOf } from "../../terms/arguments.js";
import { TermMap } from "../../terms/map/term-map.js";
import { predicate } from "../../terms/predicate.js";
import { printFlat } from "../../terms/print/flat.js";
import type { Term } from "../../terms/term.js";
import type { Tuple } from "../../terms/tuple.js";
import {
  checkedValue,
  entriesOf,
  keyExists,
  keyNotFound,
  nonEmpty,
  type Pair,
} from "./core/arguments.js";
import type { AnyPair, KeyOf, Like, Pairs, ValueOf } from "./core/inference.js";
import { type KeyOrder, orderOf, type TreeOptions } from "./core/key-order.js";
import { KeyValueTree } from "./core/key-value-tree.js";
import type { Entry } from "./core/node.js";
import { LEFT, RIGHT, type Side } from "./core/search.js";
import { build, checkedAscending, keepLast, sortedEntries, zipSorted } from "./core/sorted.js";
import {
  assertTermOrder,
  checkSize,
  elementsOf,
  readNodes,
  throwMismatch,
} from "./core/term-format.js";
import { mapNodes, nodesOf } from "./core/walk.js";
import { OTP_RULE, PAIR_FORMAT, put, remove, writePairs } from "./general-balance.js";

/**
 * A sorted map ported from Erlang's `gb_trees`, which balances its nodes the same way. It also has
 * the functions of Gleam's balanced_tree. Keys are in term order, so `1` and `1.0` are one key.
 * "Gb" stands for general balanced: an insert that lands too deep rebuilds a subtree, and a delete
 * never rebalances.
 *
 * As in every map here, `get` returns `null` for an absent key. OTP's `get`, which raises, is
 * `fetchOrThrow`. Gleam's `from_list`, `from_dict`, `filter` and `merge` assume that a map iterates
 * in sorted order, and lose keys when it does not. The methods here keep every key.
 *
 * @example
 * const tree = GbTree.from([[2, "b"]]).insert(1, "a");
 * tree.smallest(); // => [1, "a"]
 * String(tree); // => '{2, {2, "b", {1, "a", nil, nil}, nil}}'
 */
export class GbTree<K = Term, V = Term> extends KeyValueTree<K, V> {
  /** @internal A bundler renames a class that refers to itself, and messages show this name. */
  static override get name(): string {
    return "GbTree";
  }

  /** A balanced tree of pairs in any order. The last of equal keys wins. */
  static from<K = Term, V = Term>(
    entries?: Iterable<Pair<K, V>>,
    options?: TreeOptions<K>,
  ): GbTree<K, V>;
  static from<P extends AnyPair, K = KeyOf<P>, V = ValueOf<P>>(
    entries: Pairs<P, K, V>,
    options?: TreeOptions<K>,
  ): GbTree<K, V>;
  static from<K, V>(entries: Iterable<Pair<K, V>> = [], options?: TreeOptions<K>): GbTree<K, V> {
    const order = orderOf(options);
    return ofSorted(sortedEntries(entriesOf(entries), order, keepLast), order);
  }

  /**
   * A tree of pairs that are already sorted, with no key repeated (an "orddict" in Erlang). Other
   * input throws `ArgumentError` (`not_sorted`), as OTP 29 refuses it too.
   */
  static fromOrddict<K = Term, V = Term>(
    entries: Iterable<Pair<K, V>>,
    options?: TreeOptions<K>,
  ): GbTree<K, V>;
  static fromOrddict<P extends AnyPair, K = KeyOf<P>, V = ValueOf<P>>(
    entries: Pairs<P, K, V>,
    options?: TreeOptions<K>,
  ): GbTree<K, V>;
  static fromOrddict<K, V>(entries: Iterable<Pair<K, V>>, options?: TreeOptions<K>): GbTree<K, V> {
    const order = orderOf(options);
    return ofSorted(checkedAscending(entriesOf(entries), order), order);
  }

  /**
   * Reads a `gb_trees` value, `{size, root}`, without rebalancing. Each node is
   * `{key, value, left, right}`. Throws `ArgumentError` (`bad_tree`), with the path to the fault,
   * if the term is malformed.
   */
  static fromTerm<K = Term, V = Term>(term: Term, options?: TreeOptions<K>): GbTree<K, V> {
    const order = orderOf(options);
    const [stated, nodes] = elementsOf(term, 2) ?? throwMismatch("{size, root}", term);
    const { root, size } = readNodes<K, V>(nodes, PAIR_FORMAT, order);
    checkSize(stated, size);
    return new GbTree(root, size, order);
  }

  /** @internal */
  store(key: K, value: V): this {
    const { root, size } = put(this, key, checkedValue(value), this.order, OTP_RULE);
    return this.withRoot(root, size);
  }

  /** @internal */
  discard(key: Like<K>): this {
    return this.withRoot(remove(this.root, key as K, this.order), this.size - 1);
  }

  /** Adds an entry. If an equal key is present, both the key and the value are replaced. */
  enter(key: K, value: V): this;
  enter<L extends Like<K>, W extends Like<V>>(key: L, value: W): GbTree<K | L, V | W>;
  enter(key: K, value: V): this {
    return this.store(key, value);
  }

  /** Adds an entry. Throws `ArgumentError` (`key_exists`) if the key is present. */
  insert(key: K, value: V): this;
  insert<L extends Like<K>, W extends Like<V>>(key: L, value: W): GbTree<K | L, V | W>;
  insert(key: K, value: V): this {
    const tree = this.store(key, value);
    if (tree.size === this.size) throw keyExists(key);
    return tree;
  }

  /** Replaces an entry's key and value. Throws `KeyError` if the key is absent. */
  update(key: K, value: V): this;
  update<L extends Like<K>, W extends Like<V>>(key: L, value: W): GbTree<K | L, V | W>;
  update(key: K, value: V): this {
    const tree = this.store(key, value);
    if (tree.size !== this.size) throw keyNotFound(key);
    return tree;
  }

  /** Stores `change(value)` under `key`. For an absent key, `change` gets `undefined`. */
  upsert(key: K, change: (value: V | undefined) => V): this;
  upsert<L extends Like<K>, W extends Like<V>>(
    key: L,
    change: (value: V | undefined) => W,
  ): GbTree<K | L, V | W>;
  upsert(key: K, change: (value: V | undefined) => V): this {
    assertFunction(change);
    return this.store(key, change(this.fetch(key)));
  }

  /** Adds or replaces each entry in turn. */
  override putMany(entries: Iterable<Pair<K, V>>): this;
  override putMany<P extends Pair<Like<K>, Like<V>>>(
    entries: Iterable<P>,
  ): GbTree<K | KeyOf<P>, V | ValueOf<P>>;
  override putMany(entries: Iterable<Pair<K, V>>): unknown {
    return super.putMany(entries);
  }

  /** Removes an entry. Throws `KeyError` if the key is absent. */
  delete(key: Like<K>): this {
    const tree = this.discard(key);
    if (tree === this) throw keyNotFound(key);
    return tree;
  }

  /** Removes an entry, if it is there. */
  deleteAny(key: Like<K>): this {
    return this.discard(key);
  }

  /**
   * The tree without `keys`. Absent keys are ignored. Gleam's `drop` keeps the listed keys instead;
   * that fault is not ported.
   */
  drop(keys: Iterable<Like<K>>): this {
    return itemsOf(keys, "keys").reduce((tree, key) => tree.discard(key), this);
  }

  /** The value under `key`, and the tree without it. Throws `KeyError` if the key is absent. */
  take(key: Like<K>): [V, this] {
    return [this.fetchOrThrow(key), this.discard(key)];
  }

  /** As `take`, but gives `undefined` if the key is absent. */
  takeAny(key: Like<K>): [V, this] | undefined {
    const value = this.fetch(key);
    return value === undefined ? undefined : [value, this.discard(key)];
  }

  /** The entry with the first key, or `undefined` if the tree is empty. */
  getMin(): [K, V] | undefined {
    return this.outermostItem(LEFT);
  }

  /** The entry with the last key, or `undefined` if the tree is empty. */
  getMax(): [K, V] | undefined {
    return this.outermostItem(RIGHT);
  }

  /** The first entry. Throws `ArgumentError` (`empty_tree`) if the tree is empty. */
  smallest(): [K, V] {
    return nonEmpty(this.getMin());
  }

  /** The last entry. Throws `ArgumentError` (`empty_tree`) if the tree is empty. */
  largest(): [K, V] {
    return nonEmpty(this.getMax());
  }

  /** The first entry and the tree without it, or `undefined` if the tree is empty. */
  popMin(): [[K, V], this] | undefined {
    return this.popEnd(LEFT);
  }

  /** The last entry and the tree without it, or `undefined` if the tree is empty. */
  popMax(): [[K, V], this] | undefined {
    return this.popEnd(RIGHT);
  }

  /**
   * The first key, its value and the tree without them. Throws `ArgumentError` (`empty_tree`) if
   * the tree is empty.
   */
  takeSmallest(): [K, V, this] {
    const [entry, rest] = nonEmpty(this.popMin());
    return [...entry, rest];
  }

  /**
   * The last key, its value and the tree without them. Throws `ArgumentError` (`empty_tree`) if the
   * tree is empty.
   */
  takeLargest(): [K, V, this] {
    const [entry, rest] = nonEmpty(this.popMax());
    return [...entry, rest];
  }

  /** The nearest entry strictly below `key`, or `undefined`. `key` need not be present. */
  smaller(key: Like<K>): [K, V] | undefined {
    return this.neighbourItem(key, LEFT);
  }

  /** The nearest entry strictly above `key`, or `undefined`. `key` need not be present. */
  larger(key: Like<K>): [K, V] | undefined {
    return this.neighbourItem(key, RIGHT);
  }

  /** The same entries at the least height, which helps after many deletes. */
  balance(): GbTree<K, V> {
    return ofSorted(nodesOf(this.root), this.order);
  }

  /** A copy of the tree in which each key has the value that `change` returns. */
  map<W>(change: (key: K, value: V) => W): GbTree<K, W> {
    assertFunction(change);
    const root = mapNodes(this.root, (node) => checkedValue(change(node.key, node.value)));
    return new GbTree(root, this.size, this.order);
  }

  /** A balanced tree of the entries that pass `test`. */
  filter(test: (key: K, value: V) => boolean): GbTree<K, V> {
    const passes = predicate("GbTree.filter", test);
    const kept = nodesOf(this.root).filter((node) => passes(node.key, node.value));
    return ofSorted(kept, this.order);
  }

  /** A balanced tree of both trees' entries. For a shared key `other` wins. */
  merge(other: GbTree<K, V>): GbTree<K, V> {
    const merged: Entry<K, V>[] = [];
    zipSorted(
      nodesOf(this.root),
      nodesOf(this.checkedPeer(other).root),
      this.order,
      (ours, theirs) => {
        merged.push(theirs ?? ours!);
      },
    );
    return ofSorted(merged, this.order);
  }

  /** The entries of both trees. A shared key gets `resolve(ours, theirs)`. */
  combine(other: GbTree<K, V>, resolve: (ours: V, theirs: V) => V): GbTree<K, V> {
    assertFunction(resolve);
    return this.checkedPeer(other).fold<GbTree<K, V>>(this, (tree, key, theirs) =>
      tree.upsert(key, (ours) => (ours === undefined ? theirs : resolve(ours, theirs))),
    );
  }

  /** Folds from the first key to the last. */
  fold<Acc>(initial: Acc, step: (acc: Acc, key: K, value: V) => Acc): Acc {
    return this.foldToward(RIGHT, initial, step);
  }

  /** Folds from the last key to the first. */
  foldRight<Acc>(initial: Acc, step: (acc: Acc, key: K, value: V) => Acc): Acc {
    return this.foldToward(LEFT, initial, step);
  }

  /** Calls `visit` on each entry, from the first key to the last. */
  each(visit: (key: K, value: V) => void): void {
    assertFunction(visit);
    for (const [key, value] of this) visit(key, value);
  }

  /** The entries as a `TermMap`. Gleam calls a map a dict. */
  toDict(): TermMap<K, V> {
    return TermMap.from<K, V>(this);
  }

  /**
   * The tree as the nested tuples that Erlang's `gb_trees` works on. Throws `ArgumentError`
   * (`not_sorted`) if a comparator has put the keys out of term order.
   */
  toTerm(): Tuple {
    assertTermOrder(this.root, this.order);
    return writePairs(this);
  }

  /** The tree's nested tuples, as Elixir prints them. */
  toString(): string {
    return printFlat(writePairs(this));
  }

  private popEnd(side: Side): [[K, V], this] | undefined {
    const entry = this.outermostItem(side);
    return entry && [entry, this.discard(entry[0])];
  }
}

function ofSorted<K, V>(entries: readonly Entry<K, V>[], order: KeyOrder<K>): GbTree<K, V> {
  return new GbTree(build(entries), entries.length, order);
}
