import { compare, type Order, strictEqual } from "../order.js";
import type { Term, TermLike } from "../term.js";
import { FULL_RANGE } from "./ingredients.js";
import { phash } from "./phash.js";
import { phash2 } from "./phash2.js";

/**
 * The order of Elixir's red_black_tree: `compare`, with a tie between terms that are not identical
 * broken by `phash2` and then by `phash`. `0.0` and `-0.0` hash alike, and so still tie.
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
