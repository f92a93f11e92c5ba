import type { Comparison } from "../../common/sorter.js";
import { comparison, order } from "../compare.js";
import type { CalendarLike } from "../moment.js";

/**
 * Gives `:lt` if `a` is the earlier, `:gt` if it is the later, and otherwise `:eq`.
 * Their zones may differ.
 */
export function compare(a: CalendarLike, b: CalendarLike): Comparison {
  return comparison(order("DateTime.compare", "DateTime", a, b));
}

/** Whether `a` is earlier than `b`. */
export function isBefore(a: CalendarLike, b: CalendarLike): boolean {
  return order("DateTime.isBefore", "DateTime", a, b) < 0;
}

/** Whether `a` is later than `b`. */
export function isAfter(a: CalendarLike, b: CalendarLike): boolean {
  return order("DateTime.isAfter", "DateTime", a, b) > 0;
}
