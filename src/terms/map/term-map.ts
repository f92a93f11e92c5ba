import { ArgumentError, BadMapError, KeyError } from "../../base/errors.js";
import { assertFunction, itemsOf } from "../arguments.js";
import { atom, STRUCT_KEY } from "../atom.js";
import { assertDefined, atomNameOf, termTypeOf } from "../kind.js";
import { strictEqual } from "../order.js";
import { predicate } from "../predicate.js";
import { show } from "../print/flat.js";
import { MAX_SMALL_SIZE } from "../sizes.js";
import type { KeyLike, Term } from "../term.js";
import { asTerm } from "../term-like.js";
import { TermObject } from "../term-object.js";
import { Tuple } from "../tuple.js";
import { checkedUpdate, POP, type Update } from "../update.js";
import { type Entries, pick, pickEntries } from "./entries.js";
import { FlatStore } from "./flat-store.js";
import { Shape } from "./shape.js";
import { templateOf } from "./template.js";
import type { Trie } from "./trie.js";

/** A map has a `Shape` exactly when it has at most `MAX_SMALL_SIZE` keys. */
export type Store = Shape | FlatStore | Trie;

const VALUE = "a map's value";

/** A large map has no `Shape` to carry this mark, and a field for it would enlarge every map. */
const LARGE_HIDDEN_STRUCTS = /* @__PURE__ */ new WeakSet<object>();

/**
 * An Erlang map or Elixir struct. It is immutable: every update returns a new map. Keys are terms,
 * matched strictly (`1` is not `1.0`, and `"a"` is not `:a`), and iteration is in key order, the
 * order of `compareStrict`. A collection that is given as a key, such as a `MapSet`, is stored as
 * its term. The type parameters default to `Term`, and are not inferred from the entries.
 *
 * Lookups and updates take logarithmic time at worst, and the keys are sorted when the map is first
 * iterated. The first update of a decoded map of more than 32 keys takes linear time, because
 * `decode` leaves the entries in flat arrays and that update builds a tree of them.
 *
 * @example
 * const stock = TermMap.from([["pears", 3]]);
 * stock.put("figs", 1).toList(); // => [["figs", 1], ["pears", 3]]
 * stock.get("figs"); // => null
 */
export class TermMap<K = Term, V = Term> extends TermObject {
  readonly #store: Store;
  /** Tells the term classes apart, as in a `switch`. */
  readonly termType = "map" as const;
  // Test frameworks compare own enumerable properties, so the contents are such properties: these
  // two on a small map, and on a large one the root of its trie, which a getter builds if need be.
  /** @internal */
  declare readonly smallKeys: readonly K[];
  /** @internal */
  declare readonly smallValues: readonly V[];
  /** @internal */
  declare readonly contents: unknown;

  /** @internal */
  constructor(store: Store, smallValues?: readonly V[]) {
    super();
    this.#store = store;
    if (smallValues !== undefined) {
      this.smallKeys = (store as Shape).keys as readonly K[];
      this.smallValues = smallValues;
    } else if (store instanceof FlatStore) Object.defineProperty(this, "contents", LAZY_CONTENTS);
    else this.contents = (store as Trie).root;
  }

  /** @internal A bundler renames a class that refers to itself, and messages show this name. */
  static override get name(): string {
    return "TermMap";
  }

  /**
   * A map of `[key, value]` pairs or two-element tuples. The last of equal keys wins, and `from()`
   * is the empty map. Unlike Elixir's `Map.new`, it takes no transforming function: map the entries
   * first.
   */
  static from<K = Term, V = Term>(
    entries?: Iterable<Pair<NoInfer<KeyLike<K>>, NoInfer<V>>>,
  ): TermMap<K, V>;
  static from<K = Term>(entries: Iterable<Pair<NoInfer<KeyLike<K>>, unknown>>): TermMap<K, unknown>;
  static from(entries: Iterable<unknown> = []): TermMap<unknown, unknown> {
    if (typeof entries?.[Symbol.iterator] !== "function") {
      throw new ArgumentError(`expected [key, value] pairs, got ${show(entries)}; see fromJS`);
    }
    const keys: Term[] = [];
    const values: unknown[] = [];
    for (const entry of entries) {
      const pair = pairOf(entry);
      assertDefined(pair[1], VALUE);
      keys.push(pair[0] as Term);
      values.push(pair[1]);
    }
    return mapOfAny({ keys, values });
  }

  /** A map that gives each of `keys` the same value. */
  static fromKeys<K = Term, V = Term>(
    keys: Iterable<NoInfer<KeyLike<K>>>,
    value: NoInfer<V>,
  ): TermMap<K, V> {
    return TermMap.from<K, V>(itemsOf(keys, "keys").map((key) => [key, value] as const));
  }

  /** Returns `term`, typed as a `TermMap`. Throws `BadMapError` if the term is not a map. */
  static fromTerm(term: Term): TermMap {
    return checkedMap(term as TermMap);
  }

  /** @internal */
  get store(): Store {
    return this.#store;
  }

  /** @internal The contents in key order, shared with the map. */
  ordered(): Entries<K, V> {
    const store = this.#store;
    if (store instanceof Shape) return { keys: this.smallKeys, values: this.smallValues };
    return store.ordered() as Entries<K, V>;
  }

  /** @internal The contents in whichever order needs no sorting. */
  unordered(): Entries<K, V> {
    const store = this.#store;
    return store instanceof Shape ? this.ordered() : (store.unordered() as Entries<K, V>);
  }

  /**
   * @internal Whether this is a struct. `Access` asks on every read, so each store remembers
   * whether it has the key, and a plain map needs no lookup.
   */
  isStruct(): boolean {
    return this.#store.hasStructKey && termTypeOf(this.fetch(STRUCT_KEY as K)) === "atom";
  }

  /** @internal */
  override isHidden(): boolean {
    return this.#store instanceof Shape && this.#store.hides === "contents";
  }

  /** @internal Whether this is a struct whose fields are hidden; see `hideStructs`. */
  hidesFields(): boolean {
    const store = this.#store;
    if (store instanceof Shape) return store.hides === "fields" && this.isStruct();
    return this.isStruct() && LARGE_HIDDEN_STRUCTS.has(this);
  }

  /** @internal An equal map whose fields are hidden, if it is a struct. */
  withHiddenFields(): TermMap<K, V> {
    if (!this.isStruct() || this.hidesFields()) return this;
    const store = this.#store;
    if (store instanceof Shape) return new TermMap(store.hidingFields(), this.smallValues);
    const hidden = new TermMap<K, V>(store);
    LARGE_HIDDEN_STRUCTS.add(hidden);
    return hidden;
  }

  /** The number of entries. */
  get size(): number {
    const store = this.#store;
    return store instanceof Shape ? store.keys.length : store.size;
  }

  /** Whether the map has no entries. */
  isEmpty(): boolean {
    return this.size === 0;
  }

  /** The value under `key`, or `undefined`. */
  fetch(key: KeyLike<K>): V | undefined {
    const store = this.#store;
    if (!(store instanceof Shape)) return store.fetch(key as Term) as V | undefined;
    const index = store.search(key as Term);
    return index < 0 ? undefined : this.smallValues[index];
  }

  /** The value under `key`. Throws `KeyError` if there is none. */
  fetchOrThrow(key: KeyLike<K>): V {
    const value = this.fetch(key);
    if (value === undefined) throw new KeyError(key, `key ${show(key)} not found in ${show(this)}`);
    return value;
  }

  /** The value under `key`, or `fallback`, which is `null` unless given. */
  get(key: KeyLike<K>): V | null;
  get<Fallback>(key: KeyLike<K>, fallback: Fallback): V | Fallback;
  get(key: KeyLike<K>, fallback: unknown = null): unknown {
    const value = this.fetch(key);
    return value === undefined ? fallback : value;
  }

  /** The value under `key`. For an absent key, it calls `fallback` and returns the result. */
  getLazy<Fallback>(key: KeyLike<K>, fallback: () => Fallback): V | Fallback {
    assertFunction(fallback);
    const value = this.fetch(key);
    return value === undefined ? fallback() : value;
  }

  /** Whether the map has an entry under `key`, even an entry whose value is `null`. */
  has(key: KeyLike<K>): boolean {
    return this.fetch(key) !== undefined;
  }

  /**
   * The value under the atom `name`, as Elixir's `map.name`. Throws `KeyError` if there is none.
   *
   * @example
   * struct("MyApp.User", { id: 7 }).field("id"); // => 7
   */
  field(name: string): V {
    const key = atom(name) as K;
    if (!this.has(key) && this.has(name as K)) {
      const advice = `the map has the binary key ${show(name)}, which get(${show(name)}) reads`;
      throw new KeyError(key, `key ${show(key)} not found, but ${advice}`);
    }
    return this.fetchOrThrow(key);
  }

  /** The map with `value` under `key`, in place of any value that was there. */
  put(key: KeyLike<K>, value: V): TermMap<K, V> {
    assertDefined(value, VALUE);
    return derivedFrom(this, withEntry(this, key, value));
  }

  /** The map without `key`. An absent key changes nothing. */
  delete(key: KeyLike<K>): TermMap<K, V> {
    return derivedFrom(this, withoutKey(this, key));
  }

  /** Puts `value` only if `key` is absent. */
  putNew(key: KeyLike<K>, value: V): TermMap<K, V> {
    return this.has(key) ? this : this.put(key, value);
  }

  /** Puts `create()` under `key` if the key is absent. Otherwise `create` is not called. */
  putNewLazy(key: KeyLike<K>, create: () => V): TermMap<K, V> {
    assertFunction(create);
    return this.has(key) ? this : this.put(key, create());
  }

  /** Puts `value` only if `key` is present. */
  replace(key: KeyLike<K>, value: V): TermMap<K, V> {
    return this.replaceLazy(key, () => value);
  }

  /** Replaces the value under `key` with `change(value)`. An absent key changes nothing. */
  replaceLazy(key: KeyLike<K>, change: (value: V) => V): TermMap<K, V> {
    assertFunction(change);
    const value = this.fetch(key);
    return value === undefined ? this : this.put(key, change(value));
  }

  /** Replaces the value under `key`. Throws `KeyError` if the key is absent. */
  replaceOrThrow(key: KeyLike<K>, value: V): TermMap<K, V> {
    return this.updateOrThrow(key, () => value);
  }

  /** Stores `change(value)` under `key`. For an absent key, it stores `initial` as it is. */
  update(key: KeyLike<K>, initial: V, change: (value: V) => V): TermMap<K, V> {
    assertFunction(change);
    return this.upsert(key, (value) => (value === undefined ? initial : change(value)));
  }

  /** Stores `change(value)` under `key`. Throws `KeyError` if the key is absent. */
  updateOrThrow(key: KeyLike<K>, change: (value: V) => V): TermMap<K, V> {
    assertFunction(change);
    return this.put(key, change(this.fetchOrThrow(key)));
  }

  /** Stores `change(value)` under `key`. For an absent key, `change` gets `undefined`. */
  upsert(key: KeyLike<K>, change: (value: V | undefined) => V): TermMap<K, V> {
    assertFunction(change);
    return this.put(key, change(this.fetch(key)));
  }

  /**
   * Reads and changes a value in one step. `updater` receives the value, or `null` for an absent
   * key. It returns `[result, newValue]`, or `POP` to remove the entry and make the old value the
   * result. The method returns `[result, newMap]`.
   */
  getAndUpdate<Got = never>(
    key: KeyLike<K>,
    updater: (value: V | null) => Update<Got, V>,
  ): [Got | V | null, TermMap<K, V>] {
    assertFunction(updater);
    const value = this.get(key);
    const update = checkedUpdate(updater(value));
    return update === POP ? [value, this.delete(key)] : [update[0], this.put(key, update[1])];
  }

  /** As `getAndUpdate`, but throws `KeyError` for an absent key. */
  getAndUpdateOrThrow<Got = never>(
    key: KeyLike<K>,
    updater: (value: V) => Update<Got, V>,
  ): [Got | V, TermMap<K, V>] {
    assertFunction(updater);
    const value = this.fetchOrThrow(key);
    return this.getAndUpdate(key, () => updater(value)) as [Got | V, TermMap<K, V>];
  }

  /** The value under `key`, or `fallback` (`null` unless given), and the map without the key. */
  pop(key: KeyLike<K>): [V | null, TermMap<K, V>];
  pop<Fallback>(key: KeyLike<K>, fallback: Fallback): [V | Fallback, TermMap<K, V>];
  pop(key: KeyLike<K>, fallback: unknown = null): [unknown, TermMap<K, V>] {
    return [this.get(key, fallback), this.delete(key)];
  }

  /** As `pop`, calling `fallback` only for an absent key. */
  popLazy<Fallback>(key: KeyLike<K>, fallback: () => Fallback): [V | Fallback, TermMap<K, V>] {
    return [this.getLazy(key, fallback), this.delete(key)];
  }

  /** As `pop`, but throws `KeyError` for an absent key. */
  popOrThrow(key: KeyLike<K>): [V, TermMap<K, V>] {
    return [this.fetchOrThrow(key), this.delete(key)];
  }

  /** Only the entries under `keys`. Absent keys are ignored. */
  take(keys: Iterable<KeyLike<K>>): TermMap<K, V> {
    const present = itemsOf(keys, "keys").filter((key) => this.has(key));
    return derivedFrom(this, TermMap.from<K, V>(present.map((key) => [key, this.fetch(key) as V])));
  }

  /** The map without `keys`. Absent keys are ignored. */
  drop(keys: Iterable<KeyLike<K>>): TermMap<K, V> {
    return itemsOf(keys, "keys").reduce<TermMap<K, V>>((map, key) => map.delete(key), this);
  }

  /** Two maps: the entries under `keys`, and the other entries. Absent keys are ignored. */
  split(keys: Iterable<KeyLike<K>>): [TermMap<K, V>, TermMap<K, V>] {
    const list = itemsOf(keys, "keys");
    return [this.take(list), this.drop(list)];
  }

  /** Two maps: the entries that pass `test`, and the entries that fail it. */
  splitWith(test: (key: K, value: V) => boolean): [TermMap<K, V>, TermMap<K, V>] {
    return partition(this, predicate("TermMap.splitWith", test));
  }

  /** The entries that pass `test`. */
  filter(test: (key: K, value: V) => boolean): TermMap<K, V> {
    return partition(this, predicate("TermMap.filter", test))[0];
  }

  /** The entries that fail `test`. */
  reject(test: (key: K, value: V) => boolean): TermMap<K, V> {
    return partition(this, predicate("TermMap.reject", test))[1];
  }

  /** The same keys, each with the value that `change` returns. */
  mapValues<W>(change: (key: K, value: V) => W): TermMap<K, W> {
    assertFunction(change);
    const { keys, values } = this.ordered();
    const changed = keys.map((key, i) => change(key, values[i] as V));
    for (const value of changed) assertDefined(value, VALUE);
    return derivedFrom(this, mapOfOrdered({ keys: keys as readonly Term[], values: changed }));
  }

  /**
   * The entries of both maps. A shared key gets `resolve(key, ours, theirs)` or, by default, its
   * value in `other`.
   */
  merge(other: TermMap<K, V>, resolve: Resolver<K, V> = theirs): TermMap<K, V> {
    assertFunction(resolve);
    // Only the smaller map is walked, so that merging one entry costs as much as one `put`.
    const oursIsBase = this.size >= checkedMap(other).size;
    const [base, rest] = oursIsBase ? [this, other] : [other, this];
    const merged = rest.fold<TermMap<K, V>>(base, (map, key, value) =>
      map.upsert(key, (present) => {
        if (present === undefined) return value;
        return oursIsBase ? resolve(key, present, value) : resolve(key, value, present);
      }),
    );
    return derivedFrom(rest, merged);
  }

  /** As `merge`, but a shared key gets `resolve(ours, theirs)`. This is Gleam's `dict.combine`. */
  combine(other: TermMap<K, V>, resolve: (ours: V, theirs: V) => V): TermMap<K, V> {
    assertFunction(resolve);
    return this.merge(other, (_, a, b) => resolve(a, b));
  }

  /**
   * A map of the keys that both maps have. Each key gets `resolve(key, ours, theirs)` or, by
   * default, its value in `other`.
   */
  intersect(other: TermMap<K, V>, resolve: Resolver<K, V> = theirs): TermMap<K, V> {
    assertFunction(resolve);
    const [smaller, larger] = this.size <= checkedMap(other).size ? [this, other] : [other, this];
    const shared = smaller
      .filter((key) => larger.has(key))
      .mapValues((key) => resolve(key, this.fetch(key) as V, other.fetch(key) as V));
    return derivedFrom(larger, shared);
  }

  /** Whether both maps have strictly equal keys and values. */
  equal(other: TermMap<K, V>): boolean {
    return strictEqual(
      this as TermMap<unknown, unknown> as Term,
      checkedMap(other) as unknown as Term,
    );
  }

  /** A struct's fields, without `__struct__`. Throws `ArgumentError` if the map is not a struct. */
  fromStruct(): TermMap<K, V> {
    if (!this.isStruct()) throw new ArgumentError(`expected a struct, got ${show(this)}`);
    return this.delete(STRUCT_KEY as K);
  }

  /** Reduces the entries in key order. */
  fold<Acc>(initial: Acc, step: (acc: Acc, key: K, value: V) => Acc): Acc {
    assertFunction(step);
    const { keys, values } = this.ordered();
    return keys.reduce((acc, key, i) => step(acc, key, values[i] as V), initial);
  }

  /** Visits the entries in key order. */
  each(visit: (key: K, value: V) => void): void {
    assertFunction(visit);
    for (const [key, value] of this) visit(key, value);
  }

  /** The keys in key order, the order of `compareStrict`. */
  keys(): K[] {
    return this.ordered().keys.slice();
  }

  /** The values, in the order of their keys. */
  values(): V[] {
    return this.ordered().values.slice();
  }

  /** The entries as `[key, value]` pairs, in key order. */
  toList(): [K, V][] {
    const { keys, values } = this.ordered();
    return keys.map((key, i) => [key, values[i] as V]);
  }

  /**
   * What `JSON.stringify` writes: the pairs of `toList`, since an object could not keep the keys
   * `1` and `"1"` apart. `toJS` makes an object. A struct that `s.term` has read gives only its
   * module.
   *
   * @example
   * JSON.stringify(TermMap.from([["a", 1], [2, atom("b")]])); // => '[[2,"b"],["a",1]]'
   */
  toJSON(): [K, V][] | { __struct__: string } {
    if (!this.hidesFields()) return this.toList();
    return { __struct__: atomNameOf(this.fetch(STRUCT_KEY as K))! };
  }

  /** The map itself, so that it can stand wherever a collection with a `toTerm` can. */
  toTerm(): this {
    return this;
  }

  /** Iterates over the entries as `[key, value]` pairs, in key order. */
  *[Symbol.iterator](): IterableIterator<[K, V]> {
    const { keys, values } = this.ordered();
    for (let i = 0; i < keys.length; i++) yield [keys[i] as K, values[i] as V];
  }
}

/**
 * The map with no keys, for all to share. It is frozen, so that a caller who ignores the types
 * cannot change it for the others.
 */
export const EMPTY_MAP: TermMap = /* @__PURE__ */ emptyMap();

function emptyMap(): TermMap {
  const map = new TermMap(new Shape(Object.freeze([])), Object.freeze([]));
  Object.freeze(map);
  return map;
}

type Pair<K, V> = readonly [K, V] | Tuple<readonly [K, V]>;
type Resolver<K, V> = (key: K, ours: V, theirs: V) => V;

const LAZY_CONTENTS: PropertyDescriptor = {
  enumerable: true,
  get(this: TermMap): unknown {
    return (this.store as FlatStore).toTrie().root;
  },
};

// The next four are not private methods, since a class that has any needs a slot in each instance.

/** Returns `map`, a map made from `source`, with its fields hidden if `source` hides its own. */
function derivedFrom<K, V, W>(source: TermMap<K, V>, map: TermMap<K, W>): TermMap<K, W> {
  return source.hidesFields() ? map.withHiddenFields() : map;
}

function partition<K, V>(
  map: TermMap<K, V>,
  test: (key: K, value: V) => boolean,
): [TermMap<K, V>, TermMap<K, V>] {
  const entries = map.ordered();
  const passed: number[] = [];
  const failed: number[] = [];
  entries.keys.forEach((key, i) => {
    (test(key, entries.values[i] as V) ? passed : failed).push(i);
  });
  const part = (positions: number[]): TermMap<K, V> =>
    derivedFrom(map, mapOfOrdered(pickEntries(entries as Entries, positions)));
  return [part(passed), part(failed)];
}

function withEntry<K, V>(map: TermMap<K, V>, key: KeyLike<K>, value: V): TermMap<K, V> {
  const store = map.store;
  if (!(store instanceof Shape)) return new TermMap(store.toTrie().put(key as Term, value));
  const index = store.search(key as Term);
  if (index >= 0) return new TermMap(store.inKeyOrder(), map.smallValues.with(index, value));
  return mapOfOrdered({
    keys: store.keys.toSpliced(~index, 0, asTerm(key as Term)),
    values: map.smallValues.toSpliced(~index, 0, value),
  });
}

function withoutKey<K, V>(map: TermMap<K, V>, key: KeyLike<K>): TermMap<K, V> {
  const store = map.store;
  if (store instanceof Shape) {
    const index = store.search(key as Term);
    if (index < 0) return map;
    return new TermMap(
      new Shape(store.keys.toSpliced(index, 1)),
      map.smallValues.toSpliced(index, 1),
    );
  }
  const trie = store.toTrie().delete(key as Term);
  if (trie.size === store.size) return map;
  return trie.size > MAX_SMALL_SIZE ? new TermMap(trie) : mapOfOrdered(trie.ordered());
}

function theirs<V>(_key: unknown, _ours: V, value: V): V {
  return value;
}

export function checkedMap<K, V>(value: TermMap<K, V>): TermMap<K, V> {
  if (value instanceof TermMap) return value;
  throw new BadMapError(`expected a map, got ${show(value)}`);
}

/** Reads an entry given as a JavaScript pair or as a two-element tuple. */
export function pairOf(entry: unknown): readonly [unknown, unknown] {
  const pair: unknown = entry instanceof Tuple ? entry.elements : entry;
  if (Array.isArray(pair) && pair.length === 2) return pair as [unknown, unknown];
  throw new ArgumentError(`expected a [key, value] pair, got ${show(entry)}`);
}

/** A map of distinct keys in key order. It keeps the arrays. */
export function mapOfOrdered<K, V>(entries: Entries): TermMap<K, V> {
  if (entries.keys.length > MAX_SMALL_SIZE) return new TermMap(FlatStore.ofOrdered(entries));
  return new TermMap(new Shape(entries.keys), entries.values as readonly V[]);
}

/** A map of keys in any order, in which equal keys keep their first spelling and last value. */
export function mapOfAny<K, V>(entries: Entries): TermMap<K, V> {
  const { keys, values } = entries;
  if (keys.length > MAX_SMALL_SIZE) {
    const store = FlatStore.ofAny(entries);
    return store.size > MAX_SMALL_SIZE ? new TermMap(store) : mapOfOrdered(store.ordered());
  }
  const { shape, places } = templateOf(keys);
  return new TermMap(shape, pick(values, places) as V[]);
}
