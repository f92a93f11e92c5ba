import { extname } from "node:path";
import { BeamTermsError, ParseError } from "../../base/errors.js";
import type { KeyStyle } from "../../convert/from-js.js";
import { strictEqual } from "../../terms/order.js";
import type { Term } from "../../terms/term.js";
import { parse, parseAll } from "../../text/parse.js";

export const LITERAL_FORMATS = ["elixir", "erlang", "json"] as const;

export type LiteralFormat = (typeof LITERAL_FORMATS)[number];

export interface LiteralOptions {
  /** Whether the text may hold any number of terms. */
  readonly all?: boolean;
  readonly keys?: KeyStyle;
}

const EXTENSIONS: readonly [RegExp, LiteralFormat][] = [
  [/^\.exs?$/i, "elixir"],
  [/^\.(erl|app|src|config|terms?|eterm)$/i, "erlang"],
  [/^\.(jsonl?|ndjson)$/i, "json"],
];

/** The format that a file's extension implies, ignoring a final `.gz`. */
export function formatOfFile(file: string | undefined): LiteralFormat | undefined {
  const extension = extname((file ?? "").replace(/\.gz$/, ""));
  return EXTENSIONS.find(([pattern]) => pattern.test(extension))?.[1];
}

export async function readLiteral(
  text: string,
  format: LiteralFormat,
  { all, keys = "string" }: LiteralOptions,
): Promise<Term[]> {
  if (format !== "json")
    return all ? parseAll(text, { syntax: format }) : [parse(text, { syntax: format })];
  const { readJson, readJsonLines } = await import("./json.js");
  return all ? readJsonLines(text, keys) : [readJson(text, keys)];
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

function candidates(text: string): LiteralFormat[] {
  if (ELIXIR_MARK.test(text) || LONE_WORD.test(text)) return ["elixir", "json"];
  return ERLANG_MARK.test(text) ? ["json", "erlang"] : ["elixir", "json", "erlang"];
}

/**
 * Reads text as Elixir, or else as JSON, or else as Erlang. If all fail, it throws the error of the
 * parser that got furthest.
 */
export async function detectLiteral(text: string, options: LiteralOptions): Promise<Term[]> {
  const errors: ParseError[] = [];
  const attempt = (format: LiteralFormat): Promise<Term[] | undefined> =>
    readLiteral(text, format, options).catch((error) => {
      if (!(error instanceof ParseError)) throw error;
      errors.push(error);
      return undefined;
    });
  for (const format of candidates(text)) {
    const terms = await attempt(format);
    if (terms === undefined) continue;
    const rival =
      format === "elixir" && EMPTY_BRACES.test(text) ? await attempt("json") : undefined;
    if (rival !== undefined && !strictEqual(terms, rival)) throw ambiguous();
    return terms;
  }
  throw errors.sort((a, b) => b.line - a.line || b.column - a.column)[0];
}

function ambiguous(): BeamTermsError {
  return new BeamTermsError(
    "ambiguous",
    "{} is a tuple in Elixir and a map in JSON; choose with --from elixir or --from json",
  );
}
