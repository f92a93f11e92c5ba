// Two sides that agree can still have been compared on nothing. Any throw matches any raise, so inputs
// on which the BEAM always raises pass a function that only throws, and inputs that a parser always
// refuses pass a function that only returns `:error`.

import { ArgumentError } from "../base/errors.js";
import { describeCall, describeOutcome } from "../beam/describe.js";
import { decodeArgs } from "../beam/encoding.js";
import type { Case } from "../beam/outcome.js";
import { oneOf } from "../terms/arguments.js";
import { strictEqual } from "../terms/order.js";
import type { Spec } from "./callee.js";
import { type ErrorClasses, ErrorTable } from "./error-table.js";
import { Outcomes } from "./outcomes.js";

/** What a check makes of the cases in which the BEAM raises, and of cases that all end alike. */
export interface RaiseOptions {
  /**
   * The class to throw for each exception module, such as `"ArithmeticError"`, or for each Erlang
   * reason, such as `"badarg"`, by its atom or tag. Any throw but a
   * `ReferenceError` matches what is not listed.
   */
  readonly errors?: ErrorClasses;
  /**
   * Lets a test pass although the BEAM raised on every generated input, and never one of `errors`.
   * By default that is refused, as it tests nothing.
   */
  readonly allowAllRaised?: boolean;
  /**
   * Lets a test pass although the BEAM gave one result for all the generated inputs. By default that
   * is refused, unless the spec allows no other.
   */
  readonly allowConstant?: boolean;
}

/** What a passing `agree`, `record` or `replay` covered. */
export interface Summary {
  /** How many cases were run or recorded. */
  readonly cases: number;
  /** How many of the cases raise on the BEAM. If nearly all do, the inputs test little. */
  readonly raised: number;
  /**
   * How many cases ended in each branch of the result, such as `"{:ok, _}"` or `"raises KeyError"`.
   * A branch of the spec that no case reached has 0.
   */
  readonly outcomes: Readonly<Record<string, number>>;
  /** How many further cases were left out, as by `fc.pre`. It is absent if there are none. */
  readonly skipped?: number;
  /** The keys of the option `errors` that no case raised. It is absent if there are none. */
  readonly unusedErrors?: readonly string[];
  /** What made the inputs weaker, such as code with no debug information. It is absent if nothing did. */
  readonly notes?: readonly string[];
}

/** As in fast-check's own runner. */
const MAX_SKIPS_A_CASE = 100;

/** Counts what the cases of one run put to the test. */
export class Coverage {
  readonly errors: ErrorTable;
  readonly #allowAllRaised: boolean;
  readonly #allowConstant: boolean;
  readonly #usedKeys = new Set<string>();
  /** By the name of a server's command. A function's has no name. */
  readonly #outcomes = new Map<string, Outcomes>();
  #cases = 0;
  #raised = 0;
  #skipped = 0;
  #first: Case | undefined;
  #resultsDiffer = false;
  #inputsDiffer = false;

  constructor({ errors = {}, allowAllRaised, allowConstant }: RaiseOptions) {
    this.errors = new ErrorTable(errors);
    this.#allowAllRaised = oneOf("allowAllRaised", allowAllRaised, [true, false]) ?? false;
    this.#allowConstant = oneOf("allowConstant", allowConstant, [true, false]) ?? false;
  }

  /** Announces a function, or with its name a server's command, before any of its cases. */
  expect(spec: Spec | undefined, command = ""): void {
    if (!this.#outcomes.has(command))
      this.#outcomes.set(command, new Outcomes(spec?.results() ?? []));
  }

  add(recorded: Case, command = ""): void {
    const { args, outcome } = recorded;
    const first = this.#first ?? recorded;
    this.#first = first;
    this.#outcomes.get(command)!.add(outcome);
    this.#resultsDiffer ||= !strictEqual(outcome.value, first.outcome.value);
    // A server's state is an input too.
    this.#inputsDiffer ||=
      this.#cases > 0 && (command !== "" || Buffer.compare(args, first.args) !== 0);
    this.#cases++;
    if (outcome.kind === "return") return;
    this.#raised++;
    for (const { key } of this.errors.entriesFor(outcome.value)) this.#usedKeys.add(key);
  }

  skip(count = 1): void {
    this.#skipped += count;
  }

  /**
   * Throws if the cases were generated, from `seed`, and tested nothing. Examples that were written
   * by hand have no seed, and may well be meant to raise, or to give one result.
   */
  summarize(call: string, seed: number | undefined, noted: Iterable<string> = []): Summary {
    const notes = [...noted];
    const [cases, raised, skipped] = [this.#cases, this.#raised, this.#skipped];
    if (cases === 0)
      throw new ArgumentError(`all ${skipped} case(s) were skipped, so this tests nothing`);
    const refusal = seed === undefined ? undefined : this.#refusal(call, seed);
    if (refusal !== undefined) throw new ArgumentError([...refusal, ...notes].join("\n  "));
    const unusedErrors = this.errors.keys.filter((key) => !this.#usedKeys.has(key));
    const counts = [...this.#outcomes].flatMap(([command, { counts }]) =>
      [...counts].map(([label, count]) => [`${command} ${label}`.trimStart(), count] as const),
    );
    return {
      cases,
      raised,
      outcomes: Object.fromEntries(counts),
      ...(skipped > 0 && { skipped }),
      ...(unusedErrors.length > 0 && { unusedErrors }),
      ...(notes.length > 0 && { notes }),
    };
  }

  #refusal(call: string, seed: number): string[] | undefined {
    const { args, outcome } = this.#first!;
    const all = `all ${this.#cases} case(s) drawn with seed ${seed}`;
    const example = `${describeCall(call, decodeArgs(args))} ${describeOutcome(outcome)}`;
    if (this.#skipped > MAX_SKIPS_A_CASE * this.#cases) {
      return [
        `${this.#skipped} case(s) were skipped, and only ${this.#cases} compared`,
        "draw inputs that fit, with the option inputs or generators",
      ];
    }
    if (this.#raised === this.#cases && this.#usedKeys.size === 0 && !this.#allowAllRaised) {
      const unlisted = this.errors.keys.length === 0 ? "" : ", and none raises a key of errors";
      return [
        `${all} raise on the BEAM${unlisted}`,
        example,
        "any function that throws would pass, so this tests nothing",
        "draw inputs that it accepts, list the exception in the option errors, or set allowAllRaised",
      ];
    }
    if (!this.#isSuspiciouslyConstant() || this.#allowConstant) return undefined;
    return [
      `${all} give the same result on the BEAM`,
      example,
      "a function that always gives that would pass, so this tests nothing",
      "draw inputs that give other results, or set allowConstant",
    ];
  }

  #isSuspiciouslyConstant(): boolean {
    const mayDiffer = [...this.#outcomes.values()].some(({ isConstant }) => !isConstant);
    return mayDiffer && this.#raised === 0 && this.#inputsDiffer && !this.#resultsDiffer;
  }
}
