import { BeamError } from "../beam/error.js";
import { nameOf, specOf } from "./callee.js";
import { runnerOf } from "./caller.js";
import {
  type AnyCallOptions,
  type CallOptions,
  type Input,
  type Inputs,
  inputsOf,
  type RemoteOptions,
  randomSeed,
} from "./inputs.js";
import {
  type CompareOptions,
  createJudge,
  type Judge,
  type Mismatch,
  mismatchError,
  type Subject,
  type Summary,
} from "./judge.js";
import { origin } from "./shrinking.js";
import { type Trial, Trials } from "./trials.js";

/** The options of `agree`: which calls to make, and how to compare the results. */
export interface AgreeOptions<Args extends readonly unknown[] = never[]>
  extends CallOptions,
    CompareOptions<Args> {}

interface Search {
  readonly cases: number;
  readonly failure?: { readonly input: Input; readonly mismatch: Mismatch };
}

type Searcher = (inputs: Iterable<Input>) => Promise<Search>;

/**
 * How many shrink candidates go to the VM at once. It is small because one of the first few usually
 * still fails, and the rest are then wasted.
 */
const SHRINK_BATCH = 16;
/** Bounds the calls spent on shrinking. */
const MAX_SHRINK_BATCHES = 5000;

/**
 * Checks that `fn` does what a function on the BEAM does, on generated arguments. `fn` must not
 * mutate its arguments, and can skip a case with fast-check's `fc.pre(false)`.
 *
 * If `call` is a typed call, its schemas and its compiled code generate the arguments, for each
 * number of arguments that the function takes. `fn` then takes and returns the plain values that
 * the schemas describe. `fn` may also return a term, as the functions of `Enum` and `Kernel` do.
 *
 * While every result of a typed call is the same, a VM from `startBeam` tries up to 20,000 more
 * inputs by itself, in search of a different result. That search is left out if `runs` is below
 * 1,000, and with `allowConstant` or `allowAllRaised`.
 *
 * Rejects with a `MismatchError` for the smallest failing arguments found. Rejects with an
 * `ArgumentError` if the BEAM raises on all the generated arguments or returns one result for all,
 * since such a run tests nothing. If the BEAM runs out of time or memory, the arguments are shrunk
 * too, and the `BeamError` gives the seed. A call that times out is always killed, even on a
 * `Peer`.
 */
export function agree<Args extends readonly unknown[]>(
  fn: Subject<NoInfer<Args>>,
  options: RemoteOptions<Args> & Omit<CompareOptions, "args">,
): Promise<Summary>;
export function agree<Args extends readonly unknown[] = never[]>(
  fn: Subject<Args>,
  options: AgreeOptions<Args>,
): Promise<Summary>;
export async function agree(
  fn: Subject,
  options: AnyCallOptions & CompareOptions,
): Promise<Summary> {
  const beam = runnerOf(options?.beam);
  const call = nameOf(options.call);
  const judge = createJudge(fn, options, specOf(options.call));
  const inputs = await inputsOf(beam, options, randomSeed());
  const trials = new Trials(beam, call, inputs);

  const { cases, failure } = await search(trials.all(), judge);
  if (failure === undefined) return judge.coverage.summarize(call, inputs.seed, inputs.notes);
  const searcher: Searcher = (candidates) => search(trials.of(candidates), judge);
  const { mismatch, steps } = await shrink(failure, inputs, searcher);
  throw mismatchError(call, mismatch, origin(`case ${cases}`, inputs.seed, steps));
}

/** Judges the trials in order, up to the first mismatch. */
async function search(batches: AsyncIterable<readonly Trial[]>, judge: Judge): Promise<Search> {
  let cases = 0;
  for await (const batch of batches) {
    for (const { input, recorded } of batch) {
      cases++;
      if (recorded === undefined) judge.coverage.skip();
      const mismatch = recorded && (await judge.compare(recorded));
      if (mismatch) return { cases, failure: { input, mismatch } };
    }
  }
  return { cases };
}

/** Moves to the first smaller input that still fails, until there is none. */
async function shrink(
  first: NonNullable<Search["failure"]>,
  inputs: Inputs,
  searcher: Searcher,
): Promise<{ mismatch: Mismatch; steps: number }> {
  let { mismatch } = first;
  let steps = 0;
  let candidates = inputs.shrink(first.input)[Symbol.iterator]();
  try {
    for (let batches = 0; batches < MAX_SHRINK_BATCHES; batches++) {
      const { cases, failure } = await searcher(take(candidates, SHRINK_BATCH));
      if (cases === 0) break;
      if (failure === undefined) continue;
      steps++;
      mismatch = failure.mismatch;
      candidates = inputs.shrink(failure.input)[Symbol.iterator]();
    }
  } catch (error) {
    // If a candidate hangs or kills the VM, stop shrinking and report the mismatch found so far.
    if (!(error instanceof BeamError)) throw error;
  }
  return { mismatch, steps };
}

function* take<T>(items: Iterator<T>, count: number): Generator<T> {
  for (let taken = 0; taken < count; taken++) {
    const next = items.next();
    if (next.done) return;
    yield next.value;
  }
}
