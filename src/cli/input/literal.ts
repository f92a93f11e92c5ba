import { basename, extname } from "node:path";
import type { CostLimits } from "../../base/budget.js";
import { TEXT_ENCODINGS } from "../../base/charset.js";
import { BeamTermsError, ParseError } from "../../base/errors.js";
import type { KeyStyle } from "../../convert/from-js.js";
import { strictEqual } from "../../terms/order.js";
import type { Term } from "../../terms/term.js";
import { parse } from "../../text/parse.js";
import { parsePasted } from "../../text/parse-all.js";
import type { Texts } from "./text.js";

export const LITERAL_FORMATS = ["elixir", "erlang", "json"] as const;

export type LiteralFormat = (typeof LITERAL_FORMATS)[number];

export interface LiteralOptions extends CostLimits {
  /** Whether the text may hold any number of terms. */
  readonly all?: boolean;
  readonly keys?: KeyStyle;
}

const EXTENSIONS: readonly [RegExp, LiteralFormat][] = [
  [/^\.exs?$/i, "elixir"],
  [/^\.(erl|app|src|config|terms?|eterm)$/i, "erlang"],
  [/^\.(jsonl?|ndjson)$/i, "json"],
];

/** The format that a file's name implies, ignoring a final `.gz`. */
export function formatOfFile(file: string | undefined): LiteralFormat | undefined {
  const name = basename(file ?? "").replace(/\.gz$/, "");
  if (name === "mix.lock") return "elixir";
  const extension = extname(name);
  return EXTENSIONS.find(([pattern]) => pattern.test(extension))?.[1];
}

export async function readLiteral(
  texts: Texts,
  format: LiteralFormat,
  options: LiteralOptions,
): Promise<Term[]> {
  const text = format === "erlang" ? texts.erlang : texts.unicode;
  if (text === undefined) throw notText();
  if (format === "json") return (await import("./json-lines.js")).readJson(text, options);
  const settings = { ...options, syntax: format };
  return options.all ? parsePasted(text, settings) : [parse(text, settings)];
}

export function notText(): BeamTermsError {
  return new BeamTermsError(
    "not_text",
    `the input is neither ETF nor text in ${TEXT_ENCODINGS}; for MessagePack, add --from msgpack; ` +
      "Erlang in Latin-1 must start with %% coding: latin-1",
  );
}

/**
 * A single word. It is a valid Erlang atom, but is more likely a variable or the name of a missing
 * file, so it is not tried as Erlang.
 */
const LONE_WORD = /^\s*[\w@]+\s*$/;
// Elixir's `%{` starts a comment in Erlang, and Erlang's `#{` starts one in Elixir. The wrong
// parser could succeed by skipping the map, so text with one language's mark is not tried as the
// other.
const ELIXIR_MARK = /%([A-Z][\w.]*)?\{|#(?!Ref<|Fun<|Port<)[A-Z][\w.]{0,255}</;
const ERLANG_MARK = /#\{(?<=(^|[[{(,|>\n])[ \t]*#\{)/;
/** `{}` is the only text that is valid in both Elixir and JSON with different meanings. */
const EMPTY_BRACES = /\{\s*\}/;

/** The start of Erlang's `16#ff`, which in Elixir is `16` and a comment. */
const RADIX = /(?<![\w.])\d{1,2}(?=#[\da-zA-Z])/g;

function candidates(text: string | undefined): LiteralFormat[] {
  if (text === undefined) return ["erlang"];
  if (ELIXIR_MARK.test(text) || LONE_WORD.test(text)) return ["elixir", "json"];
  return ERLANG_MARK.test(text) ? ["json", "erlang"] : ["elixir", "json", "erlang"];
}

/** What passes one of these limits in one syntax would pass it in the next, as slowly. */
const COST_CODES = ["too_much_memory", "too_many_digits", "too_many_collisions"];

/**
 * Reads text as Elixir, or else as JSON, or else as Erlang. If all fail, it throws the error of the
 * parser that got furthest.
 */
export async function detectLiteral(texts: Texts, options: LiteralOptions): Promise<Term[]> {
  const errors: ParseError[] = [];
  const attempt = (format: LiteralFormat, input = texts): Promise<Term[] | undefined> =>
    readLiteral(input, format, options).catch((error) => {
      if (!(error instanceof ParseError) || COST_CODES.includes(error.code)) throw error;
      errors.push(error);
      return undefined;
    });
  for (const format of candidates(texts.unicode)) {
    const terms = await attempt(format);
    if (terms === undefined) continue;
    return format === "elixir" ? settle(terms, texts.unicode!, attempt) : terms;
  }
  throw errors.sort((a, b) => b.line - a.line || b.column - a.column)[0];
}

/** Given the `terms` that `text` is in Elixir, checks whether it was meant as another syntax. */
async function settle(
  terms: Term[],
  text: string,
  attempt: (format: LiteralFormat, texts?: Texts) => Promise<Term[] | undefined>,
): Promise<Term[]> {
  const json = EMPTY_BRACES.test(text) ? await attempt("json") : undefined;
  if (json !== undefined && !strictEqual(terms, json)) throw ambiguous();
  if (text.search(RADIX) === -1) return terms;
  // An underscore after the digits is harmless in a string or a comment, and an error in a number.
  const marked = text.replace(RADIX, "$&_");
  const isNumber = !(await attempt("elixir", { unicode: marked, erlang: marked }));
  return (isNumber && (await attempt("erlang"))) || terms;
}

function ambiguous(): BeamTermsError {
  return new BeamTermsError(
    "ambiguous",
    "{} is a tuple in Elixir and a map in JSON; choose with --from elixir or --from json",
  );
}
