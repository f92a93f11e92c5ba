import type { EncodeCode } from "../base/error-codes.js";
import { EncodeError, type Path } from "../base/errors.js";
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
