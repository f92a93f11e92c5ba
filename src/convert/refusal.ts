import type { EncodeCode } from "../base/error-codes.js";
import { BeamTermsError, EncodeError, type Path } from "../base/errors.js";
import { describeNonTerm } from "../terms/kind.js";

/** A value that cannot become a term, on its way to whoever knows the path to it. */
export class Refusal {
  readonly #code: EncodeCode;
  readonly #reason: string;
  /** The path below the value that was being converted, innermost first. */
  readonly #below: (string | number)[] = [];

  constructor(code: EncodeCode, reason: string) {
    this.#code = code;
    this.#reason = reason;
  }

  /** The same refusal as the container sees it, which holds the value at `step`. */
  under(step: string | number): this {
    this.#below.push(step);
    return this;
  }

  at(path: Path): EncodeError {
    return new EncodeError(this.#code, this.#reason, [...path, ...this.#below.toReversed()]);
  }
}

export function refuseNonTerm(value: unknown): Refusal {
  const advice = typeof value === "object" ? "; give it a toTerm() method or pass plain data" : "";
  return new Refusal("not_a_term", `${describeNonTerm(value)} cannot become a term${advice}`);
}

export function cycle(): Refusal {
  return new Refusal("cycle", "the value contains itself");
}

/** An error on its way out of a walk gathers its path, so that success pays for none. */
export function refusalOf(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  if (error instanceof BeamTermsError) return new Refusal(error.code as EncodeCode, error.message);
  throw error;
}

export function foreignTerm(): Refusal {
  const origin = "a clone of a term, or one from another copy of beamterms";
  return new Refusal(
    "foreign_term",
    `the object is ${origin}; pass terms between workers as bytes`,
  );
}
