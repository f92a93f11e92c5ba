/**
 * Elixir's arithmetic, rounding and `to_string`, for code that must get the BEAM's results.
 * Integers stay exact at any size: one is a `number`, or past 2^53 a `bigint`. A float comes back
 * as a `Float`. Where Elixir raises, as on dividing by zero, these throw `ArgumentError`.
 *
 * ```ts
 * import * as Kernel from "beamterms/kernel";
 * ```
 *
 * @packageDocumentation
 */

export {
  abs,
  add,
  div,
  divide,
  floorDiv,
  mod,
  multiply,
  pow,
  rem,
  subtract,
} from "./arithmetic.js";
export { compareCalendar } from "./calendar.js";
export { max, min } from "./extremes.js";
export type { Numeric } from "./numbers.js";
export { asInteger, ceil, floor, round, roundFloat, trunc } from "./rounding.js";
export { toString } from "./to-string.js";
