import { STRING_BYTES } from "../base/heap-sizes.js";
import { isCodePoint } from "../base/utf8.js";
import { ESCAPE_LETTERS, ESCAPED_CONTROLS } from "../terms/print/quoting.js";
import type { Source } from "./source.js";
import { TextBuilder } from "./text-builder.js";

/** How the text between quotes is read. */
export interface Quoting {
  /** Reads what follows a backslash, and returns what it all stands for. */
  readonly readEscape: (source: Source, close: string) => string;
  /** Whether `#{` starts code. */
  readonly interpolates: boolean;
}

const BACKSLASH = 0x5c;
const NEWLINE = 0x0a;
const HASH = 0x23;

/** Reads quoted text from its opening delimiter, which is next, through its closing one. */
export function readDelimited(source: Source, quoting: Quoting): string {
  const start = source.at;
  const open = source.character();
  const close = ")]}>"["([{<".indexOf(open)] ?? open;
  const text = readBody(source, quoting, close, source.text.length, 0);
  if (source.at++ < source.text.length) return text;
  throw source.error(`expected a closing ${close} for the text that starts here`, start);
}

/** Reads lines between two runs of `quotes`, less the indentation of the second run. */
export function readHeredoc(source: Source, quotes: string, quoting: Quoting): string {
  const start = source.at;
  source.at += quotes.length;
  source.match(/[ \t]*/y);
  if (!source.sees("\n")) throw source.expected("a new line after the opening quotes");
  const closing = new RegExp(`\\n([ \\t]*)${quotes[0]}{${quotes.length}}`, "g");
  closing.lastIndex = source.at;
  const found = closing.exec(source.text);
  if (found === null) {
    throw source.error("expected closing quotes on a line of their own for this text", start);
  }
  const lines = readBody(source, quoting, quotes, found.index + 1, found[1]!.length);
  source.at = closing.lastIndex;
  return lines.slice(1);
}

/** Reads up to `end`, or up to `close` if that is one character. */
function readBody(
  source: Source,
  quoting: Quoting,
  close: string,
  end: number,
  indent: number,
): string {
  const { text } = source;
  const stop = close.length === 1 ? close.charCodeAt(0) : -1;
  // Most text is one piece, which needs no builder.
  let body: TextBuilder | undefined;
  let from = source.at;
  let at = from;
  while (at < end) {
    const code = text.charCodeAt(at);
    if (code === stop) break;
    at++;
    if (code === BACKSLASH && at < end) {
      source.at = at;
      body ??= new TextBuilder(source.budget);
      body.add(text.slice(from, at - 1));
      body.add(quoting.readEscape(source, close));
      from = at = source.at;
    } else if (code === HASH && quoting.interpolates && text[at] === "{") {
      throw source.notALiteral("an interpolation", at - 1, "write \\#{ for those characters");
    }
    if (indent > 0 && at < end && text.charCodeAt(at - 1) === NEWLINE) {
      body ??= new TextBuilder(source.budget);
      body.add(text.slice(from, at));
      const margin = at + indent;
      while (at < margin && (text[at] === " " || text[at] === "\t")) at++;
      from = at;
    }
  }
  source.at = at;
  source.budget.spend(STRING_BYTES);
  if (body === undefined) return text.slice(from, at);
  body.add(text.slice(from, at));
  return body.finish();
}

/** What a backslash and `character` stand for in both languages. */
export function letterEscape(character: string): string {
  return character === "s"
    ? " "
    : (ESCAPED_CONTROLS[ESCAPE_LETTERS.indexOf(character)] ?? character);
}

/** Reads the hexadecimal digits of an escape: `count` of them, or any number in braces. */
export function readHexEscape(source: Source, count: 2 | 4): string {
  const start = source.at;
  const digits =
    source.match(/\{[\da-f]+\}/iy)?.slice(1, -1) ??
    source.match(count === 2 ? /[\da-f]{2}/iy : /[\da-f]{4}/iy);
  if (digits === undefined) throw source.expected(`${count} hexadecimal digits, or some in braces`);
  const code = Number.parseInt(digits, 16);
  if (!isCodePoint(code)) throw source.error("the escape is not a Unicode character", start);
  return String.fromCodePoint(code);
}
