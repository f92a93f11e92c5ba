const SLICE_MS = 20;

/**
 * Keeps a backlog from holding up the event loop. Handlers that never wait for anything would run
 * one after another in a single turn, during which no timer fires and no unused atom is freed.
 */
export class TimeSlice {
  #startedAt = performance.now();
  #nextTurn: Promise<void> | undefined;

  /** A promise of the event loop's next turn if the slice is used up, and otherwise nothing. */
  pause(): Promise<void> | undefined {
    if (performance.now() - this.#startedAt < SLICE_MS) return undefined;
    this.#nextTurn ??= new Promise((resolve) => {
      // Jest's jsdom environment has no `setImmediate`.
      const onNextTurn = globalThis.setImmediate ?? setTimeout;
      onNextTurn(() => {
        this.#startedAt = performance.now();
        this.#nextTurn = undefined;
        resolve();
      });
    });
    return this.#nextTurn;
  }
}
