import { Atom } from "../atom.js";
import { compareText } from "../binaries.js";
import { compareKnown } from "../order.js";
import type { Term } from "../term.js";
import { asTerm } from "../term-like.js";
import { radixSort } from "./radix-sort.js";

/** A map's contents as two arrays of equal length. They may be shared, so never change them. */
export interface Entries<K = Term, V = unknown> {
  readonly keys: readonly K[];
  readonly values: readonly V[];
}

/** Key order for keys that are known to be terms, which spares the commonest their checks. */
function compareKeys(a: Term, b: Term): number {
  if (typeof a === "string" && typeof b === "string") return compareText(a, b);
  if (a instanceof Atom && b instanceof Atom)
    return a.compareInitials(b) || compareText(a.name, b.name);
  return compareKnown(a, b);
}

/** Whether each key is above the one before, as in `deterministic` output. None can then repeat. */
export function ascends(keys: readonly Term[]): boolean {
  for (let i = 1; i < keys.length; i++) if (compareKeys(keys[i - 1]!, keys[i]!) >= 0) return false;
  return true;
}

/** The index of a key among sorted keys; if it is absent, the complement of where it would go. */
export function searchKeys(keys: readonly Term[], sought: Term): number {
  const key = asTerm(sought);
  let low = 0;
  let high = keys.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    const order = compareKeys(key, keys[middle] as Term);
    if (order === 0) return middle;
    if (order < 0) high = middle;
    else low = middle + 1;
  }
  return ~low;
}

/** Up to this many keys an insertion sort beats the fixed cost of a radix sort. */
const INSERTION_SORT_UP_TO = 32;

/** The positions of `keys` in key order. Equal keys keep their sequence. */
export function sortedPositions(keys: readonly Term[]): number[] {
  if (keys.length > INSERTION_SORT_UP_TO) return Array.from(radixSort(keys));
  const positions: number[] = [];
  for (let position = 0; position < keys.length; position++) {
    const key = keys[position] as Term;
    // A search by halves, as comparing long keys is slow. It tries the end first, for sorted keys.
    let low = 0;
    for (let high = position, middle = high - 1; low < high; middle = (low + high) >> 1) {
      if (compareKeys(keys[positions[middle]!]!, key) > 0) high = middle;
      else low = middle + 1;
    }
    for (let at = position; at > low; at--) positions[at] = positions[at - 1]!;
    positions[low] = position;
  }
  return positions;
}

/** The first position that repeats an earlier key, given `sortedPositions(keys)`; or -1. */
export function firstRepeat(keys: readonly Term[], sorted: ArrayLike<number>): number {
  let first = -1;
  for (let i = 1; i < sorted.length; i++) {
    const position = sorted[i]!;
    if (first !== -1 && position > first) continue;
    if (compareKeys(keys[sorted[i - 1]!]!, keys[position]!) === 0) first = position;
  }
  return first;
}

/** The items at `positions`, in that sequence. */
export function pick<T>(items: readonly T[], positions: ArrayLike<number>): T[] {
  const picked = new Array<T>(positions.length);
  for (let i = 0; i < positions.length; i++) picked[i] = items[positions[i]!] as T;
  return picked;
}

export function pickEntries({ keys, values }: Entries, positions: ArrayLike<number>): Entries {
  return { keys: pick(keys, positions), values: pick(values, positions) };
}

export function sortEntries(entries: Entries): Entries {
  const { keys } = entries;
  if (ascends(keys)) return entries;
  return pickEntries(
    entries,
    keys.length > INSERTION_SORT_UP_TO ? radixSort(keys) : sortedPositions(keys),
  );
}

/** Whether both arrays hold identical items in the same sequence. */
export function sameItems(a: readonly unknown[], b: readonly unknown[]): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}
