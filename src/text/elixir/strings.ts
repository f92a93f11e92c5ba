import { narrowBinary } from "../../base/utf8.js";
import { charlist } from "../../terms/builders.js";
import { toBytes } from "../../terms/iodata.js";
import type { AnyAtom, Term } from "../../terms/term.js";
import {
  letterEscape,
  type Quoting,
  readDelimited,
  readHeredoc,
  readHexEscape,
} from "../quoted.js";
import { type Source, shownName } from "../source.js";
import { calendarSigil } from "./structs.js";

const ESCAPING: Quoting = { readEscape, interpolates: true };
const VERBATIM: Quoting = { readEscape: readVerbatimEscape, interpolates: false };

/**
 * `\xFF` is a byte, not a character. While a string is being read such a byte is held as a lone
 * surrogate this far above it, which the source cannot contain.
 */
const BYTE_MARK = 0xdc00;
const MARKED_BYTE = /([\udc80-\udcff])/u;
const MARKED_CONTROL = /[\udc80-\udc9f]/gu;

function readEscape(source: Source): string {
  const letter = source.character();
  if (letter === "\n") return "";
  if (letter === "u") return readHexEscape(source, 4);
  if (letter !== "x") return characterEscape(letter);
  const isByte = !source.sees("{");
  const character = readHexEscape(source, 2);
  return isByte && character > "\x7f"
    ? String.fromCharCode(BYTE_MARK + character.charCodeAt(0))
    : character;
}

function characterEscape(letter: string): string {
  return letter === "0" ? "\0" : letter === "a" ? "\x07" : letterEscape(letter);
}

/** In an upper-case sigil a backslash escapes only the closing delimiter. */
function readVerbatimEscape(source: Source, close: string): string {
  if (!source.sees(close)) return `\\${source.match(/\\?/y)}`;
  source.at += close.length;
  return close;
}

function readText(source: Source, quoting: Quoting): string {
  const quotes = source.look(/"""|'''/y);
  return quotes ? readHeredoc(source, quotes, quoting) : readDelimited(source, quoting);
}

function binaryOf(text: string): string | Uint8Array {
  if (text.isWellFormed()) return text;
  const parts = text.split(MARKED_BYTE);
  return narrowBinary(
    toBytes(parts.map((part, i) => (i % 2 ? part.charCodeAt(0) - BYTE_MARK : part))),
  );
}

function charactersOf(source: Source, text: string, start: number): string {
  const binary = binaryOf(text);
  if (typeof binary === "string") return binary;
  throw source.error("expected valid UTF-8; \\x is a byte, and \\u a character", start);
}

/** Reads `"…"` or `'…'`, on one line or as a heredoc. */
export function readString(source: Source): Term {
  const start = source.at;
  const text = readText(source, ESCAPING);
  return source.text[start] === '"' ? binaryOf(text) : charlist(charactersOf(source, text, start));
}

/** Reads the quoted name of an atom. */
export function readQuotedAtom(source: Source): AnyAtom {
  const start = source.at;
  const text = readDelimited(source, ESCAPING);
  const binary = binaryOf(text);
  if (typeof binary === "string") return source.atom(binary, start);
  // Elixir prints the control characters from U+0080 in an atom as if they were bytes.
  const name = text.replace(MARKED_CONTROL, (mark) =>
    String.fromCharCode(mark.charCodeAt(0) - BYTE_MARK),
  );
  return source.atom(charactersOf(source, name, start), start);
}

/** Whether the quoted text that is next has a colon after it, which makes it a key. */
export function isQuotedKey(source: Source): boolean {
  const { text, at: start } = source;
  let at = start + 1;
  while (at < text.length && text[at] !== text[start]) at += text[at] === "\\" ? 2 : 1;
  return text[at + 1] === ":" && text[at + 2] !== ":";
}

/** Reads `?a` or `?\n`. */
export function readCharacter(source: Source): number {
  source.at++;
  const character = source.character();
  return (character === "\\" ? characterEscape(source.character()) : character).codePointAt(0)!;
}

/** What `String.split/1` splits at: white space, but not the kinds that do not break. */
const WORD = /[^\t-\r \x85\u1680\u2000-\u2006\u2008-\u200a\u2028\u2029\u205f\u3000]+/g;

/** Reads a sigil for a string, a charlist, a list of words, a date or a time. */
export function readSigil(source: Source): Term {
  const start = source.at++;
  const name = source.match(/[a-z]|[A-Z][A-Z\d]*/y);
  if (name === undefined) throw source.expected("the name of a sigil");
  if (!/^[sScCwWDTNU]$/.test(name)) {
    throw source.notALiteral(`the sigil ~${shownName(name)}, which runs code,`, start);
  }
  if (source.look(/[([{</|'"]/y) === undefined) throw source.expected("an opening delimiter");
  const text = readText(source, name >= "a" ? ESCAPING : VERBATIM);
  const kind = name.toLowerCase();
  const termOf = (part: string, type: string): Term => {
    if (type === "s") return binaryOf(part);
    const characters = charactersOf(source, part, start);
    return type === "c" ? charlist(characters) : source.atom(characters, start);
  };
  if (kind === "s" || kind === "c") return termOf(text, kind);
  if (kind !== "w") return calendarSigil(source, name, text, start);
  const type = source.match(/[acs]/y) ?? "s";
  return (text.match(WORD) ?? []).map((word) => termOf(word, type));
}
