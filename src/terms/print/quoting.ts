import type { Budget } from "../../base/budget.js";
import { hexCode } from "./numbers.js";
import { STEP_BYTES, TextBuffer } from "./text-buffer.js";

/** The control characters that both languages escape with a letter, and those letters. */
export const ESCAPED_CONTROLS = "\b\t\n\v\f\r\x1b\x7f";
export const ESCAPE_LETTERS = "btnvfred";

/** What makes a binary print as bytes. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are the subject
export const UNPRINTABLE = /[\0-\x06\x0e-\x1a\x1c-\x1f\x80-\x9f\ufffe\uffff]/;

/** Backslashes, controls, and what is invisible or turns text around. */
const ALWAYS_ESCAPED =
  "\\\\\\0-\\x1f\\x7f-\\xa0\\u034f\\u061c\\u2000-\\u200f\\u2028-\\u202e\\u205f-\\u2064" +
  "\\u2066-\\u2069\\ufeff\\ufff9-\\ufffc\\ufffe\\uffff";

export type Quote = (text: string, budget: Budget) => string;

/**
 * Makes the function that puts text between two of `mark`. `special` spells what the languages
 * escape differently, and `alternative` adds to the pattern of the characters to escape.
 */
export function quoter(mark: string, special: (found: string) => string, alternative = ""): Quote {
  const pattern = new RegExp(`[${mark}${ALWAYS_ESCAPED}]${alternative}`, "g");
  // Holds at most the hundred or so characters of the pattern.
  const escapes: Record<number, string> = {};
  const spell = (found: string): string => {
    if (found === mark || found === "\\") return `\\${found}`;
    const control = ESCAPED_CONTROLS.indexOf(found);
    return control < 0 ? special(found) : `\\${ESCAPE_LETTERS[control]}`;
  };
  const escapeOf = (code: number): string => {
    escapes[code] ??= spell(String.fromCharCode(code));
    return escapes[code];
  };
  return (text, budget) => mark + replaceEach(text, pattern, escapeOf, budget) + mark;
}

/**
 * Replaces each character that the global `pattern` finds. `replacement` gets its code point and
 * the index after it. `String.prototype.replace` would first list all the matches, in any amount of
 * memory.
 */
function replaceEach(
  text: string,
  pattern: RegExp,
  replacement: (code: number, end: number) => string,
  budget: Budget,
): string {
  pattern.lastIndex = 0;
  if (!pattern.test(text)) return text;
  const output = new TextBuffer(budget);
  let copied = 0;
  let steps = 0;
  do {
    budget.spend(STEP_BYTES);
    steps++;
    const end = pattern.lastIndex;
    const start = end - (text.codePointAt(end - 2)! > 0xffff ? 2 : 1);
    if (start > copied) output.add(text.slice(copied, start));
    output.add(replacement(text.codePointAt(start)!, end));
    copied = end;
  } while (pattern.test(text));
  budget.refund(STEP_BYTES * steps);
  output.add(text.slice(copied));
  return output.finish(false);
}

/**
 * Unicode's Prepend characters. Elixir reads a string by graphemes, and one of these takes the
 * quote or the backslash after it into its own, so that the string would end in the wrong place.
 */
export const PREPENDED =
  /[\u0600-\u0605\u06dd\u070f\u0890\u0891\u08e2\u0d4e\u{110bd}\u{110cd}\u{111c2}\u{111c3}\u{113d1}\u{1193f}\u{11941}\u{11a3a}\u{11a84}-\u{11a89}\u{11d46}\u{11f02}]/gu;
const NOT_PREPENDED = /* @__PURE__ */ new RegExp(`[^${PREPENDED.source.slice(1)}`, "gu");

const quoteElixir = /* @__PURE__ */ quoter('"', elixirEscape, "|#(?=\\{)");

export function elixirString(text: string, budget: Budget): string {
  const quoted = quoteElixir(text, budget);
  return text.search(PREPENDED) < 0 ? quoted : escapePrepended(quoted, budget);
}

/** Escapes each run of Prepend characters that a quote or a backslash follows. */
function escapePrepended(quoted: string, budget: Budget): string {
  let runEnd = 0;
  let isEscaped = false;
  const replacement = (code: number, end: number): string => {
    if (end > runEnd) {
      NOT_PREPENDED.lastIndex = end;
      // The closing quote ends the last run.
      runEnd = NOT_PREPENDED.exec(quoted)!.index;
      isEscaped = quoted[runEnd] === '"' || quoted[runEnd] === "\\";
    }
    const found = String.fromCodePoint(code);
    return isEscaped ? `\\u{${hexCode(found, 4)}}` : found;
  };
  return replaceEach(quoted, PREPENDED, replacement, budget);
}

function elixirEscape(found: string): string {
  if (found === "#") return "\\#";
  if (found === "\0") return "\\0";
  if (found === "\x07") return "\\a";
  // Elixir prints `\x{FFFE}`, which it no longer reads since 1.20.
  if (found >= "\ufffe") return `\\u{${hexCode(found, 4)}}`;
  // In an atom Elixir prints U+0080 to U+009F as `\x80`, a lone byte that it cannot read back.
  return found < " " ? `\\x${hexCode(found, 2)}` : `\\u${hexCode(found, 4)}`;
}
