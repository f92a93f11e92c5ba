import { isoText } from "../../../terms/structs/calendar.js";
import { Tuple } from "../../../terms/tuple.js";
import {
  converted,
  erlDate,
  erlTime,
  type NumberPair,
  partOf,
  secondsOf,
  type Triple,
} from "../convert.js";
import type { CalendarLike, TextOrStruct } from "../moment.js";
import { type Ok, ok } from "../outcome.js";
import { momentArgument } from "../read.js";
import type { IsoCalendar } from "../settings.js";
import { formatted, type IsoFormat } from "../text.js";

/** The date and the time, with a space between them. */
// biome-ignore lint/suspicious/noShadowRestrictedNames: it is Elixir's name, used with its module.
export function toString(naive: CalendarLike): string {
  return isoText(momentArgument("NaiveDateTime.toString", "NaiveDateTime", naive), " ");
}

/** The date and the time, with a `T` between them. The basic format has no `-` or `:` in either. */
export function toIso8601(naive: CalendarLike, format?: IsoFormat): string {
  const caller = "NaiveDateTime.toIso8601";
  return formatted(caller, momentArgument(caller, "NaiveDateTime", naive), format);
}

/** Erlang's `{{year, month, day}, {hour, minute, second}}`, which has no microseconds. */
export function toErl(naive: CalendarLike): Tuple<readonly [Triple, Triple]> {
  const { date, time } = momentArgument("NaiveDateTime.toErl", "NaiveDateTime", naive);
  return new Tuple([erlDate(date), erlTime(time)] as const);
}

/** The time since the year 0 started, as `{seconds, microseconds}`. */
export function toGregorianSeconds(naive: CalendarLike): NumberPair {
  return secondsOf("NaiveDateTime.toGregorianSeconds", "NaiveDateTime", naive);
}

/** The Date, without the time. */
export function toDate<T extends CalendarLike>(naive: T): TextOrStruct<T> {
  return partOf("NaiveDateTime.toDate", "NaiveDateTime", "Date", naive);
}

/** The Time, without the date. */
export function toTime<T extends CalendarLike>(naive: T): TextOrStruct<T> {
  return partOf("NaiveDateTime.toTime", "NaiveDateTime", "Time", naive);
}

/** Gives `{:ok, naive}` as a NaiveDateTime in `calendar`, which must be `Calendar.ISO`. */
export function convert<T extends CalendarLike>(
  naive: T,
  calendar: IsoCalendar,
): Ok<TextOrStruct<T>> {
  return ok(converted("NaiveDateTime.convert", "NaiveDateTime", naive, calendar));
}

/** As `convert`, but it gives the NaiveDateTime alone. */
export function convertOrThrow<T extends CalendarLike>(
  naive: T,
  calendar: IsoCalendar,
): TextOrStruct<T> {
  return converted("NaiveDateTime.convertOrThrow", "NaiveDateTime", naive, calendar);
}
