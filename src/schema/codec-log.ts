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
    const key = this.#isByInput ? input : undefined;
    if (this.#outputs !== undefined) {
      const left = this.#outputs.get(change)?.get(key);
      return left?.length ? left.pop() : call();
    }
    const output = call();
    this.#calls.push(change, key, output);
    return output;
  }

  /** Starts the second attempt. */
  rewind(): this {
    const outputs = new Map<unknown, Map<unknown, unknown[]>>();
    for (const calls = this.#calls; calls.length > 0; ) {
      const [change, key, output] = calls.splice(-3);
      const byInput = outputs.get(change) ?? new Map<unknown, unknown[]>();
      const left = byInput.get(key) ?? [];
      left.push(output);
      outputs.set(change, byInput.set(key, left));
    }
    this.#outputs = outputs;
    return this;
  }
}
