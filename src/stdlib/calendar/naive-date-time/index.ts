/**
 * Elixir's `NaiveDateTime`: a date and a time with no time zone. A function takes structs, or the
 * ISO 8601 text that schemas read them as, and given text it gives text. Constructors and parsers
 * give structs. `{a, b}` in a description is a `Tuple`.
 *
 * ```ts
 * import * as NaiveDateTime from "beamterms/calendar/naive-date-time";
 * ```
 *
 * @packageDocumentation
 */

export type { Comparison } from "../../common/sorter.js";
export type { NumberPair, Triple } from "../convert.js";
export type { ShiftOptions } from "../duration.js";
export type { TextOrStruct } from "../moment.js";
export type { Failed, Ok, Result } from "../outcome.js";
export type { ParseReason } from "../text.js";
export { add, beginningOfDay, diff, endOfDay, shift, truncate } from "./arithmetic.js";
export { compare, isAfter, isBefore } from "./compare.js";
export {
  convert,
  convertOrThrow,
  toDate,
  toErl,
  toGregorianSeconds,
  toIso8601,
  toString,
  toTime,
} from "./convert.js";
export {
  fromErl,
  fromErlOrThrow,
  fromGregorianSeconds,
  fromIso8601,
  fromIso8601OrThrow,
  new,
  newOrThrow,
  utcNow,
} from "./create.js";
