import {
  type CalendarDate,
  dateText,
  isValidTime,
  offsetText,
  SECONDS_A_DAY,
  type TimeOfDay,
  timeText,
} from "../../base/calendar.js";
import { smallInteger } from "../../base/integer.js";
import { decodeUtf8 } from "../../base/utf8.js";
import { isBytes, pairElements } from "../kind.js";
import type { TermMap } from "../map/term-map.js";
import { atomTest, KnownStruct, type Row } from "./known-struct.js";

/** The time zone of a DateTime. Its names are strings, unless the struct is malformed. */
export interface Zone {
  readonly name: unknown;
  readonly abbreviation: unknown;
  /** In seconds. Both offsets together give the distance from UTC. */
  readonly utcOffset: number;
  readonly stdOffset: number;
}

/** A Date, a Time, a NaiveDateTime (which has both) or a DateTime (which has a zone too). */
export interface CalendarValue {
  readonly date?: CalendarDate | undefined;
  readonly time?: TimeOfDay | undefined;
  readonly zone?: Zone | undefined;
}

export const ISO_CALENDAR = "Elixir.Calendar.ISO";
export const isIsoCalendar = /* @__PURE__ */ atomTest(ISO_CALENDAR);

/** A zone's name that is longer than this is not taken for text, so that none is costly to copy. */
const MAX_NAME_LENGTH = 65_535;

export const UTC: Zone = { name: "Etc/UTC", abbreviation: "UTC", utcOffset: 0, stdOffset: 0 };

// biome-ignore format: one group of fields to a line
const FIELDS = [
  "year", "month", "day",
  "hour", "minute", "second", "microsecond",
  "time_zone", "zone_abbr", "utc_offset", "std_offset",
];
/** Where the time and the zone start among those. */
const TIME_AT = 3;
const ZONE_AT = 7;

function calendarStruct(name: string, start: number, end?: number): KnownStruct {
  return new KnownStruct(name, [...FIELDS.slice(start, end), "calendar"]);
}

export const DATE = /* @__PURE__ */ calendarStruct("Date", 0, TIME_AT);
export const TIME = /* @__PURE__ */ calendarStruct("Time", TIME_AT, ZONE_AT);
export const NAIVE_DATE_TIME = /* @__PURE__ */ calendarStruct("NaiveDateTime", 0, ZONE_AT);
export const DATE_TIME = /* @__PURE__ */ calendarStruct("DateTime", 0);
export const CALENDAR_STRUCTS: readonly KnownStruct[] = [DATE, TIME, NAIVE_DATE_TIME, DATE_TIME];

// biome-ignore format: one group of fields to a line
export const DATE_RANGE = /* @__PURE__ */ new KnownStruct("Date.Range", [
  "first", "last",
  "first_in_iso_days", "last_in_iso_days",
  "step",
]);

/**
 * Reads `map` as `struct`, which is one of `CALENDAR_STRUCTS`. It gives `undefined` for a calendar
 * other than ISO, and where Elixir's `to_iso8601` would raise. So the time is valid, but the day
 * may not exist.
 */
export function readCalendar(struct: KnownStruct, map: TermMap): CalendarValue | undefined {
  const row = struct.row(map);
  if (row === undefined || !isIsoCalendar(row[row.length - 2])) return undefined;
  const date = struct === TIME ? undefined : dateOf(row);
  const time = struct === DATE ? undefined : timeOf(row, date ? TIME_AT : 0);
  const zone = struct === DATE_TIME ? zoneOf(row) : undefined;
  const isMalformed =
    (date && Number.isNaN(date.year + date.month + date.day)) ||
    (time && !isValidTime(time)) ||
    (zone && (zone.name === undefined || Number.isNaN(zone.utcOffset + zone.stdOffset)));
  return isMalformed ? undefined : { date, time, zone };
}

/** Reads `year`, `month` and `day` from the start of `row`. What is no integer is NaN. */
export function dateOf(row: Row): CalendarDate {
  return { year: smallInteger(row[0]), month: smallInteger(row[1]), day: smallInteger(row[2]) };
}

/**
 * Reads `hour`, `minute`, `second` and `microsecond` from `row[at]` on. What is no integer is NaN.
 */
export function timeOf(row: Row, at: number): TimeOfDay {
  const fraction = pairElements(row[at + 3]);
  return {
    hour: smallInteger(row[at]),
    minute: smallInteger(row[at + 1]),
    second: smallInteger(row[at + 2]),
    microsecond: smallInteger(fraction?.[0]),
    precision: smallInteger(fraction?.[1]),
  };
}

function zoneOf(row: Row): Zone {
  return {
    name: asText(row[ZONE_AT]),
    abbreviation: asText(row[ZONE_AT + 1]),
    utcOffset: smallInteger(row[ZONE_AT + 2]),
    stdOffset: smallInteger(row[ZONE_AT + 3]),
  };
}

/** A binary that is spelled as bytes, as its text. Anything else stays as it is. */
function asText(value: unknown): unknown {
  const mayBeText = typeof value !== "string" && isBytes(value) && value.length <= MAX_NAME_LENGTH;
  return mayBeText ? (decodeUtf8(value) ?? value) : value;
}

function isName(value: unknown): value is string {
  return typeof value === "string" && value.length <= MAX_NAME_LENGTH;
}

/** Whether Elixir writes the zone as `Z`. It does not look at the abbreviation. */
function isZulu({ name, utcOffset, stdOffset }: Zone): boolean {
  return name === UTC.name && utcOffset === 0 && stdOffset === 0;
}

/** Whether the zone is `UTC` in every field, so that `Z` says all there is. */
export function isUtc(zone: Zone): boolean {
  return isZulu(zone) && zone.abbreviation === UTC.abbreviation;
}

/** Whether the zone is a day or more from UTC, as no real one is. */
export function hasHugeOffset({ utcOffset, stdOffset }: Zone): boolean {
  return Math.abs(utcOffset + stdOffset) >= SECONDS_A_DAY;
}

/** Elixir's `to_iso8601`: `2024-02-29T13:45:07+01:00`. */
export function isoText({ date, time, zone }: CalendarValue, separator = "T"): string {
  if (date === undefined) return timeText(time!);
  if (time === undefined) return dateText(date);
  const local = dateText(date) + separator + timeText(time);
  if (zone === undefined) return local;
  return local + (isZulu(zone) ? "Z" : offsetText(zone.utcOffset + zone.stdOffset));
}

/**
 * Elixir's `to_string`: `2024-02-29 13:45:07+01:00 CET Europe/Paris`. It is `undefined` if the
 * zone's names are needed and are not text.
 */
export function calendarString(value: CalendarValue): string | undefined {
  const text = isoText(value, " ");
  const { name, abbreviation } = value.zone ?? UTC;
  if (name === UTC.name) return text;
  return isName(name) && isName(abbreviation) ? `${text} ${abbreviation} ${name}` : undefined;
}
