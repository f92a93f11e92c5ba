import { BeamTermsError } from "../terms/errors.js";
import type { Term } from "../terms/term.js";
import type { Outcome, RaiseKind } from "./outcome.js";

/**
 * A call that the BEAM did not answer with a value. `kind` is the class of what the function
 * raised, `"timeout"` if it did not return in time, or `"down"` if there is no VM to answer.
 */
export class BeamError extends BeamTermsError {
  override readonly name: string = "BeamError";
  readonly kind: RaiseKind | "timeout" | "down";
  /** What was raised, thrown or exited with. Under Elixir, what is raised is an exception struct. */
  readonly reason: Term;

  constructor(code: string, kind: BeamError["kind"], reason: Term, message: string) {
    super(code, message);
    this.kind = kind;
    this.reason = reason;
  }
}

/** A fixture file that cannot be read or written. */
export class FixtureError extends BeamTermsError {
  override readonly name: string = "FixtureError";
  readonly file: string;
  /** Counts from 1, which also stands for the file as a whole. */
  readonly line: number;

  constructor(code: string, file: string, line: number, reason: string, cause?: unknown) {
    super(code, `${file}:${line}: ${reason}`, cause === undefined ? undefined : { cause });
    this.file = file;
    this.line = line;
  }
}

/** What a JavaScript function did. */
export interface Attempt {
  readonly kind: "return" | "throw";
  readonly value: unknown;
}

/** The smallest arguments found on which a function differs from the BEAM's. */
export class MismatchError extends BeamTermsError {
  override readonly name: string = "MismatchError";
  readonly args: readonly Term[];
  /** What the BEAM did. */
  readonly theirs: Outcome;
  /** What the function under test did. */
  readonly ours: Attempt;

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
