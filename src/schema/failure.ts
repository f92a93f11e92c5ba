import { isOverBudget } from "../base/budget.js";
import type { BudgetCode } from "../base/error-codes.js";
import type { Context } from "./context.js";
import type { Description } from "./description.js";

/** Checking stops at this many problems, so that a long wrong list costs little memory. */
export const MAX_ISSUES = 10_000;

/**
 * The heap of a `Failure` with room for its first parts, and of a `FailedPart` with its own reason.
 */
const FAILURE_BYTES = 240;
const PART_BYTES = 96;

/** What a place in the input should have held. */
export type Expectation =
  | Description
  /** A map's key. A key has the same path as its value, so the message must tell them apart. */
  | { readonly kind: "key"; readonly inner: Expectation }
  /** The kept `__meta__` of a row that has a primary key. */
  | { readonly kind: "meta" }
  /**
   * A field that the schema does not name. An issue must not show the value of a struct's field.
   */
  | { readonly kind: "noField"; readonly isSecret: boolean };

/** A part of a container that did not convert. */
export interface FailedPart {
  /** The part's index, name or key in the container. */
  readonly step: unknown;
  readonly expected: Expectation;
  readonly input: unknown;
  readonly failure: Failure;
  /** Whether issues must hide `input` and everything inside it. */
  readonly isSecret?: boolean;
}

/** The code of a limit. Exceeding a limit ends the whole call, even if another member could fit. */
export type LimitCode = BudgetCode | "too_deep";

/**
 * What a converter returns for input that does not fit. A failure holds no path and no message. A
 * union discards most failures, so only the failures that reach the caller are turned into issues.
 */
export class Failure {
  /** Why the input does not fit, if naming what was expected is not enough. */
  readonly reason: string | undefined;
  /** The faulty parts of a container. Empty if the input as a whole is at fault. */
  readonly parts: FailedPart[] = [];
  /** How many issues this failure stands for. */
  count = 1;
  /** The heap that was charged for this failure and its parts. */
  bytes = 0;
  /** The limit that was exceeded here or in one of the parts, if any. */
  limit: LimitCode | undefined;
  /**
   * Whether the schema "claims" the input: the input may well be one of this schema's values, but
   * cannot be written safely. An example is a JSON copy that has lost some data. A union must then
   * refuse the input, instead of writing it as another member.
   */
  claimsInput = false;

  constructor(reason?: string, limit?: LimitCode) {
    this.reason = reason;
    this.limit = limit;
  }

  /** Whether checking should stop, because there are enough issues or a limit was exceeded. */
  get isFull(): boolean {
    return this.count >= MAX_ISSUES || this.limit !== undefined;
  }
}

/** The input is not of the kind that was expected, and there is no more to say. */
export const MISMATCH = /* @__PURE__ */ new Failure();

/** Makes a failure whose `claimsInput` is true. */
export function claim(reason?: string): Failure {
  const failure = new Failure(reason);
  failure.claimsInput = true;
  return failure;
}

/**
 * Adds a faulty part to a container's failure, `whole`, and makes that failure if it is missing.
 */
export function withPart(whole: Failure | undefined, part: FailedPart, context: Context): Failure {
  const { limit, count, bytes, claimsInput } = part.failure;
  // A call that ran out of budget reports only that fault, so that no other issue hides it.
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

/** Turns an error that a budget threw into a failure. Rethrows any other error. */
export function overBudget(error: unknown): Failure {
  if (isOverBudget(error)) return new Failure(error.message, error.code);
  throw error;
}
