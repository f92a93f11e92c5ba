// Two sides that agree can still have been compared on nothing: any throw matches any raise, so
// inputs on which the BEAM always raises pass a function that only throws.

import { ArgumentError } from "../base/errors.js";
import { type Case, decodeArgs, describeCall, describeOutcome } from "../beam/outcome.js";
import { oneOf } from "../terms/arguments.js";
import { type ErrorClasses, ErrorTable } from "./error-table.js";

/** What a check makes of the cases in which the BEAM raises. */
export interface RaiseOptions {
  /**
   * The class to throw for each exception module, such as `"ArithmeticError"`, or for each Erlang
   * reason, such as `"badarg"`, by its atom or tag. Any throw matches what is not listed.
   */
  readonly errors?: ErrorClasses;
  /**
   * Lets a test pass although the BEAM raised on every generated input, and never one of `errors`.
   * By default that is refused, as it tests nothing.
   */
  readonly allowAllRaised?: boolean;
}

/** What a passing `agree`, `record` or `replay` covered. */
export interface Summary {
  /** How many cases were run or recorded. */
  readonly cases: number;
  /** How many of the cases raise on the BEAM. If nearly all do, the inputs test little. */
  readonly raised: number;
  /** The keys of the option `errors` that no case raised. It is absent if there are none. */
  readonly unusedErrors?: readonly string[];
}

/** Counts what the cases of one run put to the test. */
export class Coverage {
  readonly errors: ErrorTable;
  readonly #allowAllRaised: boolean;
  readonly #usedKeys = new Set<string>();
  #cases = 0;
  #raised = 0;
  #firstRaise: Case | undefined;

  constructor({ errors = {}, allowAllRaised }: RaiseOptions) {
    this.errors = new ErrorTable(errors);
    this.#allowAllRaised = oneOf("allowAllRaised", allowAllRaised, [true, false]) ?? false;
  }

  add(recorded: Case): void {
    this.#cases++;
    if (recorded.outcome.kind === "return") return;
    this.#raised++;
    this.#firstRaise ??= recorded;
    for (const { key } of this.errors.entriesFor(recorded.outcome.value)) this.#usedKeys.add(key);
  }

  /**
   * Throws if the cases were generated, from `seed`, and tested nothing. Examples that were written
   * by hand have no seed, and may well be meant to raise.
   */
  summarize(call: string, seed: number | undefined): Summary {
    const [cases, raised] = [this.#cases, this.#raised];
    const testsNothing = raised === cases && this.#usedKeys.size === 0;
    if (testsNothing && seed !== undefined && !this.#allowAllRaised) {
      throw this.#allRaised(call, seed);
    }
    const unusedErrors = this.errors.keys.filter((key) => !this.#usedKeys.has(key));
    return unusedErrors.length === 0 ? { cases, raised } : { cases, raised, unusedErrors };
  }

  #allRaised(call: string, seed: number): ArgumentError {
    const { args, outcome } = this.#firstRaise!;
    const unlisted = this.errors.keys.length === 0 ? "" : ", and none raises a key of errors";
    const lines = [
      `all ${this.#cases} case(s) drawn with seed ${seed} raise on the BEAM${unlisted}`,
      `${describeCall(call, decodeArgs(args))} ${describeOutcome(outcome)}`,
      "any function that throws would pass, so this tests nothing",
      "draw inputs that it accepts, list the exception in the option errors, or set allowAllRaised",
    ];
    return new ArgumentError(lines.join("\n  "));
  }
}
