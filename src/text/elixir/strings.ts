import { STRING_BYTES } from "../../base/heap-sizes.js";
import type { AnyAtom, Term } from "../../terms/term.js";
import { BitBuilder, type Segment } from "../bits.js";
import {
  letterEscape,
  type Quoting,
  readDelimited,
  readHeredoc,
  readHexEscape,
} from "../quoted.js";
import { type Source, shownName } from "../source.js";
import { calendarSigil } from "./calendar.js";
import { MAX_WRITTEN_NAME } from "./names.js";

const ESCAPING: Quoting = { readEscape, interpolates: true };
const VERBATIM: Quoting = { readEscape: readVerbatimEscape, interpolates: false };

/**
 * `\xFF` is a byte, not a character. While a string is being read such a byte is held as a lone
 * surrogate this far above it, which the source cannot contain.
 */
const BYTE_MARK = 0xdc00;
const LAST_MARK = BYTE_MARK + 0xff;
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

function binaryOf(source: Source, text: string): Term {
  if (text.isWellFormed()) return text;
  const builder = new BitBuilder(source);
  const byte: Segment = { start: source.at };
  const character: Segment = { start: source.at, type: "utf8" };
  for (const each of text) {
    const code = each.codePointAt(0)!;
    if (code >= BYTE_MARK && code <= LAST_MARK) builder.add(code - BYTE_MARK, byte);
    else builder.add(code, character);
  }
  return builder.finish();
}

function charactersOf(source: Source, text: string, start: number): string {
  const binary = binaryOf(source, text);
  if (typeof binary === "string") return binary;
  throw source.error("expected valid UTF-8; \\x is a byte, and \\u a character", start);
}

/** Reads `"…"` or `'…'`, on one line or as a heredoc. */
export function readString(source: Source): Term {
  const start = source.at;
  const text = readText(source, ESCAPING);
  if (source.text[start] === '"') return binaryOf(source, text);
  return source.terms.charlist(charactersOf(source, text, start));
}

/** Reads the quoted name of an atom. */
export function readQuotedAtom(source: Source): AnyAtom {
  const start = source.at;
  const text = readDelimited(source, ESCAPING);
  const binary = binaryOf(source, text);
  if (typeof binary === "string") return source.atom(binary, start);
  // Elixir prints the control characters from U+0080 in an atom as if they were bytes.
  const name = text
    .slice(0, MAX_WRITTEN_NAME)
    .replace(MARKED_CONTROL, (mark) => String.fromCharCode(mark.charCodeAt(0) - BYTE_MARK));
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
  if (name === "r" || name === "R") throw regexError(source, `the sigil ~${name}`, start);
  if (!/^[sScCwWDTNU]$/.test(name)) {
    throw source.notALiteral(`the sigil ~${shownName(name)}, which runs code,`, start);
  }
  if (source.look(/[([{</|'"]/y) === undefined) throw source.expected("an opening delimiter");
  const text = readText(source, name >= "a" ? ESCAPING : VERBATIM);
  const kind = name.toLowerCase();
  const termOf = (part: string, type: string): Term => {
    if (type === "s") return binaryOf(source, part);
    const characters = charactersOf(source, part, start);
    return type === "c" ? source.terms.charlist(characters) : source.atom(characters, start);
  };
  if (kind === "s" || kind === "c") return termOf(text, kind);
  if (kind !== "w") return source.terms.struct(calendarSigil(source, name, text, start));
  const type = source.match(/[acs]/y) ?? "s";
  const words: Term[] = [];
  WORD.lastIndex = 0;
  for (let word = WORD.exec(text); word !== null; word = WORD.exec(text)) {
    source.budget.spend(STRING_BYTES);
    source.terms.push(words, termOf(word[0], type));
  }
  return source.terms.list(words);
}

/** The error for `form`, which is one of those in which Elixir prints a Regex. */
export function regexError(source: Source, form: string, start: number): Error {
  return source.notALiteral(form, start, "a Regex holds a pattern that only a BEAM can compile");
}
