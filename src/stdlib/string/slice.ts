// The functions that go by the position of a grapheme. A negative one counts from the end.

import type { Range } from "../../structures/range.js";
import { wrongKind } from "../../terms/arguments.js";
import type { TermMap } from "../../terms/map/term-map.js";
import { Tuple } from "../../terms/tuple.js";
import { rangeArgument } from "../common/range.js";
import { type BinaryFrom, countArgument, type Given, textArgument } from "./arguments.js";
import { readStart, restAfter } from "./edges.js";
import { type Binary, unescaped } from "./escapes.js";
import { Output } from "./limits.js";
import { countGraphemes, graphemeEnd, skipGraphemes } from "./segment.js";

/** A position as counted from the start. It is negative if it lies before the start. */
function fromStart(caller: string, string: unknown, position: number): number {
  return position < 0 ? position + countGraphemes(caller, textArgument(caller, string)) : position;
}

/** The first `count` graphemes, as escaped text. */
function readGraphemes(caller: string, string: unknown, count: number): string {
  return readStart(caller, string, (text) => skipGraphemes(caller, text, 0, count));
}

/** Of `count` graphemes from `start`, the first and each that is a multiple of `step` after it. */
function taken(caller: string, string: unknown, start: number, count: number, step = 1): Binary {
  const text = readGraphemes(
    caller,
    string,
    count > 0 ? start + Math.ceil(count / step) * step : 0,
  );
  let at = skipGraphemes(caller, text, 0, start);
  if (step === 1) return unescaped(text.slice(at));
  const output = new Output(caller);
  while (at < text.length) {
    const end = graphemeEnd(caller, text, at);
    output.write(text.slice(at, end));
    at = skipGraphemes(caller, text, end, step - 1);
  }
  return output.finish();
}

/**
 * The grapheme at `position`, from the end if negative, or `null` if there is none.
 *
 * @example
 * String.at("a👍🏽b", 1); // => "👍🏽"
 */
export function at<S>(string: Given<S>, position: number | bigint): BinaryFrom<S> | null {
  const caller = "String.at";
  const index = fromStart(caller, string, countArgument(caller, "the position", position));
  const grapheme = index < 0 ? "" : taken(caller, string, index, 1);
  return grapheme === "" ? null : (grapheme as BinaryFrom<S>);
}

/** `{before, rest}`, split before the grapheme at `position`, which if negative is from the end. */
export function splitAt<S>(
  string: Given<S>,
  position: number | bigint,
): Tuple<readonly [BinaryFrom<S>, BinaryFrom<S>]> {
  const caller = "String.splitAt";
  const index = fromStart(caller, string, countArgument(caller, "the position", position));
  const before = readGraphemes(caller, string, index);
  return new Tuple([unescaped(before) as string, restAfter(string, before) as string] as const);
}

/**
 * The graphemes at a range of positions, or `length` of them from `start`. Negative positions count
 * from the end, and those out of range give nothing. The range is a `Range` or Elixir's struct, and
 * its step must be positive, except that a range that descends by 1, as `1..-1`, counts as having
 * the step 1.
 *
 * @example
 * String.slice("elixir", 1, 3); // => "lix"
 * String.slice("elixir", Range.from(1, -1, 2)); // => "lxr"
 */
export function slice<S>(
  string: Given<S>,
  start: number | bigint,
  length: number | bigint,
): BinaryFrom<S>;
export function slice<S, R>(string: Given<S>, positions: Given<R, Range | TermMap>): BinaryFrom<S>;
export function slice(string: unknown, from: unknown, length?: unknown): Binary {
  const caller = "String.slice";
  if (length === undefined) return sliceByRange(caller, string, from);
  const start = countArgument(caller, "the start", from);
  const count = countArgument(caller, "the length", length, 0);
  const index = count === 0 ? 0 : Math.max(fromStart(caller, string, start), 0);
  return taken(caller, string, index, count);
}

function sliceByRange(caller: string, string: unknown, range: unknown): Binary {
  const [first, last, step] = positionsOf(caller, range);
  const start = Math.max(fromStart(caller, string, first), 0);
  if (last === -1 && step === 1) return restAfter(string, readGraphemes(caller, string, start));
  return taken(caller, string, start, fromStart(caller, string, last) - start + 1, step);
}

function positionsOf(caller: string, range: unknown): [first: number, last: number, step: number] {
  const parts = rangeArgument(caller, "the positions", "a Range, or a start and a length", range);
  const [first, last, step] = parts.map((part) => countArgument(caller, "a position", part));
  if (step! > 0 || (step === -1 && parts[0] > parts[1])) return [first!, last!, Math.abs(step!)];
  throw wrongKind(caller, "the range's step", "positive", parts[2]);
}
