import { integerArgument } from "../../../terms/arguments.js";
import type { Term } from "../../../terms/term.js";
import { shifted } from "../arithmetic.js";
import type { DurationLike } from "../duration.js";
import { type CalendarLike, dateAt, daysOf, resultOf, type TextOrStruct } from "../moment.js";
import { momentArgument, SECOND_ARGUMENT } from "../read.js";

/**
 * The Date that is `days` later, or earlier if that is negative.
 *
 * @example
 * Date.add(ex`~D[2024-02-28]`, 2); // => ex`~D[2024-03-01]`
 * Date.add("2024-02-28T12:00:00Z", 1); // => "2024-02-29"
 */
export function add<T extends CalendarLike>(date: T, days: Term): TextOrStruct<T> {
  const caller = "Date.add";
  const moment = momentArgument(caller, "Date", date);
  const total = daysOf(moment.date) + integerArgument(caller, "the days", days);
  return resultOf(caller, moment, { date: dateAt(caller, total) });
}

/** The days from `b` to `a`, which are negative if `a` is the earlier. */
export function diff(a: CalendarLike, b: CalendarLike): number {
  const left = momentArgument("Date.diff", "Date", a);
  const right = momentArgument("Date.diff", "Date", b, SECOND_ARGUMENT);
  return Number(daysOf(left.date) - daysOf(right.date));
}

/**
 * The date moved by years and months, and then by weeks and days. A day that the new month lacks
 * becomes its last.
 *
 * @example
 * Date.shift("2024-01-31", { month: 1 }); // => "2024-02-29"
 * Date.shift("2024-01-31", "P1M1D"); // => "2024-03-01"
 */
export function shift<T extends CalendarLike>(date: T, duration: DurationLike): TextOrStruct<T> {
  return shifted("Date", date, duration);
}
