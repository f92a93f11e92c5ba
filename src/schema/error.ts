import type { Code, SchemaCode } from "../base/error-codes.js";
import { BeamTermsError, type Path, showPath } from "../base/errors.js";
import { STRUCT_KEY } from "../terms/atom.js";
import { isStruct } from "../terms/guards.js";
import { show } from "../terms/print/flat.js";
import { MAX_ISSUES, type Miss } from "./miss.js";
import type { Side } from "./side.js";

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

/** Words each problem that `miss` stands for. */
export function issuesOf(side: Side, input: unknown, miss: Miss): Issue[] {
  const issues: Issue[] = [];
  const path: (string | number)[] = [];
  const visit = (side: Side, input: unknown, { parts, reason, isTooDeep }: Miss): void => {
    if (parts.length === 0) {
      // A schema that recurses without end would do so again in describing itself.
      issues.push(issue([...path], isTooDeep ? "less nesting" : side.expected(), input, reason));
    }
    for (const part of parts) {
      if (issues.length === MAX_ISSUES) return;
      path.push(part.step);
      visit(part.side, part.input, part.miss);
      path.pop();
    }
  };
  visit(side, input, miss);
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
