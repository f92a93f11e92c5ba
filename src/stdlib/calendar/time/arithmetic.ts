import type { Term } from "../../../terms/term.js";
import { added, difference, shifted, truncated } from "../arithmetic.js";
import type { DurationLike } from "../duration.js";
import type { CalendarLike, TextOrStruct } from "../moment.js";
import type { ClockUnit, Precision } from "../units.js";

/**
 * The Time that is `amount` units later, which wraps around midnight. The unit is the second unless
 * given, and a finer one raises the precision to its own.
 *
 * @example
 * Time.add("23:30:00", 1, "hour"); // => "00:30:00"
 * Time.add("12:00:00", 5, "millisecond"); // => "12:00:00.005"
 */
export function add<T extends CalendarLike>(
  time: T,
  amount: Term,
  unit?: ClockUnit,
): TextOrStruct<T> {
  return added("Time", time, amount, unit);
}

/**
 * The units from `b` to `a` within one day. The default unit is the second. As in Elixir, the span
 * is rounded down to seconds or a finer unit. Minutes and hours are then computed from whole
 * seconds, rounding toward zero.
 */
export function diff(
  a: CalendarLike,
  b: CalendarLike,
  unit?: Exclude<ClockUnit, number | bigint>,
): number;
export function diff(a: CalendarLike, b: CalendarLike, unit?: ClockUnit): number | bigint;
export function diff(a: CalendarLike, b: CalendarLike, unit?: ClockUnit): number | bigint {
  return difference("Time", a, b, unit);
}

/** The time moved by hours, minutes, seconds and microseconds. It wraps around midnight. */
export function shift<T extends CalendarLike>(time: T, duration: DurationLike): TextOrStruct<T> {
  return shifted("Time", time, duration);
}

/**
 * The Time without the digits that are finer than `precision`. As in Elixir, the argument must be a
 * Time, and not a NaiveDateTime or a DateTime.
 */
export function truncate<T extends Term>(time: T, precision: Precision): TextOrStruct<T> {
  return truncated("Time", time, precision);
}
