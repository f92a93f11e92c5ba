// The size is the count of digits. The BEAM's side needs the Decimal package on its code path.
import { atom, struct, tuple } from "beamterms";
import * as Decimal from "beamterms/decimal";
import type { GrowthJob } from "./job.js";

const text = (size: number) => "1234567891".repeat(size / 10);
const decimal = (coef: bigint, exp: number) => struct("Decimal", { sign: 1, coef, exp });
/** A number from 1 to 10, so that no size overflows. */
const long = (size: number, step = 0n) => decimal(BigInt(text(size)) + step, 1 - size);
const one = (size: number) => decimal(10n ** BigInt(size), -size);
const unlimited = (...names: string[]) => names.map((name) => tuple(atom(name), atom("infinity")));

const single = (size: number) => [long(size)];
const pair = (size: number) => [long(size, 6n), long(size)];
const zeros = (size: number) => [one(size)];
const longText = (size: number) => [text(size), unlimited("max_digits")];

function job(name: string, ours: GrowthJob["ours"], args: GrowthJob["args"], label?: string) {
  return { original: `Decimal.${name}`, ours, args, size: 1000, label };
}

export default [
  job("add", Decimal.add, pair),
  job("add", Decimal.add, (size) => [long(size), decimal(1n, -1e9)], "with a huge exponent"),
  job("sub", Decimal.sub, pair),
  job("mult", Decimal.mult, pair),
  job("div", Decimal.div, pair),
  job("div", Decimal.div, (size) => [1, long(size)], "by a longer number"),
  job("div_int", Decimal.divInt, pair),
  job("rem", Decimal.rem, pair),
  job("div_rem", Decimal.divRem, pair),
  job("abs", Decimal.abs, single),
  job("negate", Decimal.negate, single),
  job("sqrt", Decimal.sqrt, single),
  job("round", Decimal.round, (size) => [long(size), 2]),
  job("normalize", Decimal.normalize, single),
  job("normalize", Decimal.normalize, zeros, "on trailing zeros"),
  job("apply_context", Decimal.applyContext, single),
  job("compare", Decimal.compare, pair),
  job("compare", Decimal.compare, (size) => [...pair(size), "0.1"], "with a threshold"),
  job("eq?", Decimal.isEq, pair),
  job("equal?", Decimal.equal, pair),
  job("gt?", Decimal.isGt, pair),
  job("gte?", Decimal.isGte, pair),
  job("lt?", Decimal.isLt, pair),
  job("lte?", Decimal.isLte, pair),
  job("max", Decimal.max, pair),
  job("min", Decimal.min, pair),
  job("integer?", Decimal.isInteger, zeros),
  job("new", Decimal.new, longText),
  job("parse", Decimal.parse, longText),
  job("parse", Decimal.parse, (size) => [text(size)], "past the limit"),
  job("cast", Decimal.cast, longText),
  ...["scientific", "normal", "xsd", "raw"].map((format) => {
    const args = (size: number) => [long(size), atom(format), unlimited("max_digits")];
    return job("to_string", Decimal.toString, args, `as ${format}`);
  }),
  job("to_integer", Decimal.toInteger, zeros),
  job("to_integer", Decimal.toInteger, (size) => [decimal(1n, size)], "from an exponent"),
  job("to_float", Decimal.toFloat, single),
] satisfies GrowthJob[];
