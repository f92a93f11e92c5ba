// From a Decimal to text, to an integer or to a float.

import { narrowInteger } from "../../base/integer.js";
import { refusal, wrongKind } from "../../terms/arguments.js";
import { Float } from "../../terms/float.js";
import { decimalText, plainDigitCount, plainText } from "../../terms/structs/decimal.js";
import type { Term } from "../../terms/term.js";
import { choiceOf, type Tag } from "../common/names.js";
import type { OptionsOrKeyword } from "../common/options.js";
import { shifted } from "./digits.js";
import { printLimitOf, type ToStringOptions } from "./limits.js";
import { decimalOperand, ONLY } from "./operands.js";
import { magnitudeOrder } from "./order.js";
import {
  adjustedExponent,
  type Finite,
  isFiniteValue,
  MAX_DIGITS,
  reduced,
  tooManyDigits,
} from "./value.js";

const FORMATS = ["scientific", "normal", "xsd", "raw"] as const;
type Format = (typeof FORMATS)[number];

/**
 * The text of a struct, or text in another format. `"scientific"`, the default, has an exponent
 * only where it needs one, `"normal"` never has one, `"xsd"` is XML Schema's canonical form, and
 * `"raw"` shows the struct's fields. Text with more digits than the option `maxDigits` throws.
 *
 * Unlike the package, it refuses an unknown option.
 *
 * @example
 * Decimal.toString("12e2"); // => "1.2E+3"
 * Decimal.toString("12e2", "normal"); // => "1200"
 * Decimal.toString("1.500", "xsd"); // => "1.5"
 * Decimal.toString("1.500", "raw"); // => "1500E-3"
 */
// biome-ignore lint/suspicious/noShadowRestrictedNames: it is the package's name, used as `Decimal.toString`.
export function toString(
  number: Term,
  format: Tag<Format> = "scientific",
  options?: OptionsOrKeyword<ToStringOptions>,
): string {
  const caller = "Decimal.toString";
  const value = decimalOperand(caller, ONLY, number);
  const chosen = choiceOf(caller, "the format", format, FORMATS);
  const limit = printLimitOf(caller, options);
  const text = isFiniteValue(value) ? formatted(caller, value, chosen) : decimalText(value)!;
  const count = text.replace(/\D/g, "").length;
  if (count <= limit) return text;
  const reason = `the text has ${count} digits, and the option maxDigits is ${limit}`;
  throw refusal(caller, reason, "too_large");
}

function formatted(caller: string, value: Finite, format: Format): string {
  if (format === "scientific") return decimalText(value)!;
  const { sign, coefficient, exponent } = format === "xsd" ? reduced(value) : value;
  const minus = sign < 0 ? "-" : "";
  const digits = String(coefficient);
  if (format === "raw") return minus + digits + (exponent === 0 ? "" : `E${exponent}`);
  const fraction = format === "xsd" && exponent >= 0 ? ".0" : "";
  const count = plainDigitCount(digits, exponent) + (fraction === "" ? 0 : 1);
  if (count > MAX_DIGITS) throw tooManyDigits(caller, "the text");
  return minus + plainText(digits, exponent) + fraction;
}

/**
 * The integer that a struct or text equals. A number with a fraction throws, so `round` it first.
 *
 * @example
 * Decimal.toInteger("12.00"); // => 12
 * Decimal.toInteger("12.50"); // throws ArgumentError
 */
export function toInteger(number: Term): number | bigint {
  const caller = "Decimal.toInteger";
  const value = reduced(finiteOperand(caller, number));
  if (value.exponent < 0) throw wrongKind(caller, ONLY, "whole", number);
  if (adjustedExponent(value) >= MAX_DIGITS) throw tooManyDigits(caller, "the result");
  return narrowInteger(BigInt(value.sign) * shifted(value.coefficient, value.exponent));
}

/** The range that the package converts, which leaves out the subnormal floats. */
const LARGEST: Finite = { sign: 1, coefficient: 17_976_931_348_623_158n, exponent: 292 };
const SMALLEST: Finite = { sign: 1, coefficient: 22_250_738_585_072_014n, exponent: -324 };

/**
 * The float nearest to a struct or text. A number other than zero throws (`bad_arithmetic`) if its
 * magnitude is above 1.8e308 or below 2.2e-308. Version 2.3.0 of the package does not check that
 * range.
 *
 * Like the package, it turns an odd integer between 2^52 and 2^53 into an even one.
 *
 * @example
 * Decimal.toFloat("1.50"); // => float(1.5)
 * Decimal.toFloat("1e309"); // throws ArgumentError
 * Decimal.toFloat("4503599627370497"); // => float(4503599627370498)
 */
export function toFloat(number: Term): Float {
  const caller = "Decimal.toFloat";
  const value = finiteOperand(caller, number);
  if (value.coefficient === 0n) return new Float(0);
  if (magnitudeOrder(value, LARGEST) > 0 || magnitudeOrder(value, SMALLEST) < 0) {
    throw wrongKind(caller, ONLY, "within the range of floats", number, "bad_arithmetic");
  }
  const nearest = Number(`${value.coefficient}e${value.exponent}`);
  // The package takes an odd integer of 53 bits for a tie, and rounds it up to an even one.
  const isFalseTie = value.exponent === 0 && nearest > 2 ** 52 && nearest % 2 === 1;
  return new Float(value.sign * (isFalseTie ? nearest + 1 : nearest));
}

function finiteOperand(caller: string, number: Term): Finite {
  const value = decimalOperand(caller, ONLY, number);
  if (isFiniteValue(value)) return value;
  throw wrongKind(caller, ONLY, "finite", number);
}
