import { narrowInteger, smallInteger } from "../../base/integer.js";
import { wrongKind } from "../../terms/arguments.js";
import { Float } from "../../terms/float.js";
import { type Integer, integerOperand, type Numeric, operand } from "./numbers.js";

/** The most decimal places that `Float.round` takes. */
const MAX_PRECISION = 15;

function toInteger(caller: string, value: Numeric, rule: (double: number) => number): Integer {
  const number = operand(caller, "the argument", value);
  return number instanceof Float ? narrowInteger(BigInt(rule(number.value))) : number;
}

/**
 * `value` as it is, typed as an integer. It is for the result of arithmetic on numbers that you know
 * to be integers, and it throws `ArgumentError` for a float, even a whole one.
 *
 * @example
 * Kernel.asInteger(Kernel.add(1, 2)); // => 3
 * Kernel.asInteger(Kernel.add(0.5, 0.5)); // throws ArgumentError
 */
export function asInteger(value: Numeric): Integer {
  return integerOperand("Kernel.asInteger", "the argument", value);
}

/**
 * The nearest integer. A half goes away from zero, where `Math.round` takes it upward.
 *
 * @example
 * Kernel.round(-2.5); // => -3
 */
export function round(value: Numeric): Integer {
  return toInteger("Kernel.round", value, (x) => Math.sign(x) * Math.round(Math.abs(x)));
}

/** The integer part, which rounds toward zero. */
export function trunc(value: Numeric): Integer {
  return toInteger("Kernel.trunc", value, Math.trunc);
}

/** The greatest integer that is not above `value`. */
export function floor(value: Numeric): Integer {
  return toInteger("Kernel.floor", value, Math.floor);
}

/** The least integer that is not below `value`. */
export function ceil(value: Numeric): Integer {
  return toInteger("Kernel.ceil", value, Math.ceil);
}

/**
 * Rounds a float to `precision` decimal places, from 0 (the default) to 15, as Elixir's
 * `Float.round`. Rounding uses the float's exact binary value, which for 2.675 is a little below
 * 2.675. An integer is refused, except that 0 with a precision of 0 comes back as the integer 0, as
 * in Elixir.
 *
 * @example
 * Kernel.roundFloat(2.675, 2); // => float(2.67)
 * Kernel.roundFloat(float(2), 2); // => float(2)
 */
export function roundFloat(value: Float, precision?: number): Float;
export function roundFloat<Precision extends number = 0>(
  value: Numeric,
  precision?: Precision,
): 0 extends Precision ? Float | 0 : Float;
export function roundFloat(value: Numeric, precision: number = 0): Float | 0 {
  const caller = "Kernel.roundFloat";
  const number = operand(caller, "the first argument", value);
  const places = smallInteger(precision);
  if (!(places >= 0 && places <= MAX_PRECISION)) {
    throw wrongKind(caller, "the precision", `an integer from 0 to ${MAX_PRECISION}`, precision);
  }
  // Elixir lets this one integer through.
  if (number === 0 && places === 0) return number;
  if (!(number instanceof Float)) throw wrongKind(caller, "the first argument", "a float", value);
  // `toFixed` also rounds the exact value, and a half away from zero. It drops the sign of -0.
  return number.value === 0 ? number : new Float(Number(number.value.toFixed(places)));
}
