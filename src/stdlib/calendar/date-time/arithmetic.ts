import type { Term } from "../../../terms/term.js";
import { added, difference, shifted, truncated } from "../arithmetic.js";
import type { DurationLike } from "../duration.js";
import type { CalendarLike, SameForm } from "../moment.js";
import { assertDatabase, type UtcDatabase } from "../settings.js";
import type { CoarseUnit, Precision, TimeUnit } from "../units.js";

/**
 * The DateTime that is `amount` units later. The unit is the second unless given, and a finer one
 * raises the precision to its own. A DateTime outside UTC throws, as it does in Elixir without a
 * time zone database.
 *
 * @example
 * DateTime.add("2024-02-28T12:00:00Z", 2, "day"); // => "2024-03-01T12:00:00Z"
 */
export function add<T extends CalendarLike>(
  datetime: T,
  amount: Term,
  unit?: TimeUnit,
  database?: UtcDatabase,
): SameForm<T> {
  assertDatabase("DateTime.add", database);
  return added("DateTime", datetime, amount, unit);
}

/**
 * The units from `b` to `a`, which may be in different zones. The default unit is the second. As in
 * Elixir, the span is rounded down to seconds or a finer unit. Minutes, hours and days are then
 * computed from whole seconds, rounding toward zero.
 *
 * @example
 * DateTime.diff("2024-01-01T00:00:00Z", "2024-01-01T00:00:00.5Z"); // => -1
 */
export function diff(a: CalendarLike, b: CalendarLike, unit?: CoarseUnit): number;
export function diff(a: CalendarLike, b: CalendarLike, unit?: TimeUnit): number | bigint;
export function diff(a: CalendarLike, b: CalendarLike, unit?: TimeUnit): number | bigint {
  return difference("DateTime", a, b, unit);
}

/**
 * The DateTime moved by years and months, and then by the shorter units. A day that the new month
 * lacks becomes its last. A DateTime outside UTC throws.
 */
export function shift<T extends CalendarLike>(
  datetime: T,
  duration: DurationLike,
  database?: UtcDatabase,
): SameForm<T> {
  assertDatabase("DateTime.shift", database);
  return shifted("DateTime", datetime, duration);
}

/** The DateTime without the digits that are finer than `precision`, in the same zone. */
export function truncate<T extends CalendarLike>(datetime: T, precision: Precision): SameForm<T> {
  return truncated("DateTime", datetime, precision);
}
