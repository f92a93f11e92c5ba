// Draws the sequences of commands that a server is put through.

import type { Arbitrary } from "fast-check";
import { decodeArgs } from "../../beam/encoding.js";
import type { Term } from "../../terms/term.js";
import { compound, type Drawn, generated, leaf } from "../arbitraries/drawn.js";
import { type Rng, times } from "../arbitraries/rng.js";
import { type Study, scalarsIn } from "../hints/study.js";
import { type ArgumentList, biasOf, checkedInputs } from "../inputs.js";
import { adoptLeaf } from "../schemas/adopt-leaf.js";
import { isArbitrary } from "../schemas/arbitrary-of.js";
import { arityFor, type Parameters } from "../schemas/call.js";
import { Drawer } from "../schemas/drawer.js";
import { oneOfThese } from "../schemas/leaves.js";
import type { Candidates } from "../shrinking.js";
import type { Command } from "./commands.js";
import {
  adopted,
  type Move,
  type Sequence,
  shorterSequences,
  sizeOf,
  withSimplerArguments,
} from "./moves.js";
import { Position } from "./positions.js";
import type { Run } from "./steps.js";

/** Most runs are at most this long. A fault that a short run finds is quick to shrink. */
const SHORT_RUN = 30;
/** Every so many runs, one is long enough to fill a cache or reach a limit. */
const LONG_EVERY = 3;
const LONGEST_PHASE = 70;
/** How often shrinking tries a short sequence with new arguments. */
const REDRAWS = 200;
const REDRAWN_UP_TO = 8;

export class Sequences {
  readonly #commands: readonly Command[];
  readonly #rng: Rng;
  readonly #study: Study;
  readonly #limits: readonly number[];

  /** `startArgs` are those that the server is started with. */
  constructor(commands: readonly Command[], rng: Rng, study: Study, startArgs: readonly Term[]) {
    for (const { inputs } of commands) if (inputs !== undefined) checkedInputs(inputs);
    this.#commands = commands;
    this.#rng = rng;
    this.#study = study;
    this.#limits = scalarsIn(startArgs).filter(
      (term): term is number => Number.isInteger(term) && Number(term) > 0,
    );
  }

  /** `run` counts from 1. */
  draw(maxSteps: number, run: number): Sequence {
    const rng = this.#rng;
    const short = Math.min(SHORT_RUN, maxSteps);
    const isLong = run % LONG_EVERY === 0;
    const length = isLong
      ? rng.between(Math.max(short, maxSteps >> 2), maxSteps)
      : rng.between(1, short);
    const commands: Command[] = [];
    while (commands.length < length)
      commands.push(...this.#phase(rng.between(SHORT_RUN, LONGEST_PHASE)));
    return this.#withArguments(commands.slice(0, length), biasOf(run));
  }

  /**
   * Each phase of a run favours some commands and leaves out others. With even odds, a command that
   * empties the state would keep it from ever growing large.
   */
  #phase(length: number): Command[] {
    const rng = this.#rng;
    const commands = rng.favouring(this.#commands, [0, 0, 1, 1, 2, 4]);
    return times(length, () => rng.pick(commands));
  }

  *simpler(sequence: Sequence): Candidates<Sequence> {
    yield* shorterSequences(sequence);
    if (sequence.length <= REDRAWN_UP_TO) yield this.#redrawn(sequence);
    yield* withSimplerArguments(sequence);
  }

  /**
   * Two steps that add 60 each may fail where one that adds 120 would, and two huge numbers where two
   * small ones would if they were as far apart. No change to a single argument finds that.
   */
  *#redrawn(sequence: Sequence): Generator<Sequence> {
    const commands = sequence.map(({ command }) => command);
    const size = sizeOf(sequence);
    for (let i = 0; i < REDRAWS; i++) {
      const isShorter = i % 2 === 0 && commands.length > 1;
      const kept = isShorter ? commands.toSpliced((i / 2) % commands.length, 1) : commands;
      const other = this.#withArguments(kept, biasOf(i + 1));
      if (isShorter || sizeOf(other) < size) yield other;
    }
  }

  /** The steps before the first that failed on an option whose type was only guessed. */
  withoutVoid(steps: Run): Run {
    const { hints } = this.#study.plan;
    const at = steps.findIndex(
      ({ args, outcome, down }) =>
        (outcome.kind !== "return" || down !== undefined) && hints.hasGuess(decodeArgs(args)),
    );
    return at < 0 ? steps : steps.slice(0, at);
  }

  #withArguments(commands: readonly Command[], bias: number): Sequence {
    const args = new Arguments(
      new Drawer(this.#rng, this.#study.plan),
      this.#limits,
      commands.length,
    );
    return commands.map((command): Move => {
      const { inputs, spec } = command;
      if (Array.isArray(inputs)) return { command, args: oneOfThese(this.#rng, inputs) };
      if (isArbitrary(inputs))
        return { command, args: args.from(inputs as Arbitrary<ArgumentList>, bias) };
      return { command, args: spec ? args.typed(this.#study.parameters.get(spec)!) : leaf([]) };
    });
  }
}

/** Draws the arguments of one run. */
class Arguments {
  readonly #drawer: Drawer;
  readonly #limits: readonly number[];
  readonly #steps: number;
  /** Whether all positions of one type have one pool, as the two accounts of a transfer need. */
  readonly #isShared: boolean;
  /** By the type of their values, and then by their index. */
  readonly #positions = new Map<unknown, Position<unknown>[]>();

  constructor(drawer: Drawer, limits: readonly number[], steps: number) {
    this.#drawer = drawer;
    this.#limits = limits;
    this.#steps = steps;
    this.#isShared = drawer.material.rng.oneIn(2);
  }

  typed(parameters: Parameters): Move["args"] {
    const drawer = this.#drawer;
    const descriptions = arityFor(drawer, parameters);
    const parts = descriptions.map((description, i) => {
      const isPlain = description.kind === "leaf" && !drawer.isSupplied(description);
      return this.#position<Drawn>(drawer.keyOf(description), i).next(
        (isRetry) =>
          (isRetry ? drawer.another() : drawer).draw(
            description,
            parameters.label(i, descriptions.length),
          ),
        ({ value }) => value,
        (integer) => (isPlain ? adoptLeaf(description, integer) : undefined),
      );
    });
    return compound(parts, (terms) => terms);
  }

  /** An argument is taken from its position only if the arbitrary says that it could have drawn it. */
  from(arbitrary: Arbitrary<ArgumentList>, bias: number): Move["args"] {
    const { random } = this.#drawer.material.rng;
    let args: Move["args"] = generated(arbitrary, arbitrary.generate(random, bias), (list) => list);
    if (!Array.isArray(args.value)) return args;
    for (const [i, own] of args.value.entries()) {
      const value = this.#position<unknown>(`own ${typeof own}`, i).next(
        () => own,
        (one) => one,
        (integer) => integer,
      );
      if (value !== own) args = adopted(arbitrary, args.value.with(i, value)) ?? args;
    }
    return args;
  }

  #position<T>(type: unknown, index: number): Position<T> {
    const ofType = this.#positions.get(type) ?? [];
    this.#positions.set(type, ofType);
    const shared = this.#isShared ? ofType.find((position) => position !== undefined) : undefined;
    ofType[index] ??=
      shared ?? new Position(this.#drawer.material, index, this.#limits, this.#steps);
    return ofType[index] as Position<T>;
  }
}
