// Reads a date or a time that is an argument, in any of its forms.

import type { ZonedDateTime } from "../../base/calendar.js";
import { addSeconds, type DateAndTime, isPrecision, isValidDate } from "../../base/calendar.js";
import { smallInteger } from "../../base/integer.js";
import { parseIso } from "../../elixir-structs/iso8601.js";
import { wallTime } from "../../elixir-structs/zoned.js";
import { refusal } from "../../terms/arguments.js";
import { isInstance, refuseSecondCopy } from "../../terms/kind.js";
import type { TermMap } from "../../terms/map/term-map.js";
import { className, showValue } from "../../terms/print/flat.js";
import {
  CALENDAR_STRUCTS,
  DATE,
  DATE_TIME,
  hasHugeOffset,
  readCalendar,
  TIME,
  UTC,
} from "../../terms/structs/calendar.js";
import { checkedYear, type Kind, kindOf, type Moment, type MomentOf, narrowed } from "./moment.js";

export const FIRST_ARGUMENT = "the first argument";
export const SECOND_ARGUMENT = "the second argument";

/** The kinds that a module's functions take: its own, and those that have all its parts. */
const TAKEN: Record<Kind, readonly Kind[]> = {
  Date: ["Date", "NaiveDateTime", "DateTime"],
  Time: ["Time", "NaiveDateTime", "DateTime"],
  NaiveDateTime: ["NaiveDateTime", "DateTime"],
  DateTime: ["DateTime"],
};
const ALL: readonly Kind[] = ["Date", "Time", "NaiveDateTime", "DateTime"];

interface Reading extends Moment {
  /** Whether it was text with an offset, and so has been moved to UTC. */
  readonly isMoved?: boolean;
}

/** The parts of an argument that `kind` has. `taken` are the kinds that the argument may be. */
export function momentArgument<K extends Kind>(
  caller: string,
  kind: K,
  value: unknown,
  role = FIRST_ARGUMENT,
  taken: readonly Kind[] = TAKEN[kind],
): MomentOf<K> {
  const moment = partsOf(caller, kind, value, role, taken);
  if (moment.date) checkedYear(caller, moment.date.year);
  return moment as MomentOf<K>;
}

/** As `momentArgument`, but with no limit on the year, which a comparison does not need. */
export function partsOf(
  caller: string,
  kind: Kind,
  value: unknown,
  role: string,
  taken: readonly Kind[] = TAKEN[kind],
): Moment {
  const reading = readingOf(caller, value, role, taken);
  if (reading.isMoved && kind !== "DateTime") {
    const reason = `${role}, ${showValue(value)}, has one clock time in UTC and another at its offset`;
    throw refusal(caller, `${reason}; choose with DateTime.toNaive or NaiveDateTime.fromIso8601`);
  }
  return narrowed(kind, reading);
}

/** The kind of an argument that may be any of the four. */
export function kindOfArgument(caller: string, value: unknown): Kind {
  return kindOf(readingOf(caller, value, FIRST_ARGUMENT, ALL));
}

/** Two arguments that may be of any kind, as long as it is the same. */
export function twoOfAKind(caller: string, a: unknown, b: unknown): [Moment, Moment] {
  const left = readingOf(caller, a, FIRST_ARGUMENT, ALL);
  const right = readingOf(caller, b, SECOND_ARGUMENT, ALL);
  if (kindOf(left) === kindOf(right)) return [left, right];
  throw refusal(caller, `both must be of one kind, unlike ${showValue(a)} and ${showValue(b)}`);
}

function readingOf(caller: string, value: unknown, role: string, taken: readonly Kind[]): Reading {
  const reading = read(value);
  if (reading && isSound(reading) && taken.includes(kindOf(reading))) return reading;
  refuseSecondCopy(value);
  const wanted = taken.join(", ").replace(/, (\w+)$/, " or $1");
  const isNative = !isInstance(value) && className(Object(value)) === "Date";
  const found = isNative ? "JavaScript's Date; pass its toISOString()" : showValue(value);
  throw refusal(caller, `${role} must be a valid ${wanted}, not ${found}`);
}

function isSound({ date, zone }: Moment): boolean {
  return (!date || isValidDate(date)) && !(zone && hasHugeOffset(zone));
}

function read(value: unknown): Reading | undefined {
  if (typeof value === "string") return readText(value);
  if (isInstance(value)) return value.termType === "map" ? readStruct(value) : undefined;
  return readZoned(Object(value));
}

function readStruct(map: TermMap): Moment | undefined {
  for (const struct of CALENDAR_STRUCTS) {
    const { date, time, zone } = readCalendar(struct, map) ?? {};
    if (date || time) return { date, time, zone, form: "struct" };
  }
  return undefined;
}

/** Text with an offset stands for the DateTime in UTC, as it does for `s.dateTime`. */
function readText(text: string): Reading | undefined {
  const parsed = parseIso(DATE, text) ?? parseIso(DATE_TIME, text) ?? parseIso(TIME, text);
  if (parsed === undefined) return undefined;
  const { date, time, offset } = parsed;
  if (offset === undefined) return { date, time, form: "text" };
  if (date === undefined || !isValidDate(date)) return undefined;
  if (offset === 0) return { date, time, zone: UTC, form: "text" };
  const utc = addSeconds(parsed as DateAndTime, -offset);
  return { date: utc.date, time: utc.time, zone: UTC, form: "text", isMoved: true };
}

function readZoned(object: Record<keyof ZonedDateTime, unknown>): Moment | undefined {
  const { iso, timeZone: name, zoneAbbr: abbreviation } = object;
  const hasText = [iso, name, abbreviation].every((field) => typeof field === "string");
  const [utcOffset, stdOffset] = [smallInteger(object.utcOffset), smallInteger(object.stdOffset)];
  const wall = hasText && wallTime(iso as string, utcOffset + stdOffset);
  if (typeof wall !== "object") return undefined;
  const precision = smallInteger(object.precision ?? wall.time.precision);
  if (!isPrecision(precision)) return undefined;
  const zone = { name, abbreviation, utcOffset, stdOffset };
  return { date: wall.date, time: { ...wall.time, precision }, zone, form: "zoned" };
}
