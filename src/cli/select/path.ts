// Reads the path of `--select`. It takes what `diff` prints, and what an error's message shows:
//
//   $  .name  [0]  [-1]  [*]  [tail]  ["text"]  [{:any, "Elixir literal"}]

import { BeamTermsError, ParseError } from "../../base/errors.js";
import { clip } from "../../base/messages.js";
import type { Term } from "../../terms/term.js";
import { ELIXIR } from "../../text/elixir/read.js";
import { read, sourceOf } from "../../text/reading.js";

export type SelectorStep = { readonly text: string } & (
  | { readonly kind: "name"; readonly name: string }
  /** A position, or a map's key. */
  | { readonly kind: "term"; readonly term: Term }
  /** A key whose text is no literal, such as a pid or one that was cut short. */
  | { readonly kind: "printed" }
  | { readonly kind: "tail" }
  | { readonly kind: "each" }
);

const MAX_STEPS = 1024;

const NAME = /^\.([\p{L}\p{N}_@]+[?!]?)/u;
const EACH = /^(\[\s*\*\s*\]|\.\*)/;
const TAIL = /^\[tail\]/;
/** Up to the first `]` after which the path can go on. */
const BRACKETS = /^\[.*?\](?=$|\.[^.]|\[)/s;
/** Only with one of these marks is a printed key no literal. */
const UNREADABLE = /#[A-Z{]|\.\.\./;
const LEFT_OUT = /^…\d+ more…/;

/** Throws `bad_path`, with the place, for text that is no path. */
export function parsePath(given: string): SelectorStep[] {
  const path = given.trim();
  if (path === "") throw badPath(path, 0, "it is empty; $ is the whole term");
  const steps: SelectorStep[] = [];
  for (let at = path.startsWith("$") ? 1 : 0; at < path.length; ) {
    if (steps.length === MAX_STEPS) throw badPath(path, at, `it has over ${MAX_STEPS} steps`);
    // A shell turns "$.users" into ".users", and people leave out the first dot too.
    const dot = at === 0 && !/^[.[]/.test(path) ? "." : "";
    const step = readStep(dot + path.slice(at));
    if (typeof step === "string") throw badPath(path, at, step);
    steps.push(step);
    at += step.text.length - dot.length;
  }
  return steps;
}

/** The step that starts `rest`, or why there is none. */
function readStep(rest: string): SelectorStep | string {
  const each = EACH.exec(rest);
  if (each) return { kind: "each", text: each[0] };
  const tail = TAIL.exec(rest);
  if (tail) return { kind: "tail", text: tail[0] };
  const name = NAME.exec(rest);
  if (name) return { kind: "name", text: name[0], name: name[1]! };
  if (rest.startsWith("[")) return readBrackets(rest);
  if (LEFT_OUT.test(rest)) return "steps were left out where it was printed";
  return 'expected .name, [0], ["text"] or [*]';
}

function readBrackets(rest: string): SelectorStep | string {
  try {
    return read(sourceOf(rest, ELIXIR), ELIXIR, (source) => {
      source.expect("[");
      const term = ELIXIR.readTerm(source);
      source.expect("]");
      return { kind: "term", text: rest.slice(0, source.at), term };
    });
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    const text = BRACKETS.exec(rest)?.[0];
    if (text !== undefined && UNREADABLE.test(text)) return { kind: "printed", text };
    return 'expected * or an Elixir literal, such as 0, "text" or :atom, and then "]"';
  }
}

const SHOWN_LENGTH = 40;

function badPath(path: string, at: number, reason: string): BeamTermsError {
  const place = path && ` at character ${at + 1} (${clip(path.slice(at), SHOWN_LENGTH)})`;
  return new BeamTermsError("bad_path", `cannot read the path of --select${place}: ${reason}`);
}
