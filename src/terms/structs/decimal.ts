import type { Budget } from "../../base/budget.js";
import { smallInteger } from "../../base/integer.js";
import { atomNameOf, termTypeOf } from "../kind.js";
import type { TermMap } from "../map/term-map.js";
import { KnownStruct, type Row } from "./known-struct.js";

/** The struct of the `decimal` package, which Ecto uses. */
export const DECIMAL = /* @__PURE__ */ new KnownStruct("Decimal", ["sign", "coef", "exp"]);

/** The number `sign * coefficient * 10 ** exponent`. */
export interface DecimalValue {
  /** 1 or -1. */
  readonly sign: number;
  /** Not negative. The two strings stand for the atoms that the struct has there. */
  readonly coefficient: number | bigint | "NaN" | "inf";
  /** Beside one of those atoms it means nothing, and is NaN if the struct has no integer there. */
  readonly exponent: number;
}

/** A number whose first digit stands further right than this is written with an exponent. */
const LOWEST_PLAIN_PLACE = -6;

/** `undefined` if `map` is no Decimal, or a malformed one. */
export function readDecimal(map: TermMap): DecimalValue | undefined {
  const row = DECIMAL.row(map);
  return row && readDecimalFields(row);
}

/** The number that a sign, a coefficient and an exponent stand for, unless one is malformed. */
export function readDecimalFields(row: Row): DecimalValue | undefined {
  const sign = smallInteger(row[0]);
  const exponent = smallInteger(row[2]);
  if (Math.abs(sign) !== 1) return undefined;
  const coefficient = row[1] as number | bigint;
  if (termTypeOf(coefficient) === "integer") {
    return coefficient >= 0 && !Number.isNaN(exponent)
      ? { sign, coefficient, exponent }
      : undefined;
  }
  const name = atomNameOf(coefficient);
  return name === "NaN" || name === "inf" ? { sign, coefficient: name, exponent } : undefined;
}

/**
 * The text of `Decimal.to_string`, which keeps the scale: `1.50` is not `1.5`, and `1E+3` is not
 * `1000`. So it is never much longer than the coefficient. It is `undefined` if the exponent to be
 * written is past a safe integer.
 */
export function decimalText(decimal: DecimalValue, budget?: Budget): string | undefined {
  const magnitude = magnitudeText(decimal, budget);
  return magnitude !== undefined && decimal.sign < 0 ? `-${magnitude}` : magnitude;
}

/**
 * What Decimal's `Inspect` puts between the quotes of `Decimal.new("…")`. It is `undefined` if
 * that would read back as another struct, as for a NaN or an infinity whose exponent is not 0.
 */
export function decimalInspectText(decimal: DecimalValue, budget?: Budget): string | undefined {
  const hidesExponent = typeof decimal.coefficient === "string" && decimal.exponent !== 0;
  return hidesExponent ? undefined : decimalText(decimal, budget);
}

function magnitudeText(decimal: DecimalValue, budget: Budget | undefined): string | undefined {
  const { coefficient, exponent } = decimal;
  if (typeof coefficient === "string") return coefficient === "inf" ? "Infinity" : "NaN";
  const digits = budget?.decimal(coefficient) ?? String(coefficient);
  if (exponent === 0) return digits;
  const place = exponent + (digits.length - 1);
  if (exponent < 0 && place >= LOWEST_PLAIN_PLACE) return plainText(digits, exponent);
  if (!Number.isSafeInteger(place)) return undefined;
  const mantissa = digits.length === 1 ? digits : `${digits[0]}.${digits.slice(1)}`;
  return `${mantissa}E${place < 0 ? "" : "+"}${place}`;
}

/** How many digits `plainText` writes. A short struct can stand for billions. */
export function plainDigitCount(digits: string, exponent: number): number {
  return exponent < 0 ? Math.max(digits.length, 1 - exponent) : digits.length + exponent;
}

/** A coefficient's digits, with zeros or a point in place of the exponent. */
export function plainText(digits: string, exponent: number): string {
  const count = plainDigitCount(digits, exponent);
  if (exponent >= 0) return digits.padEnd(count, "0");
  const filled = digits.padStart(count, "0");
  return `${filled.slice(0, exponent)}.${filled.slice(exponent)}`;
}
