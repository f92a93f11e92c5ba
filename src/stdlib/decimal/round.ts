// Rounding to decimal places or to a context, and dropping trailing zeros.

import { integerArgument, refusal } from "../../terms/arguments.js";
import type { Term } from "../../terms/term.js";
import type { Tag } from "../common/names.js";
import { type Context, type ContextArgument, type Rounding, roundingOf } from "./context.js";
import { shifted } from "./digits.js";
import { dropDigits, fit } from "./fit.js";
import { decimalOperand, operand, type Result, unary } from "./operands.js";
import {
  checkedExponent,
  type Finite,
  infinity,
  isFiniteValue,
  reduced,
  type Value,
  zero,
} from "./value.js";

/**
 * The number with exactly `places` decimal places, or with none by default. Negative `places` round
 * to tens, hundreds and so on. The `mode` is `"half_up"` unless it is given, whatever the context's
 * `rounding` is.
 *
 * A number above the context's `emax` throws (`bad_arithmetic`).
 *
 * @example
 * Decimal.round("2.665", 2); // => "2.67"
 * Decimal.round("2.665", 2, "half_even"); // => "2.66"
 * Decimal.round("2", 2); // => "2.00"
 * Decimal.round("1250", -2); // => "1.3E+3"
 */
export function round<N extends Term>(
  number: N,
  places: Term = 0,
  mode?: Tag<Rounding>,
  context?: ContextArgument,
): Result<N> {
  const caller = "Decimal.round";
  const exponent = -checkedExponent(caller, "places", integerArgument(caller, "places", places));
  const rounding = roundingOf(caller, "the mode", mode);
  const rounded = (value: Value, checked: Context): Value =>
    isFiniteValue(value) ? quantized(value, exponent, rounding, checked) : value;
  return unary(caller, operand, rounded, number, context);
}

/** The number at this exponent. The package applies the context both before and after. */
function quantized(given: Finite, exponent: number, rounding: Rounding, context: Context): Value {
  const value = normalized(given, context);
  if (!isFiniteValue(value)) {
    throw refusal(context.caller, "the number overflows the context's emax", "bad_arithmetic");
  }
  const excess = exponent - value.exponent;
  if (excess > 0) return fit(dropDigits(value, excess, rounding).value, context);
  if (value.coefficient === 0n) return zero(value.sign, exponent);
  // The context would drop any more zeros again.
  const zeros = Math.min(-excess, context.precision);
  const coefficient = shifted(value.coefficient, zeros);
  return fit({ sign: value.sign, coefficient, exponent: value.exponent - zeros }, context);
}

/**
 * The same number without trailing zeros, rounded by the context. It takes no integer.
 *
 * @example
 * Decimal.normalize("1.500"); // => "1.5"
 * Decimal.normalize("100"); // => "1E+2"
 */
export function normalize<N extends Term>(number: N, context?: ContextArgument): Result<N> {
  return unary("Decimal.normalize", decimalOperand, normalized, number, context);
}

function normalized(value: Value, context: Context): Value {
  if (isFiniteValue(value)) return fit(reduced(value), context);
  return value.coefficient === "inf" ? infinity(value.sign) : value;
}

/**
 * Rounds a struct or text to the context's precision, and applies the context's limits on
 * exponents.
 *
 * @example
 * Decimal.applyContext("1234.5", { precision: 3 }); // => "1.23E+3"
 */
export function applyContext<N extends Term>(number: N, context?: ContextArgument): Result<N> {
  return unary("Decimal.applyContext", decimalOperand, fit, number, context);
}
