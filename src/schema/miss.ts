import type { Side } from "./side.js";

/** Checking stops at this many problems, so that a long wrong list costs little memory. */
export const MAX_ISSUES = 10_000;

/** A part of a container that did not convert. */
export interface Part {
  readonly step: string | number;
  readonly side: Side;
  readonly input: unknown;
  readonly miss: Miss;
}

/**
 * What a side returns for input that does not fit. It holds no path and no text: a union discards
 * most misses, and only those that reach the caller are worded.
 */
export class Miss {
  /** Why, if the side's `expected` does not say it. */
  readonly reason: string | undefined;
  /** The faulty parts of a container. Empty if the input as a whole is at fault. */
  readonly parts: Part[] = [];
  /** How many problems it stands for. */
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

/** The input is not of the kind that the side takes. */
export const MISMATCH = /* @__PURE__ */ new Miss();

/** Adds a faulty part to a container's miss, which it starts if there is none yet. */
export function withPart(whole: Miss | undefined, part: Part): Miss {
  const miss = whole ?? new Miss(undefined, 0);
  miss.parts.push(part);
  miss.count += part.miss.count;
  return miss;
}
