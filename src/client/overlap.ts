// The time in which two responses carry one stream. The older one is read until the newer surely has
// all that follows, and the newer is then read from its start, without the copies of what was given.

import type { Frame } from "./frames.js";

/** The times of a message's two copies differ by less than this, even if two nodes made them. */
const CLOCK_SLACK_MS = 1000;
/** The time of a message that came before the stream's function had returned. */
const EARLY = 0;

export class Overlap {
  readonly #start: number;
  #end = 0;
  /** When the older response had each message that may come again, by the message's bytes. */
  readonly #times = new Map<string, number[]>();

  /** `start` is when the newer response had subscribed. */
  constructor(start: number) {
    this.#start = start;
  }

  /** Takes note of a frame of the older response, and says whether the newer takes over from there. */
  endsWith({ kind, time, payloadBytes }: Frame): boolean {
    this.#end = time;
    if (time > this.#start + (kind === "end" ? 0 : CLOCK_SLACK_MS)) return true;
    if (kind === "message" && time > this.#start - CLOCK_SLACK_MS) {
      const key = payloadBytes.join();
      const times = this.#times.get(key) ?? [];
      times.push(time);
      this.#times.set(key, times);
    }
    return false;
  }

  /**
   * Whether a message of the newer response has been given. Of several equal messages, it counts as
   * the copy of the nearest in time, which then has no other copy.
   */
  isCopy({ time, payloadBytes }: Frame): boolean {
    // The older response had such a message too, unless the function itself sends it each time.
    if (time === EARLY) return true;
    if (time > this.#end + CLOCK_SLACK_MS) return false;
    const times = this.#times.get(payloadBytes.join()) ?? [];
    // A message from after the overlap is no copy of one from before it, however short it was.
    const distances = times.map((given) =>
      given < this.#start && time >= this.#end ? CLOCK_SLACK_MS : Math.abs(given - time),
    );
    const least = distances.reduce((a, b) => Math.min(a, b), CLOCK_SLACK_MS);
    if (least === CLOCK_SLACK_MS) return false;
    times.splice(distances.indexOf(least), 1);
    return true;
  }
}
