// Makes structs from numbers, from Erlang's tuples and from the clock.

import {
  type CalendarDate,
  type Fraction,
  isValidDate,
  isValidTime,
  likeYear,
  MICROSECOND_DIGITS,
  type TimeOfDay,
} from "../../base/calendar.js";
import { buildCalendar } from "../../elixir-structs/build.js";
import { integerArgument, pairArgument, wrongKind } from "../../terms/arguments.js";
import { isInstance, termTypeOf } from "../../terms/kind.js";
import type { TermMap } from "../../terms/map/term-map.js";
import type { CalendarValue } from "../../terms/structs/calendar.js";
import type { Term } from "../../terms/term.js";
import { choiceOf, type Tag } from "../common/names.js";
import { checkedYear, type Kind, SECOND, valueAt } from "./moment.js";
import type { Outcome } from "./outcome.js";
import { FIRST_ARGUMENT, momentArgument, SECOND_ARGUMENT } from "./read.js";
import { assertCalendar, type IsoCalendar, namesModule } from "./settings.js";
import { PRECISIONS, type Precision } from "./units.js";

/** The microseconds from the start of the year 0 to that of 1970. */
export const UNIX_EPOCH = 62_167_219_200_000_000n;

type Fields = readonly unknown[];

/** The date of a year, a month and a day, or `undefined` if there is no such day. */
function dateOfFields(caller: string, fields: Fields): CalendarDate | undefined {
  const year = integerArgument(caller, "the year", fields[0]);
  const month = Number(integerArgument(caller, "the month", fields[1]));
  const day = Number(integerArgument(caller, "the day", fields[2]));
  if (!isValidDate({ year: likeYear(year), month, day })) return undefined;
  return { year: checkedYear(caller, year), month, day };
}

/** The time of an hour, a minute, a second and a microsecond, or `undefined` if there is none. */
function timeOfFields(caller: string, fields: Fields): TimeOfDay | undefined {
  const isBare = termTypeOf(fields[3]) === "integer";
  const time = {
    hour: Number(integerArgument(caller, "the hour", fields[0])),
    minute: Number(integerArgument(caller, "the minute", fields[1])),
    second: Number(integerArgument(caller, "the second", fields[2])),
    ...fractionOf(caller, isBare ? [fields[3], MICROSECOND_DIGITS] : fields[3]),
  };
  return isValidTime(time) ? time : undefined;
}

function fractionOf(caller: string, pair: unknown = [0, 0]): Fraction {
  const [microsecond, precision] = pairArgument(caller, "the microsecond", pair);
  return {
    microsecond: Number(integerArgument(caller, "the microsecond", microsecond)),
    precision: Number(integerArgument(caller, "the precision", precision)),
  };
}

export function newDate(
  caller: string,
  fields: Fields,
  calendar: unknown,
): Outcome<"invalid_date"> {
  assertCalendar(caller, calendar);
  const date = dateOfFields(caller, fields);
  return date ? { value: buildCalendar({ date }) } : "invalid_date";
}

export function newTime(
  caller: string,
  fields: Fields,
  calendar: unknown,
): Outcome<"invalid_time"> {
  assertCalendar(caller, calendar);
  const time = timeOfFields(caller, fields);
  return time ? { value: buildCalendar({ time }) } : "invalid_time";
}

/** `fields` are those of `newDate`, and then those of `newTime`. */
export function newNaive(
  caller: string,
  fields: Fields,
  calendar: unknown,
): Outcome<"invalid_date" | "invalid_time"> {
  assertCalendar(caller, calendar);
  const date = dateOfFields(caller, fields);
  if (date === undefined) return "invalid_date";
  const time = timeOfFields(caller, fields.slice(3));
  return time ? { value: buildCalendar({ date, time }) } : "invalid_time";
}

/** A Date and a Time as one value. Neither may be of another kind. */
export function joined(caller: string, date: unknown, time: unknown): CalendarValue {
  return {
    date: momentArgument(caller, "Date", date, FIRST_ARGUMENT, ["Date"]).date,
    time: momentArgument(caller, "Time", time, SECOND_ARGUMENT, ["Time"]).time,
  };
}

/** The three parts of a tuple, or of the array that a schema reads a tuple as. */
export function tripleArgument(caller: string, role: string, value: unknown): Fields {
  const parts = isInstance(value) && value.termType === "tuple" ? value.elements : value;
  if (Array.isArray(parts) && parts.length === 3) return parts;
  throw wrongKind(caller, role, "a tuple or an array of three", value);
}

/** The struct that is so many seconds and a `{microsecond, precision}` past the year 0's start. */
export function afterSeconds(
  caller: string,
  kind: Kind,
  seconds: Term,
  microsecond: unknown,
  calendar: unknown,
): TermMap {
  assertCalendar(caller, calendar);
  const whole = integerArgument(caller, "the seconds", seconds) * SECOND;
  const fraction = fractionOf(caller, microsecond);
  if (!isValidTime({ hour: 0, minute: 0, second: 0, ...fraction })) {
    throw wrongKind(caller, "the microsecond", "{0..999_999, 0..6}", microsecond);
  }
  const total = whole + BigInt(fraction.microsecond);
  return buildCalendar(valueAt(caller, kind, total, fraction.precision));
}

/** The precision of the present time. `"native"` is the same as `"microsecond"`. */
export type NowPrecision = Precision | Tag<"native">;

/** The present time in UTC. As in Elixir, a calendar alone may stand in the place of the unit. */
export function present(
  caller: string,
  kind: Kind,
  unit: NowPrecision | IsoCalendar = "native",
  calendar?: IsoCalendar,
): TermMap {
  const isCalendar = calendar === undefined && namesModule(unit);
  assertCalendar(caller, isCalendar ? unit : calendar);
  const choice = isCalendar || choiceOf(caller, "the unit", unit, [...PRECISIONS, "native"]);
  const precision = choice === "second" ? 0 : choice === "millisecond" ? 3 : MICROSECOND_DIGITS;
  const now = UNIX_EPOCH + BigInt(Date.now()) * 1000n;
  return buildCalendar(valueAt(caller, kind, precision ? now : now - (now % SECOND), precision));
}
