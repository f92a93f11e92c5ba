// A sequence of commands, and the simpler ones that it shrinks to.

import { type Arbitrary, Value } from "fast-check";
import { encodeArgs } from "../../beam/encoding.js";
import {
  compound,
  type Drawn,
  generated,
  shrinkDrawn,
  shrinkRepeated,
} from "../arbitraries/drawn.js";
import type { ArgumentList } from "../inputs.js";
import { isArbitrary } from "../schemas/arbitrary-of.js";
import type { Candidates } from "../shrinking.js";
import type { Command } from "./commands.js";
import type { Call } from "./driver.js";

/** A command with its arguments. */
export interface Move {
  readonly command: Command;
  readonly args: Drawn<ArgumentList>;
}

export type Sequence = readonly Move[];

/** Up to this length, shrinking also tries to drop any two steps, such as a push and its pop. */
const PAIRS_UP_TO = 16;

export function callsOf(sequence: Sequence): Call[] {
  return sequence.map(({ command: { call, nth, spec, inputs }, args: { value } }) => {
    const isTyped = spec !== undefined && inputs !== undefined;
    return { call, nth, args: encodeArgs(isTyped ? spec.toTerms(value) : value) };
  });
}

/** Arguments that an arbitrary did not generate, if it says that it could have. */
export function adopted(
  arbitrary: Arbitrary<ArgumentList>,
  args: ArgumentList,
): Move["args"] | undefined {
  if (!arbitrary.canShrinkWithoutContext(args)) return undefined;
  return generated(arbitrary, new Value(args, undefined), (same) => same);
}

/** The bytes of all its arguments. */
export function sizeOf(sequence: Sequence): number {
  return callsOf(sequence).reduce((sum, { args }) => sum + args.length, 0);
}

export function* shrinkSequence(sequence: Sequence): Candidates<Sequence> {
  yield* shorterSequences(sequence);
  yield* withSimplerArguments(sequence);
}

/** The last step always stays. */
export function* shorterSequences(sequence: Sequence): Candidates<Sequence> {
  const last = sequence.length - 1;
  for (let run = last; run > 0; run >>= 1) {
    for (let start = 0; start + run <= last; start += run) yield [sequence.toSpliced(start, run)];
  }
  for (let first = 0; first < last && last <= PAIRS_UP_TO; first++) {
    for (let second = first + 1; second < last; second++) {
      yield [sequence.toSpliced(second, 1).toSpliced(first, 1)];
    }
  }
}

export function* withSimplerArguments(sequence: Sequence): Candidates<Sequence> {
  function* everywhere(group: Iterable<Drawn>): Generator<Sequence> {
    for (const { parts } of group)
      yield sequence.map(({ command }, i) => ({ command, args: parts[i] as Move["args"] }));
  }
  function* inStep(at: number, { command, args }: Move): Generator<Sequence> {
    for (const simpler of shrinkDrawn(args)) {
      const alone = sequence.with(at, { command, args: simpler });
      const together = withSameChange(sequence, alone);
      if (together !== undefined) yield together;
      yield alone;
    }
  }
  const all = compound(
    sequence.map(({ args }) => args),
    (lists) => lists,
  );
  for (const group of shrinkRepeated(all)) yield everywhere(group);
  for (const [at, move] of sequence.entries()) yield inStep(at, move);
}

/**
 * `after`, with the change of one argument also made in the other steps that have that argument,
 * or `undefined` if none has. A key must shrink in the step that puts it and the one that gets it.
 */
function withSameChange(before: Sequence, after: Sequence): Sequence | undefined {
  const changed = after.findIndex(({ args }, i) => args !== before[i]!.args);
  const [old, simpler] = [before[changed]!.args.value, after[changed]!.args.value];
  const at = old.findIndex((arg, i) => arg !== simpler[i]);
  if (at < 0) return undefined;
  const moves = after.map(({ command, args }, i) => {
    const { inputs } = command;
    if (args !== before[i]!.args || args.value[at] !== old[at] || !isArbitrary(inputs))
      return after[i]!;
    const same = adopted(inputs as Arbitrary<ArgumentList>, args.value.with(at, simpler[at]));
    return same === undefined ? after[i]! : { command, args: same };
  });
  return moves.some((move, i) => move !== after[i]) ? moves : undefined;
}
