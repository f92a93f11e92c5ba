// A codec's function must run only once for each value. But a call on the direct path (see
// `direct/engine.ts`) may give up halfway and start again on the term path. So the first attempt
// logs the result of each call of a codec, and the second attempt takes its results from the log.

type Change = (value: never) => unknown;

export class CodecLog {
  /**
   * Whether a logged result is looked up by its input. In reading it is not: the second attempt
   * builds new inputs, but calls each function in the same order.
   */
  readonly #isByInput: boolean;
  /**
   * The calls of the first attempt, as three items each: the function, its input and its output.
   */
  readonly #calls: unknown[] = [];
  /** Set for the second attempt: the unused outputs, by function and input, in reverse order. */
  #outputs: Map<unknown, Map<unknown, unknown[]>> | undefined;

  constructor(direction: "read" | "write") {
    this.#isByInput = direction === "write";
  }

  /**
   * Returns the logged result for this function and input if there is one, and otherwise runs
   * `call`.
   */
  once(change: Change, input: unknown, call: () => unknown): unknown {
    if (this.#outputs !== undefined) {
      const left = this.#outputs.get(change)?.get(this.#keyOf(input));
      return left?.length ? left.pop() : call();
    }
    const output = call();
    this.#calls.push(change, input, output);
    return output;
  }

  /** Starts the second attempt. */
  rewind(): this {
    const outputs = new Map<unknown, Map<unknown, unknown[]>>();
    for (const calls = this.#calls; calls.length > 0; ) {
      const [change, input, output] = calls.splice(-3);
      const key = this.#keyOf(input);
      const byInput = outputs.get(change) ?? new Map<unknown, unknown[]>();
      const left = byInput.get(key) ?? [];
      left.push(output);
      outputs.set(change, byInput.set(key, left));
    }
    this.#outputs = outputs;
    return this;
  }

  /**
   * The key of `input` in the log. A `Map` treats -0 as 0, and hashes numbers in a way that a
   * sender can make collide. So a number becomes a string, which starts with a lone surrogate so
   * that it differs from every string that is a term.
   */
  #keyOf(input: unknown): unknown {
    if (!this.#isByInput) return undefined;
    if (typeof input === "bigint") return `\ud800${input.toString(16)}n`;
    return typeof input === "number" ? `\ud800${Object.is(input, -0) ? "-0" : input}` : input;
  }
}
