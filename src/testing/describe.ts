import { printFlat } from "../terms/print/flat.js";
import type { Term } from "../terms/term.js";
import type { Outcome } from "./outcome.js";

const CHARACTERS_SHOWN = 2000;

const VERBS: Readonly<Record<Outcome["kind"], string>> = {
  return: "returned",
  error: "raised",
  throw: "threw",
  exit: "exited with",
};

/** Cuts `text` to at most `length` characters, without splitting one. */
export function clip(text: string, length: number): string {
  if (text.length <= length) return text;
  return `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, "")}…`;
}

/** A term in Elixir syntax, whole unless it is very long. */
export function describeTerm(term: Term): string {
  return clip(printFlat(term), CHARACTERS_SHOWN);
}

export function describeCall(name: string, args: readonly Term[]): string {
  return `${printable(name)}(${args.map(describeTerm).join(", ")})`;
}

export function describeOutcome({ kind, value }: Outcome): string {
  return `${VERBS[kind]} ${describeTerm(value)}`;
}

/** Text from a VM or a file, with colours dropped and nothing left that a terminal would obey. */
export function printable(text: string): string {
  return text
    .replace(/\p{Cc}\[[\d;]*m|\r(?=\n)/gu, "")
    .replace(
      /[^\P{Cc}\n\t]|\p{Bidi_Control}/gu,
      (character) => `\\u{${character.codePointAt(0)!.toString(16)}}`,
    );
}
