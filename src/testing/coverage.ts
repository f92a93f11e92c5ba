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

/** How a check treats cases in which the BEAM raises, and runs in which all cases end alike. */
export interface RaiseOptions {
  /**
   * The error class that your function must throw for each exception, as in `{ ArithmeticError:
   * RangeError }`. A key is an Elixir exception's module, or the atom or tag of an Erlang reason,
   * such as `badarg`. For an exception that is not listed, any error but a `ReferenceError`
   * matches.
   */
  readonly errors?: ErrorClasses;
  /**
   * Lets a check pass although the BEAM raised on every generated input. By default such a run is
   * refused because it tests nothing, unless `errors` lists an exception that was raised.
   */
  readonly allowAllRaised?: boolean;
  /**
   * Lets a check pass although the BEAM returned the same result for every generated input. By
   * default such a run is refused, unless the spec allows no other result.
   */
  readonly allowConstant?: boolean;
}

/** The result of a passing `agree`, `record` or `replay`, which shows what the check covered. */
export interface Summary {
  /** How many cases were run or recorded. */
  readonly cases: number;
  /** How many of the cases raised on the BEAM. If nearly all raised, the inputs test little. */
  readonly raised: number;
  /**
   * How many cases ended in each branch of the result, as in `{ "{:ok, _}": 412, "raises KeyError":
   * 588 }`. With a typed call, a branch of the spec that no case reached is listed with 0.
   */
  readonly outcomes: Readonly<Record<string, number>>;
  /**
   * How many further cases were skipped, as by `fc.pre`. Absent if none were skipped. A check that
   * skips more than 100 generated cases for each compared case is refused.
   */
  readonly skipped?: number;
  /**
   * The keys of the option `errors` that no case raised. Either such a key is misspelt, or the
   * inputs never cause that exception. Absent if there are no such keys.
   */
  readonly unusedErrors?: readonly string[];
  /**
   * Notes on anything that weakened the inputs: a module with no debug information, an option whose
   * type was guessed, or a constructor that was left out because it may have side effects. Absent
   * if there are no notes.
   */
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
