import { readLatin1, readText, TEXT_ENCODINGS } from "../base/charset.js";
import { ParseError } from "../base/errors.js";
import { TextDecoder } from "../base/text-codecs.js";
import { isBytes } from "../terms/kind.js";
import type { Term } from "../terms/term.js";
import { declaresLatin1 } from "./erlang/encoding.js";
import { ERLANG } from "./erlang/read.js";
import { type ParseOptions, readFile } from "./parse.js";
import { parseError } from "./parse-error.js";
import type { Language, Source } from "./source.js";
import { syntaxOption } from "./syntax.js";

/** The text of such a file fits in a string on every runtime. */
const MAX_FILE_BYTES = 268_435_456;

/**
 * Parses every term of a file, such as `rebar.config`, `rebar.lock` or an `.app` file. In Erlang's
 * syntax each term ends in a full stop, as for `file:consult`. In Elixir's syntax each term starts
 * a line. Nothing is evaluated: any code other than literals and comments throws `ParseError`.
 *
 * If you pass the file's bytes, `parseAll` detects the encoding: UTF-8, UTF-16 with a byte order
 * mark, or Latin-1 if a comment on one of an Erlang file's first two lines says `coding: latin-1`.
 * As with `file:consult`, the spellings `latin1` and `iso-8859-1` are not recognised.
 *
 * @example
 * parseAll("{deps, []}.\n{port, 80}.", { syntax: "erlang" }).length; // => 2
 * parseAll("1\n[2]"); // => [1, [2]]
 * parseAll("% nothing here", { syntax: "erlang" }); // => []
 */
export function parseAll(text: string | Uint8Array, options: ParseOptions = {}): Term[] {
  try {
    return readWholeFile(text, options);
  } catch (error) {
    const mayBeErlang = error instanceof ParseError && options.syntax === undefined;
    if (!mayBeErlang || !isErlang(text, options)) throw error;
    const reason = 'the text is Erlang, so give the option syntax: "erlang". As Elixir';
    throw new ParseError(error.code, error.line, error.column, `${reason}: ${error.message}`);
  }
}

/** As `parseAll`, for text that someone typed: the last Erlang term needs no full stop. */
export function parsePasted(text: string, options: ParseOptions): Term[] {
  return readFile(text, options, (source, language) => readTerms(source, language, false));
}

function readWholeFile(file: string | Uint8Array, options: ParseOptions): Term[] {
  const text = isBytes(file) ? textOf(file, options) : file;
  return readFile(text, options, (source, language) =>
    readTerms(source, language, language === ERLANG),
  );
}

function readTerms(source: Source, language: Language, needsLastStop: boolean): Term[] {
  const terms: Term[] = [];
  while (source.peek() !== "") {
    source.terms.push(terms, language.readTerm(source));
    // Only the full stop tells a file that ends in `12.` from one that was cut inside `123.`.
    if (needsLastStop && source.peek() === "") throw source.expected('"." after the last term');
    language.endTerm(source);
  }
  return terms;
}

function isErlang(file: string | Uint8Array, options: ParseOptions): boolean {
  try {
    // Elixir's `%{…` is a comment in Erlang, which gives no terms.
    return readWholeFile(file, { ...options, syntax: "erlang" }).length > 0;
  } catch {
    return false;
  }
}

function textOf(bytes: Uint8Array, options: ParseOptions): string {
  const isErlangFile = syntaxOption(options) === "erlang";
  if (bytes.length > MAX_FILE_BYTES) {
    throw parseError("", 0, `the file has more than ${MAX_FILE_BYTES} bytes`, "too_large");
  }
  const text = isErlangFile && declaresLatin1(bytes) ? readLatin1(bytes) : readText(bytes);
  if (text !== undefined) return text;
  const lossy = new TextDecoder().decode(bytes);
  const advice = isErlangFile ? "; a file in Latin-1 must start with %% coding: latin-1" : "";
  const reason = `the file is not text in ${TEXT_ENCODINGS}${advice}`;
  const offset = Math.max(lossy.indexOf("\ufffd"), 0);
  // What follows is not shown. The file may be an encoded term, with a struct's fields in it.
  throw parseError(lossy.slice(0, offset + 1), offset, reason, "bad_syntax");
}
