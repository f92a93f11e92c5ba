// State shows only when a key comes again. So in one run, each position among the commands' arguments
// has its own way: it may take its values from a small pool, as a key does, or rise, as a clock does.

import { narrowInteger } from "../../base/integer.js";
import { isInteger } from "../../terms/guards.js";
import type { Term } from "../../terms/term.js";
import { byWeight, from, type Material } from "../likely/material.js";

const SMALL_POOLS = [1, 2, 2, 3, 3, 5, 8];
const MAX_POOL = 200;
const DRAWS = 6;

export class Position<T> {
  readonly #material: Material;
  readonly #way: "pool" | "rising" | "free";
  readonly #size: number;
  readonly #slots = new Map<number, T>();
  #last: bigint | undefined;

  /** `limits` are the integers that the server was started with, and `steps` is the run's length. */
  constructor(material: Material, index: number, limits: readonly number[], steps: number) {
    const { rng } = material;
    this.#material = material;
    this.#way = byWeight(rng, [
      [index === 0 ? 20 : 3, () => "pool" as const],
      [2, () => "rising" as const],
      [index === 0 ? 1 : 4, () => "free" as const],
    ]);
    // A cache must be given more keys than it holds, so that it evicts and is still asked again.
    const past = (limit: number): number | undefined =>
      limit > Math.min(steps / 2, MAX_POOL)
        ? undefined
        : limit + 1 + rng.between(0, rng.pick([2, limit, 2 * limit]));
    this.#size = byWeight(rng, [
      [3, () => rng.pick(SMALL_POOLS)],
      [12, () => from(material.any(limits), past)],
      [2, () => from(material.namedLength(MAX_POOL), past)],
      [1, () => past(rng.between(1, 20))],
    ]);
  }

  /** `draw` makes a new value. `adopt` makes one of an integer, if that is valid here. */
  next(
    draw: (isRetry: boolean) => T,
    termOf: (value: T) => unknown,
    adopt: (integer: Term) => T | undefined,
  ): T {
    if (this.#way === "free") return draw(false);
    if (this.#way === "pool") return this.#pooled(draw, termOf);
    const value =
      from(this.#last, (last) => adopt(narrowInteger(last + this.#rise()))) ?? draw(false);
    const term = termOf(value);
    this.#last = isInteger(term) ? BigInt(term) : undefined;
    return value;
  }

  #pooled(draw: (isRetry: boolean) => T, termOf: (value: T) => unknown): T {
    const slot = this.#material.rng.between(1, this.#size);
    const taken = (): unknown[] => [...this.#slots.values()].map(termOf);
    // A value that the pool has already is drawn again, or the pool would be smaller than was meant.
    for (let tries = DRAWS; !this.#slots.has(slot); tries--) {
      const value = draw(tries < DRAWS);
      if (tries === 0 || !taken().includes(termOf(value))) this.#slots.set(slot, value);
    }
    return this.#slots.get(slot) as T;
  }

  /** Small steps, and now and then a span that the code names, such as a window's length. */
  #rise(): bigint {
    const { rng } = this.#material;
    const span = (this.#material.literalInteger() ?? 10n) + rng.pick([-1n, 0n, 0n, 1n]);
    const rise = rng.pick([0n, 0n, 1n, 1n, BigInt(rng.between(2, 9)), span, span / 2n, span / 4n]);
    return rise < 0n ? 0n : rise;
  }
}
