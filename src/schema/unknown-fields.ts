import type { Term } from "../terms/term.js";
import { hideContents } from "../terms/term-object.js";
import type { Context } from "./context.js";
import { type Expectation, Failure, MISMATCH, withPart } from "./failure.js";

/** The key under which an object carries the fields that its schema does not name. */
export const KEPT: unique symbol = /* @__PURE__ */ Symbol.for("beamterms.kept");

/**
 * An object that may carry kept fields. Spreading preserves them, and JSON and `console.log` leave
 * them out.
 */
export interface Kept {
  /** The fields that the schema does not name, as a map or a keyword list. */
  [KEPT]?: Term;
}

/** `T`, with room for kept fields if they are kept. */
export type Keeping<T, Mode> = Mode extends "keep" ? T & Kept : T;

/**
 * Gives `object` its kept fields, which must be a map or a list that was made for that purpose.
 * Spreading copies only what is enumerable, and `console.log` shows all of that, so it is the term
 * that hides its contents.
 */
export function keep(object: object, kept: Term & object): void {
  hideContents(kept);
  (object as Kept)[KEPT] = kept;
}

const NO_FIELD: Expectation = { kind: "noField" };

/** Adds an issue for each unknown `[key, value]` to the result of converting the known fields. */
export function rejectUnknown<T>(
  result: T | Failure,
  entries: Iterable<readonly [unknown, unknown]>,
  isKnown: (key: unknown, value: unknown) => boolean,
  context: Context,
): T | Failure {
  let whole = result instanceof Failure ? result : undefined;
  for (const [step, input] of entries) {
    if (whole?.isFull) break;
    if (isKnown(step, input)) continue;
    whole = withPart(whole, { step, expected: NO_FIELD, input, failure: MISMATCH }, context);
  }
  return whole ?? result;
}
