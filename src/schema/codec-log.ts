// A codec's function must run once for each value, although a call that goes straight to or from
// bytes may give up halfway and start again by way of terms. So the first attempt notes what each
// call gave, and the second is handed those results in place of calling again.

type Change = (value: never) => unknown;

export class CodecLog {
  /** In reading, the second attempt makes its inputs anew, but makes its calls in the same order. */
  readonly #isByInput: boolean;
  /** Each call as three items: the function, its input and its output. */
  readonly #calls: unknown[] = [];
  /** From the start of the second attempt, the outputs that are left, last first. */
  #outputs: Map<unknown, Map<unknown, unknown[]>> | undefined;

  constructor(direction: "read" | "write") {
    this.#isByInput = direction === "write";
  }

  /** What `call` gives, or what it gave for the same function and input in the first attempt. */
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
   * A `Map` takes -0 for 0, and hashes numbers in a way that a sender can make collide. So they
   * become text, which starts with a lone surrogate to differ from any string that is a term.
   */
  #keyOf(input: unknown): unknown {
    if (!this.#isByInput) return undefined;
    if (typeof input === "bigint") return `\ud800${input.toString(16)}n`;
    return typeof input === "number" ? `\ud800${Object.is(input, -0) ? "-0" : input}` : input;
  }
}
