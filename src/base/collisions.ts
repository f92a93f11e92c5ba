// V8 hashes some keys of an object, a `Map` or a `Set` with no secret: numbers, bigints (by their
// low 64 bits alone), long strings (by their length alone), and on Deno strings of digits (by their
// value). A sender can choose keys that all hash alike, and each is then compared with every one
// before it. `TermMap` has a hash of its own, but a result that has to be native does not. So these
// functions work out V8's hashes, and count the comparisons before any is made.

import type { Budget } from "./budget.js";
import { isIndex } from "./properties.js";

/** V8's `String::kMaxHashCalcLength`. A longer string's hash is its length. */
export const MAX_HASHED_LENGTH = 16_383;

/** Comparing this many bytes of two keys takes about as long as one step along a bucket. */
const BYTES_PER_COMPARISON = 64;
/** Honest keys seldom fill a bucket beyond this, so the first few in each are not counted. */
const FREE_PER_BUCKET = 16;
/** V8's `Map` and `Set` have one bucket for this many entries, and double when they are full. */
const ENTRIES_PER_BUCKET = 2;

/** The distinct long strings that each call has met, by their length. */
const longTexts = /* @__PURE__ */ new WeakMap<Budget, Map<number, string[]>>();

/**
 * Accounts for `text` as a key or a property's name. The count runs over the whole call, because
 * V8 keeps the names of all objects in one table.
 */
export function claimText(budget: Budget, text: string): void {
  const { length } = text;
  if (length <= MAX_HASHED_LENGTH) return;
  const byLength = longTexts.get(budget) ?? new Map<number, string[]>();
  longTexts.set(budget, byLength);
  const rivals = byLength.get(length) ?? [];
  byLength.set(length, rivals);
  const position = rivals.indexOf(text);
  const comparisons = position === -1 ? rivals.push(text) - 1 : position;
  budget.spendCollisions(comparisons * Math.ceil(length / BYTES_PER_COMPARISON));
}

/** Accounts for putting `keys`, in this order, into one new `Map` or `Set`. */
export function claimKeys(budget: Budget, keys: readonly unknown[]): void {
  for (const key of keys) if (typeof key === "string") claimText(budget, key);
  if (keys.length <= FREE_PER_BUCKET) return;
  const hashes = new Int32Array(keys.length);
  let anyPublic = false;
  for (let i = 0; i < keys.length; i++) {
    hashes[i] = publicHash(keys[i]);
    anyPublic ||= hashes[i] !== SECRET;
  }
  if (anyPublic) claimBuckets(budget, keys, hashes);
}

function claimBuckets(budget: Budget, keys: readonly unknown[], hashes: Int32Array): void {
  // Keys that share a bucket in a small table can lie apart in a larger one, so each size counts.
  for (let full = FREE_PER_BUCKET; full < keys.length; full *= 2) {
    const counts = new Int32Array((2 * full) / ENTRIES_PER_BUCKET);
    const end = Math.min(2 * full, keys.length);
    for (let i = 0; i < end; i++) {
      if (hashes[i] === SECRET) continue;
      const rivals = counts[hashes[i]! & (counts.length - 1)]!++ - FREE_PER_BUCKET;
      if (rivals > 0 && i >= full) budget.spendCollisions(rivals * comparisonCost(keys[i]));
    }
  }
}

function comparisonCost(key: unknown): number {
  return typeof key === "bigint"
    ? Math.ceil(key.toString(16).length / 2 / BYTES_PER_COMPARISON)
    : 1;
}

/** Stands for a hash that a sender cannot know. */
const SECRET = -1;
const HASH_MASK = 0x3fffffff;
const bits = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** A string of digits has the low 24 bits of its value in its hash. */
const INDEX_MASK = 0xffffff;

function publicHash(key: unknown): number {
  if (typeof key === "string") return isIndex(key) ? Number(key) & INDEX_MASK : SECRET;
  if (typeof key === "number" && (key | 0) === key) return wordHash(key);
  if (typeof key === "number") bits.setFloat64(0, key);
  else if (typeof key === "bigint") bits.setBigUint64(0, key < 0n ? -key : key);
  else return SECRET;
  return longHash(bits.getBigUint64(0));
}

/** V8's `ComputeUnseededHash`, which is Thomas Wang's hash of 32 bits. */
function wordHash(word: number): number {
  let hash = ~word + (word << 15);
  hash ^= hash >>> 12;
  hash += hash << 2;
  hash ^= hash >>> 4;
  hash = Math.imul(hash, 2057);
  return (hash ^ (hash >>> 16)) & HASH_MASK;
}

/** V8's `ComputeLongHash`, which is Thomas Wang's hash of 64 bits. */
function longHash(long: bigint): number {
  let hash = BigInt.asUintN(64, ~long + BigInt.asUintN(64, long << 18n));
  hash = BigInt.asUintN(64, (hash ^ (hash >> 31n)) * 21n);
  hash = BigInt.asUintN(64, (hash ^ (hash >> 11n)) * 65n);
  return Number(BigInt.asUintN(30, hash ^ (hash >> 22n)));
}
