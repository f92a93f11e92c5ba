// The functions that look for given bytes at one end of a binary.

import { refusal } from "../../terms/arguments.js";
import { MAX_BYTES_PER_UNIT } from "../../terms/binaries.js";
import {
  areStrings,
  type BinaryFrom,
  binariesArgument,
  binaryArgument,
  comparable,
  type Given,
  SUBJECT,
  textArgument,
  unreadBinary,
} from "./arguments.js";
import { checkedPart } from "./edges.js";
import { type Binary, unescaped } from "./escapes.js";
import { repeated } from "./limits.js";

export type Side = "start" | "end";
type Affixes = Binary | readonly Binary[];

/** Enough of one end of a binary to hold any affix of this length. */
function edgeOf(caller: string, binary: Binary, side: Side, length: number): Binary {
  const size = Math.min(MAX_BYTES_PER_UNIT * length, binary.length);
  const start = side === "start" ? 0 : binary.length - size;
  if (typeof binary === "string") return checkedPart(caller, binary, start, start + size);
  return binary.subarray(start, start + size);
}

function hasAffix(caller: string, string: unknown, side: Side, affixes: unknown): boolean {
  const binary = unreadBinary(caller, SUBJECT, string);
  const wanted = binariesArgument(caller, side === "start" ? "the prefix" : "the suffix", affixes);
  const longest = wanted.reduce((most, affix) => Math.max(most, affix.length), 0);
  const [edge, ...texts] = comparable([edgeOf(caller, binary, side, longest), ...wanted]);
  return texts.some((text) => (side === "start" ? edge!.startsWith(text) : edge!.endsWith(text)));
}

/**
 * Whether a string starts with `prefix`, or with one of a list of prefixes. It compares bytes, so a
 * prefix can end inside a grapheme.
 *
 * @example
 * String.startsWith("elixir", ["erl", "eli"]); // => true
 */
export function startsWith<S, P>(string: Given<S>, prefix: Given<P, Affixes>): boolean {
  return hasAffix("String.startsWith", string, "start", prefix);
}

/** Whether a string ends with `suffix`, or with one of a list of suffixes. It compares bytes. */
export function endsWith<S, P>(string: Given<S>, suffix: Given<P, Affixes>): boolean {
  return hasAffix("String.endsWith", string, "end", suffix);
}

/** How many times, up to `most`, `match` stands in a row at one end of `text`. */
function countRepeats(text: string, side: Side, match: string, most: number): number {
  const isNext = (skipped: number): boolean =>
    side === "start"
      ? text.startsWith(match, skipped)
      : text.endsWith(match, text.length - skipped);
  let count = 0;
  while (count < most && isNext(count * match.length)) count++;
  return count;
}

/** Replaces up to `most` repeats of `match` at one end. */
export function replaceAffix(
  caller: string,
  side: Side,
  most: number,
  [string, match, replacement]: readonly unknown[],
): Binary {
  const binary = unreadBinary(caller, SUBJECT, string);
  const affix = binaryArgument(caller, "the match", match);
  if (affix === "" && most > 1) throw refusal(caller, "the match must not be empty");
  const filler = textArgument(caller, replacement, "the replacement");
  const isText = areStrings([binary, affix]) && filler.isWellFormed();
  const subject = isText ? binary : binaryArgument(caller, SUBJECT, binary);
  const [text, wanted] = comparable([subject, affix]) as [string, string];

  const count = countRepeats(text, side, wanted, most);
  const cut = side === "start" ? count * wanted.length : text.length - count * wanted.length;
  if (isText) checkedPart(caller, text, cut, cut);
  const kept = side === "start" ? text.slice(cut) : text.slice(0, cut);
  const added = repeated(caller, filler, count, kept);
  const result = side === "start" ? added + kept : kept + added;
  return isText ? result : unescaped(result);
}

/**
 * Replaces `match` with `replacement` if the string starts with it. An empty `match` always does.
 *
 * @example
 * String.replacePrefix("aab", "a", "x"); // => "xab"
 */
export function replacePrefix<S, M, R>(
  string: Given<S>,
  match: Given<M>,
  replacement: Given<R>,
): BinaryFrom<S | M | R> {
  return replaceAffix("String.replacePrefix", "start", 1, [string, match, replacement]) as string;
}

/** Replaces `match` with `replacement` if the string ends with it. An empty `match` always does. */
export function replaceSuffix<S, M, R>(
  string: Given<S>,
  match: Given<M>,
  replacement: Given<R>,
): BinaryFrom<S | M | R> {
  return replaceAffix("String.replaceSuffix", "end", 1, [string, match, replacement]) as string;
}

/**
 * Replaces each repeat of `match` at the start with `replacement`. `match` must not be empty.
 *
 * @example
 * String.replaceLeading("aaba", "a", "x"); // => "xxba"
 */
export function replaceLeading<S, M, R>(
  string: Given<S>,
  match: Given<M>,
  replacement: Given<R>,
): BinaryFrom<S | M | R> {
  const caller = "String.replaceLeading";
  return replaceAffix(caller, "start", Infinity, [string, match, replacement]) as string;
}

/** Replaces each repeat of `match` at the end with `replacement`. `match` must not be empty. */
export function replaceTrailing<S, M, R>(
  string: Given<S>,
  match: Given<M>,
  replacement: Given<R>,
): BinaryFrom<S | M | R> {
  const caller = "String.replaceTrailing";
  return replaceAffix(caller, "end", Infinity, [string, match, replacement]) as string;
}
