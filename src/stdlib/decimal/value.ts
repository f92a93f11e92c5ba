// A Decimal as the arithmetic sees it, and the limits on its size.

import type { ArgumentError } from "../../base/errors.js";
import { refusal } from "../../terms/arguments.js";
import { digitCount, isLongerThan, shifted, trailingZeros } from "./digits.js";

/** The number `sign * coefficient * 10 ** exponent`. */
export interface Finite {
  /** 1 or -1, even for zero. */
  readonly sign: number;
  readonly coefficient: bigint;
  readonly exponent: number;
}

/** The package carries an exponent beside a NaN or an infinity too, and a result can show it. */
interface Special extends Omit<Finite, "coefficient"> {
  readonly coefficient: "NaN" | "inf";
}

export type Value = Finite | Special;

/**
 * The most digits of a coefficient. PostgreSQL's widest `numeric` has 147,455. No step here needs
 * much more than twice this many, which Bun's `BigInt` can hold.
 */
export const MAX_DIGITS = 150_000;
/** The largest size of an exponent. A sum of several is still a safe integer. */
export const MAX_EXPONENT = 1e15;

export const NOT_A_NUMBER: Value = { sign: 1, coefficient: "NaN", exponent: 0 };

export function infinity(sign: number, exponent = 0): Value {
  return { sign, coefficient: "inf", exponent };
}

export function zero(sign: number, exponent = 0): Finite {
  return { sign, coefficient: 0n, exponent };
}

export function isFiniteValue(value: Value): value is Finite {
  return typeof value.coefficient === "bigint";
}

/** The first of two operands that is NaN, which most operations give as their result. */
export function firstNan(a: Value, b: Value): Value | undefined {
  if (a.coefficient === "NaN") return a;
  return b.coefficient === "NaN" ? b : undefined;
}

export function withSign<V extends Value>(value: V, sign: number): V {
  return { ...value, sign };
}

/** The exponent of the first digit, as scientific notation writes it. */
export function adjustedExponent({ coefficient, exponent }: Finite): number {
  return exponent + digitCount(coefficient) - 1;
}

/** The coefficients of two numbers at the lower of their exponents, which must not be far apart. */
export function aligned(a: Finite, b: Finite): [bigint, bigint] {
  const gap = a.exponent - b.exponent;
  return [shifted(a.coefficient, Math.max(gap, 0)), shifted(b.coefficient, Math.max(-gap, 0))];
}

/** The same number with no trailing zero. Zero gets the exponent 0. */
export function reduced({ sign, coefficient, exponent }: Finite): Finite {
  if (coefficient === 0n) return zero(sign);
  const zeros = trailingZeros(coefficient);
  return { sign, coefficient: shifted(coefficient, -zeros), exponent: exponent + zeros };
}

/** Returns `value` if it is within `MAX_DIGITS` and `MAX_EXPONENT`, and otherwise throws. */
export function checkedSize(caller: string, role: string, value: Value): Value {
  if (isFiniteValue(value) && isLongerThan(value.coefficient, MAX_DIGITS)) {
    throw tooManyDigits(caller, role);
  }
  checkedExponent(caller, `the exponent of ${role}`, value.exponent);
  return value;
}

export function checkedExponent(caller: string, role: string, exponent: number | bigint): number {
  if (exponent >= -MAX_EXPONENT && exponent <= MAX_EXPONENT) return Number(exponent);
  throw refusal(caller, `${role} is more than 10^15 from zero`, "too_large");
}

export function tooManyDigits(caller: string, role: string): ArgumentError {
  return refusal(caller, `${role} has more than ${MAX_DIGITS} digits`, "too_large");
}
