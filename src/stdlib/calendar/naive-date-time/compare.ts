import type { Comparison } from "../../common/sorter.js";
import { comparison, order } from "../compare.js";
import type { CalendarLike } from "../moment.js";

/**
 * Gives `:lt` if `a` is the earlier, `:gt` if it is the later, and otherwise `:eq`.
 * Neither a zone nor a precision counts.
 */
export function compare(a: CalendarLike, b: CalendarLike): Comparison {
  return comparison(order("NaiveDateTime.compare", "NaiveDateTime", a, b));
}

/** Whether `a` is earlier than `b`. */
export function isBefore(a: CalendarLike, b: CalendarLike): boolean {
  return order("NaiveDateTime.isBefore", "NaiveDateTime", a, b) < 0;
}

/** Whether `a` is later than `b`. */
export function isAfter(a: CalendarLike, b: CalendarLike): boolean {
  return order("NaiveDateTime.isAfter", "NaiveDateTime", a, b) > 0;
}
