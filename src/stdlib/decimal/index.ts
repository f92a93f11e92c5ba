/**
 * Elixir's `Decimal` package, version 3.1: exact decimal arithmetic with the package's digits,
 * exponents and rounding. A number is a struct, an integer, or text such as `"19.90"`. The result is
 * text if an operand is text and none is a struct, and otherwise a struct. The context is an
 * optional last argument, and a signal that it traps throws `ArgumentError`.
 *
 * Whatever the options, a coefficient, a `precision` and a number that is written out without an
 * exponent have at most 150,000 digits, which is more than PostgreSQL's widest `numeric`. An
 * exponent is at most 10^15 from zero, and a huge exponent takes no more time than a small one.
 *
 * ```ts
 * import * as Decimal from "beamterms/decimal";
 * ```
 *
 * @packageDocumentation
 */

export type { Tag } from "../common/names.js";
export type { OptionsOrKeyword } from "../common/options.js";
export { abs, add, mult, negate, sub } from "./arithmetic.js";
export { compare, equal, isEq, isGt, isGte, isLt, isLte, max, min } from "./compare.js";
export type { ContextOptions, Limit, Rounding, Signal } from "./context.js";
export { toFloat, toInteger, toString } from "./convert.js";
export { cast, fromFloat, new, parse } from "./create.js";
export { div, divInt, divRem, rem } from "./division.js";
export type { ParseOptions, ToStringOptions } from "./limits.js";
export {
  isDecimal,
  isInf,
  isInteger,
  isNan,
  isNegative,
  isPositive,
  scale,
} from "./properties.js";
export { applyContext, normalize, round } from "./round.js";
export { sqrt } from "./sqrt.js";
