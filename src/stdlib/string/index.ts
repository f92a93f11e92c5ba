/**
 * Elixir's `String`, with `Integer.parse` and `Float.parse`. It gives the results of Elixir 1.19 on
 * OTP 28 on every runtime, whatever version of Unicode that has. Lengths and positions count
 * graphemes. A string may also be a `Uint8Array`, and a result is one only if it is not UTF-8.
 * `{a, b}` in a description is a `Tuple`.
 *
 * A byte that is not part of a valid character counts as one grapheme and one code point. Functions
 * that search compare bytes, so a pattern of bytes can cut a character in two. A list of patterns
 * must not contain `""`, except in `contains`, `startsWith` and `endsWith`. The options `trim`,
 * `global` and `includeCaptures` must be booleans.
 *
 * `nextGrapheme`, `at`, `startsWith`, `contains`, `trim`, `parseInteger`, `split` with `parts` and
 * similar functions read a string only as far as they must, so a loop that takes a long text apart
 * runs in linear time. They detect a lone surrogate only within 64 UTF-16 units of the text that
 * they read. When they return the rest of a `Uint8Array`, the result may be a view of the same
 * memory. Given bytes, `contains`, `split` and the trimming functions may read the whole input, so
 * take long bytes apart with `splitter`.
 *
 * ```ts
 * import * as String from "beamterms/string";
 * ```
 *
 * @packageDocumentation
 */

export type { Tag } from "../common/names.js";
export type { OptionsOrKeyword } from "../common/options.js";
export {
  endsWith,
  replaceLeading,
  replacePrefix,
  replaceSuffix,
  replaceTrailing,
  startsWith,
} from "./affixes.js";
export { capitalize, downcase, upcase } from "./case.js";
export {
  byteSlice,
  chunk,
  codepoints,
  isPrintable,
  isValid,
  nextCodepoint,
  replaceInvalid,
  toAtom,
  toCharlist,
} from "./codepoints.js";
export { bagDistance, jaroDistance, myersDifference } from "./distance.js";
export {
  first,
  graphemes,
  last,
  length,
  nextGrapheme,
  nextGraphemeSize,
  reverse,
} from "./graphemes.js";
export { isEquivalent, normalize } from "./normalize.js";
export { parseFloat, parseInteger, toFloat, toInteger } from "./numbers.js";
export { duplicate, padLeading, padTrailing } from "./pad.js";
export { type ReplaceOptions, replace } from "./replace.js";
export { contains, count, match } from "./search.js";
export { at, slice, splitAt } from "./slice.js";
export { type SplitOptions, type SplitterOptions, split, splitter } from "./split.js";
export { trim, trimLeading, trimTrailing } from "./trim.js";
