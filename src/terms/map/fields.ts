// Fast ways to treat maps as records, for code that must not know how a map is stored. Decoded maps
// with the same keys share them, so each helper searches or sorts those once, for all such maps.

import type { Budget } from "../../base/budget.js";
import { SLOT_BYTES } from "../../base/heap-sizes.js";
import { MAX_SMALL_SIZE, SHAPE_BYTES } from "../sizes.js";
import { pickPresent, type Row } from "../structs/known-struct.js";
import type { Term } from "../term.js";
import { type Entries, firstRepeat, pick, pickEntries, sortedPositions } from "./entries.js";
import { FlatStore } from "./flat-store.js";
import { Shape } from "./shape.js";
import { type Template, templateOf } from "./template.js";
import { mapOfAny, mapOfOrdered, TermMap } from "./term-map.js";

/** Reads the same keys from many maps. */
export class FieldReader {
  readonly #keys: readonly Term[];
  #shape: Shape | undefined;
  #positions: readonly number[] = [];

  constructor(keys: readonly Term[]) {
    this.#keys = keys;
  }

  /** The value under each key, with `undefined` for one that is absent. */
  read(map: TermMap): Row {
    const store = map.store;
    if (store !== this.#shape) {
      if (!(store instanceof Shape)) return this.#keys.map((key) => map.fetch(key));
      this.#positions = this.#keys.map((key) => store.search(key));
      this.#shape = store;
    }
    return pickPresent(map.smallValues, this.#positions);
  }
}

/** Builds many maps with the same keys. Of equal keys, the last one's value stays. */
export class MapBuilder {
  readonly #keys: readonly Term[];
  /** `undefined` if there are too many keys for a small map. */
  readonly #template: Template | undefined;

  constructor(keys: readonly Term[]) {
    this.#keys = keys;
    this.#template = keys.length > MAX_SMALL_SIZE ? undefined : templateOf(keys);
  }

  /** The map with one value for each key, in the same sequence. */
  build<V>(values: readonly V[]): TermMap<Term, V> {
    const template = this.#template;
    if (template === undefined) return mapOfAny({ keys: this.#keys, values });
    return new TermMap(template.shape, pick(values, template.places));
  }
}

/**
 * Takes from many maps the entries whose keys pass one test. These are a schema's kept fields, so a
 * small result is hidden from `console.log` already.
 */
export class KeyFilter {
  readonly #test: (key: Term) => boolean;
  #shape: Shape | undefined;
  /** The keys of `#shape` that pass, and their positions in it. */
  #passed = new Shape([]);
  #positions: readonly number[] = [];

  constructor(test: (key: Term) => boolean) {
    this.#test = test;
  }

  /**
   * A map of the entries that pass, or `undefined` if there are fewer than `least`. Keys that the
   * result does not share with the one before it are accounted for in `budget`.
   */
  apply(map: TermMap, least: number, budget: Pick<Budget, "spend">): TermMap | undefined {
    const store = map.store;
    if (store !== this.#shape) {
      if (!(store instanceof Shape)) {
        const passed = map.filter(this.#test);
        return passed.size < least ? undefined : passed;
      }
      budget.spend(SHAPE_BYTES + SLOT_BYTES * store.keys.length);
      this.#positions = store.keys.flatMap((key, i) => (this.#test(key) ? [i] : []));
      this.#passed = new Shape(pick(store.keys, this.#positions));
      this.#passed.hides = "contents";
      this.#shape = store;
    }
    if (this.#positions.length < least) return undefined;
    return new TermMap(this.#passed, pick(map.smallValues, this.#positions));
  }
}

/** Builds many maps of kept fields, as `KeyFilter` does, from keys and values that alternate. */
export class PairBuilder {
  readonly #keys: readonly Term[];
  /** For each key in order, the position of its value, which past the end is among the constants. */
  readonly #places: readonly number[];
  readonly #constants: readonly Term[];
  readonly #shape: Shape;
  readonly hasRepeat: boolean;

  /** `constants` are more pairs, which every map gets. */
  constructor(pairs: readonly Term[], constants: readonly Term[]) {
    const keys = [...pairs, ...constants].filter((_, i) => i % 2 === 0);
    const sorted = sortedPositions(keys);
    this.hasRepeat = firstRepeat(keys, sorted) !== -1;
    this.#keys = keys.slice(0, pairs.length / 2);
    this.#places = sorted.map((position) => 2 * position + 1);
    this.#constants = constants;
    this.#shape = new Shape(pick(keys, sorted));
    this.#shape.hides = "contents";
  }

  /** Whether `pairs` has the same keys, in the same sequence. */
  fits(pairs: readonly Term[]): boolean {
    const keys = this.#keys;
    if (pairs.length !== 2 * keys.length) return false;
    for (let i = 0; i < keys.length; i++) if (pairs[2 * i] !== keys[i]) return false;
    return true;
  }

  build(pairs: readonly Term[]): TermMap {
    const places = this.#places;
    const values = new Array<Term>(places.length);
    for (let i = 0; i < places.length; i++) {
      const place = places[i]!;
      values[i] = (
        place < pairs.length ? pairs[place] : this.#constants[place - pairs.length]
      ) as Term;
    }
    if (values.length <= MAX_SMALL_SIZE) return new TermMap(this.#shape, values);
    return mapOfOrdered({ keys: this.#shape.keys, values });
  }
}

/**
 * A `KeyCache` starts afresh after this many entries. Otherwise each call on a term whose maps all
 * have keys of their own would leave more behind, beyond what its budget bounds.
 */
const MAX_CACHED_SHAPES = 16_384;

/** Remembers what `derive` makes of a small map's keys, for at most as long as a map has them. */
export class KeyCache<T> {
  readonly #derive: (keys: readonly Term[]) => T;
  #derived = new WeakMap<Shape, T>();
  #added = 0;

  constructor(derive: (keys: readonly Term[]) => T) {
    this.#derive = derive;
  }

  /** `undefined` for a large map, whose keys no other map shares. */
  get(map: TermMap): T | undefined {
    const store = map.store;
    if (!(store instanceof Shape)) return undefined;
    let derived = this.#derived.get(store);
    if (derived === undefined) {
      derived = this.#derive(store.keys);
      if (++this.#added % MAX_CACHED_SHAPES === 0) this.#derived = new WeakMap();
      this.#derived.set(store, derived);
    }
    return derived;
  }
}

/** The keys of `map` with other values, which are given in key order. It keeps the array. */
export function withValues(map: TermMap, values: readonly Term[]): TermMap {
  const store = map.store;
  if (store instanceof Shape) return new TermMap(store.inKeyOrder(), values);
  return mapOfOrdered({ keys: map.ordered().keys, values });
}

/**
 * A map of keys that were just decoded, and so are terms. If one repeats, the result is its
 * position instead. It keeps the arrays.
 */
export function mapOfDistinct(entries: Entries): TermMap | number {
  const { keys } = entries;
  if (keys.length > MAX_SMALL_SIZE) {
    const store = FlatStore.ofDecoded(entries);
    return typeof store === "number" ? store : new TermMap(store);
  }
  const sorted = sortedPositions(keys);
  const repeat = firstRepeat(keys, sorted);
  return repeat === -1 ? mapOfOrdered(pickEntries(entries, sorted)) : repeat;
}
