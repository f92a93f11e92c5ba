import { narrowInteger } from "../base/integer.js";
import { buildRange } from "../elixir-structs/build.js";
import { integerArgument, refusal, wrongKind } from "../terms/arguments.js";
import { isMap } from "../terms/guards.js";
import type { TermMap } from "../terms/map/term-map.js";
import { printFlat } from "../terms/print/flat.js";
import { readRange } from "../terms/structs/collections.js";
import type { Term } from "../terms/term.js";
import { SelfPrinting } from "../terms/term-object.js";
import { intersects, type Progression, progressionOf } from "./progression.js";

/**
 * Elixir's `first..last//step`: the integers from `first` to `last`, both included. A range stores
 * only those three numbers, which are also what `JSON.stringify` writes. Each integer is a
 * `number`, or past 2^53 a `bigint`.
 *
 * @example
 * const odd = Range.from(1, 10, 2);
 * odd.toList(); // => [1, 3, 5, 7, 9]
 * Range.from(1, 10n ** 30n).has(10n ** 29n); // => true
 */
export class Range<T extends number | bigint = number | bigint> extends SelfPrinting {
  /** The integer that the range starts from. */
  readonly first: T;
  /** The bound at which the range ends. It is included only if a step lands on it. */
  readonly last: T;
  /**
   * The distance to the next integer, never zero. A step away from `last` makes the range empty.
   */
  readonly step: T;
  readonly #progression: Progression;

  private constructor(first: bigint, last: bigint, step: bigint) {
    super();
    this.first = narrowInteger(first) as T;
    this.last = narrowInteger(last) as T;
    this.step = narrowInteger(step) as T;
    this.#progression = progressionOf([first, last, step]);
  }

  /** @internal A bundler renames a class that refers to itself, and messages show this name. */
  static override get name(): string {
    return "Range";
  }

  /**
   * The range from `first` to `last`, both included. As in Elixir, the default step is 1, or -1 if
   * `last` is below `first`. To get an empty range in that case, pass the step 1.
   *
   * @example
   * Range.from(1, 0).toList(); // => [1, 0]
   * Range.from(1, 0, 1).toList(); // => []
   */
  static from(first: number, last: number, step?: number): Range<number>;
  static from(first: number | bigint, last: number | bigint, step?: number | bigint): Range;
  static from(first: number | bigint, last: number | bigint, step?: number | bigint): Range {
    const start = integerArgument("Range.from", "first", first);
    const end = integerArgument("Range.from", "last", last);
    if (step === undefined) return new Range(start, end, start <= end ? 1n : -1n);
    const stride = integerArgument("Range.from", "the step", step);
    if (stride === 0n) throw refusal("Range.from", "the step must not be 0");
    return new Range(start, end, stride);
  }

  /**
   * Reads the struct that `decode` returns for a range. Any other term throws `ArgumentError`.
   *
   * @example
   * Range.fromTerm(ex`10..1//-3`).size; // => 4
   */
  static fromTerm(term: Term): Range {
    const parts = isMap(term) ? readRange(term) : undefined;
    if (parts !== undefined) return Range.from(...parts);
    const wanted = "a Range struct of three integers, with a step other than 0";
    throw wrongKind("Range.fromTerm", "the term", wanted, term, "malformed_structure");
  }

  /** @internal */
  get progression(): Progression {
    return this.#progression;
  }

  /** The number of integers in the range. */
  get size(): T {
    return narrowInteger(this.#progression.size) as T;
  }

  /** Whether the range has no integers, as when its step leads away from `last`. */
  isEmpty(): boolean {
    return this.#progression.size === 0n;
  }

  /** Whether `value` is one of the range's integers. For a float, the answer is always `false`. */
  has(value: Term): boolean {
    return this.#progression.has(value);
  }

  /**
   * Whether the ranges share no integer. Elixir 1.19 and 1.20.3 wrongly say that `1..1//-2` shares
   * nothing with other ranges that hold 1. That fault is not ported.
   */
  isDisjoint(other: Range): boolean {
    if (other instanceof Range) return !intersects(this.#progression, other.#progression);
    throw wrongKind("Range.isDisjoint", "the argument", "a Range", other);
  }

  /**
   * The range with `steps * step` added to both ends.
   *
   * @example
   * String(Range.from(0, 10, 2).shift(-2)); // => "-4..6//2"
   */
  shift(steps: number): Range<T>;
  shift(steps: number | bigint): Range;
  shift(steps: number | bigint): Range {
    const { first, step } = this.#progression;
    const distance = step * integerArgument("Range.shift", "the number of steps", steps);
    return new Range(first + distance, BigInt(this.last) + distance, step);
  }

  /**
   * Two ranges: the first `count` integers, and the remaining integers. A negative `count` splits
   * off that many from the end.
   *
   * @example
   * Range.from(1, 5).split(-2).map(String); // => ["1..3", "4..5"]
   */
  split(count: number | bigint): [Range<T>, Range<T>] {
    const given = integerArgument("Range.split", "the count", count);
    const { first, step, size } = this.#progression;
    const last = BigInt(this.last);
    if (size === 0n)
      return [new Range(first, first - step, step), new Range(last + step, last, step)];
    const taken = given < 0n ? size + given : given;
    // A first part that would reach past the last integer ends at the bound, as in Elixir.
    const middle = taken > size ? last : first + step * ((taken < 0n ? 0n : taken) - 1n);
    return [new Range(first, middle, step), new Range(middle + step, last, step)];
  }

  /** The integers as an array. Throws `ArgumentError` (`too_large`) past 20 million integers. */
  toList(): T[] {
    return this.#progression.toList("Range.toList") as T[];
  }

  /** The range as Elixir's `Range` struct. `encode` and `fromJS` call this method for you. */
  toTerm(): TermMap {
    return buildRange([this.first, this.last, this.step]);
  }

  /** The range as Elixir prints it. */
  override toString(): string {
    return printFlat(this.toTerm());
  }

  /** Iterates lazily over the range's integers. */
  [Symbol.iterator](): IterableIterator<T> {
    return this.#progression[Symbol.iterator]() as IterableIterator<T>;
  }
}
