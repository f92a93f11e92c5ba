// The two forms in which the `decimal` package prints its struct.

import { narrowInteger, smallInteger } from "../../base/integer.js";
import { buildDecimal } from "../../elixir-structs/build.js";
import { parseDecimal } from "../../elixir-structs/decimal-text.js";
import { isInteger } from "../../terms/guards.js";
import { atomNameOf } from "../../terms/kind.js";
import type { TermMap } from "../../terms/map/term-map.js";
import type { Term } from "../../terms/term.js";
import { checkedInteger } from "../numbers.js";
import type { Source } from "../source.js";

/** Before its version 2.1, the package printed `#Decimal<19.90>`. */
export const OLD_DECIMAL = "#Decimal<";

/** Reads `#Decimal<19.90>`, which is next. */
export function readOldDecimal(source: Source): TermMap {
  const start = source.at;
  source.at += OLD_DECIMAL.length;
  const term = decimalOfText(source.match(/[\w.+-]*/y)!, source, start);
  if (term === undefined) throw source.error("expected a number, as in #Decimal<19.90>", start);
  source.expect(">");
  return term;
}

/** `Decimal.new` of a text, of an integer, or of a sign, a coefficient and an exponent. */
export function newDecimal(
  terms: readonly Term[],
  source: Source,
  start: number,
): TermMap | undefined {
  if (terms.length === 3) return decimalOfFields(terms);
  const value = terms.length === 1 ? terms[0] : undefined;
  if (typeof value === "string") return decimalOfText(value, source, start);
  if (!isInteger(value)) return undefined;
  return decimalOfFields(value < 0 ? [-1, -value, 0] : [1, value, 0]);
}

function decimalOfFields([signTerm, coefficient, exponent]: readonly Term[]): TermMap | undefined {
  const sign = smallInteger(signTerm);
  if (Math.abs(sign) !== 1 || !isInteger(exponent)) return undefined;
  const name = atomNameOf(coefficient);
  if (name === "NaN" || name === "inf") return buildDecimal({ sign, coefficient: name, exponent });
  const isValid = isInteger(coefficient) && coefficient >= 0;
  return isValid ? buildDecimal({ sign, coefficient, exponent }) : undefined;
}

function decimalOfText(text: string, source: Source, start: number): TermMap | undefined {
  const parsed = parseDecimal(text);
  if (parsed === undefined) return undefined;
  const { sign, digits, scale, power } = parsed;
  const coefficient =
    digits === "NaN" || digits === "inf" ? digits : checkedInteger(source, digits, 10, start);
  const magnitude = BigInt(checkedInteger(source, power.replace(/^[-+]/, ""), 10, start));
  const exponent = narrowInteger((power[0] === "-" ? -magnitude : magnitude) - BigInt(scale));
  return buildDecimal({ sign, coefficient, exponent });
}
