// Following a `lazy` schema, in either direction.

import { ENTRY_BYTES, GROWING_SLOT_BYTES, OBJECT_BYTES, SLOT_BYTES } from "../base/heap-sizes.js";
import { TermMap } from "../terms/map/term-map.js";
import { canNest } from "../terms/parts.js";
import { Tuple } from "../terms/tuple.js";
import type { Context, Conversion } from "./context.js";
import type { Convert, Converter } from "./converter.js";
import { Failure } from "./failure.js";

/** How many `lazy` schemas may be open at once. The walk uses the call stack. */
export const MAX_RECURSION = 1024;

/** A `Conversion`, and its place in a growing array. */
export const CONVERSION_BYTES = OBJECT_BYTES + 6 * SLOT_BYTES + GROWING_SLOT_BYTES;

export function tooDeep(): Failure {
  return new Failure(`a schema recurses at most ${MAX_RECURSION} deep`, "too_deep");
}

/**
 * Converts with what `resolve` gives on first use, which may lead back here.
 *
 * Each member of a union may walk the same part, which would double the work at every level. So
 * while a union is open each conversion is noted, and those of a member that is given up are there
 * for the next. One that is in use is not given out again, or two places would share one object.
 */
export function recursive(resolve: () => Converter): Convert {
  let target: Converter | undefined;
  return (input, context) => {
    target ??= resolve();
    if (context.depth === MAX_RECURSION) return tooDeep();
    const conversion = context.unions > 0 ? begin(target, input, context) : undefined;
    if (conversion?.isSpare) return use(conversion, context);
    context.depth++;
    const output = target.convert(input, context);
    context.depth--;
    return conversion === undefined ? output : finish(conversion, output, context);
  };
}

/** A spare conversion of `input`, or else a new one if that is worth noting. */
function begin(target: Converter, input: unknown, context: Context): Conversion | undefined {
  if (!isWorthNoting(input)) return undefined;
  const noted = context.memos?.get(target)?.get(input);
  if (noted?.isSpare) return noted;
  const { loss, spent } = context;
  context.loss = 0;
  spendOnMemo(CONVERSION_BYTES, context);
  return { target, input, output: undefined, loss, spent, isSpare: false };
}

function finish(conversion: Conversion, output: unknown, context: Context): unknown {
  const outerLoss = conversion.loss;
  conversion.output = output;
  conversion.loss = context.loss;
  context.loss = outerLoss;
  // The note keeps the output alive, so a union must not give its bytes back.
  context.spent = conversion.spent;
  return use(conversion, context);
}

/**
 * An empty tuple or map is not noted: converting one is cheap, and `decode` may return the same
 * object for all of them.
 */
function isWorthNoting(input: unknown): input is object {
  if (input instanceof Tuple) return input.elements.length > 0;
  if (input instanceof TermMap) return input.size > 0;
  return canNest(input);
}

function use(conversion: Conversion, context: Context): unknown {
  conversion.isSpare = false;
  context.loss += conversion.loss;
  context.conversions ??= [];
  context.conversions.push(conversion);
  return conversion.output;
}

/** Gives up the conversions from position `start` on. */
export function spare(start: number, context: Context): void {
  const { conversions } = context;
  if (conversions === undefined || conversions.length === start) return;
  context.memos ??= new Map();
  while (conversions.length > start) {
    const conversion = conversions.pop()!;
    const { target, input } = conversion;
    const memo = context.memos.get(target) ?? new Map<object, Conversion>();
    if (memo.size === 0) context.memos.set(target, memo);
    if (!memo.has(input)) spendOnMemo(ENTRY_BYTES, context);
    conversion.isSpare = true;
    memo.set(input, conversion);
  }
}

function spendOnMemo(bytes: number, context: Context): void {
  context.budget.spend(bytes);
  context.memoBytes += bytes;
}

/** When the outermost union has chosen, nothing will be converted again. */
export function forget(context: Context): void {
  context.budget.refund(context.memoBytes);
  context.memoBytes = 0;
  context.conversions = undefined;
  context.memos = undefined;
}
