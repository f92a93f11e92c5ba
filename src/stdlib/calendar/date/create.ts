import { buildCalendar } from "../../../elixir-structs/build.js";
import { integerArgument } from "../../../terms/arguments.js";
import type { TermMap } from "../../../terms/map/term-map.js";
import { DATE } from "../../../terms/structs/calendar.js";
import type { Term } from "../../../terms/term.js";
import { newDate, present, tripleArgument } from "../construct.js";
import { dateAt } from "../moment.js";
import { orThrow, type Result, tagged } from "../outcome.js";
import { assertCalendar, type IsoCalendar } from "../settings.js";
import { parsedStruct } from "../text.js";

/** `{:ok, date}`, or `{:error, :invalid_date}` if there is no such day. */
function create(
  year: Term,
  month: Term,
  day: Term,
  calendar?: IsoCalendar,
): Result<"invalid_date"> {
  return tagged(newDate("Date.new", [year, month, day], calendar));
}

export { create as new };

/** The Date of a year, a month and a day. It throws if there is no such day. */
export function newOrThrow(year: Term, month: Term, day: Term, calendar?: IsoCalendar): TermMap {
  const caller = "Date.newOrThrow";
  return orThrow(caller, newDate(caller, [year, month, day], calendar), year, month, day);
}

/** Today's Date in UTC, by JavaScript's clock. */
export function utcToday(calendar?: IsoCalendar): TermMap {
  return present("Date.utcToday", "Date", "second", calendar);
}

/**
 * Parses `YYYY-MM-DD` into `{:ok, date}` or `{:error, reason}`.
 *
 * @example
 * Date.fromIso8601("2023-02-29"); // => ex`{:error, :invalid_date}`
 */
export function fromIso8601(
  text: Term,
  calendar?: IsoCalendar,
): Result<"invalid_format" | "invalid_date"> {
  return tagged(
    parsedStruct<"invalid_format" | "invalid_date">("Date.fromIso8601", DATE, text, calendar),
  );
}

/** As `fromIso8601`, but it gives the Date or throws. */
export function fromIso8601OrThrow(text: Term, calendar?: IsoCalendar): TermMap {
  const caller = "Date.fromIso8601OrThrow";
  return orThrow(caller, parsedStruct(caller, DATE, text, calendar), text);
}

/** As `new`, for Erlang's `{year, month, day}`. */
export function fromErl(erl: Term, calendar?: IsoCalendar): Result<"invalid_date"> {
  const caller = "Date.fromErl";
  return tagged(newDate(caller, tripleArgument(caller, "the date", erl), calendar));
}

/** As `fromErl`, but it gives the Date or throws. */
export function fromErlOrThrow(erl: Term, calendar?: IsoCalendar): TermMap {
  const caller = "Date.fromErlOrThrow";
  return orThrow(caller, newDate(caller, tripleArgument(caller, "the date", erl), calendar), erl);
}

/** The Date that is `days` after 0000-01-01. */
export function fromGregorianDays(days: Term, calendar?: IsoCalendar): TermMap {
  const caller = "Date.fromGregorianDays";
  assertCalendar(caller, calendar);
  return buildCalendar({ date: dateAt(caller, integerArgument(caller, "the days", days)) });
}
