import { narrowInteger } from "../../../base/integer.js";
import { integerArgument, refusal } from "../../../terms/arguments.js";
import { calendarString } from "../../../terms/structs/calendar.js";
import type { Term } from "../../../terms/term.js";
import type { Tag } from "../../common/names.js";
import { UNIX_EPOCH } from "../construct.js";
import { converted, type NumberPair, partOf, secondsOf } from "../convert.js";
import {
  type CalendarLike,
  microsecondsOf,
  type SameForm,
  SECOND,
  type TextOrStruct,
  valueAt,
} from "../moment.js";
import { type Ok, ok } from "../outcome.js";
import { momentArgument } from "../read.js";
import type { IsoCalendar } from "../settings.js";
import { formatted, type IsoFormat } from "../text.js";
import { inParts, type SystemUnit, unitArgument } from "../units.js";

/** The date, the time and the offset, and outside UTC also the zone's abbreviation and name. */
// biome-ignore lint/suspicious/noShadowRestrictedNames: it is Elixir's name, used with its module.
export function toString(datetime: CalendarLike): string {
  const caller = "DateTime.toString";
  const text = calendarString(momentArgument(caller, "DateTime", datetime));
  if (text === undefined) throw refusal(caller, "the names of the DateTime's zone must be text");
  return text;
}

/**
 * The date and the time with their offset, or the same instant at `offset` seconds ahead of UTC.
 *
 * @example
 * DateTime.toIso8601("2024-02-29T23:30:00Z", "extended", 3600); // => "2024-03-01T00:30:00+01:00"
 */
export function toIso8601(datetime: CalendarLike, format?: IsoFormat, offset: Term = null): string {
  const caller = "DateTime.toIso8601";
  const moment = momentArgument(caller, "DateTime", datetime);
  if (offset === null) return formatted(caller, moment, format);
  const ahead = integerArgument(caller, "the offset", offset);
  const total = microsecondsOf(moment) + ahead * SECOND;
  const wall = valueAt(caller, "DateTime", total, moment.time.precision);
  // The zone keeps its name, since an offset of zero is written as `Z` in UTC alone.
  const zone = { ...moment.zone, utcOffset: Number(ahead), stdOffset: 0 };
  return formatted(caller, { ...wall, zone }, format);
}

/**
 * The units since 1970 started in UTC, rounded down. The default unit is the second, and a longer
 * unit throws.
 */
export function toUnix(datetime: CalendarLike, unit?: Tag<"second" | "millisecond">): number;
export function toUnix(datetime: CalendarLike, unit?: SystemUnit): number | bigint;
export function toUnix(datetime: CalendarLike, unit?: SystemUnit): number | bigint {
  const caller = "DateTime.toUnix";
  const elapsed = microsecondsOf(momentArgument(caller, "DateTime", datetime)) - UNIX_EPOCH;
  return narrowInteger(inParts(caller, elapsed, unitArgument(caller, unit, "second")));
}

/** The time since the year 0 started in UTC, as `{seconds, microseconds}`. */
export function toGregorianSeconds(datetime: CalendarLike): NumberPair {
  return secondsOf("DateTime.toGregorianSeconds", "DateTime", datetime);
}

/** The date and the time in the DateTime's own zone, as a NaiveDateTime. */
export function toNaive<T extends CalendarLike>(datetime: T): TextOrStruct<T> {
  return partOf("DateTime.toNaive", "DateTime", "NaiveDateTime", datetime);
}

/** The Date in the DateTime's own zone. */
export function toDate<T extends CalendarLike>(datetime: T): TextOrStruct<T> {
  return partOf("DateTime.toDate", "DateTime", "Date", datetime);
}

/** The Time in the DateTime's own zone. */
export function toTime<T extends CalendarLike>(datetime: T): TextOrStruct<T> {
  return partOf("DateTime.toTime", "DateTime", "Time", datetime);
}

/** Gives `{:ok, datetime}` as a DateTime in `calendar`, which must be `Calendar.ISO`. */
export function convert<T extends CalendarLike>(
  datetime: T,
  calendar: IsoCalendar,
): Ok<SameForm<T>> {
  return ok(converted("DateTime.convert", "DateTime", datetime, calendar));
}

/** As `convert`, but it gives the DateTime alone. */
export function convertOrThrow<T extends CalendarLike>(
  datetime: T,
  calendar: IsoCalendar,
): SameForm<T> {
  return converted("DateTime.convertOrThrow", "DateTime", datetime, calendar);
}
