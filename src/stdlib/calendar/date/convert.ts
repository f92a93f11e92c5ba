import { isoText } from "../../../terms/structs/calendar.js";
import { converted, erlDate, type Triple } from "../convert.js";
import { type CalendarLike, daysOf, type TextOrStruct } from "../moment.js";
import { type Ok, ok } from "../outcome.js";
import { momentArgument } from "../read.js";
import type { IsoCalendar } from "../settings.js";
import { formatted, type IsoFormat } from "../text.js";

/** The date as `YYYY-MM-DD`. */
// biome-ignore lint/suspicious/noShadowRestrictedNames: it is Elixir's name, used with its module.
export function toString(date: CalendarLike): string {
  return isoText(momentArgument("Date.toString", "Date", date));
}

/** The date as `YYYY-MM-DD`, or in the basic format as `YYYYMMDD`. */
export function toIso8601(date: CalendarLike, format?: IsoFormat): string {
  const caller = "Date.toIso8601";
  return formatted(caller, momentArgument(caller, "Date", date), format);
}

/** The date as Erlang's `{year, month, day}`. */
export function toErl(date: CalendarLike): Triple {
  return erlDate(momentArgument("Date.toErl", "Date", date).date);
}

/** The days from 0000-01-01 to the date. */
export function toGregorianDays(date: CalendarLike): number {
  return Number(daysOf(momentArgument("Date.toGregorianDays", "Date", date).date));
}

/** Gives `{:ok, date}` as a Date in `calendar`, which must be `Calendar.ISO`. */
export function convert<T extends CalendarLike>(
  date: T,
  calendar: IsoCalendar,
): Ok<TextOrStruct<T>> {
  return ok(converted("Date.convert", "Date", date, calendar));
}

/** As `convert`, but it gives the Date alone. */
export function convertOrThrow<T extends CalendarLike>(
  date: T,
  calendar: IsoCalendar,
): TextOrStruct<T> {
  return converted("Date.convertOrThrow", "Date", date, calendar);
}
