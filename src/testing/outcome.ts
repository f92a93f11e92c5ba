import { decode } from "../etf/decode.js";
import { encode } from "../etf/encode.js";
import { ArgumentError } from "../terms/errors.js";
import { show } from "../terms/print/flat.js";
import type { Term } from "../terms/term.js";

/** The classes of exception on the BEAM. Elixir's `raise` is an `error`. */
export type RaiseKind = "error" | "throw" | "exit";

/** What a function did on the BEAM: the value it returned, or the reason it raised. */
export interface Outcome {
  readonly kind: "return" | RaiseKind;
  readonly value: Term;
}

export const OUTCOME_KINDS: readonly Outcome["kind"][] = ["return", "error", "throw", "exit"];

/** One call and what came of it. The arguments stay bytes, so every reader gets its own copy. */
export interface Case {
  readonly args: Uint8Array;
  readonly outcome: Outcome;
}

/** The one spelling in which terms reach the BEAM, a fixture and the function under test. */
export function encodeCanonical(value: unknown): Uint8Array {
  return encode(value, { deterministic: true });
}

export function encodeArgs(args: readonly unknown[]): Uint8Array {
  if (!Array.isArray(args)) {
    throw new ArgumentError(`expected an array of arguments, got ${show(args)}`);
  }
  return encodeCanonical(args);
}

export function decodeArgs(args: Uint8Array): readonly Term[] {
  return decode(args) as readonly Term[];
}
