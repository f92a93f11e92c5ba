import { smallInteger } from "../../base/integer.js";
import { decodeUtf8 } from "../../base/utf8.js";
import { isBytes, isInstance } from "../kind.js";

/** A struct's fields by name, without `__struct__`. */
export type Fields = ReadonlyMap<string, unknown>;

const DATE_FIELDS = ["calendar", "year", "month", "day"];
const TIME_FIELDS = ["calendar", "hour", "minute", "second", "microsecond"];
const ZONE_FIELDS = ["time_zone", "zone_abbr", "utc_offset", "std_offset"];

/** The fields of one of the four calendar structs, or `undefined` for any other name. */
export function calendarFields(name: string): readonly string[] | undefined {
  if (name === "Date") return DATE_FIELDS;
  if (name === "Time") return TIME_FIELDS;
  if (name !== "NaiveDateTime" && name !== "DateTime") return undefined;
  return [...DATE_FIELDS, ...TIME_FIELDS.slice(1), ...(name === "DateTime" ? ZONE_FIELDS : [])];
}

export const MICROSECOND_DIGITS = 6;
const MAX_SIGIL_YEAR = 9999;
const SECONDS_A_DAY = 86_400;

export function isValidDate(year: number, month: number, day: number): boolean {
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const days = month === 2 ? (isLeap ? 29 : 28) : [4, 6, 9, 11].includes(month) ? 30 : 31;
  return !Number.isNaN(year) && month >= 1 && month <= 12 && day >= 1 && day <= days;
}

export function isValidTime(hour: number, minute: number, second: number): boolean {
  return Math.min(hour, minute, second) >= 0 && hour < 24 && minute < 60 && second < 60;
}

export function isValidMicrosecond(micro: number, precision: number): boolean {
  return micro >= 0 && micro < 1e6 && precision >= 0 && precision <= MICROSECOND_DIGITS;
}

function pad(value: number, digits = 2): string {
  return (value < 0 ? "-" : "") + String(Math.abs(value)).padStart(digits, "0");
}

/** A date or a time, as a sigil holds it and as the arguments of `new!`. */
type Part = readonly [text: string, parameters: string];

function datePart(fields: Fields): Part | undefined {
  const [year, month, day] = integers(fields, "year", "month", "day");
  if (!isValidDate(year, month, day)) return undefined;
  return [`${pad(year, 4)}-${pad(month)}-${pad(day)}`, `${year}, ${month}, ${day}`];
}

function timePart(fields: Fields): Part | undefined {
  const [hour, minute, second] = integers(fields, "hour", "minute", "second");
  const pair = fields.get("microsecond");
  if (!isInstance(pair) || pair.termType !== "tuple" || pair.elements.length !== 2)
    return undefined;
  const [micro, precision] = pair.elements.map(smallInteger) as [number, number];
  const unit = 10 ** (MICROSECOND_DIGITS - precision);
  const isExact = isValidMicrosecond(micro, precision) && micro % unit === 0;
  if (!isExact || !isValidTime(hour, minute, second)) return undefined;
  const fraction = precision > 0 ? `.${pad(micro / unit, precision)}` : "";
  return [
    `${pad(hour)}:${pad(minute)}:${pad(second)}${fraction}`,
    `${hour}, ${minute}, ${second}, {${micro}, ${precision}}`,
  ];
}

function integers(fields: Fields, ...names: [string, string, string]): [number, number, number] {
  return names.map((name) => smallInteger(fields.get(name))) as [number, number, number];
}

function textOf(value: unknown): string {
  return (isBytes(value) ? decodeUtf8(value) : typeof value === "string" && value) || "";
}

/** `Z`, or `+01:00 CET Europe/Paris`. */
function zoneText(fields: Fields): string | undefined {
  const utc = smallInteger(fields.get("utc_offset"));
  const std = smallInteger(fields.get("std_offset"));
  const zone = `${textOf(fields.get("zone_abbr"))} ${textOf(fields.get("time_zone"))}`;
  if (zone.endsWith(" Etc/UTC")) {
    return utc === 0 && std === 0 && zone === "UTC Etc/UTC" ? "Z" : undefined;
  }
  const seconds = Math.abs(utc + std);
  if (!(seconds < SECONDS_A_DAY && /^[\w+-]+ [\w+/-]+$/.test(zone))) return undefined;
  const minutes = Math.floor(seconds / 60);
  return `${utc + std < 0 ? "-" : "+"}${pad(Math.floor(minutes / 60))}:${pad(minutes % 60)} ${zone}`;
}

/**
 * Elixir's form for one of the calendar structs, or `undefined` if the fields are not a valid
 * ISO date or time, or hold digits that the form would hide.
 */
export function calendarText(name: string, fields: Fields): string | undefined {
  const calendar = fields.get("calendar");
  if (!isInstance(calendar) || calendar.termType !== "atom") return undefined;
  if (calendar.name !== "Elixir.Calendar.ISO") return undefined;
  const time = timePart(fields);
  if (name === "Time") return time && `~T[${time[0]}]`;
  const date = datePart(fields);
  const hasSigil = Math.abs(smallInteger(fields.get("year"))) <= MAX_SIGIL_YEAR;
  if (name === "Date") return date && (hasSigil ? `~D[${date[0]}]` : `Date.new!(${date[1]})`);
  if (date === undefined || time === undefined) return undefined;
  const text = `${date[0]} ${time[0]}`;
  if (name === "NaiveDateTime") {
    return hasSigil ? `~N[${text}]` : `NaiveDateTime.new!(${date[1]}, ${time[1]})`;
  }
  const zone = zoneText(fields);
  return zone && (zone === "Z" && hasSigil ? `~U[${text}Z]` : `#DateTime<${text}${zone}>`);
}
