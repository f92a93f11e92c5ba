// What the likely values of one case are made of: the code's literals, and the case's other values.

import { binaryBytes } from "../../base/utf8.js";
import { isFloat, isInteger, isStruct } from "../../terms/guards.js";
import type { Term } from "../../terms/term.js";
import type { Rng } from "../arbitraries/rng.js";
import type { Literals } from "../hints/literals.js";

/** The bounds of ordinary numbers. A low one makes ties, and sums that meet exactly. */
const SCALES = [3, 10, 10, 30, 100, 100, 1000, 10_000, 1_000_000];

export class Material {
  readonly rng: Rng;
  readonly literals: Literals;
  /** Ordinary numbers lie between 0 and this, and their negatives too if `isSigned`. */
  readonly scale: number;
  readonly isSigned: boolean;
  /** In a few cases most integers lie around 2^53, where neighbours are the same `number`. */
  readonly isHuge: boolean;
  /** The values that the case has so far, by type. `sizes` are those of its texts and collections. */
  readonly integers: bigint[] = [];
  readonly floats: number[] = [];
  readonly texts: string[] = [];
  readonly structs: Term[] = [];
  readonly sizes: number[] = [];
  readonly terms: Term[] = [];

  constructor(rng: Rng, literals: Literals) {
    this.rng = rng;
    this.literals = literals;
    this.scale = rng.pick(SCALES);
    this.isSigned = rng.oneIn(3);
    this.isHuge = rng.oneIn(12);
  }

  remember(term: Term): void {
    this.terms.push(term);
    if (isInteger(term)) this.integers.push(BigInt(term));
    else if (isFloat(term)) this.floats.push(Number(term));
    else if (isStruct(term)) this.structs.push(term);
    else if (typeof term === "string") {
      this.texts.push(term);
      this.sizes.push(this.rng.oneIn(4) ? binaryBytes(term).length : [...term].length);
    }
  }

  /** One of `values`, or `undefined` if there are none. */
  any<T>(values: readonly T[]): T | undefined {
    return values.length === 0 ? undefined : this.rng.pick(values);
  }

  literalInteger(): bigint | undefined {
    const integer = this.literals.integers.pick(this.rng);
    return integer === undefined ? undefined : BigInt(integer);
  }

  /** A length of up to `max` that the code or the case names, give or take one. */
  namedLength(max: number): number | undefined {
    const named = this.rng.oneIn(3) ? this.any(this.integers) : this.literalInteger();
    if (named === undefined || named < 1n || named > max) return undefined;
    return Number(named) + this.rng.pick([-1, 0, 0, 1, 1]);
  }
}

/** A way to make a value, after how often it is chosen. It gives `undefined` if it lacks material. */
export type Way<T> = readonly [weight: number, make: () => T | undefined];

/** The value of one of the ways. At least one of them must be able to make one. */
export function byWeight<T>(rng: Rng, ways: readonly Way<T>[]): T {
  const total = ways.reduce((sum, [weight]) => sum + weight, 0);
  for (;;) {
    let at = 0;
    for (let left = rng.between(1, total); left > ways[at]![0]; at++) left -= ways[at]![0];
    const value = ways[at]![1]();
    if (value !== undefined) return value;
  }
}

/** `change(value)`, or `undefined` for no value. */
export function from<T, U>(value: T | undefined, change: (value: T) => U): U | undefined {
  return value === undefined ? undefined : change(value);
}
