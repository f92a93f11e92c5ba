import type { Code, FixtureCode } from "../base/error-codes.js";
import { BeamTermsError } from "../base/errors.js";
import type { Outcome } from "../beam/outcome.js";
import type { Term } from "../terms/term.js";

/** A fixture file that cannot be read or written. */
export class FixtureError extends BeamTermsError {
  /** The name of the error's class. */
  override readonly name: string = "FixtureError";
  /** What went wrong, for a program to test. A later release may add codes. */
  declare readonly code: Code<FixtureCode>;
  /** The path of the file. */
  readonly file: string;
  /** The line of the error, counting from 1. An error about the whole file has line 1. */
  readonly line: number;

  /** Makes an error whose message is `file:line: reason`. */
  constructor(
    code: Code<FixtureCode>,
    file: string,
    line: number,
    reason: string,
    cause?: unknown,
  ) {
    super(code, `${file}:${line}: ${reason}`, cause === undefined ? undefined : { cause });
    this.file = file;
    this.line = line;
  }
}

/** The outcome of a call of the function under test. */
export type Attempt = {
  /** Whether the function returned or threw. */
  readonly kind: "return" | "throw";
  /** The value that the function returned or threw. */
  readonly value: unknown;
};

/** A difference between your function and the BEAM's, on the smallest failing arguments found. */
export class MismatchError extends BeamTermsError {
  /** The name of the error's class. */
  override readonly name: string = "MismatchError";
  /** What went wrong, for a program to test. */
  declare readonly code: Code<"mismatch">;
  /** The call's arguments. For a server, the arguments of the failing step, without the pid. */
  readonly args: readonly Term[];
  /** What the BEAM did. */
  readonly theirs: Outcome;
  /** What the function under test did. */
  readonly ours: Attempt;

  /**
   * Makes an error for one call. If the function under test threw, the thrown value is the `cause`.
   */
  constructor(
    message: string,
    { args, theirs, ours }: Pick<MismatchError, "args" | "theirs" | "ours">,
  ) {
    super("mismatch", message, ours.kind === "throw" ? { cause: ours.value } : undefined);
    this.args = args;
    this.theirs = theirs;
    this.ours = ours;
  }
}
