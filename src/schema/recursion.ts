// Runs a `lazy` schema, in either direction, and caches its conversions inside a union.

import { ENTRY_BYTES, GROWING_SLOT_BYTES, OBJECT_BYTES, SLOT_BYTES } from "../base/heap-sizes.js";
import { TermMap } from "../terms/map/term-map.js";
import { canNest } from "../terms/parts.js";
import { Tuple } from "../terms/tuple.js";
import type { Context, Conversion } from "./context.js";
import type { Convert, Converter } from "./converter.js";
import { Failure } from "./failure.js";

/** The deepest nesting of `lazy` schemas. Conversion uses the call stack, so it needs a limit. */
export const MAX_RECURSION = 1024;

/** The heap of a `Conversion`, and of its slot in a growing array. */
export const CONVERSION_BYTES = OBJECT_BYTES + 6 * SLOT_BYTES + GROWING_SLOT_BYTES;

export function tooDeep(): Failure {
  return new Failure(`a schema recurses at most ${MAX_RECURSION} deep`, "too_deep");
}

/**
 * Converts with the converter that `resolve` returns on first use, which may lead back to this one.
 *
 * Each member of a union may convert the same part of the input, which would double the work at
 * every level of recursion. So inside a union each conversion is cached, and when the union
 * abandons a member, the next member can reuse that member's results. A result that is still in use
 * is not handed out again, because two places in the output would then share one object.
 */
export function recursive(resolve: () => Converter): Convert {
  let target: Converter | undefined;
  return (input, context) => {
    target ??= resolve();
    if (context.depth === MAX_RECURSION) return tooDeep();
    const conversion = context.unions > 0 ? begin(target, input, context) : undefined;
    if (conversion?.isReusable) return use(conversion, context);
    context.depth++;
    const output = target.convert(input, context);
    context.depth--;
    return conversion === undefined ? output : finish(conversion, output, context);
  };
}

/**
 * Returns a reusable conversion of `input` if there is one, and otherwise starts a new conversion.
 * Returns `undefined` if the input is not worth caching.
 */
function begin(target: Converter, input: unknown, context: Context): Conversion | undefined {
  if (!isWorthCaching(input)) return undefined;
  const cached = context.memos?.get(target)?.get(input);
  if (cached?.isReusable) return cached;
  const { loss, spent } = context;
  context.loss = 0;
  spendOnMemo(CONVERSION_BYTES, context);
  return { target, input, output: undefined, loss, spent, isReusable: false };
}

function finish(conversion: Conversion, output: unknown, context: Context): unknown {
  const outerLoss = conversion.loss;
  conversion.output = output;
  conversion.loss = context.loss;
  context.loss = outerLoss;
  // The cache keeps the output alive, so a union must not refund the output's bytes.
  context.spent = conversion.spent;
  return use(conversion, context);
}

/**
 * An empty tuple or map is not cached: converting one is cheap, and `decode` may return the same
 * object for all of them.
 */
function isWorthCaching(input: unknown): input is object {
  if (input instanceof Tuple) return input.elements.length > 0;
  if (input instanceof TermMap) return input.size > 0;
  return canNest(input);
}

function use(conversion: Conversion, context: Context): unknown {
  conversion.isReusable = false;
  context.loss += conversion.loss;
  context.conversions ??= [];
  context.conversions.push(conversion);
  return conversion.output;
}

/**
 * Makes the entries of `context.conversions` from the index `start` on reusable by other members.
 */
export function releaseConversions(start: number, context: Context): void {
  const { conversions } = context;
  if (conversions === undefined || conversions.length === start) return;
  context.memos ??= new Map();
  while (conversions.length > start) {
    const conversion = conversions.pop()!;
    const { target, input } = conversion;
    const memo = context.memos.get(target) ?? new Map<object, Conversion>();
    if (memo.size === 0) context.memos.set(target, memo);
    if (!memo.has(input)) spendOnMemo(ENTRY_BYTES, context);
    conversion.isReusable = true;
    memo.set(input, conversion);
  }
}

function spendOnMemo(bytes: number, context: Context): void {
  context.budget.spend(bytes);
  context.memoBytes += bytes;
}

/** Empties the cache. Once the outermost union has chosen a member, no input is converted again. */
export function clearConversions(context: Context): void {
  context.budget.refund(context.memoBytes);
  context.memoBytes = 0;
  context.conversions = undefined;
  context.memos = undefined;
}
