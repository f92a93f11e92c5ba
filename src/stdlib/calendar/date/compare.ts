import type { Comparison } from "../../common/sorter.js";
import { comparison, order } from "../compare.js";
import type { CalendarLike } from "../moment.js";

/**
 * Gives `:lt` if `a` is the earlier, `:gt` if it is the later, and otherwise `:eq`.
 * Only the dates count, and not their times.
 *
 * @example
 * Date.compare("2024-01-31", ex`~D[2024-02-01]`); // => atom("lt")
 * Enum.max(["2024-02-01", "2024-01-31"], Date); // => "2024-02-01"
 */
export function compare(a: CalendarLike, b: CalendarLike): Comparison {
  return comparison(order("Date.compare", "Date", a, b));
}

/** Whether `a` is earlier than `b`. */
export function isBefore(a: CalendarLike, b: CalendarLike): boolean {
  return order("Date.isBefore", "Date", a, b) < 0;
}

/** Whether `a` is later than `b`. */
export function isAfter(a: CalendarLike, b: CalendarLike): boolean {
  return order("Date.isAfter", "Date", a, b) > 0;
}
