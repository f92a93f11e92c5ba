import { BeamError } from "../../beam/error.js";
import { pathOption } from "../../beam/options.js";
import { encodeArgs } from "../../beam/outcome.js";
import type { Caller } from "../../schema/remote.js";
import { assertFields, countOption } from "../../terms/arguments.js";
import { Rng, seededRandom } from "../arbitraries/rng.js";
import { type AnyRemote, nameOf, specOf } from "../callee.js";
import { runnerOf } from "../caller.js";
import { replaceFile } from "../fixture/file.js";
import { biasOf, DEFAULT_RUNS, RECORDING_SEED, randomSeed, seedOption } from "../inputs.js";
import type { CompareOptions } from "../judge.js";
import { type DrawOptions, planOf } from "../schemas/arbitrary-of.js";
import { commandsOf, functionName, type ServerCommand } from "./commands.js";
import { Driver } from "./driver.js";
import { recordingText } from "./format.js";
import { type Failure, ServerJudge, type ServerSummary, serverMismatch } from "./judge.js";
import { callsOf, type Sequence, Sequences, shrinkSequence } from "./sequences.js";
import type { Run, Start } from "./steps.js";

/** The server that `agreeOnServer` starts, and what it asks of it. */
export interface ServerOptions<Port, Args extends readonly unknown[] = unknown[]>
  extends Omit<CompareOptions, "args">,
    DrawOptions {
  /** A `Beam`, a `Peer` from `beamterms/distribution`, or any object with `call(name, args)`. */
  readonly beam: Caller;
  /** A function that returns `{:ok, pid}`, by its name or as a `remote`, and its arguments. */
  readonly start: {
    /** The function, such as `"Limiter.start_link"`, or a `remote`. */
    readonly call: string | AnyRemote;
    /** Its arguments. By default there are none. */
    readonly args?: readonly unknown[];
  };
  /**
   * What can be asked of the server. Where the array is written in place, each `run` gets the types
   * of its inputs. In a variable, each must declare them.
   */
  readonly commands: {
    readonly [I in keyof Args]: ServerCommand<
      Port,
      number extends Args["length"] ? unknown : Args[I]
    >;
  };
  /** How many servers to start. The default is 100. */
  readonly runs?: number;
  /** The most commands that one server gets. The default is 30. */
  readonly maxSteps?: number;
  /** The same seed draws the same commands. By default it is random, or with `record` 0. */
  readonly seed?: number;
  /** A file for `replayOnServer`. It is written once all the runs agree. */
  readonly record?: string | URL;
}

const DEFAULT_MAX_STEPS = 30;
const MOST_STEPS = 10_000;
/** Bounds the servers that are started for shrinking. */
const MAX_SHRINK_RUNS = 5000;
/** How often a sequence that shrinks no further is tried with a step less and new arguments. */
const REDRAWS = 100;

/** A failure, and the commands that lead to it. */
interface Found extends Failure {
  readonly sequence: Sequence;
}

/**
 * Checks that an object does what a GenServer does, on generated sequences of commands. Each run
 * starts a fresh server, and gets a fresh object from `make`. Rejects with a `MismatchError` for the
 * shortest sequence found after which the two differ. A throw matches a crash of the server.
 */
export async function agreeOnServer<Port, Args extends readonly unknown[]>(
  make: () => Port | Promise<Port>,
  options: ServerOptions<NoInfer<Port>, Args>,
): Promise<ServerSummary> {
  const beam = runnerOf(options?.beam);
  const path = options.record === undefined ? undefined : pathOption(options.record, "record");
  const seed = seedOption(options.seed ?? (path === undefined ? randomSeed() : RECORDING_SEED));
  const runs = countOption(options.runs ?? DEFAULT_RUNS, "runs");
  const maxSteps = countOption(options.maxSteps ?? DEFAULT_MAX_STEPS, "maxSteps", MOST_STEPS);
  const commands = commandsOf(options.commands);
  const start = startOf(options.start);
  const judge = new ServerJudge(make, commands, options);
  const sequences = new Sequences(commands, new Rng(seededRandom(seed)), planOf(options));
  const driver = new Driver(beam, start);

  /** A hang throws, unless a step before it differs. */
  const attempt = async (sequence: Sequence): Promise<{ steps: Run; found?: Found }> => {
    const { steps, fault } = await driver.run(callsOf(sequence));
    const failure = await judge.compare(steps);
    if (failure === undefined && fault !== undefined) throw fault;
    if (failure === undefined) return { steps };
    return { steps, found: { ...failure, sequence: sequence.slice(0, failure.steps.length) } };
  };

  const recorded: Run[] = [];
  for (let run = 1; run <= runs; run++) {
    const { steps, found } = await attempt(sequences.draw(maxSteps, biasOf(run)));
    if (found !== undefined) {
      const { smallest, times } = await shrink(
        found,
        sequences,
        async (sequence) => (await attempt(sequence)).found,
      );
      const origin = `found in run ${run} with seed ${seed}, shrunk ${times} time(s)`;
      throw serverMismatch(start, smallest, origin);
    }
    if (path !== undefined) recorded.push(steps);
  }
  const summary = judge.summarize(seed);
  if (path !== undefined) {
    await replaceFile(path, recordingText(start, recorded, { seed, ...(await beam.versions()) }));
  }
  return summary;
}

function startOf(given: ServerOptions<unknown>["start"]): Start {
  assertFields(given);
  const { call, args = [] } = given;
  return {
    call: functionName(nameOf(call)),
    args: encodeArgs(specOf(call)?.toTerms(args) ?? args),
  };
}

/** Moves to the first simpler sequence that still fails, until there is none. */
async function shrink(
  first: Found,
  sequences: Sequences,
  attempt: (sequence: Sequence) => Promise<Found | undefined>,
): Promise<{ smallest: Found; times: number }> {
  let smallest = first;
  let times = 0;
  let candidates = candidatesFor(first.sequence, sequences);
  try {
    for (let runs = 0; runs < MAX_SHRINK_RUNS; runs++) {
      const next = candidates.next();
      if (next.done) break;
      const found = await attempt(next.value);
      if (found === undefined) continue;
      times++;
      smallest = found;
      candidates = candidatesFor(found.sequence, sequences);
    }
  } catch (error) {
    // If a candidate hangs or kills the VM, stop shrinking and report the mismatch found so far.
    if (!(error instanceof BeamError)) throw error;
  }
  return { smallest, times };
}

function* candidatesFor(sequence: Sequence, sequences: Sequences): Generator<Sequence> {
  yield* shrinkSequence(sequence);
  // Two steps that add 60 each may fail where one that adds 120 would, which no shrinking finds.
  const commands = sequence.map(({ command }) => command);
  for (let i = 0; i < REDRAWS && commands.length > 1; i++) {
    yield sequences.withNewArguments(commands.toSpliced(i % commands.length, 1), biasOf(i + 1));
  }
}
