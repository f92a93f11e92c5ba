import { smallInteger } from "../../base/integer.js";
import { atom } from "../../terms/atom.js";
import { strictEqual } from "../../terms/order.js";
import { isValidTime, MICROSECOND_DIGITS } from "../../terms/print/calendar.js";
import { Tuple } from "../../terms/tuple.js";
import { KnownStruct, type Values } from "./known-struct.js";

// Each function here gives the text of Elixir's `to_iso8601`, or `undefined` for a struct that is
// malformed or of another calendar.

export const ISO = /* @__PURE__ */ atom("Elixir.Calendar.ISO");
export const UTC_ZONE = "Etc/UTC";
export const MICROSECONDS = 1_000_000;

/** Where the time and the zone start among the values of a struct that has a date too. */
export const TIME_AT = 4;
export const ZONE_AT = 8;

// biome-ignore format: one group of fields to a line
const FIELDS = [
  "calendar", "year", "month", "day",
  "hour", "minute", "second", "microsecond",
  "time_zone", "zone_abbr", "utc_offset", "std_offset",
];

function calendarStruct(name: string, start: number, end?: number): KnownStruct {
  return new KnownStruct(name, ["calendar", ...FIELDS.slice(start, end)]);
}

export const DATE = /* @__PURE__ */ calendarStruct("Date", 1, TIME_AT);
export const TIME = /* @__PURE__ */ calendarStruct("Time", TIME_AT, ZONE_AT);
export const NAIVE_DATE_TIME = /* @__PURE__ */ calendarStruct("NaiveDateTime", 1, ZONE_AT);
export const DATE_TIME = /* @__PURE__ */ calendarStruct("DateTime", 1);

export function dateText(values: Values): string | undefined {
  const year = smallInteger(values[1]);
  const month = smallInteger(values[2]);
  const day = smallInteger(values[3]);
  if (values[0] !== ISO || Number.isNaN(year) || !(month >= 0 && day >= 0)) return undefined;
  const yearText = year >= 1000 ? year : (year < 0 ? "-" : "") + padded(Math.abs(year), 4);
  return `${yearText}-${twoDigits(month)}-${twoDigits(day)}`;
}

/** `at` is the position of the hour. */
export function timeText(values: Values, at = 1): string | undefined {
  const hour = smallInteger(values[at]);
  const minute = smallInteger(values[at + 1]);
  const second = smallInteger(values[at + 2]);
  const fraction = values[at + 3];
  const microsecond = microsecondOf(fraction);
  const precision = precisionOf(fraction);
  const valid =
    values[0] === ISO &&
    isValidTime(hour, minute, second) &&
    microsecond >= 0 &&
    microsecond < MICROSECONDS &&
    isPrecision(precision);
  if (!valid) return undefined;
  const clock = `${twoDigits(hour)}:${twoDigits(minute)}:${twoDigits(second)}`;
  return clock + fractionText(microsecond, precision);
}

export function naiveDateTimeText(values: Values): string | undefined {
  const date = dateText(values);
  const time = timeText(values, TIME_AT);
  return date === undefined || time === undefined ? undefined : `${date}T${time}`;
}

export function dateTimeText(values: Values): string | undefined {
  const local = naiveDateTimeText(values);
  const zone = values[ZONE_AT];
  const utcOffset = smallInteger(values[ZONE_AT + 2]);
  const stdOffset = smallInteger(values[ZONE_AT + 3]);
  const offset = utcOffset + stdOffset;
  if (local === undefined || zone === undefined || Number.isNaN(offset)) return undefined;
  if (utcOffset === 0 && stdOffset === 0 && strictEqual(zone, UTC_ZONE)) return `${local}Z`;
  const minutes = Math.floor(Math.abs(offset) / 60);
  const hours = Math.floor(minutes / 60);
  return `${local}${offset < 0 ? "-" : "+"}${twoDigits(hours)}:${twoDigits(minutes % 60)}`;
}

/** The first of `{microsecond, precision}`, or NaN. */
export function microsecondOf(fraction: unknown): number {
  return pairElement(fraction, 0);
}

/** The second of `{microsecond, precision}`, or NaN. */
export function precisionOf(fraction: unknown): number {
  return pairElement(fraction, 1);
}

function pairElement(pair: unknown, index: number): number {
  const isPair = pair instanceof Tuple && pair.elements.length === 2;
  return isPair ? smallInteger(pair.elements[index]) : Number.NaN;
}

export function fractionText(microsecond: number, precision: number): string {
  return precision === 0 ? "" : `.${String(MICROSECONDS + microsecond).slice(1, 1 + precision)}`;
}

export function isPrecision(digits: number): boolean {
  return digits >= 0 && digits <= MICROSECOND_DIGITS;
}

function twoDigits(value: number): string {
  return value < 10 ? `0${value}` : `${value}`;
}

function padded(value: number, digits: number): string {
  return String(value).padStart(digits, "0");
}
