import { assertFunction } from "../../terms/arguments.js";
import { atomName } from "../../terms/atom.js";
import { struct } from "../../terms/builders.js";
import { isAtom } from "../../terms/guards.js";
import type { TermMap } from "../../terms/map/term-map.js";
import { printFlat } from "../../terms/print/flat.js";
import type { Term } from "../../terms/term.js";
import type { Update } from "../../terms/update.js";
import { checkedValue, type Pair } from "./core/arguments.js";
import type { AnyPair, KeyOf, Like, Pairs, ValueOf } from "./core/inference.js";
import {
  type Fun,
  type KeyOrder,
  orderOf,
  TERM_ORDER,
  type TreeOptions,
} from "./core/key-order.js";
import { KeyValueTree } from "./core/key-value-tree.js";
import { LEFT, RIGHT } from "./core/search.js";
import {
  checkSize,
  elementsOf,
  fieldsOf,
  funForOrder,
  orderFromFun,
  readNodes,
  type ToTermOptions,
  throwMismatch,
} from "./core/term-format.js";
import { mapNodes } from "./core/walk.js";
import { type BalanceRule, PAIR_FORMAT, put, remove, writePairs } from "./general-balance.js";

const MODULE = "BalancedTree";

const RULE: BalanceRule = { limit: (size) => 2 * size, keepsKey: true };

/**
 * A sorted map ported from Elixir's balanced_tree library, which balances its nodes the same way.
 * It uses the algorithm of `GbTree` with a tighter limit on depth. Inserts therefore rebuild
 * subtrees often, above all for ascending keys, so use this tree mainly to exchange data with that
 * library.
 *
 * `size` is always the number of entries. Upstream's count goes wrong after an overwrite, or a
 * delete of an absent key.
 *
 * @example
 * const tree = BalancedTree.from([[1, "a"]], { comparator: (a, b) => b - a }).put(2, "b");
 * tree.min(); // => [2, "b"]
 * String(tree); // => '#BalancedTree<[2 => "b", 1 => "a"]>'
 */
export class BalancedTree<K = Term, V = Term> extends KeyValueTree<K, V> {
  /** @internal A bundler renames a class that refers to itself, and messages show this name. */
  static override get name(): string {
    return "BalancedTree";
  }

  /**
   * A tree of `[key, value]` pairs, or of a `TermMap`'s entries, put in turn. Among equal keys, the
   * first key stays and gets the last value.
   */
  static from<K = Term, V = Term>(
    entries?: Iterable<Pair<K, V>>,
    options?: TreeOptions<K>,
  ): BalancedTree<K, V>;
  static from<P extends AnyPair, K = KeyOf<P>, V = ValueOf<P>>(
    entries: Pairs<P, K, V>,
    options?: TreeOptions<K>,
  ): BalancedTree<K, V>;
  static from<K, V>(
    entries: Iterable<Pair<K, V>> = [],
    options?: TreeOptions<K>,
  ): BalancedTree<K, V> {
    return new BalancedTree<K, V>(null, 0, orderOf(options)).putMany(entries);
  }

  /**
   * Reads a `%BalancedTree{}` and keeps its nodes as they are. The Elixir library can miscount, so
   * the entries are counted again. Throws `ArgumentError` (`bad_tree`), with the path to the fault,
   * if the term is malformed. The comparator fun is kept for `toTerm`. If the fun is not upstream's
   * standard order, pass the same order as `comparator`, or the call throws `ArgumentError`
   * (`comparator_needed`).
   */
  static fromTerm<K = Term, V = Term>(term: Term, options?: TreeOptions<K>): BalancedTree<K, V> {
    const fields =
      fieldsOf(term, MODULE, ["root", "comparator"]) ??
      throwMismatch("%BalancedTree{root: _, comparator: _}", term);
    const order = orderFromFun(fields.comparator, "comparator", options, defaultOrder);
    const [stated, nodes] =
      elementsOf(fields.root, 2) ?? throwMismatch("{size, root}", fields.root, ["root"]);
    checkSize(stated);
    const { root, size } = readNodes<K, V>(nodes, PAIR_FORMAT, order);
    return new BalancedTree(root, size, order);
  }

  /** @internal */
  store(key: K, value: V): this {
    const { root, size } = put(this, key, checkedValue(value), this.order, RULE);
    return this.withRoot(root, size);
  }

  /** @internal */
  discard(key: Like<K>): this {
    return this.withRoot(remove(this.root, key as K, this.order), this.size - 1);
  }

  /** Adds an entry. If an equal key is present, only its value is replaced. */
  put(key: K, value: V): this;
  put<L extends Like<K>, W extends Like<V>>(key: L, value: W): BalancedTree<K | L, V | W>;
  put(key: K, value: V): this {
    return this.store(key, value);
  }

  /** Adds or replaces each entry in turn. */
  override putMany(entries: Iterable<Pair<K, V>>): this;
  override putMany<P extends Pair<Like<K>, Like<V>>>(
    entries: Iterable<P>,
  ): BalancedTree<K | KeyOf<P>, V | ValueOf<P>>;
  override putMany(entries: Iterable<Pair<K, V>>): unknown {
    return super.putMany(entries);
  }

  /** Removes an entry, if it is there. */
  delete(key: Like<K>): this {
    return this.discard(key);
  }

  /** As `getAndUpdate`, but throws `KeyError` for an absent key. */
  getAndUpdateOrThrow<Got = never>(key: K, updater: (value: V) => Update<Got, V>): [Got | V, this] {
    assertFunction(updater);
    const value = this.fetchOrThrow(key);
    return this.getAndUpdate(key, () => updater(value)) as [Got | V, this];
  }

  /** The entry with the first key, or `undefined` if the tree is empty. */
  min(): [K, V] | undefined {
    return this.outermostItem(LEFT);
  }

  /** The entry with the last key, or `undefined` if the tree is empty. */
  max(): [K, V] | undefined {
    return this.outermostItem(RIGHT);
  }

  /** A copy of the tree in which each key has the value that `change` returns. */
  map<W>(change: (key: K, value: V) => W): BalancedTree<K, W> {
    assertFunction(change);
    const root = mapNodes(this.root, (node) => checkedValue(change(node.key, node.value)));
    return new BalancedTree(root, this.size, this.order);
  }

  /** Folds from the first key to the last. */
  reduce<Acc>(initial: Acc, step: (acc: Acc, key: K, value: V) => Acc): Acc {
    return this.foldToward(RIGHT, initial, step);
  }

  /**
   * The tree as a `%BalancedTree{}`. The Elixir library's default comparator is a closure, which
   * only the BEAM can make, so a tree that did not come from `fromTerm` needs the option `fun`.
   * That function must return the atom `:lt`, `:eq` or `:gt`.
   */
  toTerm(options?: ToTermOptions): TermMap {
    return struct(MODULE, { root: writePairs(this), comparator: funForOrder(this.order, options) });
  }

  toString(): string {
    const isKeyword = this.keys().every(
      (key) => isAtom(key) && !atomName(key).startsWith("Elixir."),
    );
    if (isKeyword) return `#${MODULE}<${printFlat(this.tuples())}>`;
    const pairs = this.toList().map(([key, value]) => `${printFlat(key)} => ${printFlat(value)}`);
    return `#${MODULE}<[${pairs.join(", ")}]>`;
  }
}

/** The library's default comparator is private, so it arrives as a closure of the library's module. */
function defaultOrder(fun: Fun): KeyOrder<Term> | undefined {
  return fun.termType === "localFun" && fun.module === `Elixir.${MODULE}` ? TERM_ORDER : undefined;
}
