/**
 * Elixir's `Date`, `Time`, `NaiveDateTime` and `DateTime`, as namespaces, and five functions that
 * take any of the four. They take structs, or the ISO 8601 text that schemas read them as, and
 * given text they give text.
 *
 * Years run from -200,000 to 200,000. An argument or a result outside that range throws
 * `ArgumentError` (`too_large`), at once for an amount of any size. However, comparisons accept a
 * struct of any year below 2^53, and `Enum` accepts a range of dates in any years.
 *
 * ```ts
 * import { Date, DateTime, shift } from "beamterms/calendar";
 * ```
 *
 * @packageDocumentation
 */

export type { ZonedDateTime } from "../../base/calendar.js";
export type { Comparison } from "../common/sorter.js";
export { add, compare, diff, shift, truncate } from "./any-kind.js";
export type { NumberPair, Triple } from "./convert.js";
export * as Date from "./date/index.js";
export * as DateTime from "./date-time/index.js";
export type { ShiftOptions } from "./duration.js";
export type { SameForm, TextOrStruct } from "./moment.js";
export * as NaiveDateTime from "./naive-date-time/index.js";
export type { Failed, Ok, Result } from "./outcome.js";
export type { ParseReason } from "./text.js";
export * as Time from "./time/index.js";
