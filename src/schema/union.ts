// Tries the members of a union in turn, in either direction, and keeps count of what each attempt
// costs. `union-choice.ts` decides between the attempts if no member fits exactly.

import type { Context } from "./context.js";
import type { Convert, Converter } from "./converter.js";
import type { Description, Marks } from "./description.js";
import type { Direction } from "./expected.js";
import { Failure, MISMATCH } from "./failure.js";
import { markedMember, marksIn } from "./marks.js";
import { clearConversions, releaseConversions } from "./recursion.js";
import { choose, contradicts, isClaim, TIE } from "./union-choice.js";
import type { Attempt } from "./union-failure.js";
import { mayShareValue } from "./value-types.js";

/**
 * Makes a union's converter. Reading uses the first member that fits. Writing uses the member that
 * drops the least of the value, and fails if another member drops as little but writes a different
 * term.
 */
export function bestFit(
  described: readonly Description[],
  converterOf: (member: Description) => Converter,
  direction: Direction,
): Convert {
  let members: Converter[] | undefined;
  let marks: Marks | undefined;
  // Preparation waits for the first use, when the schemas that a `lazy` refers to exist.
  const prepare = (): Converter[] => {
    const copies = described.map((member) => markedMember(member, described));
    const marked = copies.filter((copy) => copy !== undefined);
    if (marked.length > 0) marks = marksIn(marked);
    return described.map((member, i) => converterOf(copies[i] ?? member));
  };
  const known: Converter[][] = [];
  /** The later members that may share a value with the member at `at`. Most unions have none. */
  const peersOf = (at: number): Converter[] => {
    known[at] ??= members!.filter((_, i) => i > at && mayShareValue(described[at]!, described[i]!));
    return known[at];
  };
  // Each level of a recursive schema keeps this function's frame on the call stack. To keep the
  // frame small, the rarer work is in other functions.
  return (input, context) => {
    members ??= prepare();
    const { loss, unionMarks, spent: start } = context;
    if (marks !== undefined && !unionMarks.includes(marks))
      context.unionMarks = unionMarks.concat(marks);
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
      releaseConversions(converted, context);
      if (output instanceof Failure) context.discard(context.spent - before - output.bytes);
      if (output === MISMATCH) continue;
      others ??= [];
      others.push({ member: members[i]!, output, loss: context.loss });
    }
    if (i === members.length) output = settle(others, start, context);
    context.loss += loss;
    context.unionMarks = unionMarks;
    if (--context.unions === 0 && context.memoBytes > 0) clearConversions(context);
    return output;
  };
}

/**
 * Checks `term`, which a member has written with nothing dropped, against the later members in
 * `peers`. Returns a failure if a peer claims the input, writes a different term with nothing
 * dropped, or exceeds a limit. Otherwise returns `term`. `converted` is the index in
 * `context.conversions` at which the first member's conversions start.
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
    releaseConversions(converted, context);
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

/** Returns the output of a union that has tried every member, and sets `context.loss` to match. */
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
