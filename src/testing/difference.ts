import { showPath } from "../base/errors.js";
import { describeTerm } from "../beam/outcome.js";
import { typeOf } from "../terms/kind.js";
import { strictEqual } from "../terms/order.js";
import { differences, keyStep, type Place, wayTo } from "../terms/paths.js";
import type { Term } from "../terms/term.js";

/** Says where two terms first differ under `strictEqual`, or returns `undefined` if they do not. */
export function describeDifference(expected: Term, actual: Term): string | undefined {
  const [first] = differences(expected, actual, strictEqual);
  return first && describePlace(first);
}

function describePlace(place: Place): string {
  const path = wayTo(place).map(({ step, key }) => step ?? keyStep(key));
  const where = `first difference at ${showPath(path)}`;
  const { left: expected, right: actual, key } = place;
  // A path spells the atom :a and the binary "a" alike, so a missing key is shown as a term.
  const slot = key === undefined ? "element" : `key ${describeTerm(key)}`;
  if (actual === undefined) return `${where}: missing ${slot}, expected ${describeTerm(expected!)}`;
  if (expected === undefined) return `${where}: unexpected ${slot}, found ${describeTerm(actual)}`;
  const [wanted, found] = [describeTerm(expected), describeTerm(actual)];
  const types =
    typeOf(expected) === typeOf(actual) ? "" : ` (${typeOf(actual)}, not ${typeOf(expected)})`;
  return `${where}: expected ${wanted}, found ${found}${types}`;
}
