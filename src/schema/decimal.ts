import { MAX_INTEGER_BYTES, narrowInteger, smallInteger } from "../base/integer.js";
import { DECIMAL, decimalText, INFINITE, NOT_A_NUMBER } from "../convert/structs/decimal.js";
import type { Values } from "../convert/structs/known-struct.js";
import { isAtom } from "../terms/guards.js";
import type { Term } from "../terms/term.js";
import { MISMATCH, Miss } from "./miss.js";
import type { Schema } from "./schema.js";
import { textSchema } from "./struct-text.js";

const NUMBER = /^([+-]?)(?:(nan)|(inf(?:inity)?)|(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?)$/i;

/**
 * A `Decimal` as the text that Elixir prints, which keeps its scale.
 *
 * @example
 * s.decimal.toTerm("1.50"); // => struct("Decimal", { sign: 1, coef: 150, exp: -2 })
 */
export const decimal: Schema<string> = /* @__PURE__ */ textSchema({
  struct: DECIMAL,
  example: "19.90",
  print: decimalText,
  loss,
  parse,
});

function loss([, coefficient, exponent]: Values): string | undefined {
  const isLost = isAtom(coefficient) && smallInteger(exponent) !== 0;
  return isLost ? "text cannot hold the exponent of NaN or of an infinity" : undefined;
}

function parse(text: string): readonly Term[] | Miss {
  const match = NUMBER.exec(text);
  if (match === null) return MISMATCH;
  const [, signText, nan, infinity, whole, fraction = "", power = "0"] = match;
  const sign = signText === "-" ? -1 : 1;
  if (nan !== undefined) return [sign, NOT_A_NUMBER, 0];
  if (infinity !== undefined) return [sign, INFINITE, 0];
  const digits = whole + fraction;
  if (digits === "") return MISMATCH;
  const exponent = Number(power) - fraction.length + 0;
  if (!Number.isSafeInteger(Number(power)) || !Number.isSafeInteger(exponent)) {
    return new Miss("its exponent is too large");
  }
  if (digits.length > MAX_INTEGER_BYTES * Math.log10(256)) {
    return new Miss("it has more digits than an integer of the BEAM");
  }
  return [sign, narrowInteger(BigInt(digits)), exponent];
}
