import { STRUCT_KEY } from "../atom.js";
import { compareKnown } from "../order.js";
import { canNest, holdsNestedKeys } from "../parts.js";
import type { Term } from "../term.js";
import { asTerm } from "../term-like.js";
import {
  ascends,
  type Entries,
  firstRepeat,
  pickEntries,
  searchKeys,
  sortEntries,
} from "./entries.js";
import { KeyIndex } from "./key-index.js";
import { radixSort } from "./radix-sort.js";
import { Trie } from "./trie.js";

/** A binary search costs about as much as adding this many keys to an index. */
const KEYS_INDEXED_A_SEARCH = 16;

/**
 * A large map that has not been changed: its entries as they arrived. The index, the key order and
 * the trie that a first change needs are each built once, when first needed.
 */
export class FlatStore {
  readonly #entries: Entries;
  readonly size: number;
  #index: KeyIndex | undefined;
  #ordered: Entries | undefined;
  #trie: Trie | undefined;
  #hasStructKey: boolean | undefined;
  #searches = 0;

  private constructor(entries: Entries, index?: KeyIndex, ordered?: Entries) {
    this.#entries = entries;
    this.size = entries.keys.length;
    this.#index = index;
    this.#ordered = ordered;
  }

  /** From distinct keys in key order. */
  static ofOrdered(entries: Entries): FlatStore {
    return new FlatStore(entries, undefined, entries);
  }

  /** From keys that may repeat, of which the last one's value stays. */
  static ofAny(given: Entries): FlatStore {
    const terms = given.keys.some(canNest) ? given.keys.map(asTerm) : given.keys;
    // Hashing would walk a key again for each map around it.
    if (terms !== given.keys && terms.some(holdsNestedKeys)) {
      return FlatStore.#ofSorted({ keys: terms, values: given.values });
    }
    const keys: Term[] = [];
    const values: unknown[] = [];
    const index = new KeyIndex(keys, terms.length);
    terms.forEach((key, i) => {
      const present = index.add(key, keys.length);
      values[present === -1 ? keys.push(key) - 1 : present] = given.values[i];
    });
    return new FlatStore({ keys, values }, index);
  }

  /** As `ofAny`, but it finds equal keys by sorting. */
  static #ofSorted(given: Entries): FlatStore {
    const sorted = radixSort(given.keys);
    const values = given.values.slice();
    // The positions at which a key first comes, in key order.
    const firsts: number[] = [];
    for (const position of sorted) {
      const first = firsts.at(-1);
      if (first === undefined || compareKnown(given.keys[first]!, given.keys[position]!) !== 0) {
        firsts.push(position);
      } else values[first] = values[position];
    }
    const merged = { keys: given.keys, values };
    const arrived = pickEntries(merged, Uint32Array.from(firsts).sort());
    return new FlatStore(arrived, undefined, pickEntries(merged, firsts));
  }

  /** From decoded keys, which must not repeat. If one does, returns its position. */
  static ofDecoded(entries: Entries): FlatStore | number {
    const { keys } = entries;
    if (ascends(keys)) return FlatStore.ofOrdered(entries);
    if (keys.some(canNest)) {
      // Hashing would walk a key again for each map around it. Sorting now also means that no later
      // comparison has to sort, and so recurse through, maps nested in keys.
      const sorted = radixSort(keys);
      const repeat = firstRepeat(keys, sorted);
      return repeat === -1
        ? new FlatStore(entries, undefined, pickEntries(entries, sorted))
        : repeat;
    }
    const index = new KeyIndex(keys, keys.length);
    for (let i = 0; i < keys.length; i++) if (index.add(keys[i] as Term, i) !== -1) return i;
    return new FlatStore(entries, index);
  }

  get hasStructKey(): boolean {
    this.#hasStructKey ??= this.#entries.keys.includes(STRUCT_KEY);
    return this.#hasStructKey;
  }

  fetch(key: Term): unknown {
    const position = this.#index === undefined ? this.#search(key) : this.#index.find(key);
    return position < 0 ? undefined : this.#entries.values[position];
  }

  /** Keys in order can be searched as they are, until an index would have been cheaper. */
  #search(key: Term): number {
    const { keys } = this.#entries;
    if (this.#ordered === this.#entries && ++this.#searches * KEYS_INDEXED_A_SEARCH < keys.length) {
      return searchKeys(keys, key);
    }
    this.#index = indexAll(keys);
    return this.#index.find(key);
  }

  /** The entries as they arrived. */
  unordered(): Entries {
    return this.#entries;
  }

  ordered(): Entries {
    this.#ordered ??= sortEntries(this.#entries);
    return this.#ordered;
  }

  toTrie(): Trie {
    this.#trie ??= Trie.of(this.#entries);
    return this.#trie;
  }
}

function indexAll(keys: readonly Term[]): KeyIndex {
  const index = new KeyIndex(keys, keys.length);
  for (let i = 0; i < keys.length; i++) index.add(keys[i] as Term, i);
  return index;
}
