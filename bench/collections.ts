// Each collection behind one set of operations, so that one loop can time them all.
import {
  AvlTree,
  BalancedTree,
  compare,
  GbTree,
  MapSet,
  RbTree,
  RedBlackTree,
  SplayTree,
  TermMap,
  tuple,
} from "beamterms";
import { functionalTree, ImmutableList, ImmutableMap, sortedBtree } from "./peers/index.js";
import { shuffled } from "./random.js";

export interface Collection {
  empty(keys: readonly unknown[]): unknown;
  put(collection, key): unknown;
  get(collection, key): unknown;
  delete(collection, key): unknown;
  /** The key as this collection needs it. */
  key?(key): unknown;
}

const ours = (Class, put: Collection["put"], remove = (c, key) => c.delete(key)): Collection => ({
  empty: () => Class.from(),
  put,
  get: (c, key) => c.get(key),
  delete: remove,
});

/** The peers' own default orders are quickest, but cannot order tuples. */
const orderFor = (keys) => (typeof keys[0] === "object" ? compare : undefined);

export const COLLECTIONS = {
  TermMap: ours(TermMap, (c, key) => c.put(key, 1)),
  MapSet: { ...ours(MapSet, (c, key) => c.put(key)), get: (c, key) => c.has(key) },
  GbTree: ours(GbTree, (c, key) => c.insert(key, 1)),
  RedBlackTree: ours(RedBlackTree, (c, key) => c.insert(key, 1)),
  RbTree: ours(RbTree, (c, key) => c.insert(key, 1)),
  AvlTree: ours(AvlTree, (c, key) => c.put(key)),
  BalancedTree: ours(BalancedTree, (c, key) => c.put(key, 1)),
  SplayTree: ours(SplayTree, (c, key) => c.put(key, 1)),
  Immutable: {
    empty: () => ImmutableMap(),
    put: (c, key) => c.set(key, 1),
    get: (c, key) => c.get(key),
    delete: (c, key) => c.delete(key),
    // Immutable compares its own lists by value.
    key: (key) => (typeof key === "object" ? ImmutableList(key.elements) : key),
  },
  "functional-red-black-tree": {
    empty: (keys) => functionalTree(orderFor(keys)),
    put: (c, key) => c.insert(key, 1),
    get: (c, key) => c.get(key),
    delete: (c, key) => c.remove(key),
  },
  "sorted-btree": {
    empty: (keys) => new sortedBtree.default(undefined, orderFor(keys)),
    put: (c, key) => c.with(key, 1),
    get: (c, key) => c.get(key),
    delete: (c, key) => c.without(key),
  },
} satisfies Record<string, Collection>;

const upTo = (count: number) => Array.from({ length: count }, (_, i) => i);

export const KEYS = {
  integers: (count) => shuffled(upTo(count)),
  "ascending integers": upTo,
  // As keys that come from a message are, these are flat strings.
  strings: (count) => JSON.parse(JSON.stringify(shuffled(upTo(count)).map((i) => `user:${i}`))),
  tuples: (count) => shuffled(upTo(count)).map((i) => tuple(i % 1000, Math.floor(i / 1000))),
};

export function filled(collection: Collection, keys: readonly unknown[]) {
  let result = collection.empty(keys);
  for (const key of keys) result = collection.put(result, key);
  return result;
}

/** Putting all the keys one by one, getting them all, and deleting them all. */
export function workloads(collection: Collection, given: readonly unknown[]) {
  const keys = collection.key ? given.map(collection.key) : given;
  const full = filled(collection, keys);
  return {
    put: () => filled(collection, keys),
    get: () =>
      keys.reduce((found, key) => found + (collection.get(full, key) === undefined ? 0 : 1), 0),
    delete: () => keys.reduce((rest, key) => collection.delete(rest, key), full),
  };
}
