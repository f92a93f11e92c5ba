/**
 * Elixir's `Date`: days of the ISO calendar, and ranges of them. A function takes structs, or the
 * ISO 8601 text that schemas read them as, and given text it gives text. Constructors and parsers
 * give structs. `{a, b}` in a description is a `Tuple`.
 *
 * ```ts
 * import * as Date from "beamterms/calendar/date";
 * ```
 *
 * @packageDocumentation
 */

export type { Comparison } from "../../common/sorter.js";
export type { NumberPair, Triple } from "../convert.js";
export type { ShiftOptions } from "../duration.js";
export type { TextOrStruct } from "../moment.js";
export type { Failed, Ok, Result } from "../outcome.js";
export { add, diff, shift } from "./arithmetic.js";
export { compare, isAfter, isBefore } from "./compare.js";
export { convert, convertOrThrow, toErl, toGregorianDays, toIso8601, toString } from "./convert.js";
export {
  fromErl,
  fromErlOrThrow,
  fromGregorianDays,
  fromIso8601,
  fromIso8601OrThrow,
  new,
  newOrThrow,
  utcToday,
} from "./create.js";
export {
  beginningOfMonth,
  beginningOfWeek,
  dayOfEra,
  dayOfWeek,
  dayOfYear,
  daysInMonth,
  endOfMonth,
  endOfWeek,
  isLeapYear,
  monthsInYear,
  quarterOfYear,
  yearOfEra,
} from "./periods.js";
export { range } from "./range.js";
