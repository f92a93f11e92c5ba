// The value that every function works on, and its arithmetic. A moment has the parts of one of the
// four structs, and remembers the form in which it was given, since the result has that form too.

import type { ZonedDateTime } from "../../base/calendar.js";
import {
  type CalendarDate,
  type DateAndTime,
  dateOfIsoDays,
  hiddenMicroseconds,
  isoDays,
  MAX_YEAR,
  MICROSECONDS_A_SECOND,
  type TimeOfDay,
} from "../../base/calendar.js";
import { buildCalendar } from "../../elixir-structs/build.js";
import { zonedObject } from "../../elixir-structs/zoned.js";
import { refusal } from "../../terms/arguments.js";
import type { TermMap } from "../../terms/map/term-map.js";
import { type CalendarValue, isoText, UTC, type Zone } from "../../terms/structs/calendar.js";
import type { Term } from "../../terms/term.js";

/** A struct, or what a schema reads it as: ISO 8601 text, or a `ZonedDateTime`. */
export type CalendarLike = Term | ZonedDateTime;

/** A result in the form of the argument `T`: text for a schema's value, and otherwise a struct. */
export type TextOrStruct<T> = T extends string | ZonedDateTime ? string : TermMap;

/** As `TextOrStruct`, for a result that keeps its zone. */
export type SameForm<T> = T extends ZonedDateTime ? ZonedDateTime : TextOrStruct<T>;

interface Parts {
  Date: { readonly date: CalendarDate };
  Time: { readonly time: TimeOfDay };
  NaiveDateTime: DateAndTime;
  DateTime: DateAndTime & { readonly zone: Zone };
}

export type Kind = keyof Parts;
export type Moment = CalendarValue & { readonly form: "struct" | "text" | "zoned" };
export type MomentOf<K extends Kind> = Moment & Parts[K];

/** In microseconds. */
export const SECOND = 1_000_000n;
export const DAY = 86_400_000_000n;

export function kindOf({ date, time, zone }: CalendarValue): Kind {
  if (date && time) return zone ? "DateTime" : "NaiveDateTime";
  return date ? "Date" : "Time";
}

/** The moment without the parts that `kind` lacks. */
export function narrowed(kind: Kind, { date, time, zone, form }: Moment): Moment {
  return {
    date: kind === "Time" ? undefined : date,
    time: kind === "Date" ? undefined : time,
    zone: kind === "DateTime" ? zone : undefined,
    form,
  };
}

/** Rounds down. The divisor is positive. */
export function floorDivide(dividend: bigint, divisor: bigint): bigint {
  return dividend / divisor - (dividend % divisor < 0n ? 1n : 0n);
}

export function checkedYear(caller: string, year: number | bigint): number {
  if (year >= -MAX_YEAR && year <= MAX_YEAR) return Number(year);
  throw refusal(caller, `the year must be from -${MAX_YEAR} to ${MAX_YEAR}`, "too_large");
}

/** The days since 0000-01-01. */
export function daysOf({ year, month, day }: CalendarDate): bigint {
  return isoDays(BigInt(year), month, day);
}

/** The inverse of `daysOf`. */
export function dateAt(caller: string, days: bigint): CalendarDate {
  const { year, month, day } = dateOfIsoDays(days);
  return { year: checkedYear(caller, year), month, day };
}

/** The time since the year 0 started, in UTC if there is a zone. Without a date, since midnight. */
export function microsecondsOf({ date, time, zone }: CalendarValue): bigint {
  const offset = zone ? zone.utcOffset + zone.stdOffset : 0;
  const seconds = time ? 3600 * time.hour + 60 * time.minute + time.second - offset : 0;
  const clock = BigInt(seconds * MICROSECONDS_A_SECOND + (time?.microsecond ?? 0));
  return date ? daysOf(date) * DAY + clock : clock;
}

/** The inverse of `microsecondsOf`. A Time wraps around midnight, and a DateTime is in UTC. */
export function valueAt(
  caller: string,
  kind: Kind,
  microseconds: bigint,
  precision: number,
): CalendarValue {
  const days = floorDivide(microseconds, DAY);
  return {
    date: kind === "Time" ? undefined : dateAt(caller, days),
    time: kind === "Date" ? undefined : timeAt(Number(microseconds - days * DAY), precision),
    zone: kind === "DateTime" ? UTC : undefined,
  };
}

function timeAt(sinceMidnight: number, precision: number): TimeOfDay {
  const seconds = Math.floor(sinceMidnight / MICROSECONDS_A_SECOND);
  return {
    hour: Math.floor(seconds / 3600),
    minute: Math.floor(seconds / 60) % 60,
    second: seconds % 60,
    microsecond: sinceMidnight % MICROSECONDS_A_SECOND,
    precision,
  };
}

/** The struct of `value`, or what a schema reads it as, according to the form of `subject`. */
export function resultOf<Result>(
  caller: string,
  subject: Moment,
  value: CalendarValue = subject,
): Result {
  const { time, zone } = value;
  if (subject.form === "struct") return buildCalendar(value) as Result;
  if (subject.form === "zoned" && zone) return zonedObject(value as DateAndTime, zone) as Result;
  if (time && hiddenMicroseconds(time) !== 0) {
    const pair = `{${time.microsecond}, ${time.precision}}`;
    const reason = `text cannot hold the microseconds past the precision of ${pair}`;
    throw refusal(caller, `${reason}; truncate the argument first, or give it as a struct`);
  }
  return isoText(value) as Result;
}
