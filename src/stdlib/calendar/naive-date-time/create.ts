import { buildCalendar } from "../../../elixir-structs/build.js";
import { pairArgument } from "../../../terms/arguments.js";
import type { TermMap } from "../../../terms/map/term-map.js";
import { NAIVE_DATE_TIME } from "../../../terms/structs/calendar.js";
import type { Term } from "../../../terms/term.js";
import {
  afterSeconds,
  joined,
  type NowPrecision,
  newNaive,
  present,
  tripleArgument,
} from "../construct.js";
import { type Ok, type Outcome, orThrow, type Result, tagged } from "../outcome.js";
import { FIRST_ARGUMENT } from "../read.js";
import type { IsoCalendar } from "../settings.js";
import { type ParseReason, parsedStruct } from "../text.js";

type Invalid = "invalid_date" | "invalid_time";

/** Two arguments are a Date and a Time. Any more are the numbers, and then the calendar. */
function naiveOf(caller: string, args: readonly unknown[]): Outcome<Invalid> {
  if (args.length > 2) return newNaive(caller, args, args[7]);
  return { value: buildCalendar(joined(caller, args[0], args[1])) };
}

/**
 * `{:ok, naive}` for a Date and a Time, or for their numbers as `Date.new` and `Time.new` take
 * them. Numbers that are out of range give `{:error, reason}`. As in Elixir, a NaiveDateTime or a
 * DateTime cannot stand in for the Date or the Time.
 *
 * @example
 * NaiveDateTime.new("2024-02-29", "12:00:00"); // => ex`{:ok, ~N[2024-02-29 12:00:00]}`
 * NaiveDateTime.new(2024, 2, 29, 24, 0, 0); // => ex`{:error, :invalid_time}`
 */
function create(date: Term, time: Term): Ok;
function create(
  year: Term,
  month: Term,
  day: Term,
  hour: Term,
  minute: Term,
  second: Term,
  microsecond?: Term,
  calendar?: IsoCalendar,
): Result<Invalid>;
function create(...args: unknown[]): Result<Invalid> {
  return tagged(naiveOf("NaiveDateTime.new", args));
}

export { create as new };

/** As `new`, but it gives the NaiveDateTime or throws. */
export function newOrThrow(date: Term, time: Term): TermMap;
export function newOrThrow(
  year: Term,
  month: Term,
  day: Term,
  hour: Term,
  minute: Term,
  second: Term,
  microsecond?: Term,
  calendar?: IsoCalendar,
): TermMap;
export function newOrThrow(...args: unknown[]): TermMap {
  const caller = "NaiveDateTime.newOrThrow";
  return orThrow(caller, naiveOf(caller, args), ...args);
}

/** The present time in UTC, by JavaScript's clock. Its precision is 6, unless a unit is given. */
export function utcNow(unit?: NowPrecision | IsoCalendar, calendar?: IsoCalendar): TermMap {
  return present("NaiveDateTime.utcNow", "NaiveDateTime", unit, calendar);
}

/**
 * Parses `YYYY-MM-DDThh:mm:ss` into `{:ok, naive}` or `{:error, reason}`. It drops an offset, and
 * the digits of a second past the sixth.
 *
 * @example
 * NaiveDateTime.fromIso8601("2024-02-29T23:00:00-05:00"); // => ex`{:ok, ~N[2024-02-29 23:00:00]}`
 */
export function fromIso8601(text: Term, calendar?: IsoCalendar): Result<ParseReason> {
  return tagged(parsedStruct("NaiveDateTime.fromIso8601", NAIVE_DATE_TIME, text, calendar));
}

/** As `fromIso8601`, but it gives the NaiveDateTime or throws. */
export function fromIso8601OrThrow(text: Term, calendar?: IsoCalendar): TermMap {
  const caller = "NaiveDateTime.fromIso8601OrThrow";
  return orThrow(caller, parsedStruct(caller, NAIVE_DATE_TIME, text, calendar), text);
}

function naiveOfErl(
  caller: string,
  erl: Term,
  microsecond: unknown,
  calendar: unknown,
): Outcome<Invalid> {
  const [date, time] = pairArgument(caller, FIRST_ARGUMENT, erl);
  const fields = [
    ...tripleArgument(caller, "the date", date),
    ...tripleArgument(caller, "the time", time),
    microsecond,
  ];
  return newNaive(caller, fields, calendar);
}

/** As `new`, for Erlang's `{{year, month, day}, {hour, minute, second}}`. */
export function fromErl(erl: Term, microsecond?: Term, calendar?: IsoCalendar): Result<Invalid> {
  return tagged(naiveOfErl("NaiveDateTime.fromErl", erl, microsecond, calendar));
}

/** As `fromErl`, but it gives the NaiveDateTime or throws. */
export function fromErlOrThrow(erl: Term, microsecond?: Term, calendar?: IsoCalendar): TermMap {
  const caller = "NaiveDateTime.fromErlOrThrow";
  return orThrow(caller, naiveOfErl(caller, erl, microsecond, calendar), erl, microsecond);
}

/** The NaiveDateTime that is `seconds` and a `{microsecond, precision}` into the year 0. */
export function fromGregorianSeconds(
  seconds: Term,
  microsecond?: Term,
  calendar?: IsoCalendar,
): TermMap {
  const caller = "NaiveDateTime.fromGregorianSeconds";
  return afterSeconds(caller, "NaiveDateTime", seconds, microsecond, calendar);
}
