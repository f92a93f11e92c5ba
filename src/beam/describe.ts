// Describes terms, calls and their outcomes in words, for errors and test reports.

import { clip, printable } from "../base/messages.js";
import { printForError, printForReport } from "../terms/print/flat.js";
import type { Term } from "../terms/term.js";
import type { Outcome } from "./outcome.js";

const CHARACTERS_SHOWN = 2000;

const VERBS: Readonly<Record<Outcome["kind"], string>> = {
  return: "returned",
  error: "raised",
  throw: "threw",
  exit: "exited with",
};

type Describe = (term: Term) => string;

/** Prints a term in Elixir syntax for an error. Hides structs' fields, and clips very long text. */
export function describeTerm(term: Term): string {
  return clip(printForError(term), CHARACTERS_SHOWN);
}

/** Like `describeTerm`, but shows structs' fields, because a mismatch may lie in any field. */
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
