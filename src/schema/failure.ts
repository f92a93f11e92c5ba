import type { Description } from "./description.js";

/** Checking stops at this many problems, so that a long wrong list costs little memory. */
export const MAX_ISSUES = 10_000;

/** What a place in the input should have held. */
export type Expectation =
  | Description
  /** A key's issue has the same path as its value's, so its words must tell them apart. */
  | { readonly kind: "key"; readonly inner: Expectation }
  | { readonly kind: "noField" };

/** A part of a container that did not convert. */
export interface FailedPart {
  /** Its position, name or key in the container. */
  readonly step: string | number;
  readonly expected: Expectation;
  readonly input: unknown;
  readonly failure: Failure;
}

/**
 * What a converter returns for input that does not fit. It holds no path and no message: a union
 * discards most failures, so only those that reach the caller are put into words, as issues.
 */
export class Failure {
  /** Why the input does not fit, if naming what was expected is not enough. */
  readonly reason: string | undefined;
  /** The faulty parts of a container. Empty if the input as a whole is at fault. */
  readonly parts: FailedPart[] = [];
  /** How many issues it stands for. Infinite if the input is nested too deep. */
  count: number;

  constructor(reason?: string, count = 1) {
    this.reason = reason;
    this.count = count;
  }

  /** Whether there is no point in checking further. */
  get isFull(): boolean {
    return this.count >= MAX_ISSUES;
  }

  /** Whether it comes of passing the depth limit, which ends the whole call. */
  get isTooDeep(): boolean {
    return this.count === Number.POSITIVE_INFINITY;
  }
}

/** The input is not of the kind that was expected, and there is no more to say. */
export const MISMATCH = /* @__PURE__ */ new Failure();

/** Adds a faulty part to a container's failure, which it starts if there is none yet. */
export function withPart(whole: Failure | undefined, part: FailedPart): Failure {
  const failure = whole ?? new Failure(undefined, 0);
  failure.parts.push(part);
  failure.count += part.failure.count;
  return failure;
}
