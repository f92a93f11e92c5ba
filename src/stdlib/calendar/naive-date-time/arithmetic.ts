import { LAST_DIGIT_UNITS, MICROSECONDS_A_SECOND } from "../../../base/calendar.js";
import type { Term } from "../../../terms/term.js";
import { added, difference, shifted, truncated } from "../arithmetic.js";
import type { DurationLike } from "../duration.js";
import { type CalendarLike, resultOf, type TextOrStruct } from "../moment.js";
import { momentArgument } from "../read.js";
import type { CoarseUnit, Precision, TimeUnit } from "../units.js";

/**
 * The NaiveDateTime that is `amount` units later. The unit is the second unless given, and a finer
 * one raises the precision to its own.
 *
 * @example
 * NaiveDateTime.add("2024-02-28T12:00:00", 36, "hour"); // => "2024-03-01T00:00:00"
 */
export function add<T extends CalendarLike>(
  naive: T,
  amount: Term,
  unit?: TimeUnit,
): TextOrStruct<T> {
  return added("NaiveDateTime", naive, amount, unit);
}

/**
 * The units from `b` to `a`. The default unit is the second. As in Elixir, each side is rounded
 * down to seconds or a finer unit before the subtraction, so two close times may be a whole second
 * apart. Minutes, hours and days are then computed from whole seconds, rounding toward zero.
 *
 * @example
 * NaiveDateTime.diff("2024-01-01T00:00:01.0", "2024-01-01T00:00:00.9"); // => 1
 */
export function diff(a: CalendarLike, b: CalendarLike, unit?: CoarseUnit): number;
export function diff(a: CalendarLike, b: CalendarLike, unit?: TimeUnit): number | bigint;
export function diff(a: CalendarLike, b: CalendarLike, unit?: TimeUnit): number | bigint {
  return difference("NaiveDateTime", a, b, unit);
}

/**
 * The value moved by years and months, and then by the shorter units. A day that the new month
 * lacks becomes its last.
 */
export function shift<T extends CalendarLike>(naive: T, duration: DurationLike): TextOrStruct<T> {
  return shifted("NaiveDateTime", naive, duration);
}

/** The NaiveDateTime without the digits that are finer than `precision`. */
export function truncate<T extends CalendarLike>(naive: T, precision: Precision): TextOrStruct<T> {
  return truncated("NaiveDateTime", naive, precision);
}

/** Midnight at the start of the same day, with the same precision. */
export function beginningOfDay<T extends CalendarLike>(naive: T): TextOrStruct<T> {
  const caller = "NaiveDateTime.beginningOfDay";
  const moment = momentArgument(caller, "NaiveDateTime", naive);
  const time = { ...moment.time, hour: 0, minute: 0, second: 0, microsecond: 0 };
  return resultOf(caller, moment, { date: moment.date, time });
}

/**
 * The last time of the same day that its precision can show.
 *
 * @example
 * NaiveDateTime.endOfDay("2024-02-29T08:00:00.000"); // => "2024-02-29T23:59:59.999"
 */
export function endOfDay<T extends CalendarLike>(naive: T): TextOrStruct<T> {
  const caller = "NaiveDateTime.endOfDay";
  const moment = momentArgument(caller, "NaiveDateTime", naive);
  const microsecond = MICROSECONDS_A_SECOND - LAST_DIGIT_UNITS[moment.time.precision]!;
  const time = { ...moment.time, hour: 23, minute: 59, second: 59, microsecond };
  return resultOf(caller, moment, { date: moment.date, time });
}
