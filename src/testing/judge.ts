import { ArgumentError, BeamTermsError, showPath } from "../base/errors.js";
import { printable } from "../base/messages.js";
import { describeCall, describeOutcome, reportTerm } from "../beam/describe.js";
import { decodeArgs } from "../beam/encoding.js";
import type { Case } from "../beam/outcome.js";
import { fromJS } from "../convert/from-js.js";
import { SchemaError } from "../schema/error.js";
import { typeOf } from "../terms/kind.js";
import { strictEqual } from "../terms/order.js";
import { differences, keyStep, type Place, wayTo } from "../terms/paths.js";
import { excerpt, show } from "../terms/print/flat.js";
import type { Term } from "../terms/term.js";
import { asTerm, isTermLike } from "../terms/term-like.js";
import { Tuple } from "../terms/tuple.js";
import type { Spec } from "./callee.js";
import { Coverage, type RaiseOptions } from "./coverage.js";
import type { ErrorTable } from "./error-table.js";
import { type Attempt, MismatchError } from "./errors.js";
import { watchArguments } from "./snapshot.js";

export type { Summary } from "./coverage.js";

/** How `agree` and `replay` call a function, and compare it with the BEAM's. */
export interface CompareOptions<Args extends readonly unknown[] = never[]> extends RaiseOptions {
  /**
   * A tuple schema that converts the arguments from terms, with one element for each argument, such
   * as `s.tuple(s.float, s.string)`.
   */
  readonly args?: {
    /** Converts a tuple of terms to the arguments that your function takes. */
    fromTerm(term: Term): Args;
  };
  /**
   * Compares your function's result with the BEAM's, in place of `strictEqual`. The callback may be
   * asynchronous. `ours` is the value that your function returned; if `call` is a typed call, that
   * value is first converted to a term. Pass `unordered` to accept a list's elements in any order.
   */
  readonly equal?: (ours: never, theirs: never) => boolean | Promise<boolean>;
}

/** The function under test. It may be asynchronous. */
export type Subject<Args extends readonly unknown[] = never[]> = (...args: Args) => unknown;

export interface Mismatch extends Case {
  readonly actual: Attempt;
  /** The value of `actual`, after any schema has converted it. */
  readonly result: unknown;
  /**
   * Explains how the outcomes differ. It returns `undefined` if one side returned and the other
   * raised, which needs no explanation.
   */
  readonly detail: () => string | undefined;
}

export interface Judge {
  /** Runs the function under test on a case, and resolves to the mismatch if there is one. */
  compare(recorded: Case): Promise<Mismatch | undefined>;
  /** Of the cases that have been compared. */
  readonly coverage: Coverage;
}

const NO_DETAIL = (): undefined => undefined;

export function createJudge<Args extends readonly unknown[]>(
  subject: Subject<Args>,
  options: CompareOptions<Args>,
  spec?: Spec,
): Judge {
  if (typeof subject !== "function") {
    throw new ArgumentError(`expected the function to test, got ${show(subject)}`);
  }
  if (spec !== undefined && options.args !== undefined) {
    throw new ArgumentError("give the option args or a remote as call, but not both");
  }
  const coverage = new Coverage(options);
  const rules = { args: options.args, equal: options.equal, errors: coverage.errors, spec };
  coverage.expect(spec);
  const compare: Judge["compare"] = async (recorded) => {
    const verdict = await compareCase(subject as Subject, recorded, rules);
    if (verdict === SKIPPED) return void coverage.skip();
    coverage.add(recorded);
    return verdict;
  };
  return { compare, coverage };
}

/** What `CompareOptions` say, checked. */
export interface Rules {
  readonly args?: CompareOptions<readonly unknown[]>["args"] | undefined;
  readonly equal: CompareOptions["equal"] | undefined;
  readonly errors: ErrorTable;
  readonly spec: Spec | undefined;
}

/** The verdict on a case for which the function under test called `fc.pre(false)`. */
export const SKIPPED = "skipped";

/** Runs `subject` on a case's arguments, and resolves to the mismatch if there is one. */
export async function compareCase(
  subject: Subject,
  recorded: Case,
  { args: schema, equal, errors, spec }: Rules,
): Promise<Mismatch | typeof SKIPPED | undefined> {
  const terms = decodeArgs(recorded.args);
  const args = spec?.fromTerms(terms) ?? schema?.fromTerm(new Tuple(terms)) ?? terms;
  const changedArgument = watchArguments(args);
  let actual: Attempt;
  try {
    actual = { kind: "return", value: await subject(...(args as never[])) };
  } catch (error) {
    if (isSkip(error)) return SKIPPED;
    actual = { kind: "throw", value: error };
  }
  const changed = changedArgument();
  const { kind, value } = recorded.outcome;
  const returned = actual.kind === "return";
  const result = spec && returned ? convertResult(spec, terms.length, actual.value) : actual.value;
  const isRefused = spec !== undefined && returned && result instanceof SchemaError;
  let detail: Mismatch["detail"] | undefined;
  if ((kind === "return") !== returned) detail = NO_DETAIL;
  else if (!returned) detail = compareErrors(actual.value, value, errors);
  else if (isRefused) detail = () => `the result does not fit its schema: ${result.message}`;
  else if (equal) detail = await compareWith(equal, result, value);
  else detail = compareTerms(result, value);
  if (changed !== undefined)
    detail ??= () =>
      `the function changed its argument ${changed + 1}, which the original cannot do; change a copy`;
  return detail && { ...recorded, actual, result: isRefused ? actual.value : result, detail };
}

/** It is known by its mark, as fast-check itself does, since replaying needs no fast-check. */
function isSkip(error: unknown): boolean {
  const mark = (error as { footprint?: unknown } | null | undefined)?.footprint;
  return mark === Symbol.for("fast-check/PreconditionFailure");
}

/**
 * A result as a term, or why it is none. What the schema refuses may be a term already, as the
 * results of `Enum` and `Kernel` are, and is then compared as it is.
 */
function convertResult(spec: Spec, arity: number, value: unknown): Term | SchemaError {
  try {
    return spec.resultToTerm(arity, value);
  } catch (error) {
    if (!(error instanceof SchemaError)) throw error;
    return isTermLike(value) ? asTerm(value as Term) : error;
  }
}

export function compareErrors(
  thrown: unknown,
  reason: Term,
  errors: ErrorTable,
): Mismatch["detail"] | undefined {
  const wanted = errors.entriesFor(reason)[0]?.errorClass;
  if (wanted !== undefined) {
    return thrown instanceof wanted
      ? undefined
      : () => `the option errors asks for an instance of ${wanted.name}`;
  }
  // It is known by its name, since a test runner's sandbox has a class of its own.
  const isTypo = (thrown as Partial<Error> | null | undefined)?.name === "ReferenceError";
  return isTypo
    ? () => "a ReferenceError is a mistake in the code, unless the option errors asks for one"
    : undefined;
}

async function compareWith(
  equal: NonNullable<CompareOptions["equal"]>,
  actual: unknown,
  expected: Term,
): Promise<Mismatch["detail"] | undefined> {
  try {
    // A promise that is not awaited would count as true, whatever it resolves to.
    return (await equal(actual as never, expected as never))
      ? undefined
      : () => "the option equal says they differ";
  } catch (error) {
    return () => `the option equal threw ${describeThrown(error)}`;
  }
}

function compareTerms(actual: unknown, expected: Term): Mismatch["detail"] | undefined {
  const term = termOrError(actual);
  if (term instanceof BeamTermsError) return () => `the result is not a term: ${term.message}`;
  return strictEqual(term, expected) ? undefined : () => describeDifference(expected, term);
}

function termOrError(value: unknown): Term | BeamTermsError {
  try {
    return fromJS(value);
  } catch (error) {
    if (error instanceof BeamTermsError) return error;
    throw error;
  }
}

/** Says where two terms first differ under `strictEqual`, or returns `undefined` if they do not. */
export function describeDifference(expected: Term, actual: Term): string | undefined {
  const [first] = differences(expected, actual, strictEqual);
  return first && describePlace(first);
}

function describePlace(place: Place): string {
  const path = wayTo(place).map(({ step, key }) => step ?? keyStep(key, excerpt));
  const where = `first difference at ${showPath(path)}`;
  const { left: expected, right: actual, key } = place;
  // A path spells the atom :a and the binary "a" alike, so a missing key is shown as a term.
  const slot = key === undefined ? "element" : `key ${reportTerm(key)}`;
  if (actual === undefined) return `${where}: missing ${slot}, expected ${reportTerm(expected!)}`;
  if (expected === undefined) return `${where}: unexpected ${slot}, found ${reportTerm(actual)}`;
  const [wanted, found] = [reportTerm(expected), reportTerm(actual)];
  const types =
    typeOf(expected) === typeOf(actual) ? "" : ` (${typeOf(actual)}, not ${typeOf(expected)})`;
  return `${where}: expected ${wanted}, found ${found}${types}`;
}

function describeThrown(error: unknown): string {
  return error instanceof Error ? printable(`${error.name}: ${error.message}`) : excerpt(error);
}

function describeAttempt({ kind, value }: Attempt): string {
  if (kind === "throw") return `threw ${describeThrown(value)}`;
  const term = termOrError(value);
  return `returned ${term instanceof BeamTermsError ? excerpt(value) : reportTerm(term)}`;
}

/**
 * Builds the error for a mismatch. `origin` says where the case came from, such as a seed or a
 * fixture's line, so that it can be found again.
 */
export function mismatchError(call: string, mismatch: Mismatch, origin: string): MismatchError {
  const heading = `mismatch on ${describeCall(call, decodeArgs(mismatch.args), reportTerm)}`;
  return reportMismatch([heading], mismatch, origin);
}

/** As `mismatchError`, under any lines that say what was called. */
export function reportMismatch(
  heading: readonly string[],
  mismatch: Mismatch,
  origin: string,
): MismatchError {
  const { outcome, actual, result } = mismatch;
  const lines = [
    ...heading,
    `expected: ${describeOutcome(outcome, reportTerm)}`,
    `actual:   ${describeAttempt({ kind: actual.kind, value: result })}`,
    mismatch.detail(),
    origin,
  ];
  const message = lines.filter((line) => line !== undefined).join("\n  ");
  const args = decodeArgs(mismatch.args);
  return new MismatchError(message, { args, theirs: outcome, ours: actual });
}
