// Sums, products and signs.

import type { Term } from "../../terms/term.js";
import { type Context, type ContextArgument, signal } from "./context.js";
import { fit } from "./fit.js";
import { binary, decimalOperand, operand, type Result, unary } from "./operands.js";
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
} from "./value.js";

/**
 * The sum of two numbers. It has as many decimal places as the operand with more places.
 *
 * @example
 * Decimal.add("19.90", "0.1"); // => "20.00"
 * Decimal.add(Decimal.new("19.90"), 1); // => Decimal.new("20.90")
 */
export function add<A extends Term, B extends Term>(
  a: A,
  b: B,
  context?: ContextArgument,
): Result<A, B> {
  return binary("Decimal.add", sum, a, b, context);
}

/** The first number less the second. */
export function sub<A extends Term, B extends Term>(
  a: A,
  b: B,
  context?: ContextArgument,
): Result<A, B> {
  return binary("Decimal.sub", difference, a, b, context);
}

/**
 * The product of two numbers, which has the decimal places of both together.
 *
 * @example
 * Decimal.mult("1.50", "2.0"); // => "3.000"
 */
export function mult<A extends Term, B extends Term>(
  a: A,
  b: B,
  context?: ContextArgument,
): Result<A, B> {
  return binary("Decimal.mult", product, a, b, context);
}

/** The number with a positive sign, rounded by the context. It takes no integer. */
export function abs<N extends Term>(number: N, context?: ContextArgument): Result<N> {
  return unary("Decimal.abs", decimalOperand, absolute, number, context);
}

/**
 * The number with the other sign, rounded by the context. A NaN keeps its sign.
 *
 * @example
 * Decimal.negate("0.00"); // => "-0.00"
 */
export function negate<N extends Term>(number: N, context?: ContextArgument): Result<N> {
  return unary("Decimal.negate", operand, negated, number, context);
}

function absolute(value: Value, context: Context): Value {
  return fit(withSign(value, 1), context);
}

function negated(value: Value, context: Context): Value {
  return value.coefficient === "NaN" ? value : fit(withSign(value, -value.sign), context);
}

export function difference(a: Value, b: Value, context: Context): Value {
  return sum(a, withSign(b, -b.sign), context);
}

export function sum(a: Value, b: Value, context: Context): Value {
  if (!(isFiniteValue(a) && isFiniteValue(b))) return firstNan(a, b) ?? infiniteSum(a, b, context);
  const [x, y] = [drawnNear(a, b, context), drawnNear(b, a, context)];
  const [first, second] = aligned(x, y);
  const total = a.sign === b.sign ? first + second : first - second;
  const exponent = Math.min(x.exponent, y.exponent);
  if (total < 0n) return fit({ sign: b.sign, coefficient: -total, exponent }, context);
  const cancels = total === 0n && a.sign !== b.sign;
  const signOfZero = context.rounding === "floor" ? -1 : 1;
  return fit({ sign: cancels ? signOfZero : a.sign, coefficient: total, exponent }, context);
}

function infiniteSum(a: Value, b: Value, context: Context): Value {
  if (isFiniteValue(a)) return b;
  if (isFiniteValue(b)) return a;
  if (a.sign === b.sign) return a.exponent > b.exponent ? a : b;
  signal(context, "invalid_operation", "the infinities cancel each other");
  return NOT_A_NUMBER;
}

/**
 * `term`, or a stand-in if it lies far below both the digits of `other` and those that the context
 * keeps. Only its sign and whether it is zero can then affect the rounded sum, and aligning the
 * term itself could take billions of digits.
 */
function drawnNear(term: Finite, other: Finite, { precision }: Context): Finite {
  if (term.exponent >= other.exponent || other.coefficient === 0n) return term;
  const exponent = Math.min(other.exponent, adjustedExponent(other) - precision) - 2;
  if (adjustedExponent(term) >= exponent) return term;
  return { sign: term.sign, coefficient: term.coefficient === 0n ? 0n : 1n, exponent };
}

export function product(a: Value, b: Value, context: Context): Value {
  const sign = a.sign * b.sign;
  const exponent = a.exponent + b.exponent;
  if (isFiniteValue(a) && isFiniteValue(b)) {
    return fit({ sign, coefficient: a.coefficient * b.coefficient, exponent }, context);
  }
  const nan = firstNan(a, b);
  if (nan !== undefined) return nan;
  if (a.coefficient !== 0n && b.coefficient !== 0n) return infinity(sign, exponent);
  signal(context, "invalid_operation", "an infinity is multiplied by zero");
  return NOT_A_NUMBER;
}
