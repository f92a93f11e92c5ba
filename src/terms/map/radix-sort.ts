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
import { canNest } from "../parts.js";
import type { Term } from "../term.js";
import {
  bitsDigits,
  endsBits,
  isSmallInteger,
  numberDigits,
  partOf,
  typeDigit,
} from "./sort-digits.js";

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
    this.#order = new Uint32Array(keys.length);
    for (let position = 0; position < keys.length; position++) this.#order[position] = position;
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
        if (end - start === 1) continue;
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
    const digits = this.#digits;
    const pivotKey = order[randomIndex(start, end)]!;
    if (reading === "type") {
      for (let i = start; i < end; i++) {
        const container = place.level?.containers[this.#slots[order[i]!]!] ?? null;
        digits[i] = typeDigit(this.#part(order[i]!, place), container, place.index);
      }
    } else if (reading === "number") {
      const sample = this.#part(order[randomIndex(start, end)]!, place) as Term;
      const digitOf = numberDigits(this.#part(pivotKey, place) as Term, sample);
      for (let i = start; i < end; i++) digits[i] = digitOf(this.#part(order[i]!, place) as Term);
    } else {
      const digitOf = bitsDigits(this.#bits(pivotKey, place), pivotKey, this.#cursors);
      for (let i = start; i < end; i++)
        digits[i] = digitOf(this.#bits(order[i]!, place), order[i]!);
    }
  }

  /** A part that is a bitstring, or the name of one that is an atom. */
  #bits(key: number, place: Place): Bits {
    const part = this.#part(key, place);
    return (atomNameOf(part) ?? part) as Bits;
  }

  /** Decides what to read next from keys whose latest digits tie. */
  #readOn(run: Run): void {
    const { start, end, place, reading } = run;
    if (reading !== "type") {
      const digit = this.#digits[start]!;
      const isRead = reading === "number" ? digit === 0 : endsBits(digit);
      this.#pending.push(isRead ? runAfter(place, start, end) : run);
      return;
    }
    const part = this.#part(this.#order[start]!, place);
    if (part === undefined) this.#leave(run);
    else if (canNest(part)) this.#enter(run);
    else if (typeof part === "string" || RANKS[typeOf(part)] !== RANKS.integer) {
      for (let i = start; i < end; i++) this.#cursors[this.#order[i]!] = 0;
      this.#pending.push({ start, end, place, reading: "bits" });
    } else if (isSmallInteger(part)) this.#pending.push(runAfter(place, start, end));
    else this.#pending.push({ start, end, place, reading: "number" });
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
    this.#pending.push(runAfter(level.outer, start, end));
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

/** The run that reads the part after the one at `place`. */
function runAfter({ level, index }: Place, start: number, end: number): Run {
  return { start, end, place: { level, index: index + 1 }, reading: "type" };
}

/** Pivots are drawn at random, so that no sender can arrange for bad ones. */
function randomIndex(start: number, end: number): number {
  return start + Math.floor(Math.random() * (end - start));
}

/** A quicksort of a range of `digits`, which moves the items of `order` with them. */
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
  const middle = partition(order, digits, start, end, pivot);
  // If no digit is below the pivot, those that equal it are split off, and are sorted already.
  const upper = middle > start ? middle : gather(order, digits, start, end, pivot);
  sortByDigits(order, digits, start, middle);
  sortByDigits(order, digits, upper, end);
}

/** Moves the digits below `pivot` to the front, and returns where the others start. */
function partition(
  order: Uint32Array,
  digits: Float64Array,
  start: number,
  end: number,
  pivot: number,
): number {
  let low = start;
  for (let i = start; i < end; i++) {
    // Swapping every time is faster than a branch that the processor cannot predict.
    const isBelow = +(digits[i]! < pivot);
    swap(order, digits, i, low);
    low += isBelow;
  }
  return low;
}

/** Moves the digits that equal `pivot` to the front, and returns where the others start. */
function gather(
  order: Uint32Array,
  digits: Float64Array,
  start: number,
  end: number,
  pivot: number,
): number {
  let low = start;
  for (let i = start; i < end; i++) if (digits[i] === pivot) swap(order, digits, i, low++);
  return low;
}

function swap(order: Uint32Array, digits: Float64Array, i: number, j: number): void {
  const key = order[i]!;
  order[i] = order[j]!;
  order[j] = key;
  const digit = digits[i]!;
  digits[i] = digits[j]!;
  digits[j] = digit;
}
