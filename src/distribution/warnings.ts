import { emitWarning } from "node:process";
import { clearTimeout, setTimeout } from "node:timers";
import { BeamTermsError } from "../base/errors.js";

/** A flood of failures must not become a flood of output: past this many in a period, they are counted. */
const MAX_WARNINGS = 10;
const PERIOD_MS = 1000;

/** Prints the failures that nobody listens for, as process warnings. */
export class Warnings {
  #count = 0;
  #latest: Error | undefined;
  #period: NodeJS.Timeout | undefined;

  add(error: Error): void {
    this.#period ??= setTimeout(() => this.flush(), PERIOD_MS).unref();
    if (++this.#count <= MAX_WARNINGS) emitWarning(error);
    else this.#latest = error;
  }

  /** Tells of those that have only been counted. */
  flush(): void {
    const latest = this.#latest;
    if (latest !== undefined) {
      const what = `${this.#count - MAX_WARNINGS} more failures were not shown, which an "error" listener would get`;
      emitWarning(new BeamTermsError("too_many_failures", `${what}. The last: ${latest.message}`));
    }
    clearTimeout(this.#period);
    this.#count = 0;
    this.#latest = this.#period = undefined;
  }
}
