import type { Term } from "../terms/term.js";
import { type Expectation, Failure, MISMATCH, withPart } from "./failure.js";

/** The key under which an object carries the fields that its schema does not name. */
export const KEPT: unique symbol = /* @__PURE__ */ Symbol.for("beamterms.kept");

/** An object that may carry kept fields. Spreading preserves them, and JSON leaves them out. */
export interface Kept {
  [KEPT]?: Term;
}

/** `T`, with room for kept fields if they are kept. */
export type Keeping<T, Mode> = Mode extends "keep" ? T & Kept : T;

const NO_FIELD: Expectation = { kind: "noField" };

/** Adds an issue for each unknown `[step, value]` to the result of converting the known fields. */
export function rejectUnknown<T>(
  result: T | Failure,
  unknown: readonly (readonly [string | number, unknown])[],
): T | Failure {
  let whole = result instanceof Failure ? result : undefined;
  for (const [step, input] of unknown) {
    if (whole?.isFull) break;
    whole = withPart(whole, { step, expected: NO_FIELD, input, failure: MISMATCH });
  }
  return whole ?? result;
}
