import type { BeamCode, Code } from "../base/error-codes.js";
import { BeamTermsError } from "../base/errors.js";
import { printable } from "../base/messages.js";
import type { Term } from "../terms/term.js";
import { describeOutcome, type RaiseKind } from "./outcome.js";

/**
 * A call that the BEAM did not answer with a value. `kind` is the class of what the function
 * raised, `"timeout"` if it did not return in time, or `"down"` if there is no VM to answer.
 */
export class BeamError extends BeamTermsError {
  override readonly name: string = "BeamError";
  declare readonly code: Code<BeamCode>;
  readonly kind: RaiseKind | "timeout" | "down";
  /**
   * What was raised, thrown or exited with. Under Elixir, what is raised is an exception struct.
   */
  readonly reason: Term;

  constructor(code: Code<BeamCode>, kind: BeamError["kind"], reason: Term, message: string) {
    super(code, message);
    this.kind = kind;
    this.reason = reason;
  }
}

/** The error for a `call` that raised, threw or exited. `explanation` is the BEAM's own text. */
export function raised(call: string, kind: RaiseKind, value: Term, explanation = ""): BeamError {
  const message = `${call} ${describeOutcome({ kind, value })}\n${printable(explanation)}`;
  return new BeamError("beam_raised", kind, value, message.trimEnd());
}
