import { fromJS } from "../convert/from-js.js";
import { compareStrict, strictEqual } from "../terms/order.js";
import type { Term } from "../terms/term.js";

/**
 * For the option `equal`: whether two lists have the same elements, each as often, in any order.
 * Use it where the order is that of a map. Elements, and results that are no lists, must be
 * strictly equal.
 *
 * @example
 * unordered([1, 2, 2], [2, 1, 2]); // => true
 * unordered([1, 2, 2], [2, 1, 1]); // => false
 */
export function unordered(ours: unknown, theirs: unknown): boolean {
  return strictEqual(sorted(fromJS(ours)), sorted(fromJS(theirs)));
}

function sorted(term: Term): Term {
  return Array.isArray(term) ? term.toSorted(compareStrict) : term;
}
