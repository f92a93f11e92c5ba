import { compare, type Order, strictEqual } from "../order.js";
import type { Term, TermLike } from "../term.js";
import { FULL_RANGE } from "./ingredients.js";
import { phash } from "./phash.js";
import { phash2 } from "./phash2.js";

/**
 * Compares two terms as `compare_terms` of Elixir's red_black_tree does, and returns -1, 0 or 1.
 * The order is that of `compare`, but a tie between different terms is broken by `phash2` and then
 * by `phash`. So the integer comes first for some numbers, and the float for others. `0.0` and
 * `-0.0` hash alike and still tie, as they do in Elixir's version.
 *
 * @example
 * compareTerms(1, 2); // => -1
 * compareTerms(1, float(1)); // => -1
 * compareTerms(float(0), float(-0)); // => 0
 */
export function compareTerms(a: TermLike, b: TermLike): Order;
export function compareTerms(a: Term, b: Term): Order;
export function compareTerms(a: TermLike, b: TermLike): Order {
  const order = compare(a, b);
  return order !== 0 || a === b || strictEqual(a, b) ? order : compareHashes(a, b);
}

function compareHashes(a: TermLike, b: TermLike): Order {
  return (
    compare(phash2(a, FULL_RANGE), phash2(b, FULL_RANGE)) ||
    compare(phash(a, FULL_RANGE), phash(b, FULL_RANGE))
  );
}
