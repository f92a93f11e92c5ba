// Finds a pattern of any kind, and the functions that only ask whether or how often it occurs.

import { refusal, wrongKind } from "../../terms/arguments.js";
import { isBytes } from "../../terms/kind.js";
import {
  areStrings,
  binariesArgument,
  binaryArgument,
  comparable,
  type Given,
  SUBJECT,
} from "./arguments.js";
import { checkedPart, uncheckedSubject } from "./edges.js";
import { type Binary, escaped } from "./escapes.js";
import { isRegExp, regExpMatches } from "./regexp.js";
import { graphemeEnd } from "./segment.js";
import { type Span, wordSpans } from "./word-search.js";

/** A binary, or a list of them, of which the longest that starts at a place counts. */
export type Words = Binary | readonly Binary[];

/** A binary as escaped text, and the matches in that text. */
export interface Search {
  readonly text: string;
  /** Whether `text` is the string itself, with nothing escaped. */
  readonly isPlain: boolean;
  readonly spans: () => Iterable<Span>;
}

/** Whether a pattern is the empty binary, which matches before and after each grapheme. */
export function isEmptyPattern(pattern: unknown): boolean {
  return pattern === "" || (isBytes(pattern) && pattern.length === 0);
}

function* graphemeEdges(caller: string, text: string): Generator<Span> {
  yield [0, 0];
  for (let at = 0; at < text.length; ) {
    at = graphemeEnd(caller, text, at);
    yield [at, at];
  }
}

/** The search for a pattern that is no RegExp. */
export function wordSearch(caller: string, binary: Binary, pattern: unknown): Search {
  if (isEmptyPattern(pattern)) {
    const text = escaped(binary);
    return { text, isPlain: typeof binary === "string", spans: () => graphemeEdges(caller, text) };
  }
  const given = binariesArgument(caller, "the pattern", pattern);
  if (given.includes("")) throw refusal(caller, "an element of the pattern is empty");
  return searchFor(caller, binary, given);
}

function searchFor(caller: string, binary: Binary, given: readonly Binary[]): Search {
  const isPlain = typeof binary === "string" && areStrings(given);
  // To be compared with bytes, all of a string is read.
  const subject = isPlain || isBytes(binary) ? binary : binaryArgument(caller, SUBJECT, binary);
  const [text, ...words] = comparable([subject, ...given]) as [string, ...string[]];
  return { text, isPlain, spans: () => wordSpans(text, words) };
}

/**
 * Whether a string holds `pattern`, or one of a list of patterns. It compares bytes, so a match can
 * be a part of a grapheme. For a RegExp, use `match`.
 *
 * @example
 * String.contains("elixir of life", ["death", "life"]); // => true
 */
export function contains<S, P>(string: Given<S>, pattern: Given<P, Words>): boolean {
  const caller = "String.contains";
  const binary = uncheckedSubject(caller, string);
  const given = binariesArgument(caller, "the pattern", pattern);
  const { text, isPlain, spans } = searchFor(caller, binary, given);
  const [first] = given.includes("") ? [[0, 0]] : spans();
  if (isPlain) checkedPart(caller, text, 0, first?.[1] ?? text.length);
  return first !== undefined;
}

/**
 * Whether a RegExp matches anywhere in a string. The following rules also hold for a RegExp in
 * `split`, `replace` and `count`:
 *
 * - The `g` flag is ignored, and `lastIndex` is neither read nor changed.
 * - The RegExp matches whole code points, as if it had the `u` flag. It runs unchanged if its
 *   syntax does not allow that flag, or if the flag would let `/[a-z]/i` match a long s or a Kelvin
 *   sign in the text. A match that would cut a surrogate pair then throws.
 * - On bytes that are not UTF-8, the RegExp matches single bytes, as Elixir's `~r` does. If it has
 *   the `u` flag, such bytes throw, as they do in Elixir.
 */
export function match<S>(string: Given<S>, regExp: RegExp): boolean {
  const caller = "String.match";
  const binary = binaryArgument(caller, SUBJECT, string);
  if (!isRegExp(regExp)) throw wrongKind(caller, "the pattern", "a RegExp", regExp);
  const [first] = regExpMatches(caller, binary, regExp, false);
  return first !== undefined;
}

/**
 * How many matches of a pattern there are that do not overlap. The pattern `""` matches before and
 * after each grapheme.
 *
 * An empty list of patterns throws, as in Elixir 1.19. Elixir 1.20 returns 0.
 *
 * @example
 * String.count("banana", "ana"); // => 1
 * String.count("banana", /[ab]/); // => 4
 */
export function count<S, P>(string: Given<S>, pattern: Given<P, Words | RegExp>): number {
  const caller = "String.count";
  const binary = binaryArgument(caller, SUBJECT, string);
  if (Array.isArray(pattern) && pattern.length === 0) {
    throw refusal(caller, "the pattern must not be an empty list");
  }
  const matches = isRegExp(pattern)
    ? regExpMatches(caller, binary, pattern, false)
    : wordSearch(caller, binary, pattern).spans();
  let total = 0;
  for (const _ of matches) total++;
  return total;
}
