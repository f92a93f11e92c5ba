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

export function elixirString(text: string): string {
  return quote(text, '"', elixirEscape);
}

function elixirEscape(found: string): string {
  if (found === "#{") return "\\#{";
  if (found === "\0") return "\\0";
  if (found === "\x07") return "\\a";
  // In an atom Elixir prints U+0080 to U+009F as `\x80`, a lone byte that it cannot read back.
  return found < " " ? `\\x${hexCode(found, 2)}` : `\\u${hexCode(found, 4)}`;
}
