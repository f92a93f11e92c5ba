import { reportTerm } from "../../beam/describe.js";
import { decodeArgs, encodeArgs } from "../../beam/encoding.js";
import type { BeamError } from "../../beam/error.js";
import { pathOption } from "../../beam/options.js";
import type { Caller } from "../../schema/remote.js";
import { assertFields, countOption } from "../../terms/arguments.js";
import { atomName, moduleAtom } from "../../terms/atom.js";
import { isAtom } from "../../terms/guards.js";
import type { Term } from "../../terms/term.js";
import { Rng, seededRandom } from "../arbitraries/rng.js";
import { type AnyRemote, nameOf, specOf } from "../callee.js";
import { type Runner, runnerOf } from "../caller.js";
import { replaceFile } from "../fixture/file.js";
import { scalarsIn, study } from "../hints/study.js";
import { RECORDING_SEED, randomSeed, seedOption } from "../inputs.js";
import type { CompareOptions } from "../judge.js";
import { type DrawOptions, planOf } from "../schemas/arbitrary-of.js";
import { type Hang, isHang, origin, shrinkHang, shrinkTrail, withLines } from "../shrinking.js";
import { commandsOf, functionName, type ServerCommand } from "./commands.js";
import { Driver, describeStep } from "./driver.js";
import { recordingText } from "./format.js";
import {
  type Failure,
  ServerJudge,
  type ServerSummary,
  serverMismatch,
  startLines,
} from "./judge.js";
import { callsOf, type Sequence, shrinkSequence } from "./moves.js";
import { Sequences } from "./sequences.js";
import type { Run, Start } from "./steps.js";

/** The options of `agreeOnServer`: the server to start, and the commands to send. */
export interface ServerOptions<Port, Args extends readonly unknown[] = unknown[]>
  extends Omit<CompareOptions, "args">,
    DrawOptions {
  /**
   * Where the server runs: a `Beam`, a `Peer` from `beamterms/distribution`, or a caller of your
   * own, which is any object with `call(name, args)`. No code is installed there. A caller of your
   * own must reach `:erl_scan`, `:erl_parse` and `:erl_eval`, and allow a whole run as one call.
   * Each command through such a caller may take 5 seconds.
   */
  readonly beam: Caller;
  /** The function that starts a server and returns `{:ok, pid}`, with its arguments. */
  readonly start: {
    /** The function's name, such as `"Limiter.start_link"`, or a typed call. */
    readonly call: string | AnyRemote;
    /** The function's arguments. By default there are none. */
    readonly args?: readonly unknown[];
    /**
     * The name that the server registers, which each command then gets in place of the pid. The
     * name can be any term. A string stands for the atom or binary of the same spelling in `args`.
     * If `args` has neither, the string stands for an atom such as `"sessions"` or a module such as
     * `"Shop.Stock"`.
     */
    readonly name?: unknown;
  };
  /**
   * The commands that a run picks from. If you write the array inline, each `run` infers the types
   * of its inputs. If the array is in a variable, each `run` must declare those types.
   */
  readonly commands: {
    readonly [I in keyof Args]: ServerCommand<
      Port,
      number extends Args["length"] ? unknown : Args[I]
    >;
  };
  /** How many servers to start. The default is 100. */
  readonly runs?: number;
  /**
   * The most commands that one server gets. The default is 300, and two runs in three have at most
   * 30.
   */
  readonly maxSteps?: number;
  /**
   * The random seed. The same seed generates the same commands. The default is a random seed, or 0
   * if `record` is given.
   */
  readonly seed?: number;
  /** A file in which to record the runs for `replayOnServer`, once all the runs agree. */
  readonly record?: string | URL;
}

const DEFAULT_RUNS = 100;
const DEFAULT_MAX_STEPS = 300;
const MOST_STEPS = 10_000;
/** Bounds the steps that are made for shrinking. Starting a server counts as a few. */
const MAX_SHRINK_STEPS = 40_000;
const STEPS_OF_A_START = 8;

/** A failure, and the commands that lead to it. */
interface Found extends Failure {
  readonly sequence: Sequence;
}

interface Attempt {
  readonly steps: Run;
  /** Why the run ended early, if a step hung or could not be made. */
  readonly fault: BeamError | undefined;
  /** How many steps the server answered, including those that were not compared. */
  readonly answered: number;
  readonly found: Found | undefined;
}

/**
 * Checks that an object does what a server such as a GenServer does, on generated sequences of
 * commands. Each run starts a fresh server, and gets a fresh object from `make`. `fc.pre(false)` in
 * a command ends that run.
 *
 * Within a run, the arguments at one position mostly come from a small pool, so that a key which
 * was stored is also looked up. The pool is often a little larger than an integer in `start.args`,
 * such as a cache's capacity. In some runs an integer rises from step to step, like a clock. Typed
 * calls also take inputs from the compiled code, including the server's callbacks.
 *
 * If a command crashes the server, the object must throw. To require an error class, list the
 * crash's reason in `errors`, such as `MatchError`. The check waits until the server has handled
 * each command, so a crash in a cast is seen at once.
 *
 * Rejects with a `MismatchError` for the shortest failing sequence found. The `timeout` of `beam`
 * applies to each command. A server that hangs is killed, and the check rejects with a `BeamError`
 * that shows the shortest sequence found. The `BeamError` has the code `server_not_started` if
 * `start` returns anything but `{:ok, pid}`, or if no process has the name `start.name`.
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
  const specs = commands.flatMap(({ spec, inputs }) =>
    spec && inputs === undefined ? [spec] : [],
  );
  const server = { start: start.call, args: decodeArgs(start.args) };
  const studied = await study(beam, specs, planOf(options), seed, server);
  const sequences = new Sequences(commands, new Rng(seededRandom(seed)), studied, server.args);
  const driver = new Driver(beam, start);

  const attempt = async (sequence: Sequence): Promise<Attempt> => {
    const { steps: all, fault } = await driver.run(callsOf(sequence));
    const steps = sequences.withoutVoid(all);
    const failure = await judge.compare(steps);
    return {
      steps,
      fault,
      answered: all.length,
      found: failure && { ...failure, sequence: sequence.slice(0, failure.steps.length) },
    };
  };

  const recorded: Run[] = [];
  for (let run = 1; run <= runs; run++) {
    const sequence = sequences.draw(maxSteps, run);
    const { steps, fault, answered, found } = await attempt(sequence);
    if (found !== undefined) {
      const trail = await shrink(found, sequences, attempt);
      throw serverMismatch(start, trail.at(-1)!, origin(`run ${run}`, seed, trail.length - 1));
    }
    if (isHang(fault)) {
      const hang = { input: sequence.slice(0, answered + 1), error: fault };
      const { input, error, times } = await shrinkHung(beam, driver, hang);
      const calls = callsOf(input).map((call) => `  ${describeStep(call, reportTerm)}`);
      throw withLines(error, [...startLines(start), ...calls, origin(`run ${run}`, seed, times)]);
    }
    if (fault !== undefined) throw fault;
    if (path !== undefined && steps.length > 0) recorded.push(steps);
  }
  const summary = judge.summarize(seed, studied.plan.hints.notes);
  if (path !== undefined) {
    await replaceFile(path, recordingText(start, recorded, { seed, ...(await beam.versions()) }));
  }
  return summary;
}

function startOf(given: ServerOptions<unknown>["start"]): Start {
  assertFields(given);
  const { call, args = [], name } = given;
  const encoded = encodeArgs(specOf(call)?.toTerms(args) ?? args);
  const start = { call: functionName(nameOf(call)), args: encoded };
  return name === undefined ? start : { ...start, name: nameTerm(name, decodeArgs(encoded)) };
}

/** A string may mean an atom or a binary, and the arguments that register it show which. */
function nameTerm(name: unknown, args: readonly Term[]): Term {
  if (typeof name !== "string") return decodeArgs(encodeArgs([name]))[0] as Term;
  const isIt = (term: Term): boolean => term === name || (isAtom(term) && atomName(term) === name);
  return scalarsIn(args).find(isIt) ?? moduleAtom(name);
}

function shrink(
  first: Found,
  sequences: Sequences,
  attempt: (sequence: Sequence) => Promise<Attempt>,
): Promise<Found[]> {
  let stepsLeft = MAX_SHRINK_STEPS;
  return shrinkTrail(
    first,
    ({ sequence }) => sequences.simpler(sequence),
    async (sequence) => {
      const { found, fault } = await attempt(sequence);
      if (found === undefined && fault !== undefined) throw fault;
      return found;
    },
    ({ length }) => {
      stepsLeft -= length + STEPS_OF_A_START;
      return stepsLeft > 0;
    },
  );
}

function shrinkHung(
  beam: Runner,
  driver: Driver,
  first: Hang<Sequence>,
): ReturnType<typeof shrinkHang<Sequence>> {
  return shrinkHang(beam, first, shrinkSequence, async (sequence, timeout) => {
    const { steps, fault } = await driver.run(callsOf(sequence), timeout);
    return isHang(fault) ? { input: sequence.slice(0, steps.length + 1), error: fault } : undefined;
  });
}
