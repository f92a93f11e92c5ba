import { isOverBudget } from "../base/budget.js";
import type { BudgetCode } from "../base/error-codes.js";
import type { Context } from "./context.js";
import type { Description } from "./description.js";

/** Checking stops at this many problems, so that a long wrong list costs little memory. */
export const MAX_ISSUES = 10_000;

/** A `Failure` with room for its first parts; and a `FailedPart`, with a reason of its own. */
const FAILURE_BYTES = 240;
const PART_BYTES = 96;

/** What a place in the input should have held. */
export type Expectation =
  | Description
  /** A key's issue has the same path as its value's, so its words must tell them apart. */
  | { readonly kind: "key"; readonly inner: Expectation }
  /** The kept `__meta__` of a row that has a primary key. */
  | { readonly kind: "meta" }
  /** A field that the schema does not name. If it is a struct's, an issue must not show its value. */
  | { readonly kind: "noField"; readonly isSecret: boolean };

/** A part of a container that did not convert. */
export interface FailedPart {
  /** Its position, name or key in the container. */
  readonly step: unknown;
  readonly expected: Expectation;
  readonly input: unknown;
  readonly failure: Failure;
  /** Whether no issue may show its input, or any part of that. */
  readonly isSecret?: boolean;
}

/** The code of a limit. Passing one ends the whole call, whatever else could fit. */
export type LimitCode = BudgetCode | "too_deep";

/**
 * What a converter returns for input that does not fit. It holds no path and no message: a union
 * discards most failures, so only those that reach the caller are put into words, as issues.
 */
export class Failure {
  /** Why the input does not fit, if naming what was expected is not enough. */
  readonly reason: string | undefined;
  /** The faulty parts of a container. Empty if the input as a whole is at fault. */
  readonly parts: FailedPart[] = [];
  /** How many issues it stands for. */
  count = 1;
  /** The heap that was spent on it and its parts. */
  bytes = 0;
  /** The limit that it, or one of its parts, passed. */
  limit: LimitCode | undefined;
  /**
   * Whether the input may be a value of this schema all the same, such as a copy that has lost
   * something. A union must then refuse it too, and not write it as another member.
   */
  claimsInput = false;

  constructor(reason?: string, limit?: LimitCode) {
    this.reason = reason;
    this.limit = limit;
  }

  /** Whether there is no point in checking further. */
  get isFull(): boolean {
    return this.count >= MAX_ISSUES || this.limit !== undefined;
  }
}

/** The input is not of the kind that was expected, and there is no more to say. */
export const MISMATCH = /* @__PURE__ */ new Failure();

/** A failure that `claimsInput`. */
export function claim(reason?: string): Failure {
  const failure = new Failure(reason);
  failure.claimsInput = true;
  return failure;
}

/** Adds a faulty part to a container's failure, which it starts if there is none yet. */
export function withPart(whole: Failure | undefined, part: FailedPart, context: Context): Failure {
  const { limit, count, bytes, claimsInput } = part.failure;
  // A call that ran out of budget reports that alone, so that no other issue hides it.
  const isFirst = whole === undefined || (limit !== undefined && limit !== "too_deep");
  const added = isFirst ? FAILURE_BYTES + PART_BYTES : PART_BYTES;
  if (limit === undefined) context.spend(added);
  const failure = isFirst ? new Failure() : whole;
  failure.parts.push(part);
  failure.count = isFirst ? count : failure.count + count;
  failure.bytes += added + bytes;
  failure.limit = limit;
  failure.claimsInput = claimsInput && (isFirst || failure.claimsInput);
  return failure;
}

/** The failure for an error that a budget threw. Any other error is thrown again. */
export function overBudget(error: unknown): Failure {
  if (isOverBudget(error)) return new Failure(error.message, error.code);
  throw error;
}
