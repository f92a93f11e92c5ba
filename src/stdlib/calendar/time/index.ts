/**
 * Elixir's `Time`: times of day, to the microsecond. A function takes structs, or the ISO 8601 text
 * that schemas read them as, and given text it gives text. Constructors and parsers give structs.
 * `{a, b}` in a description is a `Tuple`.
 *
 * ```ts
 * import * as Time from "beamterms/calendar/time";
 * ```
 *
 * @packageDocumentation
 */

export type { Comparison } from "../../common/sorter.js";
export type { NumberPair, Triple } from "../convert.js";
export type { ShiftOptions } from "../duration.js";
export type { TextOrStruct } from "../moment.js";
export type { Failed, Ok, Result } from "../outcome.js";
export { add, diff, shift, truncate } from "./arithmetic.js";
export { compare, isAfter, isBefore } from "./compare.js";
export {
  convert,
  convertOrThrow,
  toErl,
  toIso8601,
  toSecondsAfterMidnight,
  toString,
} from "./convert.js";
export {
  fromErl,
  fromErlOrThrow,
  fromIso8601,
  fromIso8601OrThrow,
  fromSecondsAfterMidnight,
  new,
  newOrThrow,
  utcNow,
} from "./create.js";
