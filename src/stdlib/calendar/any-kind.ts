// The functions that take any of the four kinds, and do what the subject's own module does.

import { refusal, wrongKind } from "../../terms/arguments.js";
import type { Term } from "../../terms/term.js";
import { tagName } from "../common/names.js";
import type { Comparison } from "../common/sorter.js";
import { added, difference, shifted, truncated } from "./arithmetic.js";
import { comparison, order } from "./compare.js";
import { add as addDays, diff as diffDays } from "./date/arithmetic.js";
import type { DurationLike } from "./duration.js";
import { type CalendarLike, kindOf, type SameForm } from "./moment.js";
import { FIRST_ARGUMENT, kindOfArgument, twoOfAKind } from "./read.js";
import type { CoarseUnit, Precision, TimeUnit } from "./units.js";

/**
 * Adds `amount` units to a value of any of the four kinds, with the `add` of the value's module. A
 * Date counts days and takes no other unit. For the other kinds, the default unit is the second.
 *
 * @example
 * add("2024-02-28", 2); // => "2024-03-01"
 * add("12:00:00", 2); // => "12:00:02"
 */
export function add<T extends CalendarLike>(
  subject: T,
  amount: Term,
  unit?: TimeUnit,
): SameForm<T> {
  const kind = kindOfArgument("add", subject);
  if (kind !== "Date") return added(kind, subject, amount, unit);
  assertDays("add", unit);
  return addDays(subject, amount) as SameForm<T>;
}

/**
 * The units from `b` to `a`, by the `diff` of their module. Dates count days. Values of different
 * kinds throw.
 */
export function diff(a: CalendarLike, b: CalendarLike, unit?: CoarseUnit): number;
export function diff(a: CalendarLike, b: CalendarLike, unit?: TimeUnit): number | bigint;
export function diff(a: CalendarLike, b: CalendarLike, unit?: TimeUnit): number | bigint {
  const kind = kindOf(twoOfAKind("diff", a, b)[0]);
  if (kind !== "Date") return difference(kind, a, b, unit);
  assertDays("diff", unit);
  return diffDays(a, b);
}

function assertDays(caller: string, unit: unknown = "day"): void {
  if (tagName(unit) !== "day") throw wrongKind(caller, "the unit of a Date", '"day"', unit);
}

/** Moves a value of any of the four kinds by a duration, with the `shift` of the value's module. */
export function shift<T extends CalendarLike>(subject: T, duration: DurationLike): SameForm<T> {
  return shifted(kindOfArgument("shift", subject), subject, duration);
}

/**
 * Compares two values of the same kind, and returns `:lt`, `:eq` or `:gt`. Values of different
 * kinds throw.
 */
export function compare(a: CalendarLike, b: CalendarLike): Comparison {
  return comparison(order("compare", undefined, a, b));
}

/**
 * Drops the digits that are finer than `precision` from a Time, a NaiveDateTime or a DateTime. A
 * Date throws.
 */
export function truncate<T extends CalendarLike>(subject: T, precision: Precision): SameForm<T> {
  const kind = kindOfArgument("truncate", subject);
  if (kind !== "Date") return truncated(kind, subject, precision);
  throw refusal("truncate", `${FIRST_ARGUMENT} is a Date, which has no time to truncate`);
}
