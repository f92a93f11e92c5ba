import { conceal } from "../base/conceal.js";
import type { Code, SchemaCode } from "../base/error-codes.js";
import { BeamTermsError, type Path, showPath } from "../base/errors.js";
import { STRUCT_KEY } from "../terms/atom.js";
import { isStruct } from "../terms/guards.js";
import { keyStep } from "../terms/paths.js";
import { show } from "../terms/print/flat.js";
import type { Term } from "../terms/term.js";
import type { Description } from "./description.js";
import { type Direction, expectedText } from "./expected.js";
import { type Expectation, type FailedPart, type Failure, MAX_ISSUES } from "./failure.js";
import { NotLoaded } from "./not-loaded.js";
import { mayHoldSecret, Redacted } from "./redacted.js";

/** One place where a value does not fit its schema. */
export interface Issue {
  /**
   * The field names, map keys and positions that lead from the root to the problem. A key is cut at
   * 256 characters.
   */
  readonly path: Path;
  /** A description of what the schema accepts at `path`. */
  readonly expected: string;
  /**
   * The data that was found at `path`, as text. It never shows a struct's fields, which may be
   * secret, at any depth or in keys. A field is shown only by an issue about that field, if the
   * shape names the field and it is not `redacted`.
   */
  readonly found: string;
  /** `expected` and `found` in a sentence, with the reason if there is more to say. */
  readonly message: string;
}

/** The text for an issue's `found` when the value may be a secret. */
export const NOT_SHOWN = "a value that is not shown";

const ISSUES_IN_MESSAGE = 10;
/** A longer key is cut short in a path. No atom is longer. */
const MAX_STEP_LENGTH = 256;
/** No more issues are listed once their paths have this many steps and characters in all. */
const MAX_PATHS_SIZE = 2_000_000;

/** A term or value that does not fit a schema. */
export class SchemaError extends BeamTermsError {
  /** The name of the error's class. */
  override readonly name: string = "SchemaError";
  /** `schema_mismatch`, or else the limit that was exceeded. A later release may add codes. */
  declare readonly code: Code<SchemaCode>;
  /**
   * The problems, up to 10,000. There are fewer if their paths pass two million characters in all.
   * If a limit was exceeded, there is one issue.
   */
  readonly issues: readonly Issue[];
  /**
   * The term that did not fit, if it was a typed call's result, a server's reply or a mailbox's
   * message. The property is not enumerable, so logging the error does not show the term.
   */
  declare readonly term?: Term;

  /** @internal */
  constructor(code: Code<SchemaCode>, issues: readonly Issue[], message = summary(issues, false)) {
    super(code, message);
    this.issues = issues;
  }
}

/**
 * Runs a conversion. If it throws a `SchemaError`, the message is prefixed with `subject`. The
 * `received` term is attached to the error, since its sender may be unable to send it again.
 */
export function naming<T>(subject: () => string, convert: () => T, received?: Term): T {
  try {
    return convert();
  } catch (error) {
    if (!(error instanceof SchemaError)) throw error;
    const message = `${subject()} does not fit: ${error.message}`;
    const named = new SchemaError(error.code, error.issues, message);
    if (received !== undefined) conceal(named, "term", received);
    throw named;
  }
}

function summary(issues: readonly Issue[], isCut: boolean): string {
  const lines = issues
    .slice(0, ISSUES_IN_MESSAGE)
    .map((issue) => `${showPath(issue.path)}: ${issue.message}`);
  if (issues.length === 1) return lines[0]!;
  if (issues.length > lines.length) lines.push(`and ${issues.length - lines.length} more`);
  const stopped = isCut ? ", at which checking stopped" : "";
  return [`${issues.length} problems${stopped}:`, ...lines].join("\n  ");
}

export function errorOf(
  failure: Failure,
  description: Description,
  input: unknown,
  direction: Direction,
): SchemaError {
  const issues = issuesOf(failure, description, input, direction);
  const isCut = issues.length === MAX_ISSUES || issues.length < failure.count;
  return new SchemaError(failure.limit ?? "schema_mismatch", issues, summary(issues, isCut));
}

/** Turns the failure to convert `input` into issues, one for each problem. */
export function issuesOf(
  failure: Failure,
  description: Description,
  input: unknown,
  direction: Direction,
): Issue[] {
  const issues: Issue[] = [];
  const path: (string | number)[] = [];
  let pathsSize = 0;
  const visit = (place: Omit<FailedPart, "step">, size: number, isHidden: boolean): void => {
    const { failure, expected, input } = place;
    const { parts, reason, limit } = failure;
    if (parts.length === 0) {
      // After a limit, the schema is not described: describing an endlessly recursive schema would
      // recurse without end too.
      const excess = limit === "too_deep" ? "less nesting" : "less data";
      const text = limit === undefined ? expectedText(expected, direction) : excess;
      issues.push(issue([...path], text, describe(input, expected, isHidden), reason));
      pathsSize += size;
    }
    for (const part of parts) {
      if (issues.length === MAX_ISSUES || pathsSize > MAX_PATHS_SIZE) return;
      const step = pathStep(part.step);
      path.push(step);
      visit(part, size + 1 + String(step).length, isHidden || part.isSecret === true);
      path.pop();
    }
  };
  visit({ failure, expected: description, input }, 0, false);
  return issues;
}

function pathStep(key: unknown): string | number {
  if (typeof key === "string" && key.length > MAX_STEP_LENGTH) {
    return `${key.slice(0, MAX_STEP_LENGTH).replace(/\p{Cs}$/u, "")}...`;
  }
  return keyStep(key, show);
}

function issue(path: Path, expected: string, found: string, reason?: string): Issue {
  const message = `expected ${expected}, found ${found}`;
  return { path, expected, found, message: reason ? `${message} (${reason})` : message };
}

function describe(input: unknown, expected: Expectation, isHidden: boolean): string {
  if (input === undefined) return "nothing";
  if (input instanceof NotLoaded) return "an association that is not loaded";
  if (input instanceof Redacted) return "a Redacted";
  if (isStruct(input)) return `a ${show(input.fetch(STRUCT_KEY))} struct`;
  if (input !== null && (isHidden || isSecret(expected))) return NOT_SHOWN;
  return show(input);
}

function isSecret(expected: Expectation): boolean {
  if (expected.kind === "meta") return false;
  if (expected.kind === "noField") return expected.isSecret;
  return expected.kind === "key" ? isSecret(expected.inner) : mayHoldSecret(expected);
}
