import type { Comparison } from "../../common/sorter.js";
import { comparison, order } from "../compare.js";
import type { CalendarLike } from "../moment.js";

/**
 * Gives `:lt` if `a` is the earlier, `:gt` if it is the later, and otherwise `:eq`.
 * Only the times count, and not their dates or precisions.
 */
export function compare(a: CalendarLike, b: CalendarLike): Comparison {
  return comparison(order("Time.compare", "Time", a, b));
}

/** Whether `a` is earlier than `b`. */
export function isBefore(a: CalendarLike, b: CalendarLike): boolean {
  return order("Time.isBefore", "Time", a, b) < 0;
}

/** Whether `a` is later than `b`. */
export function isAfter(a: CalendarLike, b: CalendarLike): boolean {
  return order("Time.isAfter", "Time", a, b) > 0;
}
