import type { Value } from "fast-check";
import { BeamError } from "../beam/error.js";
import { encodeArgs } from "../beam/outcome.js";
import { nameOf, specOf } from "./callee.js";
import { type Runner, runnerOf } from "./caller.js";
import {
  type AnyCallOptions,
  type ArgumentList,
  type CallOptions,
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

/** The calls that `agree` makes, and how it compares their results. */
export interface AgreeOptions<Args extends readonly unknown[] = never[]>
  extends CallOptions,
    CompareOptions<Args> {}

type Input = Value<ArgumentList>;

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
 * Checks that `fn` does what a function on the BEAM does, on generated arguments. Rejects with a
 * `MismatchError` for the smallest arguments found on which it does not, and with an
 * `ArgumentError` if the BEAM raises on them all, since that tests nothing. If `call` is a
 * `remote`, its schemas draw the arguments, and `fn` takes and gives their values.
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
  const inputs = inputsOf(options, randomSeed());
  const searcher: Searcher = (values) => search(beam, call, judge, values);

  const { cases, failure } = await searcher(inputs.values);
  if (failure === undefined) return judge.coverage.summarize(call, inputs.seed);
  const { mismatch, steps } = await shrink(failure, inputs, searcher);
  const drawn =
    inputs.seed === undefined ? "" : ` with seed ${inputs.seed}, shrunk ${steps} time(s)`;
  throw mismatchError(call, mismatch, `found in case ${cases}${drawn}`);
}

/** Tries the inputs in order, up to the first mismatch. */
async function search(
  beam: Runner,
  call: string,
  judge: Judge,
  inputs: Iterable<Input>,
): Promise<Search> {
  const sent: Input[] = [];
  function* argLists(): Generator<Uint8Array> {
    for (const input of inputs) {
      sent.push(input);
      yield encodeArgs(input.value);
    }
  }
  let cases = 0;
  for await (const batch of beam.run(call, argLists())) {
    for (const recorded of batch) {
      const input = sent.shift()!;
      cases++;
      const mismatch = await judge.compare(recorded);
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
