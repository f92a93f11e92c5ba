import { smallInteger } from "../../base/integer.js";
import { atom } from "../../terms/atom.js";
import { isInteger } from "../../terms/guards.js";
import { KnownStruct, type Values } from "./known-struct.js";

export const DECIMAL = /* @__PURE__ */ new KnownStruct("Decimal", ["sign", "coef", "exp"]);
export const NOT_A_NUMBER = /* @__PURE__ */ atom("NaN");
export const INFINITE = /* @__PURE__ */ atom("inf");

/** A number whose first digit stands further right than this is written with an exponent. */
const LOWEST_PLAIN_PLACE = -6;

/**
 * The text of `Decimal.to_string`, or `undefined` for a malformed struct. It keeps the scale:
 * `1.50` is not `1.5`, and `1E+3` is not `1000`.
 */
export function decimalText(values: Values): string | undefined {
  const sign = smallInteger(values[0]);
  const magnitude = magnitudeText(values[1], smallInteger(values[2]));
  if (magnitude === undefined || Math.abs(sign) !== 1) return undefined;
  return sign < 0 ? `-${magnitude}` : magnitude;
}

function magnitudeText(coefficient: unknown, exponent: number): string | undefined {
  if (coefficient === NOT_A_NUMBER) return "NaN";
  if (coefficient === INFINITE) return "Infinity";
  if (!isInteger(coefficient) || coefficient < 0 || Number.isNaN(exponent)) return undefined;
  const digits = String(coefficient);
  if (exponent === 0) return digits;
  const place = exponent + (digits.length - 1);
  if (exponent < 0 && place >= LOWEST_PLAIN_PLACE) {
    const filled = digits.padStart(1 - exponent, "0");
    return `${filled.slice(0, exponent)}.${filled.slice(exponent)}`;
  }
  if (!Number.isSafeInteger(place)) return undefined;
  const mantissa = digits.length === 1 ? digits : `${digits[0]}.${digits.slice(1)}`;
  return `${mantissa}E${place < 0 ? "" : "+"}${place}`;
}
