// The functions that take a text as a sequence of graphemes.

import { Tuple } from "../../terms/tuple.js";
import { type BinaryFrom, type Given, textArgument } from "./arguments.js";
import { readStart, restAfter } from "./edges.js";
import { byteSize, codeAt, isStray, unescaped } from "./escapes.js";
import { Output } from "./limits.js";
import { countGraphemes, graphemeEnd, graphemesOf, skipGraphemes } from "./segment.js";

/**
 * The graphemes of a string, which are what a reader takes for single characters. A byte that is
 * not part of a UTF-8 character is a grapheme by itself.
 *
 * Every function that counts graphemes follows the BEAM where the BEAM departs from Unicode 16:
 *
 * - An emoji's grapheme ends after a joiner that no other emoji follows, even if a mark or a second
 *   joiner follows.
 * - Consonants are joined across a virama in more Indic scripts.
 * - Invalid UTF-8 directly after an emoji throws, if the function must find the end of that
 *   grapheme. Call `replaceInvalid` first to prevent the error.
 *
 * `upcase`, `downcase` and `normalize` describe their own departures.
 *
 * @example
 * String.graphemes("e\u0301🇳🇴\r\n"); // => ["e\u0301", "🇳🇴", "\r\n"]
 * String.graphemes(Uint8Array.of(97, 255)); // => ["a", Uint8Array.of(255)]
 */
export function graphemes<S>(string: Given<S>): BinaryFrom<S>[] {
  const list = graphemesOf("String.graphemes", textArgument("String.graphemes", string));
  return (typeof string === "string" ? list : list.map(unescaped)) as BinaryFrom<S>[];
}

/**
 * How many graphemes a string has.
 *
 * @example
 * String.length("👩‍🚀 e\u0301"); // => 3
 */
export function length<S>(string: Given<S>): number {
  return countGraphemes("String.length", textArgument("String.length", string));
}

/** The first grapheme as escaped text, which is empty if there is none. */
function readFirst(caller: string, string: unknown): string {
  return readStart(caller, string, (text) => skipGraphemes(caller, text, 0, 1));
}

/** The first grapheme, or `null` if the string is empty. */
export function first<S>(string: Given<S>): BinaryFrom<S> | null {
  const grapheme = readFirst("String.first", string);
  return grapheme === "" ? null : (unescaped(grapheme) as BinaryFrom<S>);
}

/** The last grapheme, or `null` if the string is empty. */
export function last<S>(string: Given<S>): BinaryFrom<S> | null {
  const text = textArgument("String.last", string);
  let start = 0;
  for (let end = 0; end < text.length; end = graphemeEnd("String.last", text, end)) start = end;
  return text === "" ? null : (unescaped(text.slice(start)) as BinaryFrom<S>);
}

/**
 * `{grapheme, rest}` for the first grapheme, or `null` if the string is empty. Its time does not
 * depend on the length of the rest.
 *
 * @example
 * String.nextGrapheme("olá"); // => tuple("o", "lá")
 */
export function nextGrapheme<S>(
  string: Given<S>,
): Tuple<readonly [BinaryFrom<S>, BinaryFrom<S>]> | null {
  const grapheme = readFirst("String.nextGrapheme", string);
  if (grapheme === "") return null;
  return new Tuple([unescaped(grapheme) as string, restAfter(string, grapheme) as string] as const);
}

/** `{size, rest}`, with the first grapheme's size in bytes, or `null` if the string is empty. */
export function nextGraphemeSize<S>(
  string: Given<S>,
): Tuple<readonly [number, BinaryFrom<S>]> | null {
  const grapheme = readFirst("String.nextGraphemeSize", string);
  if (grapheme === "") return null;
  return new Tuple([byteSize(grapheme), restAfter(string, grapheme) as string] as const);
}

/**
 * The graphemes in reverse. A byte that is not UTF-8 keeps its place, and the text on each side of
 * it is reversed by itself.
 *
 * @example
 * String.reverse("ne\u0301e"); // => "ee\u0301n"
 */
export function reverse<S>(string: Given<S>): BinaryFrom<S> {
  const caller = "String.reverse";
  const text = textArgument(caller, string);
  const output = new Output(caller);
  const isStart = new Uint8Array(text.length);
  let runStart = 0;
  const writeRun = (runEnd: number): void => {
    for (let start = runEnd - 1, end = runEnd; start >= runStart; start--) {
      if (isStart[start] === 0) continue;
      output.write(text.slice(start, end));
      end = start;
    }
  };
  for (let at = 0; at < text.length; at = graphemeEnd(caller, text, at)) {
    isStart[at] = 1;
    if (!isStray(codeAt(text, at))) continue;
    writeRun(at);
    output.write(text[at]!);
    runStart = at + 1;
  }
  writeRun(text.length);
  return output.finish() as BinaryFrom<S>;
}
