// Questions about one number.

import { isStruct } from "../../terms/guards.js";
import type { Term } from "../../terms/term.js";
import { decimalOperand, ONLY, operand } from "./operands.js";
import { signum } from "./order.js";
import { isFiniteValue, reduced } from "./value.js";

/** Whether `value` is a Decimal struct. Text is not one, whatever it says. */
export function isDecimal(value: unknown): boolean {
  return isStruct(value, "Decimal");
}

/** Whether a struct or text is NaN. */
export function isNan(number: Term): boolean {
  return decimalOperand("Decimal.isNan", ONLY, number).coefficient === "NaN";
}

/** Whether a struct or text is an infinity of either sign. */
export function isInf(number: Term): boolean {
  return decimalOperand("Decimal.isInf", ONLY, number).coefficient === "inf";
}

/** Whether a struct or text is greater than zero. */
export function isPositive(number: Term): boolean {
  return signum(decimalOperand("Decimal.isPositive", ONLY, number)) > 0;
}

/** Whether a struct or text is less than zero, which `"-0"` is not. */
export function isNegative(number: Term): boolean {
  return signum(decimalOperand("Decimal.isNegative", ONLY, number)) < 0;
}

/**
 * Whether the number is finite and whole.
 *
 * @example
 * Decimal.isInteger("1.00"); // => true
 */
export function isInteger(number: Term): boolean {
  const value = operand("Decimal.isInteger", ONLY, number);
  return isFiniteValue(value) && (value.exponent >= 0 || reduced(value).exponent >= 0);
}

/**
 * How many decimal places a struct or text has, with its trailing zeros.
 *
 * @example
 * Decimal.scale("1.50"); // => 2
 */
export function scale(number: Term): number {
  return Math.max(0, -decimalOperand("Decimal.scale", ONLY, number).exponent);
}
