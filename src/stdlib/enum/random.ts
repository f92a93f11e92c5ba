// These draw from `Math.random`, which like Elixir's `:rand` is not fit for secrets.

import { Sequence } from "../../structures/progression.js";
import { integerArgument } from "../../terms/arguments.js";
import { type ElementOf, type Enumerable, elementsOf, listed } from "./enumerable.js";
import { emptyError } from "./reduce.js";

/** How many bits one call of `Math.random` is trusted for. */
const BITS_A_DRAW = 32;

/** An integer from 0 up to but not including `bound`, each as likely as any other. */
function below(bound: bigint): bigint {
  const bits = (bound - 1n).toString(2).length;
  const spare = BigInt((BITS_A_DRAW - (bits % BITS_A_DRAW)) % BITS_A_DRAW);
  for (;;) {
    let drawn = 0n;
    for (let have = 0; have < bits; have += BITS_A_DRAW) {
      drawn = (drawn << BigInt(BITS_A_DRAW)) | BigInt(Math.floor(Math.random() * 2 ** BITS_A_DRAW));
    }
    // A remainder would favour the small ones, so one that is too large is drawn again.
    const candidate = drawn >> spare;
    if (candidate < bound) return candidate;
  }
}

/** Up to `count` elements from distinct positions, in random order. Without a count it is all. */
function sample<E>(caller: string, enumerable: Enumerable<E>, count?: bigint): ElementOf<E>[] {
  const elements = elementsOf(caller, enumerable);
  if (count === 0n) return [];
  if (elements instanceof Sequence && count !== undefined && 2n * count < elements.size) {
    return sampleRange(caller, elements, count);
  }
  const list = listed(caller, elements);
  if (count === 1n && list.length > 0) return [list[Math.floor(Math.random() * list.length)]!];
  // The first steps of a Fisher-Yates shuffle.
  const pool = list.slice();
  const length = Math.min(Number(count ?? pool.length), pool.length);
  for (let i = 0; i < length; i++) {
    const other = i + Math.floor(Math.random() * (pool.length - i));
    [pool[i], pool[other]] = [pool[other]!, pool[i]!];
  }
  return pool.slice(0, length);
}

/** Fewer than half the positions are wanted, so most draws give a new one. */
function sampleRange<T>(caller: string, range: Sequence<T>, count: bigint): T[] {
  range.slice(0n, count, 1n).assertListable(caller);
  const positions = new Set<bigint>();
  while (positions.size < count) positions.add(below(range.size));
  return Array.from(positions, (position) => range.at(position));
}

/**
 * A random element. Throws `ArgumentError` (`empty_collection`) if there is none. It draws from
 * `Math.random`, as `shuffle` and `takeRandom` do, so it is not fit for secrets.
 */
export function random<E>(enumerable: Enumerable<E>): ElementOf<E> {
  const picked = sample("Enum.random", enumerable, 1n);
  if (picked.length === 0) throw emptyError("Enum.random");
  return picked[0]!;
}

/** `count` random elements, or all if there are fewer. No position is taken twice. */
export function takeRandom<E>(enumerable: Enumerable<E>, count: number | bigint): ElementOf<E>[] {
  const caller = "Enum.takeRandom";
  return sample(caller, enumerable, integerArgument(caller, "the count", count, 0));
}

/** The elements in random order. */
export function shuffle<E>(enumerable: Enumerable<E>): ElementOf<E>[] {
  return sample("Enum.shuffle", enumerable);
}
