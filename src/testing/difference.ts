import { showPath } from "../terms/errors.js";
import { isMap, isProperList, isTuple } from "../terms/guards.js";
import { ImproperList } from "../terms/improper-list.js";
import { typeOf } from "../terms/kind.js";
import type { TermMap } from "../terms/map/term-map.js";
import { strictEqual } from "../terms/order.js";
import { keyStep } from "../terms/path.js";
import type { Term } from "../terms/term.js";
import { describeTerm } from "./describe.js";

/** What two terms hold at one place. `undefined` is a missing element or key. */
interface Place {
  readonly expected: Term | undefined;
  readonly actual: Term | undefined;
  readonly parent?: Place;
  readonly step?: string | number;
  /** Whether `step` is to be read as this map key. */
  readonly key?: Term;
}

/** Says where two terms first differ under `strictEqual`, or returns `undefined` if they do not. */
export function describeDifference(expected: Term, actual: Term): string | undefined {
  const pending: Place[] = [{ expected, actual }];
  for (let place = pending.pop(); place !== undefined; place = pending.pop()) {
    const inner = placesIn(place);
    if (inner !== undefined) {
      for (let i = inner.length - 1; i >= 0; i--) pending.push(inner[i]!);
    } else if (differs(place)) {
      return describePlace(place);
    }
  }
  return undefined;
}

function differs({ expected, actual }: Place): boolean {
  return expected === undefined || actual === undefined || !strictEqual(expected, actual);
}

/** The places inside two containers of one type. */
function placesIn(parent: Place): Place[] | undefined {
  const { expected, actual } = parent;
  if (isProperList(expected) && isProperList(actual)) return positions(parent, expected, actual);
  if (isTuple(expected) && isTuple(actual)) {
    return positions(parent, expected.elements, actual.elements);
  }
  if (expected instanceof ImproperList && actual instanceof ImproperList) {
    const tails = { parent, step: "tail", expected: expected.tail, actual: actual.tail };
    return [...positions(parent, expected.elements, actual.elements), tails];
  }
  return isMap(expected) && isMap(actual) ? keys(parent, expected, actual) : undefined;
}

function positions(parent: Place, expected: readonly Term[], actual: readonly Term[]): Place[] {
  const length = Math.max(expected.length, actual.length);
  return Array.from({ length }, (_, step) => ({
    parent,
    step,
    expected: expected[step],
    actual: actual[step],
  }));
}

function keys(parent: Place, expected: TermMap, actual: TermMap): Place[] {
  return expected
    .merge(actual)
    .keys()
    .map((key) => ({ parent, key, expected: expected.fetch(key), actual: actual.fetch(key) }));
}

function describePlace(place: Place): string {
  const path: (string | number)[] = [];
  for (let at = place; at.parent !== undefined; at = at.parent) {
    path.push(at.step ?? keyStep(at.key));
  }
  const where = `first difference at ${showPath(path.reverse())}`;
  const { expected, actual, key } = place;
  // A path spells the atom :a and the binary "a" alike, so a missing key is shown as a term.
  const slot = key === undefined ? "element" : `key ${describeTerm(key)}`;
  if (actual === undefined) return `${where}: missing ${slot}, expected ${describeTerm(expected!)}`;
  if (expected === undefined) return `${where}: unexpected ${slot}, found ${describeTerm(actual)}`;
  const [wanted, found] = [describeTerm(expected), describeTerm(actual)];
  const types =
    typeOf(expected) === typeOf(actual) ? "" : ` (${typeOf(actual)}, not ${typeOf(expected)})`;
  return `${where}: expected ${wanted}, found ${found}${types}`;
}
