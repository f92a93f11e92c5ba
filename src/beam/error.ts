import { conceal } from "../base/conceal.js";
import type { BeamCode, Code } from "../base/error-codes.js";
import { BeamTermsError, type BeamTermsErrorOptions } from "../base/errors.js";
import { printable } from "../base/messages.js";
import { isMap } from "../terms/guards.js";
import { show } from "../terms/print/flat.js";
import { isException } from "../terms/structs/exception.js";
import type { Term } from "../terms/term.js";
import { describeOutcome, describeTerm } from "./describe.js";
import type { RaiseKind } from "./outcome.js";

/** A call that the BEAM did not answer with a value. */
export class BeamError extends BeamTermsError {
  /** The name of the error's class. */
  override readonly name: string = "BeamError";
  /** What went wrong, for a program to test. A later release may add codes. */
  declare readonly code: Code<BeamCode>;
  /**
   * How the function failed on the BEAM: `"error"`, `"throw"` or `"exit"`. It is `"timeout"` if the
   * function did not return in time, and `"down"` if there is no VM to answer.
   */
  readonly kind: RaiseKind | "timeout" | "down";
  /**
   * What was raised, thrown or exited with. Under Elixir, what is raised is an exception struct.
   * Logging the error does not show it.
   */
  declare readonly reason: Term;

  /** Makes an error for a failed call. `message` is used as it is. */
  constructor(
    code: Code<BeamCode>,
    kind: BeamError["kind"],
    reason: Term,
    message: string,
    options?: BeamTermsErrorOptions,
  ) {
    super(code, message, options);
    this.kind = kind;
    conceal(this, "reason", reason);
  }
}

/** The error for a `call` that raised, threw or exited. `explanation` is the BEAM's own text. */
export function raised(call: string, kind: RaiseKind, value: Term, explanation = ""): BeamError {
  // The explanation has an exception's message, with no struct's fields in it.
  const describe = explanation !== "" && isMap(value) && isException(value) ? show : describeTerm;
  const message = `${call} ${describeOutcome({ kind, value }, describe)}\n${printable(explanation)}`;
  return new BeamError("beam_raised", kind, value, message.trimEnd());
}
