import type { Term } from "../../terms/term.js";
import { checkedInteger, floatOf, readDecimalNumber, readDigits } from "../numbers.js";
import {
  letterEscape,
  type Quoting,
  readDelimited,
  readHeredoc,
  readHexEscape,
} from "../quoted.js";
import type { Source } from "../source.js";
import { TextBuilder } from "../text-builder.js";

const ESCAPING: Quoting = { readEscape, interpolates: false };
const VERBATIM: Quoting = { readEscape: () => "\\", interpolates: false };
const TRIPLE_QUOTES = /"{3,}/y;
const MAX_BASE = 36;

function readEscape(source: Source): string {
  const octal = source.match(/[0-7]{1,3}/y);
  if (octal !== undefined) return String.fromCharCode(Number.parseInt(octal, 8));
  const letter = source.character();
  if (letter === "x") return readHexEscape(source, 2);
  if (letter !== "^") return letterEscape(letter);
  const control = source.match(/[?-_a-z]/y);
  if (control === undefined) throw source.expected("the letter of a control character");
  return control === "?" ? "\x7f" : String.fromCharCode(control.charCodeAt(0) & 0x1f);
}

export function readQuotedName(source: Source): string {
  return readDelimited(source, ESCAPING);
}

/** Reads adjacent string literals and joins them, as Erlang does: `"a" "b"` is `"ab"`. */
export function readStrings(source: Source): string {
  const first = readText(source, ESCAPING, VERBATIM);
  if (source.peek() !== '"') return first;
  const joined = new TextBuilder(source.budget);
  joined.add(first);
  while (source.peek() === '"') joined.add(readText(source, ESCAPING, VERBATIM));
  return joined.finish();
}

function readText(source: Source, single: Quoting, triple: Quoting): string {
  const quotes = source.look(TRIPLE_QUOTES);
  if (quotes === undefined) return readDelimited(source, single);
  return readHeredoc(source, quotes, triple).slice(0, -1);
}

/** Reads `~"…"`, `~b`, `~B`, `~s` or `~S`. */
export function readSigil(source: Source): Term {
  source.at++;
  const name = source.match(/[bBsS]?/y)!;
  if (source.look(/[([{</|'"`#]/y) === undefined) {
    throw source.expected("one of the sigils ~, ~b, ~B, ~s and ~S, and its opening delimiter");
  }
  const quoting = name === "B" || name === "S" ? VERBATIM : ESCAPING;
  const text = readText(source, quoting, name === "" ? VERBATIM : quoting);
  return name === "s" || name === "S" ? source.terms.charlist(text) : text;
}

/** Reads `$a` or `$\n`. */
export function readCharacter(source: Source): number {
  source.at++;
  const character = source.character();
  return (character === "\\" ? readEscape(source) : character).codePointAt(0)!;
}

/** Reads `12`, `1.5e3`, `16#ff`, or OTP 28's `2#0.101#e3`. */
export function readNumber(source: Source): Term {
  const start = source.at;
  const base = readDecimalNumber(source);
  if (typeof base !== "number" || !source.sees("#")) return base;
  if (base < 2 || base > MAX_BASE)
    throw source.error(`expected a base from 2 to ${MAX_BASE}`, start);
  source.at++;
  const whole = readDigits(source, base);
  if (source.match(/\.(?=[\da-z])/iy) === undefined)
    return checkedInteger(source, whole, base, start);
  const fraction = readDigits(source, base);
  const exponent = Number(source.match(/#e[-+]?\d+/iy)?.slice(2) ?? 0);
  if (base === 10) return floatOf(source, Number(`${whole}.${fraction}e${exponent}`), start);
  const digits = Number(checkedInteger(source, whole + fraction, base, start));
  return floatOf(source, digits * base ** (exponent - fraction.length), start);
}
