// Puts a fresh port through the steps that a server went through, and compares each reply.

import { describeCall, describeOutcome, reportTerm } from "../../beam/describe.js";
import { decodeArgs } from "../../beam/encoding.js";
import { assertFields, assertFunction } from "../../terms/arguments.js";
import { atom } from "../../terms/atom.js";
import { isTagged } from "../../terms/guards.js";
import type { Term } from "../../terms/term.js";
import { Coverage, type Summary } from "../coverage.js";
import type { MismatchError } from "../errors.js";
import {
  type CompareOptions,
  compareCase,
  compareErrors,
  type Mismatch,
  reportMismatch,
  SKIPPED,
} from "../judge.js";
import type { Command } from "./commands.js";
import { describeStep } from "./driver.js";
import type { Run, ServerStep, Start } from "./steps.js";

/**
 * The result of a passing `agreeOnServer` or `replayOnServer`. Each case is a run of one server, so
 * `raised` counts the runs in which a step raised. `outcomes` are listed by command.
 */
export interface ServerSummary extends Summary {
  /** How many calls were compared, in all the runs. */
  readonly steps: number;
}

export interface Failure {
  /** The steps up to the one that differs, which is the last. */
  readonly steps: Run;
  readonly mismatch: Mismatch;
}

export class ServerJudge {
  readonly #make: () => unknown;
  readonly #commands: readonly Command[];
  readonly #equal: CompareOptions["equal"] | undefined;
  readonly #coverage: Coverage;
  #firstCall: string | undefined;
  #runs = 0;
  #runsThatRaise = 0;

  constructor(make: () => unknown, commands: readonly Command[], options: CompareOptions) {
    assertFunction(make, "the first argument, which makes a new port for each run");
    assertFields(options);
    this.#make = make;
    this.#commands = commands;
    this.#equal = options.equal;
    this.#coverage = new Coverage(options);
    for (const { spec, call } of commands) this.#coverage.expect(spec, call);
  }

  commandOf({ call, nth }: Pick<ServerStep, "call" | "nth">): Command | undefined {
    return this.#commands.find((command) => command.call === call && command.nth === nth);
  }

  /** Resolves to the first step that differs, if any does. */
  async compare(run: Run): Promise<Failure | undefined> {
    const port = await this.#make();
    const { errors } = this.#coverage;
    let failure: Failure | undefined;
    let raises = false;
    for (const [i, step] of run.entries()) {
      const command = this.commandOf(step)!;
      const rules = { equal: command.equal ?? this.#equal, errors, spec: command.spec };
      const mismatch = await compareCase((...args) => command.run(port, ...args), step, rules);
      if (mismatch === SKIPPED) {
        // The server made this step and the port did not, so no later one can be compared.
        this.#coverage.skip(run.length - i);
        break;
      }
      this.#firstCall ??= step.call;
      const isCrash = mismatch !== undefined && this.#standsForCrash(mismatch, step, run[i - 1]);
      const outcome = isCrash ? { kind: "exit" as const, value: step.down as Term } : step.outcome;
      this.#coverage.add({ ...step, outcome }, step.call);
      raises ||= outcome.kind !== "return";
      if (mismatch !== undefined && !isCrash) failure = { steps: run.slice(0, i + 1), mismatch };
      if (mismatch !== undefined) break;
    }
    this.#runs++;
    if (raises) this.#runsThatRaise++;
    return failure;
  }

  /**
   * A cast returns `:ok` even if it crashes the server, or finds it gone. A port does its work at
   * once, so it may throw there, and not only at the next call.
   */
  #standsForCrash(
    { actual }: Mismatch,
    { outcome, down }: ServerStep,
    before?: ServerStep,
  ): boolean {
    if (actual.kind !== "throw" || outcome.kind !== "return" || down === undefined) return false;
    if (before?.down !== undefined) return true;
    return !isOrderly(down) && !compareErrors(actual.value, down, this.#coverage.errors);
  }

  /** Throws if every step raised or had the same result, since that tests nothing. */
  summarize(seed: number | undefined, notes?: Iterable<string>): ServerSummary {
    const summary = this.#coverage.summarize(this.#firstCall!, seed, notes);
    return { ...summary, cases: this.#runs, raised: this.#runsThatRaise, steps: summary.cases };
  }
}

/** The reasons that OTP does not count as a crash. */
function isOrderly(reason: Term): boolean {
  return reason === atom("normal") || reason === atom("shutdown") || isTagged(reason, "shutdown");
}

/** The error for a failure, whose steps can be pasted into `iex`. */
export function serverMismatch(start: Start, failure: Failure, origin: string): MismatchError {
  const { steps, mismatch } = failure;
  const lines = steps.map((step, i) => {
    const { outcome, down } = step;
    const reply =
      outcome.kind === "return"
        ? `=> ${reportTerm(outcome.value)}`
        : ` ${describeOutcome(outcome, reportTerm)}`;
    const ends = down !== undefined && steps[i - 1]?.down === undefined;
    const end = ends ? `, and the server ends with ${reportTerm(down)}` : "";
    return `  ${describeStep(step, reportTerm)} #${i < steps.length - 1 ? reply : " <- differs"}${end}`;
  });
  const heading = [`mismatch in step ${steps.length} of`, ...startLines(start), ...lines];
  return reportMismatch(heading, mismatch, origin);
}

/** The Elixir that starts a server, and leaves what reaches it in the variable `server`. */
export function startLines({ call, args, name }: Start): string[] {
  const starting = describeCall(call, decodeArgs(args), reportTerm);
  if (name === undefined) return [`  {:ok, server} = ${starting}`];
  return [`  {:ok, _pid} = ${starting}`, `  server = ${reportTerm(name)}`];
}
