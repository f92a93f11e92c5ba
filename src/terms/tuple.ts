import { assertDefined } from "./kind.js";
import type { Defined, Term, Widen } from "./term.js";
import { TermObject } from "./term-object.js";

/**
 * A sequence of fixed length, such as `{:ok, 1}`. On the BEAM a tuple is a different type from a
 * list. Read a tuple through `elements`, or iterate over it. Made by `tuple`.
 */
export class Tuple<out Elements extends readonly unknown[] = readonly Term[]> extends TermObject {
  static readonly #nominal: undefined;
  /** Tells the term classes apart, as in a `switch`. */
  readonly termType = "tuple" as const;
  /** The elements, in order. */
  readonly elements: Elements;

  /** @internal */
  constructor(elements: Elements) {
    super();
    this.elements = elements;
  }

  /** @internal A pair of this pair's key and `value`, for the printer, which cannot import this. */
  withValue(value: Term): Tuple {
    return tuple(this.elements[0] as Term, value);
  }

  /** Iterates over the elements, so that a tuple can be destructured as an array is. */
  [Symbol.iterator](): IterableIterator<Elements[number]> {
    return this.elements[Symbol.iterator]();
  }
}

/**
 * The tuple with no elements, for all to share. It is frozen, so that a caller who ignores the
 * types cannot change it for the others.
 */
export const EMPTY_TUPLE: Tuple = /* @__PURE__ */ emptyTuple();

function emptyTuple(): Tuple {
  return Object.freeze(new Tuple(Object.freeze([])));
}

/**
 * Builds a tuple of the arguments. An argument may be any value but `undefined`, such as a plain
 * object, because `encode` and `fromJS` convert the elements later.
 *
 * @example
 * inspect(tuple(atom("ok"), 1)); // => "{:ok, 1}"
 */
export function tuple<Elements extends readonly Defined[]>(
  ...elements: Elements
): Tuple<{ readonly [I in keyof Elements]: Widen<Elements[I]> }>;
export function tuple(...elements: readonly unknown[]): Tuple<readonly unknown[]> {
  for (const element of elements) assertDefined(element, "a tuple's element");
  return new Tuple(elements);
}
