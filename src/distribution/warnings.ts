import { emitWarning } from "node:process";
import { clearTimeout, setTimeout } from "node:timers";
import { BeamTermsError } from "../base/errors.js";

/** The most warnings printed in one period. Further failures are only counted, to avoid a flood. */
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

  /** Prints one warning for the failures that were only counted. */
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
