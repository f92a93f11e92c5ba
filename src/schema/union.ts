// Trying a union's members, and following recursion, in either direction.

import { ENTRY_BYTES, GROWING_SLOT_BYTES, OBJECT_BYTES, SLOT_BYTES } from "../base/heap-sizes.js";
import { TermMap } from "../terms/map/term-map.js";
import { canNest } from "../terms/parts.js";
import { Tuple } from "../terms/tuple.js";
import type { Context, Conversion } from "./context.js";
import type { Convert, Converter } from "./converter.js";
import type { Description, Marks } from "./description.js";
import { isTag } from "./expected.js";
import { Failure, MISMATCH } from "./failure.js";
import { type Part, partsAt } from "./looks.js";
import { markedMember, marksIn, OTHER_MEMBER } from "./marks.js";

/** How many `lazy` schemas may be open at once. The walk uses the call stack. */
const MAX_RECURSION = 1024;

/** A `Conversion`, and its place in a growing array. */
export const CONVERSION_BYTES = OBJECT_BYTES + 6 * SLOT_BYTES + GROWING_SLOT_BYTES;

/** What one member made of the input. */
interface Attempt {
  readonly member: Converter;
  readonly output: unknown;
  readonly loss: number;
}

/**
 * Converts with the first member that fits and drops nothing, or else with the one that drops the
 * least. Only writing drops anything.
 */
export function bestFit(
  described: readonly Description[],
  converterOf: (member: Description) => Converter,
): Convert {
  let members: Converter[] | undefined;
  let marks: Marks | undefined;
  // This waits for the first use, when the schemas that a `lazy` refers to exist.
  const prepare = (): Converter[] => {
    const copies = described.map((member) => markedMember(member, described));
    const marked = copies.filter((copy) => copy !== undefined);
    if (marked.length > 0) marks = marksIn(marked);
    return described.map((member, i) => converterOf(copies[i] ?? member));
  };
  // Each level of a recursion holds this function's frame, so what it can leave to others it does.
  return (input, context) => {
    members ??= prepare();
    const { loss, rivals, spent: start } = context;
    if (marks !== undefined && !rivals.includes(marks)) context.rivals = rivals.concat(marks);
    context.unions++;
    let others: Attempt[] | undefined;
    let output: unknown;
    let i = 0;
    for (; i < members.length; i++) {
      const before = context.spent;
      const converted = context.conversions?.length ?? 0;
      context.loss = 0;
      output = members[i]!.convert(input, context);
      if (output instanceof Failure ? output.limit !== undefined : context.loss === 0) {
        if (others !== undefined && !(output instanceof Failure)) context.discard(before - start);
        break;
      }
      spare(converted, context);
      if (output instanceof Failure) context.discard(context.spent - before - output.bytes);
      if (output === MISMATCH) continue;
      others ??= [];
      others.push({ member: members[i]!, output, loss: context.loss });
    }
    if (i === members.length) output = settle(others, start, context);
    context.loss += loss;
    context.rivals = rivals;
    if (--context.unions === 0 && context.memoBytes > 0) forget(context);
    return output;
  };
}

/** The output of a union that has tried every member. It leaves the loss in `context.loss`. */
function settle(
  attempts: readonly Attempt[] | undefined,
  start: number,
  context: Context,
): unknown {
  const chosen = attempts && choose(attempts, context);
  const output = chosen === undefined ? MISMATCH : chosen.output;
  context.loss = chosen?.loss ?? 0;
  if (attempts !== undefined && output instanceof Failure) {
    context.discard(context.spent - start - output.bytes);
  }
  return output;
}

/** Chooses among members of which each either failed or dropped something. */
function choose(attempts: readonly Attempt[], context: Context): Attempt | undefined {
  let fit: Attempt | undefined;
  for (const attempt of attempts) {
    if (attempt.output instanceof Failure) continue;
    if (fit === undefined || attempt.loss < fit.loss) fit = attempt;
  }
  if (fit === undefined) return likeliest(attempts);
  // `{ name: 5 }` fits a struct with no fields, but was meant for the member that has a `name`.
  const { member, loss: least } = fit;
  const meant = attempts.filter(
    ({ output, loss }) =>
      output instanceof Failure &&
      loss < least &&
      isBeyond(output, [member.expected as Description], context),
  );
  return meant.length === 0 ? fit : (likeliest(meant) ?? meant[0]);
}

/** Whether every fault lies in a property that `schemas` have no use for. */
function isBeyond({ parts }: Failure, schemas: readonly Part[], context: Context): boolean {
  context.waste(parts.length * ENTRY_BYTES);
  return (
    parts.length > 0 &&
    parts.every(({ step, failure }) => {
      const inner = new Set(schemas.flatMap((schema) => partsAt(schema, step)));
      return inner.size === 0 || isBeyond(failure, [...inner], context);
    })
  );
}

/**
 * The failure of the member that the input was most likely meant for: the one with the fewest
 * issues among those whose marks and tags matched. If none stands out, there is none.
 */
function likeliest(attempts: readonly Attempt[]): Attempt | undefined {
  if (attempts.length === 1) return attempts[0];
  const failure = ({ output }: Attempt): Failure => output as Failure;
  const unrefused = attempts.filter((attempt) => !isRefusal(failure(attempt)));
  if (unrefused.length <= 1) return unrefused[0] ?? attempts[0];
  const [best, next] = unrefused
    .filter((attempt) => !failure(attempt).parts.some((part) => isTag(part.expected)))
    .sort((a, b) => failure(a).count - failure(b).count);
  return best && next && failure(best).count === failure(next).count ? undefined : best;
}

function isRefusal(failure: Failure): boolean {
  return failure === OTHER_MEMBER || failure.parts.some((part) => part.failure === OTHER_MEMBER);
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
    if (context.depth === MAX_RECURSION) {
      return new Failure(`a schema recurses at most ${MAX_RECURSION} deep`, "too_deep");
    }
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
function spare(start: number, context: Context): void {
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
function forget(context: Context): void {
  context.budget.refund(context.memoBytes);
  context.memoBytes = 0;
  context.conversions = undefined;
  context.memos = undefined;
}
