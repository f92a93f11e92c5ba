const SLICE_MS = 20;

/**
 * Keeps a backlog from holding up the event loop. Handlers that never wait for anything would run
 * one after another in a single turn, during which no timer fires and no unused atom is freed.
 */
export class TimeSlice {
  #startedAt = 0;
  #nextTurn: Promise<void> | undefined;

  /** A promise of the event loop's next turn if this one has run long, and otherwise nothing. */
  pause(): Promise<void> | undefined {
    if (this.#nextTurn !== undefined) {
      return performance.now() - this.#startedAt > SLICE_MS ? this.#nextTurn : undefined;
    }
    this.#startedAt = performance.now();
    this.#nextTurn = new Promise((resolve) => {
      setImmediate(() => {
        this.#nextTurn = undefined;
        resolve();
      });
    });
    return undefined;
  }
}
