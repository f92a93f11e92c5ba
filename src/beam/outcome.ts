// The types that record what a call on the BEAM did.

import type { Term } from "../terms/term.js";

/** The classes of exception on the BEAM. Elixir's `raise` is an `error`. */
export type RaiseKind = "error" | "throw" | "exit";

/** What a function did on the BEAM: the value it returned, or the reason it raised. */
export type Outcome = {
  /** `"return"`, or else how the function failed. Elixir's `raise` is an `"error"`. */
  readonly kind: "return" | RaiseKind;
  /** The term that the function returned, raised, threw or exited with. */
  readonly value: Term;
};

export const OUTCOME_KINDS: readonly Outcome["kind"][] = ["return", "error", "throw", "exit"];

/**
 * One call and its outcome. The arguments are kept as ETF, so that each reader decodes its own
 * copy, and a function that mutates its arguments affects no other reader.
 */
export interface Case {
  readonly args: Uint8Array;
  readonly outcome: Outcome;
}
