// Quotients and remainders.

import type { Term } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import { difference, product } from "./arithmetic.js";
import { type Context, type ContextArgument, contextOf, type Signal, signal } from "./context.js";
import { estimatedDigitCount, powerOfTen, shifted, trailingZeros } from "./digits.js";
import { fit } from "./fit.js";
import { binary, operands, type Result, spelled } from "./operands.js";
import { magnitudeOrder } from "./order.js";
import {
  adjustedExponent,
  aligned,
  type Finite,
  firstNan,
  infinity,
  isFiniteValue,
  NOT_A_NUMBER,
  type Value,
  withSign,
  zero,
} from "./value.js";

/**
 * The quotient of two numbers, rounded by the context. A divisor of zero signals
 * `division_by_zero`, or `invalid_operation` if the dividend is zero too.
 *
 * Like the package, it looks at only one extra digit when it rounds. That is correct for the modes
 * `"half_up"` and `"down"`, but can be wrong for the others.
 *
 * @example
 * Decimal.div("3.00", 4); // => "0.75"
 * Decimal.div("2", 3, { precision: 5 }); // => "0.66667"
 * Decimal.div(1, 0); // throws ArgumentError
 * Decimal.div("1251", 10_000, { precision: 2, rounding: "half_even" }); // => "0.12"
 */
export function div<A extends Term, B extends Term>(
  a: A,
  b: B,
  context?: ContextArgument,
): Result<A, B> {
  return binary("Decimal.div", quotient, a, b, context);
}

/**
 * The whole part of the quotient. A quotient that is too long for the context's precision signals
 * `invalid_operation`.
 *
 * @example
 * Decimal.divInt("-7.5", 2); // => "-3"
 */
export function divInt<A extends Term, B extends Term>(
  a: A,
  b: B,
  context?: ContextArgument,
): Result<A, B> {
  return binary("Decimal.divInt", wholeQuotient, a, b, context);
}

/**
 * The remainder of `divInt`, which has the sign of `a`.
 *
 * Like the package, it rounds the product that it subtracts, and returns an infinite divisor as the
 * result. If the dividend is smaller than the divisor, the result is the dividend rounded to the
 * precision. Version 2.3.0 of the package does not round there, and `divRem` does not in either
 * version.
 *
 * @example
 * Decimal.rem("-7.5", 2); // => "-1.5"
 * Decimal.rem("1000", 123, { precision: 2 }); // => "20"
 * Decimal.rem("1", "Infinity"); // => "Infinity"
 */
export function rem<A extends Term, B extends Term>(
  a: A,
  b: B,
  context?: ContextArgument,
): Result<A, B> {
  return binary("Decimal.rem", remainder, a, b, context);
}

/** The tuple `{quotient, remainder}` of `divInt` and `rem`. */
export function divRem<A extends Term, B extends Term>(
  a: A,
  b: B,
  context?: ContextArgument,
): Tuple<readonly [Result<A, B>, Result<A, B>]> {
  const caller = "Decimal.divRem";
  const [x, y] = operands(caller, a, b);
  const checked = contextOf(caller, context);
  const whole = wholeQuotient(x, y, checked);
  // Unlike `rem`, the package does not round a dividend that is its own remainder.
  const isUndivided = whole.coefficient === 0n && isFiniteValue(y);
  const left = isUndivided ? x : leftOver(x, y, whole, checked);
  return new Tuple([spelled(caller, whole, a, b), spelled(caller, left, a, b)] as const);
}

/** The quotient where an operand is NaN or infinite, or the divisor is zero. */
function specialQuotient(a: Value, b: Value, context: Context): Value {
  const nan = firstNan(a, b);
  if (nan !== undefined) return nan;
  if (a.coefficient === b.coefficient) {
    signal(context, "invalid_operation", "both numbers are zero, or both are infinite");
    return NOT_A_NUMBER;
  }
  const sign = a.sign * b.sign;
  if (a.coefficient === "inf") return withSign(a, sign);
  if (b.coefficient === "inf") return zero(sign, a.exponent - b.exponent);
  signal(context, "division_by_zero", "the divisor is zero");
  return infinity(sign);
}

function isDivisor(value: Value): value is Finite {
  return isFiniteValue(value) && value.coefficient !== 0n;
}

/**
 * The package works out one digit more than the precision, and rounds by that digit alone. What
 * remains after it has no effect, so a quotient just past a tie is rounded as a tie.
 */
function quotient(a: Value, b: Value, context: Context): Value {
  if (!(isFiniteValue(a) && isDivisor(b))) return specialQuotient(a, b, context);
  const sign = a.sign * b.sign;
  const exponent = a.exponent - b.exponent;
  if (a.coefficient === 0n) return zero(sign, exponent);
  const places = context.precision + placesToFirstDigit(a.coefficient, b.coefficient);
  const [dividend, divisor] = scaledBy(a.coefficient, b.coefficient, places);
  const coefficient = dividend / divisor;
  const left = dividend - coefficient * divisor;
  if (left !== 0n || places < 0) {
    return fit({ sign, coefficient, exponent: exponent - places }, context, signalsOf(left));
  }
  // An exact quotient keeps none of the zeros that were appended to find it.
  const zeros = Math.min(trailingZeros(coefficient), places);
  const exact = shifted(coefficient, -zeros);
  return fit({ sign, coefficient: exact, exponent: exponent - places + zeros }, context);
}

/** Two integers whose ratio is that of `a` and `b`, times ten to the power `places`. */
function scaledBy(a: bigint, b: bigint, places: number): [bigint, bigint] {
  return places < 0 ? [a, shifted(b, -places)] : [shifted(a, places), b];
}

/** How many places after the point the first digit of `a / b` stands. */
function placesToFirstDigit(a: bigint, b: bigint): number {
  // Each estimate may be two short. An exact count would take more than linear time.
  let places = estimatedDigitCount(b) - estimatedDigitCount(a) - 2;
  for (let [dividend, divisor] = scaledBy(a, b, places); dividend < divisor; dividend *= 10n) {
    places++;
  }
  return places;
}

/** The package calls a cut quotient inexact unless what is left is a power of ten. */
function signalsOf(left: bigint): Signal[] {
  const isPowerOfTen = left === powerOfTen(left === 0n ? 0 : trailingZeros(left));
  return isPowerOfTen ? ["rounded"] : ["inexact", "rounded"];
}

function wholeQuotient(a: Value, b: Value, context: Context): Value {
  if (!(isFiniteValue(a) && isDivisor(b))) return specialQuotient(a, b, context);
  const sign = a.sign * b.sign;
  if (magnitudeOrder(a, b) < 0) return zero(sign, a.exponent - b.exponent);
  // Beyond this gap the quotient is too long, and aligning could take billions of digits.
  if (adjustedExponent(a) - adjustedExponent(b) <= context.precision + 1) {
    const [dividend, divisor] = aligned(a, b);
    const coefficient = dividend / divisor;
    if (coefficient <= powerOfTen(context.precision)) return { sign, coefficient, exponent: 0 };
  }
  signal(context, "invalid_operation", "the quotient has more digits than the precision");
  return NOT_A_NUMBER;
}

function remainder(a: Value, b: Value, context: Context): Value {
  return leftOver(a, b, wholeQuotient(a, b, context), context);
}

/** The remainder, given the whole quotient. As in the package, the product is rounded first. */
function leftOver(a: Value, b: Value, whole: Value, context: Context): Value {
  if (whole.coefficient === "NaN") return whole;
  if (whole.coefficient === "inf") return zero(a.sign);
  if (b.coefficient === "inf") return withSign(b, a.sign);
  if (whole.coefficient === 0n) return fit(a, context);
  return difference(a, product(b, whole, context), context);
}
