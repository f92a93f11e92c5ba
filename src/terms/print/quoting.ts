import { hexCode } from "./numbers.js";

/** The control characters that both languages escape with a letter, and those letters. */
export const ESCAPED_CONTROLS = "\b\t\n\v\f\r\x1b\x7f";
export const ESCAPE_LETTERS = "btnvfred";

/** What makes a binary print as bytes. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are the subject
export const UNPRINTABLE = /[\0-\x06\x0e-\x1a\x1c-\x1f\x80-\x9f\ufffe\uffff]/;

/** Quotes, backslashes, interpolation, controls, and what is invisible or turns text around. */
const NEEDS_ESCAPE =
  /#\{|["'\\\p{Cc}\xa0\u061c\u2000-\u200f\u2028-\u202e\u205f-\u2064\u2066-\u2069\ufeff\ufff9-\ufffc\ufffe\uffff]|\u034f/gu;

/** Quotes `text`. `special` spells what the two languages escape differently. */
export function quote(text: string, mark: string, special: (found: string) => string): string {
  const escaped = text.replace(NEEDS_ESCAPE, (found) => {
    if (found === mark || found === "\\") return `\\${found}`;
    if (found === '"' || found === "'") return found;
    const control = ESCAPED_CONTROLS.indexOf(found);
    return control < 0 ? special(found) : `\\${ESCAPE_LETTERS[control]}`;
  });
  return mark + escaped + mark;
}

/**
 * Unicode's Prepend characters. Elixir reads a string by graphemes, and one of these takes the quote
 * or the backslash after it into its own, so that the string would end in the wrong place.
 */
export const PREPENDED =
  /([\u0600-\u0605\u06dd\u070f\u0890\u0891\u08e2\u0d4e\u{110bd}\u{110cd}\u{111c2}\u{111c3}\u{113d1}\u{1193f}\u{11941}\u{11a3a}\u{11a84}-\u{11a89}\u{11d46}\u{11f02}]+)(["\\]?)/gu;

export function elixirString(text: string): string {
  return quote(text, '"', elixirEscape).replace(PREPENDED, (whole, run: string, next: string) =>
    next === "" ? whole : run.replace(/./gu, (found) => `\\u{${hexCode(found, 4)}}`) + next,
  );
}

function elixirEscape(found: string): string {
  if (found === "#{") return "\\#{";
  if (found === "\0") return "\\0";
  if (found === "\x07") return "\\a";
  if (found >= "\ufffe") return `\\x{${hexCode(found, 4)}}`;
  // In an atom Elixir prints U+0080 to U+009F as `\x80`, a lone byte that it cannot read back.
  return found < " " ? `\\x${hexCode(found, 2)}` : `\\u${hexCode(found, 4)}`;
}
