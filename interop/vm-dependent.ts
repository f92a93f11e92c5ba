// Terms on which the BEAM's own answer varies between releases or runs, and so can judge nothing.
import { Float, isAtom, isMap, isNativeRecord, LocalFun, type Term, typeOf } from "beamterms";
import { everyPart } from "../src/terms/parts.js";

export function holds(term: Term, test: (part: Term) => boolean): boolean {
  return !everyPart(term, (part) => !test(part as Term));
}

/** OTP 25 and 26 hold `-0.0` to be identical to `0.0`. */
export function hasNegativeZero(term: Term): boolean {
  return holds(term, (part) => part instanceof Float && Object.is(part.value, -0));
}

/** From OTP 26, such maps sort as keys by the order of the VM's atom table. */
function hasAtomKeyedMap(term: Term): boolean {
  return holds(term, (part) => isMap(part) && part.keys().filter(isAtom).length > 1);
}

/** Whether the order of some map's keys may depend on the atom table. */
export function hasUnsettledKeys(term: Term): boolean {
  return holds(term, (part) => isMap(part) && part.keys().filter(hasAtomKeyedMap).length > 1);
}

/** Whether such a map lies where `order_judge` cannot reach it to settle its order. */
export function hasSealedAtomKeyedMap(term: Term): boolean {
  return holds(
    term,
    (part) => (part instanceof LocalFun || isNativeRecord(part)) && hasAtomKeyedMap(part),
  );
}

/** OTP 25 can find a map of over 32 keys unequal to itself, if its keys hold identifiers or funs. */
export function hasLargeMapOfOpaqueKeys(term: Term): boolean {
  const isOpaque = (part: Term) => /^(pid|port|reference|\w+Fun)$/.test(typeOf(part));
  return holds(term, (part) => isMap(part) && part.size > 32 && holds(part.keys(), isOpaque));
}
