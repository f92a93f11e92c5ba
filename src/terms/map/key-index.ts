import type { Term } from "../term.js";
import { keyHash, sameKey } from "./key-hash.js";

/**
 * A hash table from a key to its position in an array of keys, by linear probing. A native `Map`
 * would not do: it tells containers by identity, and hashes integers and long strings so weakly
 * that a sender can make them collide.
 */
export class KeyIndex {
  readonly #keys: readonly Term[];
  /** Pairs of a hash and a position plus one. Zero there marks a free slot. */
  readonly #slots: Int32Array;

  /** An empty index with room for `capacity` of `keys`. */
  constructor(keys: readonly Term[], capacity: number) {
    this.#keys = keys;
    // A power of two, at most two thirds full.
    this.#slots = new Int32Array(2 * 2 ** Math.ceil(Math.log2(1.5 * capacity + 1)));
  }

  /** The position of `key`, or -1. */
  find(key: Term): number {
    return this.#slots[this.#slotOf(key, keyHash(key)) + 1]! - 1;
  }

  /** Records `key` at `position` and returns -1, or returns the position that it already has. */
  add(key: Term, position: number): number {
    const hash = keyHash(key);
    const slot = this.#slotOf(key, hash);
    const present = this.#slots[slot + 1]! - 1;
    if (present === -1) {
      this.#slots[slot] = hash;
      this.#slots[slot + 1] = position + 1;
    }
    return present;
  }

  /** The slot that holds `key`, or the free one where it belongs. */
  #slotOf(key: Term, hash: number): number {
    const slots = this.#slots;
    const mask = slots.length - 1;
    for (let slot = (hash << 1) & mask; ; slot = (slot + 2) & mask) {
      const taken = slots[slot + 1]!;
      if (taken === 0) return slot;
      if (slots[slot] === hash && sameKey(this.#keys[taken - 1] as Term, key)) return slot;
    }
  }
}
