// Erlang terms as text, which `decode` reads too: rebar.config, sys.config, an .app file.

import { ParseError } from "../../base/errors.js";
import type { Term } from "../../terms/term.js";
import { parseAll, parsePasted } from "../../text/parse-all.js";
import type { CommonOptions } from "../options.js";
import type { Blob } from "./blob.js";
import { inSource } from "./etf.js";
import { formatOfFile, notText } from "./literal.js";
import { refuseFileName, type Source } from "./source.js";
import { inMemory, limitChecker } from "./terms.js";
import { textsOf } from "./text.js";

/** Reads an input that is known to be Erlang. */
export async function readErlangFile(source: Source, options: CommonOptions): Promise<Term[]> {
  const { bytes } = await inMemory(source, options);
  const isPasted = source.pasted !== undefined;
  if (/\.\w+$/.test(source.pasted ?? "")) refuseFileName(source);
  return inSource(source, () => {
    const text = textsOf(bytes, isPasted)?.erlang;
    if (text === undefined) throw notText();
    return read(text, isPasted ? parsePasted : parseAll, options);
  });
}

/** A term's full stop, and the rest of its line. JSON and Elixir have no such line. */
const FULL_STOP = /\.[ \t]*(%|$)/m;
/** How a file of terms starts: with a container, or with a comment that is not Elixir's `%{`. */
const OPENING = /^\s*([{[]|#\{|%(?![\w.]*\{))/;
const COMMENT = /^\s*%[% ]/;

/**
 * The terms of an input that is not ETF, or `undefined` if it is not Erlang either. If it was surely
 * meant as Erlang, a fault in it is thrown.
 */
export async function detectErlangFile(
  { bytes, layers }: Blob,
  source: Source,
  options: CommonOptions,
): Promise<Term[] | undefined> {
  const isNamedSo = formatOfFile(source.file) === "erlang";
  // A token's payload that is not ETF is JSON, whatever full stops its strings hold.
  if (layers.includes("token")) return undefined;
  const text = textsOf(bytes, source.pasted !== undefined)?.erlang;
  if (text === undefined) {
    // The parser's error says where the text is not UTF-8, and how to declare Latin-1.
    const isLatin1 = isNamedSo || COMMENT.test(String.fromCharCode(...bytes.subarray(0, 2)));
    return isLatin1 ? inSource(source, () => read(bytes, parseAll, options)) : undefined;
  }
  const hasStop = FULL_STOP.test(text);
  const isSure = isNamedSo || COMMENT.test(text) || (hasStop && OPENING.test(text));
  if (!isSure && !hasStop) return undefined;
  return inSource(source, () =>
    read(text, parseAll, options).catch((error) => {
      if (isSure || !(error instanceof ParseError)) throw error;
      return undefined;
    }),
  );
}

async function read<Text>(
  text: Text,
  parse: (text: Text, options: CommonOptions & { syntax: "erlang" }) => Term[],
  options: CommonOptions,
): Promise<Term[]> {
  const terms = parse(text, { ...options, syntax: "erlang" });
  terms.forEach(await limitChecker(options));
  return terms;
}
