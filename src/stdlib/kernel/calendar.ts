import { order } from "../calendar/compare.js";
import type { CalendarLike } from "../calendar/moment.js";

/**
 * Compares two of Elixir's Dates, Times, NaiveDateTimes or DateTimes, and gives -1 if `a` is the
 * earlier, 1 if it is the later, and otherwise 0. Term order would not do: it compares a struct's
 * `day` before its `month`. Each argument is a struct, or what schemas read one as: ISO 8601 text,
 * or a `ZonedDateTime`. Two of different kinds throw `ArgumentError`.
 *
 * Use it as the comparator of an array's own `sort`, which throws on the atoms that `Date.compare`
 * returns.
 *
 * @example
 * Kernel.compareCalendar(ex`~D[2024-01-31]`, ex`~D[2024-02-01]`); // => -1
 * Kernel.compareCalendar("2024-01-01T12:00:00Z", "2024-01-01T13:00:00.0+01:00"); // => 0
 */
export function compareCalendar(a: CalendarLike, b: CalendarLike): -1 | 0 | 1 {
  return order("Kernel.compareCalendar", undefined, a, b);
}
