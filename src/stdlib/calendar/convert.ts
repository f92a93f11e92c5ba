// The conversions that several modules share.

import type { CalendarDate, TimeOfDay } from "../../base/calendar.js";
import { wrongKind } from "../../terms/arguments.js";
import { Tuple } from "../../terms/tuple.js";
import { floorDivide, type Kind, microsecondsOf, narrowed, resultOf, SECOND } from "./moment.js";
import { momentArgument } from "./read.js";
import { assertCalendar } from "./settings.js";

/** Erlang's `{year, month, day}` or `{hour, minute, second}`. */
export type Triple = Tuple<readonly [number, number, number]>;
/** A tuple of two integers, such as `{seconds, microseconds}`. */
export type NumberPair = Tuple<readonly [number, number]>;

export function erlDate({ year, month, day }: CalendarDate): Triple {
  return new Tuple([year, month, day] as const);
}

export function erlTime({ hour, minute, second }: TimeOfDay): Triple {
  return new Tuple([hour, minute, second] as const);
}

/** The parts that `to` has, of an argument of the module `from`. */
export function partOf<Result>(caller: string, from: Kind, to: Kind, value: unknown): Result {
  return resultOf(caller, narrowed(to, momentArgument(caller, from, value)));
}

/** There is one calendar, so this only drops the parts that `kind` lacks. */
export function converted<Result>(
  caller: string,
  kind: Kind,
  value: unknown,
  calendar: unknown,
): Result {
  if (calendar === undefined) throw wrongKind(caller, "the calendar", "Calendar.ISO", calendar);
  assertCalendar(caller, calendar);
  return partOf(caller, kind, kind, value);
}

/** `microsecondsOf`, as `{seconds, microseconds}`. */
export function secondsOf(caller: string, kind: Kind, value: unknown): NumberPair {
  const total = microsecondsOf(momentArgument(caller, kind, value));
  const seconds = floorDivide(total, SECOND);
  return new Tuple([Number(seconds), Number(total - seconds * SECOND)] as const);
}
