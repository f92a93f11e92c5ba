import { randomInt } from "node:crypto";
import { type Arbitrary, type Random, Value } from "fast-check";
import { ArgumentError } from "../base/errors.js";
import type { Outcome } from "../beam/outcome.js";
import type { Caller } from "../schema/remote.js";
import { countOption } from "../terms/arguments.js";
import { show } from "../terms/print/flat.js";
import { seededRandom } from "./arbitraries/rng.js";
import { type AnyRemote, type RemoteFunction, type Spec, specOf } from "./callee.js";
import type { Runner } from "./caller.js";
import type { RaiseOptions } from "./coverage.js";
import { Explorer } from "./explorer.js";
import { study } from "./hints/study.js";
import { type DrawOptions, isArbitrary, planOf } from "./schemas/arbitrary-of.js";

export type ArgumentList = readonly unknown[];

/** The options that say which calls `agree` and `record` make. */
export interface CallOptions {
  /**
   * Where the function runs: a `Beam`, a `Peer` from `beamterms/distribution`, or a caller of your
   * own, which is any object with `call(name, args)`. A `Peer` or a caller of your own gets one
   * call at a time. A fixture recorded through a caller of your own has no versions in its header.
   *
   * If your caller rejects with a `BeamError` of the kind `"error"`, `"throw"` or `"exit"`, the
   * function counts as having raised the error's `reason`. The check itself rejects with a
   * `BeamError` of any other kind, or with the code `undefined_function`, `unreadable_arguments` or
   * `beam_killed`. Any other rejection becomes the `cause` of a `BeamError` with the code
   * `caller_failed`.
   */
  readonly beam: Caller;
  /** The BEAM's function, such as `"MyApp.Slug.slugify"` or `":lists.sort"`. */
  readonly call: string;
  /** An arbitrary of argument lists, or an array of the exact lists to try. */
  readonly inputs: Arbitrary<readonly unknown[]> | readonly (readonly unknown[])[];
  /**
   * How many argument lists to generate. The default is 1,000. Without this option, `record` keeps
   * only the 100 cases whose results differ most.
   */
  readonly runs?: number;
  /**
   * The random seed. The same seed generates the same argument lists, as long as the BEAM's module
   * and this package stay the same. By default `agree` picks a seed at random, and `record` uses 0,
   * so that recording again writes the same bytes.
   */
  readonly seed?: number;
}

/** The options that say which calls `agree` and `record` make through a typed call. */
export interface RemoteOptions<Args extends ArgumentList>
  extends Omit<CallOptions, "call" | "inputs">,
    DrawOptions {
  /** The typed call. Its schemas generate the arguments, and convert the arguments and result. */
  readonly call: RemoteFunction<Args>;
  /** Argument lists of plain values, to use in place of the lists that the schemas generate. */
  readonly inputs?: Arbitrary<Readonly<NoInfer<Args>>> | readonly Readonly<NoInfer<Args>>[];
}

/** `CallOptions` or `RemoteOptions`, before they have been told apart. */
export interface AnyCallOptions extends Omit<CallOptions, "call" | "inputs">, DrawOptions {
  readonly call: string | AnyRemote;
  readonly inputs?: unknown;
}

/** An argument list, with what fast-check needs in order to shrink it. */
export type Input = Value<ArgumentList>;

export interface Round {
  readonly inputs: Iterable<Input>;
  /** Whether only the BEAM gets these, in search of inputs that are worth comparing on. */
  readonly isScouting: boolean;
}

export interface Inputs {
  /** The seed that generated the lists. Absent if they were given as an array. */
  readonly seed?: number;
  /** For the summary. */
  readonly notes?: Iterable<string>;
  /** A round may depend on what was observed in those before it. */
  rounds(): Iterable<Round>;
  observe?(input: Input, outcome: Outcome): void;
  shrink(input: Input): Iterable<Input>;
  /** Whether the list has an option of a type that was only guessed. */
  hasGuess?(args: ArgumentList): boolean;
}

const DEFAULT_RUNS = 1000;
/** Fixed, so that recording again changes a file only if the BEAM's answers changed. */
export const RECORDING_SEED = 0;
const SEED_RANGE = 0x7fff_ffff;

export function randomSeed(): number {
  return randomInt(SEED_RANGE);
}

export async function inputsOf(
  runner: Runner,
  options: AnyCallOptions & RaiseOptions,
  defaultSeed: number,
): Promise<Inputs> {
  const { inputs, runs = DEFAULT_RUNS, seed = defaultSeed } = options;
  const spec = specOf(options.call);
  const given = spec === undefined || inputs !== undefined ? termInputs(inputs, spec) : undefined;
  if (given !== undefined && !isArbitrary(given)) {
    return {
      rounds: () => oneRound(given.map((args) => new Value(args, undefined))),
      shrink: () => [],
    };
  }
  countOption(runs, "runs");
  seedOption(seed);
  if (given !== undefined) {
    return {
      seed,
      rounds: () => oneRound(draw(given, runs, seededRandom(seed))),
      shrink: ({ value_, context }) => given.shrink(value_, context),
    };
  }
  // A peer may be in production, and few runs are asked for where a function is slow.
  const mayScout =
    runner.kind === "beam" &&
    runs >= DEFAULT_RUNS &&
    !options.allowConstant &&
    !options.allowAllRaised;
  return new Explorer(
    spec!,
    await study(runner, [spec!], planOf(options), seed),
    runs,
    seed,
    mayScout,
  );
}

function oneRound(inputs: Iterable<Input>): Round[] {
  return [{ inputs, isScouting: false }];
}

/** The user's inputs as the BEAM gets them. */
function termInputs(inputs: unknown, spec: Spec | undefined): CallOptions["inputs"] {
  const given = checkedInputs(inputs);
  if (spec === undefined) return given;
  const toTerms = (values: ArgumentList): ArgumentList => spec.toTerms(values);
  return isArbitrary(given) ? given.map(toTerms) : given.map(toTerms);
}

export function checkedInputs(inputs: unknown): CallOptions["inputs"] {
  if (Array.isArray(inputs) && inputs.length === 0) {
    throw new ArgumentError("inputs is empty, so nothing would be tested");
  }
  if (Array.isArray(inputs) || isArbitrary(inputs)) return inputs as CallOptions["inputs"];
  throw new ArgumentError(`inputs must be an arbitrary or an array, not ${show(inputs)}`);
}

export function seedOption(seed: number): number {
  if (Number.isSafeInteger(seed)) return seed;
  throw new ArgumentError(`seed must be an integer, not ${show(seed)}`);
}

/** As in fast-check's own runner, the bias toward small and extreme values fades with each run. */
export function biasOf(run: number): number {
  return 2 + Math.floor(Math.log10(run));
}

function* draw<T>(arbitrary: Arbitrary<T>, runs: number, random: Random): Generator<Value<T>> {
  for (let run = 1; run <= runs; run++) yield arbitrary.generate(random, biasOf(run));
}
