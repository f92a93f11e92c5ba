/**
 * Elixir's `DateTime`: instants, with a database of time zones that knows UTC alone. A function
 * takes structs, or the ISO 8601 text that schemas read them as, and given text it gives text.
 * Constructors and parsers give structs. `{a, b}` in a description is a `Tuple`.
 *
 * ```ts
 * import * as DateTime from "beamterms/calendar/date-time";
 * ```
 *
 * @packageDocumentation
 */

export type { ZonedDateTime } from "../../../base/calendar.js";
export type { Comparison } from "../../common/sorter.js";
export type { NumberPair } from "../convert.js";
export type { ShiftOptions } from "../duration.js";
export type { SameForm, TextOrStruct } from "../moment.js";
export type { Failed, Ok, Result } from "../outcome.js";
export type { ParseReason } from "../text.js";
export { add, diff, shift, truncate } from "./arithmetic.js";
export { compare, isAfter, isBefore } from "./compare.js";
export {
  convert,
  convertOrThrow,
  toDate,
  toGregorianSeconds,
  toIso8601,
  toNaive,
  toString,
  toTime,
  toUnix,
} from "./convert.js";
export { fromGregorianSeconds, fromIso8601, fromUnix, fromUnixOrThrow, utcNow } from "./create.js";
export {
  fromNaive,
  fromNaiveOrThrow,
  new,
  newOrThrow,
  now,
  nowOrThrow,
  shiftZone,
  shiftZoneOrThrow,
} from "./zones.js";
