// How an exact result is rounded to a context's precision, and kept within its exponents.

import { type Context, type Rounding, type Signal, signal } from "./context.js";
import { digitCount, powerOfTen } from "./digits.js";
import {
  adjustedExponent,
  type Finite,
  infinity,
  isFiniteValue,
  type Value,
  zero,
} from "./value.js";

interface Rounded {
  readonly value: Finite;
  readonly isExact: boolean;
}

/** Rounds away the last `count` digits, which may be more than the number has. */
export function dropDigits(value: Finite, count: number, rounding: Rounding): Rounded {
  const { sign, coefficient, exponent } = value;
  // Once the dropped digits start with a zero, more zeros change nothing.
  const unit = powerOfTen(Math.min(count, digitCount(coefficient) + 1));
  const kept = coefficient / unit;
  const dropped = coefficient - kept * unit;
  const step = roundsAway(rounding, sign, kept, dropped, unit / 2n) ? 1n : 0n;
  return {
    value: { sign, coefficient: kept + step, exponent: exponent + count },
    isExact: dropped === 0n,
  };
}

function roundsAway(
  rounding: Rounding,
  sign: number,
  kept: bigint,
  dropped: bigint,
  half: bigint,
): boolean {
  switch (rounding) {
    case "down":
      return false;
    case "up":
      // The package does so even if only zeros are dropped.
      return true;
    case "ceiling":
      return sign > 0 && dropped > 0n;
    case "floor":
      return sign < 0 && dropped > 0n;
    case "half_up":
      return dropped >= half;
    case "half_even":
      return dropped > half || (dropped === half && kept % 2n === 1n);
    case "half_down":
      return dropped > half;
  }
}

/**
 * The result that the context allows. As in the package, a carry can leave one digit more than the
 * precision. `earlier` are the signals of the operation itself.
 */
export function fit(value: Value, context: Context, earlier: readonly Signal[] = []): Value {
  if (!isFiniteValue(value) || value.coefficient === 0n) return value;
  const signals = [...earlier];
  const result = withinExponents(withinPrecision(value, context, signals), context, signals);
  for (const name of signals) signal(context, name, "the exact result does not fit the context");
  return result;
}

/** The package puts each new signal first, which decides the one that an error names. */
function note(signals: Signal[], ...names: Signal[]): void {
  for (const name of names) if (!signals.includes(name)) signals.unshift(name);
}

function withinPrecision(exact: Finite, context: Context, signals: Signal[]): Finite {
  const excess = digitCount(exact.coefficient) - context.precision;
  if (excess <= 0) return exact;
  const { value, isExact } = dropDigits(exact, excess, context.rounding);
  if (!isExact) note(signals, "inexact");
  note(signals, "rounded");
  return value;
}

function withinExponents(value: Finite, context: Context, signals: Signal[]): Value {
  const place = adjustedExponent(value);
  const overflows = place > context.emax;
  if (!overflows && place >= context.emin) return value;
  note(signals, overflows ? "overflow" : "underflow", "inexact", "rounded");
  return overflows ? overflowed(value.sign, context) : zero(value.sign);
}

/** An infinity, or the largest number if the context rounds this sign toward zero. */
function overflowed(sign: number, { precision, rounding, emax }: Context): Value {
  const isTowardZero = rounding === "down" || rounding === (sign > 0 ? "floor" : "ceiling");
  if (!isTowardZero) return infinity(sign);
  return { sign, coefficient: powerOfTen(precision) - 1n, exponent: emax - precision + 1 };
}
