import { Arbitrary, type Random, Stream, sample, Value } from "fast-check";

/**
 * A random number generator: fast-check's `Random`, with the helpers that the term generators need.
 */
export class Rng {
  readonly random: Random;

  constructor(random: Random) {
    this.random = random;
  }

  /** An integer from `min` to `max`, both included. */
  between(min: number, max: number): number {
    return this.random.nextInt(min, max);
  }

  oneIn(count: number): boolean {
    return this.between(1, count) === 1;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.between(0, items.length - 1)] as T;
  }

  /** The items, each as often as one of the `weights` says, so that `pick` favours some of them. */
  favouring<T>(items: readonly T[], weights: readonly number[]): readonly T[] {
    const weighted = items.flatMap((item) => times(this.pick(weights), () => item));
    return weighted.length === 0 ? items : weighted;
  }

  shuffled<T>(items: readonly T[]): T[] {
    const left = [...items];
    return times(items.length, () => left.splice(this.between(0, left.length - 1), 1)[0] as T);
  }

  /** An unsigned integer of up to `count` bits. */
  bits(count: number): bigint {
    return this.random.nextBigInt(0n, (1n << BigInt(count)) - 1n);
  }

  /** A length from 0 to `usual`, or one time in `rarity` one of the `edges`, give or take 1. */
  length(usual: number, edges: readonly number[], rarity: number): number {
    if (edges.length > 0 && this.oneIn(rarity)) return this.pick(edges) + this.between(-1, 1);
    return this.between(0, usual);
  }
}

export function times<T>(count: number, create: () => T): T[] {
  const items: T[] = [];
  while (items.length < count) items.push(create());
  return items;
}

/**
 * An arbitrary that yields the `Random` it is given. fast-check passes a seeded `Random` only to
 * arbitraries, so this is how `seededRandom` gets one.
 */
class RandomArbitrary extends Arbitrary<Random> {
  generate(random: Random): Value<Random> {
    return new Value(random, undefined);
  }

  canShrinkWithoutContext(_value: unknown): _value is Random {
    return false;
  }

  shrink(): Stream<Value<Random>> {
    return Stream.nil();
  }
}

export function seededRandom(seed: number): Random {
  return sample(new RandomArbitrary(), { seed, numRuns: 1 })[0]!;
}
