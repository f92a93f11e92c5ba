// Runs a function on the BEAM on each of a check's inputs.

import { encodeArgs } from "../beam/encoding.js";
import type { Case } from "../beam/outcome.js";
import type { Runner } from "./caller.js";
import type { Input, Inputs } from "./inputs.js";
import { type Hang, isHang, origin, shrinkHang, withLines } from "./shrinking.js";

export interface Trial {
  readonly input: Input;
  /** It is absent if the BEAM raised on an option of a type that the kit had only guessed. */
  readonly recorded: Case | undefined;
}

export class Trials {
  readonly #runner: Runner;
  readonly #call: string;
  readonly #inputs: Inputs;

  constructor(runner: Runner, call: string, inputs: Inputs) {
    this.#runner = runner;
    this.#call = call;
    this.#inputs = inputs;
  }

  /** All the inputs, a batch at a time. If a generated one hangs, this throws for a simpler one. */
  async *all(): AsyncGenerator<readonly Trial[]> {
    const { seed } = this.#inputs;
    const waiting: Input[] = [];
    let done = 0;
    try {
      for (const { inputs, isScouting } of this.#inputs.rounds()) {
        for await (const batch of this.of(inputs, waiting)) {
          for (const { input, recorded } of batch)
            if (recorded) this.#inputs.observe?.(input, recorded.outcome);
          if (isScouting) continue;
          done += batch.length;
          yield batch;
        }
      }
    } catch (error) {
      if (!isHang(error) || seed === undefined) throw error;
      const smallest = await shrinkHang(
        this.#runner,
        { input: waiting[0]!, error },
        (input) => [this.#inputs.shrink(input)],
        (input, timeout) => this.#hangOf(input, timeout),
      );
      throw withLines(smallest.error, [origin(`case ${done + 1}`, seed, smallest.times)]);
    }
  }

  /** `waiting` holds the inputs that have been sent and not yet answered. */
  async *of(
    inputs: Iterable<Input>,
    waiting: Input[] = [],
    timeout?: number,
  ): AsyncGenerator<readonly Trial[]> {
    function* argLists(): Generator<Uint8Array> {
      for (const input of inputs) {
        waiting.push(input);
        yield encodeArgs(input.value);
      }
    }
    for await (const batch of this.#runner.run(this.#call, argLists(), timeout)) {
      yield batch.map((recorded) => {
        const input = waiting.shift()!;
        const isVoid = recorded.outcome.kind !== "return" && this.#inputs.hasGuess?.(input.value);
        return { input, recorded: isVoid ? undefined : recorded };
      });
    }
  }

  async #hangOf(input: Input, timeout: number | undefined): Promise<Hang<Input> | undefined> {
    try {
      for await (const _ of this.of([input], [], timeout));
      return undefined;
    } catch (error) {
      if (isHang(error)) return { input, error };
      throw error;
    }
  }
}
