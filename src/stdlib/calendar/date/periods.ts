// The week, the month, the year and the era that a date is in.

import { type CalendarDate, isLeap, monthLength } from "../../../base/calendar.js";
import { Tuple } from "../../../terms/tuple.js";
import { choiceOf, type Tag } from "../../common/names.js";
import type { NumberPair } from "../convert.js";
import { type CalendarLike, dateAt, daysOf, resultOf, type TextOrStruct } from "../moment.js";
import { momentArgument } from "../read.js";

const WEEKDAYS = [
  "monday",
  "tuesday",
  "wednesday",
  "thursday",
  "friday",
  "saturday",
  "sunday",
] as const;

/** The day on which a week starts. `"default"` is Monday. */
export type Weekday = Tag<(typeof WEEKDAYS)[number] | "default">;

/** 0000-01-01 was a Saturday. */
const FIRST_WEEKDAY = 5;
/** The `isoDays` of 0001-01-01, on which the current era starts. */
const ERA_START = 366;

function dateArgument(caller: string, date: unknown): CalendarDate {
  return momentArgument(caller, "Date", date).date;
}

/** How many days of its week come before the date. */
function daysIntoWeek(caller: string, date: CalendarDate, startingOn: Weekday = "default"): number {
  const name = choiceOf(caller, "the first day of the week", startingOn, ["default", ...WEEKDAYS]);
  const start = name === "default" ? 0 : WEEKDAYS.indexOf(name);
  return (Number(daysOf(date) % 7n) + 14 + FIRST_WEEKDAY - start) % 7;
}

/** The date at `index`, from 0 to 6, in the week of `date`. */
function inWeek<R>(caller: string, date: unknown, index: number, startingOn?: Weekday): R {
  const moment = momentArgument(caller, "Date", date);
  const distance = index - daysIntoWeek(caller, moment.date, startingOn);
  return resultOf(caller, moment, { date: dateAt(caller, daysOf(moment.date) + BigInt(distance)) });
}

/**
 * The day's place in its week, from 1 to 7. The week starts on Monday, unless another day is given.
 *
 * @example
 * Date.dayOfWeek("2024-03-03"); // => 7
 * Date.dayOfWeek("2024-03-03", "sunday"); // => 1
 */
export function dayOfWeek(date: CalendarLike, startingOn?: Weekday): number {
  const caller = "Date.dayOfWeek";
  return 1 + daysIntoWeek(caller, dateArgument(caller, date), startingOn);
}

/** The first day of the date's week, which starts on Monday unless another day is given. */
export function beginningOfWeek<T extends CalendarLike>(
  date: T,
  startingOn?: Weekday,
): TextOrStruct<T> {
  return inWeek("Date.beginningOfWeek", date, 0, startingOn);
}

/** The last day of the date's week, which starts on Monday unless another day is given. */
export function endOfWeek<T extends CalendarLike>(date: T, startingOn?: Weekday): TextOrStruct<T> {
  return inWeek("Date.endOfWeek", date, 6, startingOn);
}

/** The first day of the date's month. */
export function beginningOfMonth<T extends CalendarLike>(date: T): TextOrStruct<T> {
  const caller = "Date.beginningOfMonth";
  const moment = momentArgument(caller, "Date", date);
  return resultOf(caller, moment, { date: { ...moment.date, day: 1 } });
}

/** The last day of the date's month. */
export function endOfMonth<T extends CalendarLike>(date: T): TextOrStruct<T> {
  const caller = "Date.endOfMonth";
  const moment = momentArgument(caller, "Date", date);
  const { year, month } = moment.date;
  return resultOf(caller, moment, { date: { year, month, day: monthLength(year, month) } });
}

/** How many days the date's month has. */
export function daysInMonth(date: CalendarLike): number {
  const { year, month } = dateArgument("Date.daysInMonth", date);
  return monthLength(year, month);
}

/** How many months the date's year has, which in the ISO calendar is 12. */
export function monthsInYear(date: CalendarLike): number {
  dateArgument("Date.monthsInYear", date);
  return 12;
}

/** Whether the date's year has a 29 February. */
export function isLeapYear(date: CalendarLike): boolean {
  return isLeap(dateArgument("Date.isLeapYear", date).year);
}

/** The day's place in its year, from 1 to 366. */
export function dayOfYear(date: CalendarLike): number {
  const day = dateArgument("Date.dayOfYear", date);
  return 1 + Number(daysOf(day) - daysOf({ year: day.year, month: 1, day: 1 }));
}

/** The quarter that the date is in, from 1 to 4. */
export function quarterOfYear(date: CalendarLike): number {
  return Math.ceil(dateArgument("Date.quarterOfYear", date).month / 3);
}

/**
 * The tuple `{year, era}`. The era 1 starts with the year 1, and the era 0 counts back from it.
 *
 * @example
 * Date.yearOfEra("0000-06-01"); // => tuple(1, 0)
 */
export function yearOfEra(date: CalendarLike): NumberPair {
  return inEra(dateArgument("Date.yearOfEra", date).year - 1);
}

/** The tuple `{day, era}`, in which days are counted as `yearOfEra` counts years. */
export function dayOfEra(date: CalendarLike): NumberPair {
  return inEra(Number(daysOf(dateArgument("Date.dayOfEra", date))) - ERA_START);
}

/** `elapsed` is 0 for the first year or day of the current era. */
function inEra(elapsed: number): NumberPair {
  return new Tuple(elapsed >= 0 ? ([elapsed + 1, 1] as const) : ([-elapsed, 0] as const));
}
