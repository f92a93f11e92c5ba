// `structuredClone` and `postMessage` turn a term into a plain object with the same properties.
// Encoding that as a map would be a wrong answer, so it is refused. Only an object with exactly a
// term's properties counts, since users' own data can have a `termType` too.

import type { TermInstance } from "./term.js";

/** For each class of term, its instances' other properties, sorted. A map has two layouts. */
const LAYOUTS: Readonly<Record<TermInstance["termType"], readonly string[]>> = {
  atom: ["name"],
  float: ["value"],
  bitstring: ["bitLength bytes"],
  improperList: ["elements tail"],
  tuple: ["elements"],
  map: ["smallKeys smallValues", "contents"],
  pid: ["creation id node serial"],
  port: ["creation id node"],
  reference: ["creation id node"],
  externalFun: ["arity module name"],
  localFun: ["arity freeVars index module oldIndex oldUniq pid uniq"],
  nativeRecord: ["exported fields module name values"],
};

/** Whether `value`, which is no term but has this `termType`, is a copy of one. */
export function isForeignTerm(value: object, termType: unknown): boolean {
  if (typeof termType !== "string" || !Object.hasOwn(LAYOUTS, termType)) return false;
  const others = Object.keys(value).filter((name) => name !== "termType");
  const layouts = LAYOUTS[termType as keyof typeof LAYOUTS];
  return !others.some((name) => name.includes(" ")) && layouts.includes(others.sort().join(" "));
}

/** As `isForeignTerm`, but not for a clone, which is plain data and may be anybody's input. */
export function isFromSecondCopy(value: { readonly termType?: unknown }): boolean {
  if (value.termType === undefined) return false;
  // A plain object of any realm has at most one prototype.
  const prototype: unknown = Object.getPrototypeOf(value);
  const isOfClass = prototype !== null && Object.getPrototypeOf(prototype) !== null;
  return isOfClass && isForeignTerm(value, value.termType);
}
