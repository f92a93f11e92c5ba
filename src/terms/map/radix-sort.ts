// Sorts a large map's keys. A sort by comparison reads what keys have in common again each time
// that two of them meet, about 20 times for each of a million keys. This reads each part once.
//
// It takes a run of keys that are alike so far, makes a number of what comes next in each, and
// sorts the run by those digits. Keys whose digits tie form a shorter run, which reads on. So
// `{:b, 1}`, `{:a, 2}` and `{:a, 1}` tie on being pairs and on starting with an atom; the atom's
// name then sets the first apart, and only the other two have their integers read.

import type { Bits } from "../binaries.js";
import { atomNameOf, typeOf } from "../kind.js";
import { compareKnown, RANKS } from "../order.js";
import type { Term } from "../term.js";
import { bitsDigit, isLastBitsDigit, numberDigit, partOf, typeDigit } from "./sort-digits.js";

/** A run of up to this many keys is finished by comparing them whole. */
const FEW_KEYS = 6;
/** Up to this many digits, an insertion sort is faster than partitioning. */
const FEW_DIGITS = 12;

/** A container in each key of a run, all at the same place in their keys. */
interface Level {
  readonly containers: readonly Term[];
  /** For each container, its key's slot in the level outside. */
  readonly outerSlots: readonly number[];
  /** Where the containers were found. */
  readonly outer: Place;
}

/** The part at `index` of each container of a level, or the whole key if there is no level. */
interface Place {
  readonly level: Level | undefined;
  readonly index: number;
}

/** The keys from `start` up to `end` in the order so far, and what is read from them next. */
interface Run {
  readonly start: number;
  readonly end: number;
  readonly place: Place;
  readonly reading: "type" | "number" | "bits";
}

/** The positions of `keys`, which must be terms, in key order. Equal keys keep their sequence. */
export function radixSort(keys: readonly Term[]): Uint32Array {
  return new RadixSort(keys).sort();
}

class RadixSort {
  readonly #keys: readonly Term[];
  /** The positions of the keys, in the order so far. */
  readonly #order: Uint32Array;
  /** The latest digit of each key of `#order`. */
  readonly #digits: Float64Array;
  /** By position: the index of a key's container in the level that it has reached. */
  readonly #slots: Uint32Array;
  /** By position: how much of a bitstring has been read. */
  readonly #cursors: Uint32Array;
  readonly #pending: Run[] = [];

  constructor(keys: readonly Term[]) {
    this.#keys = keys;
    this.#order = new Uint32Array(keys.length).map((_, position) => position);
    this.#digits = new Float64Array(keys.length);
    this.#slots = new Uint32Array(keys.length);
    this.#cursors = new Uint32Array(keys.length);
  }

  sort(): Uint32Array {
    const place = { level: undefined, index: 0 };
    this.#pending.push({ start: 0, end: this.#keys.length, place, reading: "type" });
    const digits = this.#digits;
    for (let run = this.#pending.pop(); run !== undefined; run = this.#pending.pop()) {
      this.#readDigits(run);
      sortByDigits(this.#order, digits, run.start, run.end);
      for (let start = run.start, end = start; start < run.end; start = end) {
        while (end < run.end && digits[end] === digits[start]) end++;
        if (end - start <= FEW_KEYS) this.#sortFew(start, end);
        else this.#readOn({ start, end, place: run.place, reading: run.reading });
      }
    }
    return this.#order;
  }

  #part(key: number, { level, index }: Place): Term | undefined {
    if (level !== undefined) return partOf(level.containers[this.#slots[key]!] as Term, index);
    return index === 0 ? this.#keys[key] : undefined;
  }

  #readDigits({ start, end, place, reading }: Run): void {
    const order = this.#order;
    const pivot = this.#part(order[randomIndex(start, end)]!, place) as Term;
    for (let i = start; i < end; i++) {
      const key = order[i]!;
      const part = this.#part(key, place);
      if (reading === "type") {
        const container = place.level?.containers[this.#slots[key]!] ?? null;
        this.#digits[i] = typeDigit(part, container, place.index);
        this.#cursors[key] = 0;
      } else if (reading === "number") this.#digits[i] = numberDigit(part as Term, pivot);
      else this.#digits[i] = bitsDigit((atomNameOf(part) ?? part) as Bits, this.#cursors, key);
    }
  }

  /** Decides what to read next from keys whose latest digits tie. */
  #readOn(run: Run): void {
    const { start, end, place, reading } = run;
    if (reading !== "type") {
      const digit = this.#digits[start]!;
      const isRead = reading === "number" ? digit === 0 : isLastBitsDigit(digit);
      this.#pending.push(isRead ? { start, end, place: after(place), reading: "type" } : run);
      return;
    }
    const part = this.#part(this.#order[start]!, place);
    const rank =
      part === undefined ? undefined : RANKS[typeof part === "string" ? "binary" : typeOf(part)];
    if (rank === undefined) this.#leave(run);
    else if (rank === RANKS.integer) this.#pending.push({ start, end, place, reading: "number" });
    else if (rank !== RANKS.atom && rank !== RANKS.binary) this.#enter(run);
    else this.#pending.push({ start, end, place, reading: "bits" });
  }

  /** Goes into the container that each key has at the run's place. */
  #enter({ start, end, place }: Run): void {
    const containers = new Array<Term>(end - start);
    const outerSlots = new Array<number>(end - start);
    for (let slot = 0; slot < end - start; slot++) {
      const key = this.#order[start + slot]!;
      containers[slot] = this.#part(key, place) as Term;
      outerSlots[slot] = this.#slots[key]!;
      this.#slots[key] = slot;
    }
    const level = { containers, outerSlots, outer: place };
    this.#pending.push({ start, end, place: { level, index: 0 }, reading: "type" });
  }

  /** Goes on after containers that are all equal. With nothing after them, the keys are equal. */
  #leave({ start, end, place: { level } }: Run): void {
    if (level === undefined) {
      this.#order.subarray(start, end).sort();
      return;
    }
    for (let i = start; i < end; i++) {
      const key = this.#order[i]!;
      this.#slots[key] = level.outerSlots[this.#slots[key]!]!;
    }
    this.#pending.push({ start, end, place: after(level.outer), reading: "type" });
  }

  #sortFew(start: number, end: number): void {
    const keys = this.#keys;
    const order = this.#order;
    for (let i = start + 1; i < end; i++) {
      const key = order[i]!;
      let at = i;
      for (; at > start; at--) {
        const other = order[at - 1]!;
        if ((compareKnown(keys[other] as Term, keys[key] as Term) || other - key) < 0) break;
        order[at] = other;
      }
      order[at] = key;
    }
  }
}

function after({ level, index }: Place): Place {
  return { level, index: index + 1 };
}

/** Pivots are drawn at random, so that no sender can arrange for bad ones. */
function randomIndex(start: number, end: number): number {
  return start + Math.floor(Math.random() * (end - start));
}

/** A three-way quicksort of a range of `digits`, which moves the items of `order` with them. */
function sortByDigits(order: Uint32Array, digits: Float64Array, start: number, end: number): void {
  if (end - start <= FEW_DIGITS) {
    for (let i = start + 1; i < end; i++) {
      for (let at = i; at > start && digits[at - 1]! > digits[at]!; at--) {
        swap(order, digits, at - 1, at);
      }
    }
    return;
  }
  const pivot = digits[randomIndex(start, end)]!;
  let low = start;
  let high = end;
  for (let i = start; i < high; ) {
    if (digits[i]! < pivot) swap(order, digits, i++, low++);
    else if (digits[i]! > pivot) swap(order, digits, i, --high);
    else i++;
  }
  sortByDigits(order, digits, start, low);
  sortByDigits(order, digits, high, end);
}

function swap(order: Uint32Array, digits: Float64Array, i: number, j: number): void {
  const key = order[i]!;
  order[i] = order[j]!;
  order[j] = key;
  const digit = digits[i]!;
  digits[i] = digits[j]!;
  digits[j] = digit;
}
