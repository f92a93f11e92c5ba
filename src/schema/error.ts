import type { Code, SchemaCode } from "../base/error-codes.js";
import { BeamTermsError, type Path, showPath } from "../base/errors.js";
import { STRUCT_KEY } from "../terms/atom.js";
import { isStruct } from "../terms/guards.js";
import { show } from "../terms/print/flat.js";
import type { Description } from "./description.js";
import { type Direction, expectedText } from "./expected.js";
import { type Expectation, type Failure, MAX_ISSUES } from "./failure.js";

/** One place where a value does not fit its schema. */
export interface Issue {
  /** Field names, map keys and positions, from the root. */
  readonly path: Path;
  readonly expected: string;
  readonly found: string;
  /** Both in a sentence, with the reason if there is more to say. */
  readonly message: string;
}

const ISSUES_IN_MESSAGE = 10;

/** A term or value that does not fit a schema. */
export class SchemaError extends BeamTermsError {
  override readonly name: string = "SchemaError";
  declare readonly code: Code<SchemaCode>;
  /** Every problem, up to 10,000. */
  readonly issues: readonly Issue[];

  /** @internal */
  constructor(code: Code<SchemaCode>, issues: readonly Issue[]) {
    super(code, summary(issues));
    this.issues = issues;
  }
}

function summary(issues: readonly Issue[]): string {
  const lines = issues
    .slice(0, ISSUES_IN_MESSAGE)
    .map((issue) => `${showPath(issue.path)}: ${issue.message}`);
  if (issues.length === 1) return lines[0]!;
  if (issues.length > lines.length) lines.push(`and ${issues.length - lines.length} more`);
  const stopped = issues.length === MAX_ISSUES ? ", at which checking stopped" : "";
  return [`${issues.length} problems${stopped}:`, ...lines].join("\n  ");
}

export function errorOf(
  failure: Failure,
  description: Description,
  input: unknown,
  direction: Direction,
): SchemaError {
  const code = failure.isTooDeep ? "too_deep" : "schema_mismatch";
  return new SchemaError(code, issuesOf(failure, description, input, direction));
}

/** Puts into words each problem that the failure to convert `input` stands for. */
export function issuesOf(
  failure: Failure,
  description: Description,
  input: unknown,
  direction: Direction,
): Issue[] {
  const issues: Issue[] = [];
  const path: (string | number)[] = [];
  const visit = (
    { parts, reason, isTooDeep }: Failure,
    expected: Expectation,
    input: unknown,
  ): void => {
    if (parts.length === 0) {
      // A schema that recurses without end would do so again in describing itself.
      const text = isTooDeep ? "less nesting" : expectedText(expected, direction);
      issues.push(issue([...path], text, input, reason));
    }
    for (const part of parts) {
      if (issues.length === MAX_ISSUES) return;
      path.push(part.step);
      visit(part.failure, part.expected, part.input);
      path.pop();
    }
  };
  visit(failure, description, input);
  return issues;
}

function issue(path: Path, expected: string, input: unknown, reason?: string): Issue {
  const found = describe(input);
  const message = `expected ${expected}, found ${found}`;
  return { path, expected, found, message: reason ? `${message} (${reason})` : message };
}

function describe(input: unknown): string {
  if (input === undefined) return "nothing";
  // Issues get logged and sent to clients, and a struct's other fields may be secret.
  return isStruct(input) ? `a ${show(input.fetch(STRUCT_KEY))} struct` : show(input);
}
