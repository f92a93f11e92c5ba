// The functions that repeat text.

import { wrongKind } from "../../terms/arguments.js";
import {
  type BinaryFrom,
  binariesArgument,
  binaryArgument,
  countArgument,
  type Given,
  type Optional,
  SUBJECT,
  textArgument,
} from "./arguments.js";
import { type Binary, escaped, unescaped } from "./escapes.js";
import { assertByteSize, Output, repeated } from "./limits.js";
import { countGraphemes, graphemesOf } from "./segment.js";

type Padding = Binary | readonly Binary[];

/** The string, `times` over. A result of more than 256 MiB throws (`too_large`). */
export function duplicate<S>(string: Given<S>, times: number | bigint): BinaryFrom<S> {
  const caller = "String.duplicate";
  const binary = binaryArgument(caller, SUBJECT, string);
  const count = countArgument(caller, "the count", times, 0);
  // The BEAM takes no larger count, even for the empty string.
  if (times >= 2 ** 64) throw wrongKind(caller, "the count", "below 2^64", times, "too_large");
  if (typeof binary === "string") return repeated(caller, binary, count, "");
  if (count === 0) return "";
  assertByteSize(caller, binary.length * count);
  const bytes = new Uint8Array(binary.length * count);
  bytes.set(binary);
  for (let done = binary.length; done < bytes.length; done *= 2) bytes.copyWithin(done, 0, done);
  return bytes as BinaryFrom<S>;
}

/** The pieces of a padding, as escaped text. Each counts as one grapheme. */
function piecesOf(caller: string, padding: unknown): string[] {
  const texts = binariesArgument(caller, "the padding", padding).map(escaped);
  const pieces = Array.isArray(padding) ? texts : graphemesOf(caller, texts[0]!);
  if (pieces.length > 0) return pieces;
  throw wrongKind(caller, "the padding", "a string or a list that is not empty", padding);
}

/** The string as escaped text, and what has to be added to it. */
function withFiller(
  caller: string,
  string: unknown,
  count: unknown,
  padding: unknown = " ",
): [text: string, filler: string] {
  const text = textArgument(caller, string);
  const wanted = countArgument(caller, "the count", count, 0);
  const pieces = piecesOf(caller, padding);
  const missing = Math.max(wanted - countGraphemes(caller, text), 0);
  const joined = (end: number): string => {
    const output = new Output(caller);
    for (const piece of pieces.slice(0, end)) output.write(piece);
    return escaped(output.finish());
  };
  const rounds = Math.floor(missing / pieces.length);
  const last = joined(missing % pieces.length);
  return [
    text,
    repeated(caller, joined(rounds > 0 ? pieces.length : 0), rounds, text + last) + last,
  ];
}

/**
 * Adds padding at the start until the string has `count` graphemes. The graphemes of `padding`, or
 * the strings of a list, are taken in turn. It is a space unless given.
 *
 * @example
 * String.padLeading("👍🏽", 4, "12"); // => "121👍🏽"
 */
export function padLeading<S, P extends Optional<P, Padding> = string>(
  string: Given<S>,
  count: number | bigint,
  padding?: P,
): BinaryFrom<S | P> {
  const [text, filler] = withFiller("String.padLeading", string, count, padding);
  return unescaped(filler + text) as string;
}

/** Adds padding at the end until the string has `count` graphemes, as `padLeading` does. */
export function padTrailing<S, P extends Optional<P, Padding> = string>(
  string: Given<S>,
  count: number | bigint,
  padding?: P,
): BinaryFrom<S | P> {
  const [text, filler] = withFiller("String.padTrailing", string, count, padding);
  return unescaped(text + filler) as string;
}
