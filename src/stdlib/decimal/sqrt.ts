import type { Term } from "../../terms/term.js";
import { type Context, type ContextArgument, signal } from "./context.js";
import { digitCount, shifted } from "./digits.js";
import { fit } from "./fit.js";
import { operand, type Result, unary } from "./operands.js";
import { type Finite, isFiniteValue, type Value, zero } from "./value.js";

/**
 * The square root, rounded by the context. A negative number or a NaN signals `invalid_operation`.
 *
 * Like the package, it looks at only one extra digit when it rounds. That is correct for the modes
 * `"half_up"` and `"down"`, but can be wrong for the others.
 *
 * @example
 * Decimal.sqrt("2.25"); // => "1.5"
 * Decimal.sqrt("2", { precision: 5 }); // => "1.4142"
 */
export function sqrt<N extends Term>(number: N, context?: ContextArgument): Result<N> {
  return unary("Decimal.sqrt", operand, squareRoot, number, context);
}

function squareRoot(value: Value, context: Context): Value {
  if (value.coefficient === 0n) return zero(value.sign, Math.floor(value.exponent / 2));
  if (value.coefficient === "NaN" || value.sign < 0) {
    signal(context, "invalid_operation", "the number is negative or NaN");
    return value;
  }
  return isFiniteValue(value) ? fit(rootOf(value, context.precision + 1), context) : value;
}

/** The exact root if its first `length` digits are all that it needs, and otherwise those digits. */
function rootOf(value: Finite, length: number): Finite {
  const exponent = Math.floor(value.exponent / 2);
  const square = shifted(value.coefficient, value.exponent - 2 * exponent);
  const places = length - Math.ceil(digitCount(square) / 2);
  const root = integerRoot(shifted(square, 2 * places));
  const whole = shifted(root, -places);
  if (whole * whole === square) return { sign: 1, coefficient: whole, exponent };
  return { sign: 1, coefficient: root, exponent: exponent - places };
}

/** The square root of a positive integer, rounded down, by Newton's method. */
function integerRoot(square: bigint): bigint {
  // The root of the upper half is a guess from above that has half of its digits right.
  const bits = BigInt(square.toString(16).length);
  let root = square < 256n ? 16n : (integerRoot(square >> (2n * bits)) + 1n) << bits;
  while (root * root > square) root = (root + square / root) >> 1n;
  return root;
}
