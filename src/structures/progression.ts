import { narrowInteger } from "../base/integer.js";
import { refusal } from "../terms/arguments.js";
import { termTypeOf } from "../terms/kind.js";
import { show } from "../terms/print/flat.js";
import type { RangeValue } from "../terms/structs/collections.js";

/**
 * The most elements of a list that is made from a count, as for the elements of a decoded term. A
 * few bytes can stand for a range that no heap could hold.
 */
const MAX_LISTED = 20_000_000;

/** Throws if a list of `length` elements, which `subject` would be, is too long to make. */
export function assertListLength(caller: string, subject: string, length: number | bigint): void {
  if (length <= MAX_LISTED) return;
  const reason = `${subject} would be a list of ${show(length)} elements, and the limit is ${MAX_LISTED}`;
  throw refusal(caller, reason, "too_large");
}

/**
 * The elements of a range, as arithmetic: what `element` makes of `size` integers, from `first`,
 * `step` apart. In a range of dates, the integers count days.
 */
export class Sequence<T> {
  readonly first: bigint;
  readonly step: bigint;
  readonly size: bigint;
  readonly #element: (integer: bigint) => T;

  constructor(first: bigint, step: bigint, size: bigint, element: (integer: bigint) => T) {
    this.first = first;
    this.step = step;
    this.size = size;
    this.#element = element;
  }

  at(index: bigint): T {
    return this.#element(this.first + index * this.step);
  }

  /** Whether one of the elements is made of `integer`. */
  reaches(integer: bigint): boolean {
    const distance = integer - this.first;
    const index = distance / this.step;
    return distance % this.step === 0n && index >= 0n && index < this.size;
  }

  /** `count` elements, `stride` places apart, from the one at `start`. They must all be there. */
  slice(start: bigint, count: bigint, stride: bigint): Sequence<T> {
    return new Sequence(this.first + start * this.step, this.step * stride, count, this.#element);
  }

  /** Throws if a list of all the elements would be too long. */
  assertListable(caller: string): void {
    assertListLength(caller, "the range", this.size);
  }

  toList(caller: string): T[] {
    this.assertListable(caller);
    return Array.from(this);
  }

  *[Symbol.iterator](): IterableIterator<T> {
    for (let i = 0n; i < this.size; i++) yield this.at(i);
  }
}

/** The integers of a range. `Enum` works on this, whether it was given a `Range` or the struct. */
export class Progression extends Sequence<number | bigint> {
  constructor(first: bigint, step: bigint, size: bigint) {
    super(first, step, size, narrowInteger);
  }

  /** The last element, which may fall short of the range's bound. There must be one. */
  get last(): bigint {
    return this.first + (this.size - 1n) * this.step;
  }

  has(value: unknown): boolean {
    return termTypeOf(value) === "integer" && this.reaches(BigInt(value as number | bigint));
  }

  /** A slice stays a `Progression`, which iterates faster. */
  override slice(start: bigint, count: bigint, stride: bigint): Progression {
    return new Progression(this.first + start * this.step, this.step * stride, count);
  }

  /** The same elements from the least to the greatest. */
  ascending(): Progression {
    return this.step > 0n ? this : new Progression(this.last, -this.step, this.size);
  }

  override *[Symbol.iterator](): IterableIterator<number | bigint> {
    const numbers = [this.first, this.step, this.size, this.last].map(Number);
    if (numbers.every(Number.isSafeInteger)) {
      const [first, step, size] = numbers as [number, number, number];
      for (let i = 0, value = first; i < size; i++, value += step) yield value;
    } else {
      yield* super[Symbol.iterator]();
    }
  }
}

export function progressionOf(range: RangeValue): Progression {
  const [first, last, step] = range.map(BigInt) as [bigint, bigint, bigint];
  const isEmpty = step > 0n ? first > last : first < last;
  return new Progression(first, step, isEmpty ? 0n : (last - first) / step + 1n);
}

/** Whether two progressions have an element in common, by the Chinese remainder theorem. */
export function intersects(left: Progression, right: Progression): boolean {
  if (left.size === 0n || right.size === 0n) return false;
  const [a, b] = [left.ascending(), right.ascending()];
  const { gcd, factor } = extendedGcd(a.step, b.step);
  const gap = b.first - a.first;
  if (gap % gcd !== 0n) return false;
  // Without their ends, the two would meet at `common`, and again after each `period`.
  const common = a.first + a.step * factor * (gap / gcd);
  const period = (a.step / gcd) * b.step;
  const start = gap < 0n ? a.first : b.first;
  const meeting = start + ((((common - start) % period) + period) % period);
  return meeting <= a.last && meeting <= b.last;
}

/** The greatest common divisor, and a `factor` for which `a * factor` is that, modulo `b`. */
function extendedGcd(a: bigint, b: bigint): { gcd: bigint; factor: bigint } {
  let [gcd, rest, factor, nextFactor] = [a, b, 1n, 0n];
  while (rest !== 0n) {
    const quotient = gcd / rest;
    [gcd, rest] = [rest, gcd - quotient * rest];
    [factor, nextFactor] = [nextFactor, factor - quotient * nextFactor];
  }
  return { gcd, factor };
}
