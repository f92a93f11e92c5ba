import { termArgument } from "../../terms/arguments.js";
import { compare, type Order } from "../../terms/order.js";
import type { TermLike, Widen } from "../../terms/term.js";

/**
 * The lesser of any two terms, in term order. In a tie it is the first.
 *
 * @example
 * Kernel.min(float(1), 1); // => float(1)
 */
export function min<A extends TermLike, B extends TermLike>(a: A, b: B): Widen<A | B> {
  return (order("Kernel.min", a, b) <= 0 ? a : b) as Widen<A | B>;
}

/** The greater of any two terms, in term order. In a tie it is the first. */
export function max<A extends TermLike, B extends TermLike>(a: A, b: B): Widen<A | B> {
  return (order("Kernel.max", a, b) >= 0 ? a : b) as Widen<A | B>;
}

function order(caller: string, a: unknown, b: unknown): Order {
  return compare(
    termArgument(caller, "the first argument", a),
    termArgument(caller, "the second argument", b),
  );
}
