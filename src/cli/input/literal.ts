import { extname } from "node:path";
import { BeamTermsError, ParseError } from "../../base/errors.js";
import type { KeyStyle } from "../../convert/from-js.js";
import { strictEqual } from "../../terms/order.js";
import type { Term } from "../../terms/term.js";
import { parse, parseAll } from "../../text/parse.js";

export const LITERAL_FORMS = ["elixir", "erlang", "json"] as const;

export type LiteralForm = (typeof LITERAL_FORMS)[number];

export interface LiteralOptions {
  /** Whether the text may hold any number of terms. */
  readonly all?: boolean;
  readonly keys?: KeyStyle;
}

const EXTENSIONS: readonly [RegExp, LiteralForm][] = [
  [/^\.exs?$/i, "elixir"],
  [/^\.(erl|app|src|config|terms?|eterm)$/i, "erlang"],
  [/^\.(jsonl?|ndjson)$/i, "json"],
];

/** The form that a file's name announces. */
export function formOfFile(file: string | undefined): LiteralForm | undefined {
  const extension = extname((file ?? "").replace(/\.gz$/, ""));
  return EXTENSIONS.find(([pattern]) => pattern.test(extension))?.[1];
}

export async function readLiteral(
  text: string,
  form: LiteralForm,
  { all, keys = "string" }: LiteralOptions,
): Promise<Term[]> {
  if (form !== "json")
    return all ? parseAll(text, { syntax: form }) : [parse(text, { syntax: form })];
  const { readJson, readJsonLines } = await import("./json.js");
  return all ? readJsonLines(text, keys) : [readJson(text, keys)];
}

/** A word alone is an Erlang atom, but is more often a variable or the name of a missing file. */
const LONE_WORD = /^\s*[\w@]+\s*$/;
// Each language's map is a comment to the other, which could then read the rest and lose it.
const ELIXIR_MARK = /%([A-Z][\w.]*)?\{|#(?!Ref<|Fun<|Port<)[A-Z][\w.]{0,255}</;
const ERLANG_MARK = /#\{(?<=(^|[[{(,|>\n])[ \t]*#\{)/;
/** Text that Elixir reads can be JSON of another meaning only if it has this. */
const EMPTY_BRACES = /\{\s*\}/;

function candidates(text: string): LiteralForm[] {
  if (ELIXIR_MARK.test(text) || LONE_WORD.test(text)) return ["elixir", "json"];
  return ERLANG_MARK.test(text) ? ["json", "erlang"] : ["elixir", "json", "erlang"];
}

/**
 * Reads text as Elixir, or else as JSON, or else as Erlang. If none fits, the error is that of the
 * form that got furthest.
 */
export async function detectLiteral(text: string, options: LiteralOptions): Promise<Term[]> {
  const errors: ParseError[] = [];
  const attempt = (form: LiteralForm): Promise<Term[] | undefined> =>
    readLiteral(text, form, options).catch((error) => {
      if (!(error instanceof ParseError)) throw error;
      errors.push(error);
      return undefined;
    });
  for (const form of candidates(text)) {
    const terms = await attempt(form);
    if (terms === undefined) continue;
    const rival = form === "elixir" && EMPTY_BRACES.test(text) ? await attempt("json") : undefined;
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
