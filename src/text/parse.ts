import { Budget, type CostLimits, TERM_SHARE } from "../base/budget.js";
import { ArgumentError } from "../base/errors.js";
import { assertTerm } from "../terms/parts.js";
import { show } from "../terms/print/flat.js";
import type { Term } from "../terms/term.js";
import { ELIXIR } from "./elixir/read.js";
import { ERLANG } from "./erlang/read.js";
import { type Reader, read, sourceOf } from "./reading.js";
import { HOLE, type Language, Source } from "./source.js";
import { type Syntax, syntaxOption } from "./syntax.js";

/**
 * The options of `parse` and `parseAll`. `maxMemory` counts the result, each copy of a bitstring's
 * bytes, and the text itself, which the result's strings keep alive. `maxDigits` does not count an
 * integer that is written in base 2, 4, 8, 16 or 32.
 */
export interface ParseOptions extends Pick<CostLimits, "maxMemory" | "maxDigits"> {
  /** The language that the text is written in. The default is `"elixir"`. */
  readonly syntax?: Syntax | undefined;
}

/**
 * Parses one Elixir or Erlang literal, and returns its term. Nothing is evaluated: any other code
 * throws `ParseError`.
 *
 * One of Elixir's built-in structs gets Elixir 1.19's defaults for the omitted fields, and a
 * built-in exception gets its `__exception__`. If the literal has an unknown field or lacks a
 * required field, the struct gets only the written fields, as any other struct does.
 *
 * Elixir 1.20 differs in three structs: it has no `BadStructError`, it adds `description` to
 * `ExUnit.Test`, and its default `limit` in `Inspect.Opts` is 200. Elixir prints every field of
 * these structs, so the difference affects only handwritten literals.
 *
 * @example
 * parse("{:ok, [1, 2]}"); // => tuple(atom("ok"), [1, 2])
 * parse('{ok, <<"hi">>}.', { syntax: "erlang" }); // => tuple(atom("ok"), "hi")
 */
export function parse(text: string, options: ParseOptions = {}): Term {
  return readFile(text, options, readSingleTerm);
}

/**
 * A template tag that parses an Elixir literal, with the default limits of `parse`. Each
 * interpolated value is inserted as a term, and is never parsed as text.
 *
 * @example
 * ex`{:ok, ${"a, b"}}`; // => tuple(atom("ok"), "a, b")
 */
export function ex(template: TemplateStringsArray, ...values: readonly Term[]): Term {
  return readTemplate(template, values, ELIXIR);
}

/**
 * A template tag that parses an Erlang literal, with the default limits of `parse`. Each
 * interpolated value is inserted as a term, and is never parsed as text.
 *
 * @example
 * erl`{ok, [1 | ${[2, 3]}]}`; // => tuple(atom("ok"), [1, 2, 3])
 */
export function erl(template: TemplateStringsArray, ...values: readonly Term[]): Term {
  return readTemplate(template, values, ERLANG);
}

/** Checks the arguments of `parse` or `parseAll`, and runs `reader` on the text. */
export function readFile<Result>(
  text: string,
  options: ParseOptions,
  reader: Reader<Result>,
): Result {
  if (typeof text !== "string") throw new ArgumentError(`expected a string, got ${show(text)}`);
  const language = syntaxOption(options) === "elixir" ? ELIXIR : ERLANG;
  return read(sourceOf(text, language, options), language, reader);
}

function readTemplate(
  template: TemplateStringsArray,
  values: readonly Term[],
  language: Language,
): Term {
  // The raw text, so that a backslash means what it does in Elixir or Erlang.
  const pieces = template?.raw;
  if (!Array.isArray(pieces) || pieces.length !== values.length + 1) {
    throw new ArgumentError("ex and erl are template tags; parse takes a string");
  }
  const holes = new Map<number, Term>();
  let text: string = pieces[0];
  values.forEach((value, i) => {
    assertTerm(value);
    holes.set(text.length, value);
    text += HOLE + pieces[i + 1];
  });
  const budget = new Budget(undefined, TERM_SHARE);
  return read(new Source(text, language, holes, budget), language, readSingleTerm);
}

function readSingleTerm(source: Source, language: Language): Term {
  const term = language.readTerm(source);
  language.endTerm(source);
  if (source.peek() !== "") throw source.expected("the end of the text after one term");
  source.assertHolesRead();
  return term;
}
