import { unitAt } from "../../base/utf8.js";
import { replaceAffix, type Side } from "./affixes.js";
import { type BinaryFrom, type Given, type Optional, textArgument } from "./arguments.js";
import { checkedPart, readStart, restAfter } from "./edges.js";
import { type Binary, unescaped } from "./escapes.js";

/** Unicode's White_Space. JavaScript's own `trim` keeps U+0085, and takes U+FEFF. */
function isWhitespace(unit: number): boolean {
  if (unit < 0x80) return unit === 0x20 || (unit >= 0x09 && unit <= 0x0d);
  if (unit >= 0x2000 && unit <= 0x200a) return true;
  return "\x85\xa0\u1680\u2028\u2029\u202f\u205f\u3000".includes(String.fromCharCode(unit));
}

/** Whether a unit is white space that parts words, as a no-break space does not. */
export function isBreakingSpace(unit: number): boolean {
  return isWhitespace(unit) && unit !== 0xa0 && unit !== 0x2007 && unit !== 0x202f;
}

function spaceEnd(text: string): number {
  let end = 0;
  while (end < text.length && isWhitespace(unitAt(text, end))) end++;
  return end;
}

function trimmed(caller: string, side: Side, string: unknown, match: unknown): Binary {
  if (match !== undefined) return replaceAffix(caller, side, Infinity, [string, match, ""]);
  if (side === "start") return restAfter(string, readStart(caller, string, spaceEnd));
  const text = typeof string === "string" ? string : textArgument(caller, string);
  let end = text.length;
  while (end > 0 && isWhitespace(unitAt(text, end - 1))) end--;
  if (typeof string !== "string") return unescaped(text.slice(0, end));
  checkedPart(caller, text, end, end);
  return text.slice(0, end);
}

/**
 * Removes the white space at both ends, or each repeat of `match` there. White space is as Unicode
 * defines it. Unlike JavaScript's `trim`, this function removes U+0085 and keeps U+FEFF.
 *
 * @example
 * String.trim("\u0085 a b\n"); // => "a b"
 * String.trim("abab-ab-a", "ab"); // => "-ab-a"
 */
export function trim<S, M extends Optional<M> = string>(
  string: Given<S>,
  match?: M,
): BinaryFrom<S | M> {
  const rest = trimmed("String.trim", "start", string, match);
  return trimmed("String.trim", "end", rest, match) as string;
}

/** Removes the white space at the start, or each repeat of `match` there. */
export function trimLeading<S, M extends Optional<M> = string>(
  string: Given<S>,
  match?: M,
): BinaryFrom<S | M> {
  return trimmed("String.trimLeading", "start", string, match) as string;
}

/** Removes the white space at the end, or each repeat of `match` there. */
export function trimTrailing<S, M extends Optional<M> = string>(
  string: Given<S>,
  match?: M,
): BinaryFrom<S | M> {
  return trimmed("String.trimTrailing", "end", string, match) as string;
}
