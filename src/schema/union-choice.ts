// Decides between the members of a union, once `union.ts` has tried them. The member that dropped
// the least wins, unless another member makes the choice unsafe.

import { ENTRY_BYTES } from "../base/heap-sizes.js";
import { strictEqual } from "../terms/order.js";
import type { Term } from "../terms/term.js";
import type { Context } from "./context.js";
import type { Description } from "./description.js";
import { claim, Failure } from "./failure.js";
import { type Attempt, likeliest } from "./union-failure.js";
import { type Part, partsAt } from "./value-types.js";

/** The failure for a value that two members fit equally well, but write as different terms. */
export const TIE = /* @__PURE__ */ claim(
  "members of the union would write it as different terms; use s.variant, or s.number for an integer or a float",
);

/**
 * Whether a member dropped nothing, and refused an input that may well be one of the member's own
 * values. See `Failure.claimsInput`.
 */
export function isClaim({ output, loss }: Attempt): boolean {
  return loss === 0 && output instanceof Failure && output.claimsInput;
}

/** Whether a member's `output` is a term that differs from `term`. */
export function contradicts(output: unknown, term: unknown): boolean {
  return !(output instanceof Failure) && !strictEqual(output as Term, term as Term);
}

/**
 * Chooses among attempts that all either failed or dropped part of the input. The chosen attempt
 * may be a failure. Returns `undefined` if every member failed and no failure stands out.
 */
export function choose(attempts: readonly Attempt[], context: Context): Attempt | undefined {
  let fit: Attempt | undefined;
  for (const attempt of attempts) {
    if (attempt.output instanceof Failure) continue;
    if (fit === undefined || attempt.loss < fit.loss) fit = attempt;
  }
  if (fit === undefined) return likeliest(attempts);
  const { member, output: term, loss: least } = fit;
  const claimant = attempts.find(
    ({ output, loss }) => loss <= least && output instanceof Failure && output.claimsInput,
  );
  if (claimant !== undefined) return claimant;
  // `{ name: 5 }` fits a struct with no fields, but was meant for the member that has a `name`.
  const meant = attempts.filter(
    ({ output, loss }) =>
      output instanceof Failure &&
      loss < least &&
      isBeyond(output, [member.expected as Description], context),
  );
  if (meant.length > 0) return likeliest(meant) ?? meant[0];
  const isTie = attempts.some(({ output, loss }) => loss === least && contradicts(output, term));
  return isTie ? { ...fit, output: TIE } : fit;
}

/** Whether every fault of a failure lies in a property that `schemas` would drop. */
function isBeyond({ parts }: Failure, schemas: readonly Part[], context: Context): boolean {
  context.waste(parts.length * ENTRY_BYTES);
  return (
    parts.length > 0 &&
    parts.every(({ step, failure }) => {
      const inner = new Set(schemas.flatMap((schema) => partsAt(schema, step)));
      return inner.size === 0 || isBeyond(failure, [...inner], context);
    })
  );
}
