// The work that an encoder has put off, and the loop that does it with an empty call stack.

import { Budget, type CostLimits, isOverBudget } from "../../base/budget.js";
import { cycle, Refusal } from "../../convert/refusal.js";
import { MAX_WALK_DEPTH } from "../../terms/kind.js";

/** The heap of a `PausedWrite`, with its closures, its entry in `open` and its part of an error. */
const STEP_BYTES = 320;

/** The work that a container had left when writing paused. */
export interface PausedWrite {
  /** Goes on from the output's position. It may pause again. */
  readonly resume?: () => void;
  /** The container itself, if it could contain itself. Meeting it twice shows a cycle. */
  readonly within?: unknown;
  /** The position or key of the child that was being written, for an error's path. */
  readonly place?: () => string | number;
}

export class Steps {
  /** The steps of the present pause, innermost first. */
  readonly paused: PausedWrite[] = [];
  /** Set if the pause is for a value that cannot be written. The steps then only give its path. */
  refusal: Refusal | undefined;

  /** Runs the steps, and those that they add, until none is left. Throws `EncodeError`. */
  run(limits: CostLimits): void {
    const { paused } = this;
    const steps: PausedWrite[] = [];
    const open = new Set<unknown>();
    const fail = (refusal: Refusal): Error =>
      refusal.at(steps.flatMap((step) => step.place?.() ?? []));
    const budget = new Budget(limits);
    for (;;) {
      try {
        budget.spend(STEP_BYTES * paused.length);
      } catch (error) {
        throw isOverBudget(error) ? fail(new Refusal(error.code, error.message)) : error;
      }
      for (let step = paused.pop(); step !== undefined; step = paused.pop()) {
        if (open.has(step.within) || open.size > MAX_WALK_DEPTH) throw fail(cycle());
        if (step.within !== undefined) open.add(step.within);
        steps.push(step);
      }
      if (this.refusal !== undefined) throw fail(this.refusal);
      const next = steps.pop();
      if (next === undefined) return;
      open.delete(next.within);
      budget.refund(STEP_BYTES);
      next.resume?.();
    }
  }
}
