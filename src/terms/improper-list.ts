import { ArgumentError } from "../base/errors.js";
import { assertDefined, refuseSecondCopy } from "./kind.js";
import type { Defined, Term, Widen } from "./term.js";
import { TermObject } from "./term-object.js";

/**
 * A linked list that ends in something other than the empty list, such as `[1, 2 | "end"]`. Erlang
 * code often builds its output from improper lists. An ordinary list is an array. Made by
 * `improperList`.
 */
export class ImproperList<out Element = Term, out Tail = Term> extends TermObject {
  static readonly #nominal: undefined;
  /** Tells the term classes apart, as in a `switch`. */
  readonly termType = "improperList" as const;
  /** The elements before the tail. There is at least one. */
  readonly elements: readonly Element[];
  /** The term that ends the list. The tail is never a list. */
  readonly tail: Tail;

  /** @internal */
  constructor(elements: readonly Element[], tail: Tail) {
    super();
    this.elements = elements;
    this.tail = tail;
  }
}

/**
 * A list that ends in `tail` in place of the empty list. Throws `ArgumentError` if there are no
 * elements, or if `tail` is a list.
 *
 * @example
 * inspect(improperList([1, 2], "end")); // => '[1, 2 | "end"]'
 */
export function improperList<Elements extends readonly Defined[], Tail extends Defined>(
  elements: Elements,
  tail: Tail,
): ImproperList<Widen<Elements[number]>, Widen<Tail>>;
export function improperList(
  elements: readonly unknown[],
  tail: unknown,
): ImproperList<unknown, unknown> {
  if (!Array.isArray(elements) || elements.length === 0) {
    throw new ArgumentError("an improper list needs an array of at least one element");
  }
  if (Array.isArray(tail) || tail instanceof ImproperList) {
    throw new ArgumentError("an improper list's tail cannot be a list; join the elements instead");
  }
  assertDefined(tail, "a list's tail");
  refuseSecondCopy(tail);
  return new ImproperList(elements, tail);
}

/** Erlang's `[...elements | tail]` for any tail: a list there is joined on. */
export function cons(elements: readonly Term[], tail: Term): Term {
  if (elements.length === 0) return tail;
  if (Array.isArray(tail)) return elements.concat(tail);
  if (tail instanceof ImproperList) {
    return new ImproperList(elements.concat(tail.elements), tail.tail);
  }
  return new ImproperList(elements, tail);
}
