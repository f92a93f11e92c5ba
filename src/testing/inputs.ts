import { Arbitrary, type Random, Stream, sample, Value } from "fast-check";
import { ArgumentError } from "../base/errors.js";
import type { Beam } from "../beam/beam.js";
import type { Vm } from "../beam/call.js";
import { countOption } from "../terms/arguments.js";
import { show } from "../terms/print/flat.js";

export type ArgumentList = readonly unknown[];

/** The calls that `agree` and `record` make. */
export interface CallOptions<Callee extends Vm = Beam> {
  /** A `Beam`, or a `Peer` from `beamterms/distribution`. */
  readonly beam: Callee;
  /** The BEAM's function, such as `"MyApp.Slug.slugify"` or `":lists.sort"`. */
  readonly call: string;
  /** An arbitrary of argument lists, or an array of the exact lists to try. */
  readonly inputs: Arbitrary<ArgumentList> | readonly ArgumentList[];
  /** How many lists to draw from an arbitrary. The default is 100. */
  readonly runs?: number;
  /** The same seed draws the same lists. By default `agree` picks one at random, and `record` 0. */
  readonly seed?: number;
}

/** Argument lists, each with what fast-check needs in order to shrink it. */
export interface Inputs {
  /** The seed that generated the lists. Absent if they were given as an array. */
  readonly seed?: number;
  readonly values: Iterable<Value<ArgumentList>>;
  shrink(value: Value<ArgumentList>): Iterable<Value<ArgumentList>>;
}

const DEFAULT_RUNS = 100;

export function inputsOf(options: CallOptions<Vm>, defaultSeed: number): Inputs {
  const { inputs, runs = DEFAULT_RUNS, seed = defaultSeed } = options;
  if (Array.isArray(inputs)) {
    if (inputs.length === 0) throw new ArgumentError("inputs is empty, so nothing would be tested");
    return { values: inputs.map((args) => new Value(args, undefined)), shrink: () => [] };
  }
  const arbitrary = inputs as Arbitrary<ArgumentList>;
  if (typeof arbitrary?.generate !== "function") {
    throw new ArgumentError(`inputs must be an arbitrary or an array, not ${show(inputs)}`);
  }
  if (!Number.isSafeInteger(seed)) {
    throw new ArgumentError(`seed must be an integer, not ${show(seed)}`);
  }
  return {
    seed,
    values: draw(arbitrary, countOption(runs, "runs"), seededRandom(seed)),
    shrink: ({ value_, context }) => arbitrary.shrink(value_, context),
  };
}

function* draw<T>(arbitrary: Arbitrary<T>, runs: number, random: Random): Generator<Value<T>> {
  for (let run = 1; run <= runs; run++) {
    // As in fast-check's own runner, the bias toward small and extreme values fades.
    yield arbitrary.generate(random, 2 + Math.floor(Math.log10(run)));
  }
}

/**
 * An arbitrary that yields the `Random` it is given. fast-check passes a seeded `Random` only to
 * arbitraries, so this is how `seededRandom` gets one.
 */
class RandomArbitrary extends Arbitrary<Random> {
  generate(random: Random): Value<Random> {
    return new Value(random, undefined);
  }

  canShrinkWithoutContext(_value: unknown): _value is Random {
    return false;
  }

  shrink(): Stream<Value<Random>> {
    return Stream.nil();
  }
}

function seededRandom(seed: number): Random {
  return sample(new RandomArbitrary(), { seed, numRuns: 1 })[0]!;
}
