import { ArgumentError } from "../base/errors.js";
import { clip, printable } from "../base/messages.js";
import { decode } from "../etf/decode.js";
import { encodePooled } from "../etf/pooled.js";
import { printForError, printForReport, show } from "../terms/print/flat.js";
import type { Term } from "../terms/term.js";

/** The classes of exception on the BEAM. Elixir's `raise` is an `error`. */
export type RaiseKind = "error" | "throw" | "exit";

/** What a function did on the BEAM: the value it returned, or the reason it raised. */
export type Outcome = {
  /** `"return"`, or else how the function failed. Elixir's `raise` is an `"error"`. */
  readonly kind: "return" | RaiseKind;
  /** What it returned, raised, threw or exited with. */
  readonly value: Term;
};

export const OUTCOME_KINDS: readonly Outcome["kind"][] = ["return", "error", "throw", "exit"];

/**
 * One call and its outcome. The arguments are kept as ETF, so that each user decodes its own copy
 * and a function that mutates them affects nobody else.
 */
export interface Case {
  readonly args: Uint8Array;
  readonly outcome: Outcome;
}

/**
 * Encodes deterministically, so that the BEAM, a fixture and the function under test all get a term
 * from the same bytes.
 */
export function encodeCanonical(value: unknown): Uint8Array {
  return encodePooled(value, { deterministic: true });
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

const CHARACTERS_SHOWN = 2000;

const VERBS: Readonly<Record<Outcome["kind"], string>> = {
  return: "returned",
  error: "raised",
  throw: "threw",
  exit: "exited with",
};

type Describe = (term: Term) => string;

/** A term in Elixir syntax for an error: whole unless it is very long, but for structs' fields. */
export function describeTerm(term: Term): string {
  return clip(printForError(term), CHARACTERS_SHOWN);
}

/** As `describeTerm` with every field, for a mismatch, which may lie in any of them. */
export function reportTerm(term: Term): string {
  return clip(printForReport(term), CHARACTERS_SHOWN);
}

export function describeCall(
  name: string,
  args: readonly Term[],
  describe: Describe = describeTerm,
): string {
  return `${printable(name)}(${args.map(describe).join(", ")})`;
}

export function describeOutcome(
  { kind, value }: Outcome,
  describe: Describe = describeTerm,
): string {
  return `${VERBS[kind]} ${describe(value)}`;
}
