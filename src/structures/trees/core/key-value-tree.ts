import { assertFunction } from "../../../terms/arguments.js";
import type { Tuple } from "../../../terms/tuple.js";
import { checkedUpdate, POP, type Update } from "../../../terms/update.js";
import { entriesOf, keyNotFound, type Pair } from "./arguments.js";
import type { Like } from "./inference.js";
import { type Node, pairAt } from "./node.js";
import { OrderedTree } from "./ordered-tree.js";
import { find, type Side } from "./search.js";
import { tupleOf } from "./term-format.js";
import { Cursor, nodesOf } from "./walk.js";

/** A search tree with one value for each key. `Access` and `getIn` work on all of these. */
export abstract class KeyValueTree<K, V> extends OrderedTree<K, V, [K, V]> {
  /** @internal Adds or replaces an entry. */
  abstract store(key: K, value: V): this;

  /** @internal Removes an entry, if it is there. */
  abstract discard(key: Like<K>): this;

  /** @internal Tells `Enum`, which does not import the trees, that the items are entries. */
  get holdsEntries(): true {
    return true;
  }

  /** @internal */
  itemAt(node: Node<K, V>): [K, V] {
    return pairAt(node);
  }

  /** The value under `key`, or `undefined`. */
  fetch(key: Like<K>): V | undefined {
    return find(this.root, key as K, this.order)?.value;
  }

  /** The value under `key`. Throws `KeyError` if there is none. */
  fetchOrThrow(key: Like<K>): V {
    const value = this.fetch(key);
    if (value === undefined) throw keyNotFound(key);
    return value;
  }

  /** The value under `key`, or `fallback`, which is `null` unless given. */
  get(key: Like<K>): V | null;
  get<Fallback>(key: Like<K>, fallback: Fallback): V | Fallback;
  get(key: Like<K>, fallback: unknown = null): unknown {
    const node = find(this.root, key as K, this.order);
    return node === null ? fallback : node.value;
  }

  /**
   * Reads and changes a value in one step. `updater` receives the value, or `null` for an absent
   * key. It returns `[result, newValue]`, or `POP` to remove the entry and make the old value the
   * result. The method returns `[result, newTree]`.
   */
  getAndUpdate<Got = never>(
    key: K,
    updater: (value: V | null) => Update<Got, V>,
  ): [Got | V | null, this] {
    assertFunction(updater);
    const value = this.get(key);
    const update = checkedUpdate(updater(value));
    return update === POP ? [value, this.discard(key)] : [update[0], this.store(key, update[1])];
  }

  /** The value under `key`, or `fallback` (`null` unless given), and the tree without the key. */
  pop(key: Like<K>): [V | null, this];
  pop<Fallback>(key: Like<K>, fallback: Fallback): [V | Fallback, this];
  pop(key: Like<K>, fallback: unknown = null): [unknown, this] {
    return [this.get(key, fallback), this.discard(key)];
  }

  /** Adds or replaces each entry in turn. */
  putMany(entries: Iterable<Pair<K, V>>): this {
    return entriesOf(entries).reduce((tree, { key, value }) => tree.store(key, value), this);
  }

  /** The keys, in the tree's order. */
  keys(): K[] {
    return nodesOf(this.root).map((node) => node.key);
  }

  /** The values, in the order of their keys. */
  values(): V[] {
    return nodesOf(this.root).map((node) => node.value);
  }

  /** @internal */
  tuples(): Tuple[] {
    return nodesOf(this.root).map((node) => tupleOf(node.key, node.value));
  }

  /** @internal */
  foldToward<Acc>(side: Side, initial: Acc, step: (acc: Acc, key: K, value: V) => Acc): Acc {
    assertFunction(step);
    const cursor = Cursor.over(this.root, side);
    let acc = initial;
    for (let node = cursor.next(); node !== null; node = cursor.next()) {
      acc = step(acc, node.key, node.value);
    }
    return acc;
  }
}
