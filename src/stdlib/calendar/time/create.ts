import type { TermMap } from "../../../terms/map/term-map.js";
import { TIME } from "../../../terms/structs/calendar.js";
import type { Term } from "../../../terms/term.js";
import { afterSeconds, type NowPrecision, newTime, present, tripleArgument } from "../construct.js";
import { type Outcome, orThrow, type Result, tagged } from "../outcome.js";
import type { IsoCalendar } from "../settings.js";
import { parsedStruct } from "../text.js";

/**
 * `{:ok, time}`, or `{:error, :invalid_time}` if there is no such time. `microsecond` is
 * `{microsecond, precision}`, or an integer, whose precision is 6.
 */
function create(
  hour: Term,
  minute: Term,
  second: Term,
  microsecond?: Term,
  calendar?: IsoCalendar,
): Result<"invalid_time"> {
  return tagged(newTime("Time.new", [hour, minute, second, microsecond], calendar));
}

export { create as new };

/** As `new`, but it gives the Time or throws. */
export function newOrThrow(
  hour: Term,
  minute: Term,
  second: Term,
  microsecond?: Term,
  calendar?: IsoCalendar,
): TermMap {
  const caller = "Time.newOrThrow";
  const fields = [hour, minute, second, microsecond];
  return orThrow(caller, newTime(caller, fields, calendar), ...fields);
}

/** The present Time in UTC, by JavaScript's clock. Its precision is 6, unless a unit is given. */
export function utcNow(unit?: NowPrecision | IsoCalendar, calendar?: IsoCalendar): TermMap {
  return present("Time.utcNow", "Time", unit, calendar);
}

/**
 * Parses `hh:mm:ss` into `{:ok, time}` or `{:error, reason}`. It drops an offset, and the digits of
 * a second past the sixth.
 *
 * @example
 * Time.fromIso8601("23:50:07.25+02:00"); // => ex`{:ok, ~T[23:50:07.25]}`
 */
export function fromIso8601(
  text: Term,
  calendar?: IsoCalendar,
): Result<"invalid_format" | "invalid_time"> {
  return tagged(
    parsedStruct<"invalid_format" | "invalid_time">("Time.fromIso8601", TIME, text, calendar),
  );
}

/** As `fromIso8601`, but it gives the Time or throws. */
export function fromIso8601OrThrow(text: Term, calendar?: IsoCalendar): TermMap {
  const caller = "Time.fromIso8601OrThrow";
  return orThrow(caller, parsedStruct(caller, TIME, text, calendar), text);
}

function timeOfErl(
  caller: string,
  erl: Term,
  microsecond: unknown,
  calendar: unknown,
): Outcome<"invalid_time"> {
  return newTime(caller, [...tripleArgument(caller, "the time", erl), microsecond], calendar);
}

/** As `new`, for Erlang's `{hour, minute, second}`. `microsecond` is the same as in `new`. */
export function fromErl(
  erl: Term,
  microsecond?: Term,
  calendar?: IsoCalendar,
): Result<"invalid_time"> {
  return tagged(timeOfErl("Time.fromErl", erl, microsecond, calendar));
}

/** As `fromErl`, but it gives the Time or throws. */
export function fromErlOrThrow(erl: Term, microsecond?: Term, calendar?: IsoCalendar): TermMap {
  const caller = "Time.fromErlOrThrow";
  return orThrow(caller, timeOfErl(caller, erl, microsecond, calendar), erl, microsecond);
}

/** The Time that is `seconds` and a `{microsecond, precision}` after midnight, on any day. */
export function fromSecondsAfterMidnight(
  seconds: Term,
  microsecond?: Term,
  calendar?: IsoCalendar,
): TermMap {
  return afterSeconds("Time.fromSecondsAfterMidnight", "Time", seconds, microsecond, calendar);
}
