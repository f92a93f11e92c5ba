// Trying a union's members, in either direction.

import { ENTRY_BYTES } from "../base/heap-sizes.js";
import { strictEqual } from "../terms/order.js";
import type { Term } from "../terms/term.js";
import type { Context } from "./context.js";
import type { Convert, Converter } from "./converter.js";
import type { Description, Marks } from "./description.js";
import { type Direction, isTag } from "./expected.js";
import { claim, Failure, MISMATCH } from "./failure.js";
import { mayShareValue, type Part, partsAt } from "./looks.js";
import { markedMember, marksIn, OTHER_MEMBER } from "./marks.js";
import { forget, spare } from "./recursion.js";

const TIE = /* @__PURE__ */ claim(
  "members of the union would write it as different terms; use s.variant, or s.number for an integer or a float",
);

/** What one member made of the input. */
interface Attempt {
  readonly member: Converter;
  readonly output: unknown;
  readonly loss: number;
}

/**
 * Reads with the first member that fits. Writes with the member that drops the least, and refuses
 * if another drops as little but gives another term.
 */
export function bestFit(
  described: readonly Description[],
  converterOf: (member: Description) => Converter,
  direction: Direction,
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
  const known: Converter[][] = [];
  /** The members after this one that may take a value of it too. Most unions have none. */
  const peersOf = (at: number): Converter[] => {
    known[at] ??= members!.filter((_, i) => i > at && mayShareValue(described[at]!, described[i]!));
    return known[at];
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
      if (output instanceof Failure && output.limit !== undefined) break;
      if (!(output instanceof Failure) && context.loss === 0) {
        if (direction === "write") {
          output =
            others?.find(isClaim)?.output ?? contest(output, peersOf(i), input, converted, context);
          context.loss = 0;
        }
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

/** Whether a member refused a value that may well be its own, with nothing dropped. */
function isClaim({ output, loss }: Attempt): boolean {
  return loss === 0 && output instanceof Failure && output.claimsInput;
}

/**
 * `term`, which a member has written with nothing dropped, unless one of its `peers` has as good a
 * claim to `input`. That member's conversions start at position `converted`.
 */
function contest(
  term: unknown,
  peers: readonly Converter[],
  input: unknown,
  converted: number,
  context: Context,
): unknown {
  for (const member of peers) {
    const before = context.spent;
    spare(converted, context);
    context.loss = 0;
    const output = member.convert(input, context);
    const attempt = { member, output, loss: context.loss };
    const isOverLimit = output instanceof Failure && output.limit !== undefined;
    if (isOverLimit || isClaim(attempt)) return output;
    if (attempt.loss === 0 && contradicts(output, term)) return TIE;
    context.discard(context.spent - before);
  }
  return term;
}

function contradicts(output: unknown, term: unknown): boolean {
  return !(output instanceof Failure) && !strictEqual(output as Term, term as Term);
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
  const { member, output: term, loss: least } = fit;
  const claimant = attempts.find(
    ({ output, loss }) => loss <= least && output instanceof Failure && output.claimsInput,
  );
  if (claimant !== undefined) return claimant;
  // `{ name: 5 }` fits a struct with no fields, but was meant for the member that has a `name`.
  const meant = attempts.filter(
    ({ output, loss }) =>
      output instanceof Failure &&
      loss < least &&
      isBeyond(output, [member.expected as Description], context),
  );
  if (meant.length > 0) return likeliest(meant) ?? meant[0];
  const isTie = attempts.some(({ output, loss }) => loss === least && contradicts(output, term));
  return isTie ? { ...fit, output: TIE } : fit;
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
  const claims = attempts.filter((attempt) => failure(attempt).claimsInput);
  if (claims.length > 0) return claims.reduce((a, b) => (b.loss < a.loss ? b : a));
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
