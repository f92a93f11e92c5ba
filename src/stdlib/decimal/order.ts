// The numerical order of values, in which 1.0 equals 1 and -0 equals 0.

import { adjustedExponent, aligned, type Finite, isFiniteValue, type Value } from "./value.js";

/** Exponents this close are aligned at once, which is quicker than counting long numbers' digits. */
const NEAR_EXPONENTS = 40;

/** -1, 0 or 1 as `a` is less than, equal to or greater than `b`. Neither may be NaN. */
export function order(a: Value, b: Value): number {
  if (!(isFiniteValue(a) && isFiniteValue(b))) return Math.sign(infiniteSign(a) - infiniteSign(b));
  const [first, second] = [signum(a), signum(b)];
  if (first !== second || first === 0) return Math.sign(first - second);
  return first > 0 ? magnitudeOrder(a, b) : magnitudeOrder(b, a);
}

/** As `order`, without the signs. */
export function magnitudeOrder(a: Finite, b: Finite): number {
  if (a.coefficient === 0n || b.coefficient === 0n) return threeWay(a.coefficient, b.coefficient);
  if (Math.abs(a.exponent - b.exponent) <= NEAR_EXPONENTS) return threeWay(...aligned(a, b));
  return Math.sign(adjustedExponent(a) - adjustedExponent(b)) || threeWay(...aligned(a, b));
}

/** The sign of an infinity, and 0 for any other value. */
export function infiniteSign({ sign, coefficient }: Value): number {
  return coefficient === "inf" ? sign : 0;
}

/** The sign, but 0 for zero and for NaN. */
export function signum({ sign, coefficient }: Value): number {
  return coefficient === 0n || coefficient === "NaN" ? 0 : sign;
}

function threeWay(a: bigint, b: bigint): number {
  if (a === b) return 0;
  return a < b ? -1 : 1;
}
