import { fromJS } from "../convert/from-js.js";
import { compareStrict, strictEqual } from "../terms/order.js";
import type { Term } from "../terms/term.js";

/**
 * A comparison for the option `equal`. Returns whether two lists have the same elements, each the
 * same number of times, in any order. Use `unordered` where a list's order comes from a map.
 * Elements must be strictly equal, and so must results that are not lists.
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
