import { Budget, TERM_SHARE } from "../../base/budget.js";
import { readText } from "../../base/charset.js";
import { BeamTermsError, ParseError } from "../../base/errors.js";
import type { Term } from "../../terms/term.js";
import { JsonReader, type ObjectStyle } from "../../text/json.js";
import { parseError } from "../../text/parse-error.js";
import type { LiteralOptions } from "./literal.js";
import type { Chunks } from "./source.js";

/** The one value of `text`, or under the option `all` one for each line that is not blank. */
export function readJson(text: string, options: LiteralOptions): Term[] {
  const style = styleOf(options);
  const budget = new Budget(options, TERM_SHARE);
  if (options.all) return [...valuesOf(text, style, () => budget)];
  return [new JsonReader(text, style, budget).run()];
}

/** The value of a session's JSON. As in Elixir, a repeated key keeps its first value. */
export function readSessionJson(text: string, options: LiteralOptions): Term {
  const style: ObjectStyle = { ...styleOf(options), repeated: "first" };
  return new JsonReader(text, style, new Budget(options, TERM_SHARE)).run();
}

function styleOf({ keys = "string" }: LiteralOptions): ObjectStyle {
  return { keys, repeated: "last" };
}

function* valuesOf(text: string, style: ObjectStyle, budget: () => Budget): Generator<Term> {
  for (const { index, 0: line } of text.matchAll(/\S[^\n]*/g)) {
    const end = index + line.length;
    try {
      yield new JsonReader(text, style, budget(), index, end).run();
    } catch (error) {
      const goesOn = OPENS_DOCUMENT.test(line) && text.slice(end).trim() !== "";
      throw goesOn ? notLines(text, index) : error;
    }
  }
}

/** The first line of an array or an object that goes on below, as `[` or `[{"id": 1},` does. */
const OPENS_DOCUMENT = /^[[{](?:.*[[{,])?\s*$/s;

function notLines(text: string, at: number): ParseError {
  const kind = text[at] === "[" ? "array" : "object";
  const reason =
    `this JSON ${kind} goes on past its line, and JSON lines have one whole value on each; ` +
    "to read it as one term, leave out --all";
  return parseError(text, at, reason, "bad_syntax");
}

/** Reads JSON lines from `pieces` of whole lines. The limits apply to each value by itself. */
export async function* streamJsonLines(
  pieces: Chunks,
  options: LiteralOptions,
): AsyncGenerator<Iterable<Term>> {
  let linesBefore = 0;
  function* termsOf(text: string): Generator<Term> {
    try {
      yield* valuesOf(text, styleOf(options), () => new Budget(options, TERM_SHARE));
    } catch (error) {
      throw error instanceof ParseError ? movedDown(error, linesBefore) : error;
    }
    for (let at = text.indexOf("\n"); at !== -1; at = text.indexOf("\n", at + 1)) linesBefore++;
  }
  for await (const piece of pieces) {
    const text = readText(piece);
    if (text === undefined) {
      throw new BeamTermsError("not_text", `the input is not UTF-8 after line ${linesBefore}`);
    }
    yield termsOf(text);
  }
}

function movedDown({ code, line, column, message }: ParseError, lines: number): ParseError {
  const moved = message.replace(`(at line ${line},`, `(at line ${line + lines},`);
  return new ParseError(code, line + lines, column, moved);
}
