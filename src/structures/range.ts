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
 * Elixir's `first..last//step`: the integers from `first` to `last`, both included. It holds only
 * those three numbers, so nothing but iterating takes longer for a larger range. Each integer is a
 * `number`, or past 2^53 a `bigint`.
 *
 * @example
 * const odd = Range.from(1, 10, 2);
 * odd.toList(); // => [1, 3, 5, 7, 9]
 * Range.from(1, 10n ** 30n).has(10n ** 29n); // => true
 */
export class Range<T extends number | bigint = number | bigint> extends SelfPrinting {
  /** The integer that it starts from. */
  readonly first: T;
  /** The bound at which it ends. It is included only if a step lands on it. */
  readonly last: T;
  /**
   * What is added to get the next integer, never zero. Stepping away from `last`, a range is empty.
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
   * The range from `first` to `last`, both included. The default step is 1, or as in Elixir -1 if
   * `last` is below `first`. Give the step 1 for a range that is then empty.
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
   * Reads a range as `decode` gives it, which is as a struct. Throws `ArgumentError` for any other
   * term.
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

  /** How many integers it has. */
  get size(): T {
    return narrowInteger(this.#progression.size) as T;
  }

  /** Whether it has no integer, as when it steps away from `last`. */
  isEmpty(): boolean {
    return this.#progression.size === 0n;
  }

  /** Whether `value` is one of its integers. A float never is. */
  has(value: Term): boolean {
    return this.#progression.has(value);
  }

  /** Whether the ranges share no integer. */
  isDisjoint(other: Range): boolean {
    if (other instanceof Range) return !intersects(this.#progression, other.#progression);
    throw wrongKind("Range.isDisjoint", "the argument", "a Range", other);
  }

  /**
   * The range moved by a number of its own steps.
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
   * The first `count` integers, and the rest. A negative count splits that many from the end.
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

  /** Its integers, in order. Throws `ArgumentError` (`too_large`) past 20 million of them. */
  toList(): T[] {
    return this.#progression.toList("Range.toList") as T[];
  }

  /**
   * The range as the struct that Elixir holds it in. `encode` and `fromJS` call this themselves.
   */
  toTerm(): TermMap {
    return buildRange([this.first, this.last, this.step]);
  }

  /** The range as Elixir prints it. */
  override toString(): string {
    return printFlat(this.toTerm());
  }

  /** Iterates over its integers, making each as it is asked for. */
  [Symbol.iterator](): IterableIterator<T> {
    return this.#progression[Symbol.iterator]() as IterableIterator<T>;
  }
}
