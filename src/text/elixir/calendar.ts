// The sigils and calls in which Elixir prints dates and times.

import { isoDays, isValidDate, isValidTime, likeYear } from "../../base/calendar.js";
import { narrowInteger } from "../../base/integer.js";
import { buildCalendar, buildDateRange } from "../../elixir-structs/build.js";
import { parseIso } from "../../elixir-structs/iso8601.js";
import { atom } from "../../terms/atom.js";
import { isInteger } from "../../terms/guards.js";
import { TermMap } from "../../terms/map/term-map.js";
import {
  type CalendarValue,
  DATE,
  DATE_TIME,
  dateOf,
  NAIVE_DATE_TIME,
  readCalendar,
  TIME,
  timeOf,
  UTC,
} from "../../terms/structs/calendar.js";
import type { KnownStruct } from "../../terms/structs/known-struct.js";
import type { Term } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import { checkedInteger } from "../numbers.js";
import { PRINT_AS_MAP, type Source } from "../source.js";

const SIGILS: Readonly<Record<string, readonly [struct: KnownStruct, example: string]>> = {
  D: [DATE, "2024-02-29"],
  T: [TIME, "23:59:59.123"],
  N: [NAIVE_DATE_TIME, "2024-02-29 23:59:59"],
  U: [DATE_TIME, "2024-02-29 23:59:59Z"],
};

const CALENDAR_NAME = / [A-Z][\w.]*$/;
/** What `#DateTime<…>` holds for UTC: the year's sign, its digits, and the rest. */
const FAR_DATE_TIME = /#DateTime<(-?)(\d{5,})(-\d\d-\d\d [\d:.]+Z)>/y;

/** The struct that `~D`, `~T`, `~N` or `~U` makes of `text`. */
export function calendarSigil(source: Source, sigil: string, text: string, start: number): TermMap {
  const [struct, example] = SIGILS[sigil]!;
  const isoText = text.replace(/ Calendar\.ISO$/, "");
  const term = calendarOfText(struct, isoText);
  if (term !== undefined) return term;
  if (CALENDAR_NAME.test(isoText)) {
    const what = `a ${struct.name} whose text only its own calendar can read`;
    throw source.notALiteral(what, start, PRINT_AS_MAP);
  }
  throw source.error(`expected a valid ${struct.name} such as ~${sigil}[${example}]`, start);
}

function calendarOfText(struct: KnownStruct, text: string): TermMap | undefined {
  const parsed = parseIso(struct, text);
  const zone = struct === DATE_TIME ? UTC : undefined;
  // As in Elixir, `~U` needs an offset of zero, while `~T` and `~N` drop any offset.
  const isAllowed = parsed && !parsed.isBeyondElixir && (!zone || parsed.offset === 0);
  return isAllowed ? validCalendar({ date: parsed.date, time: parsed.time, zone }) : undefined;
}

function validCalendar(value: CalendarValue): TermMap | undefined {
  const { date, time } = value;
  const isValid = (!date || isValidDate(date)) && (!time || isValidTime(time));
  return isValid ? buildCalendar(value) : undefined;
}

/** Builds a struct in a year of four digits, and then gives it its real one. */
function inYear(year: unknown, build: (like: number) => TermMap | undefined): TermMap | undefined {
  return isInteger(year) ? build(likeYear(year))?.put(atom("year"), year) : undefined;
}

/** Reads `#DateTime<10000-01-31 23:59:59Z>`, a year too long for `~U`, if that is next. */
export function readFarDateTime(source: Source): TermMap | undefined {
  const start = source.at;
  FAR_DATE_TIME.lastIndex = start;
  const match = FAR_DATE_TIME.exec(source.text);
  if (match === null) return undefined;
  const [whole, sign, digits, rest] = match;
  const magnitude = checkedInteger(source, digits!, 10, start);
  const year = narrowInteger(sign ? -BigInt(magnitude) : BigInt(magnitude));
  const term = inYear(year, (like) => calendarOfText(DATE_TIME, like + rest!));
  if (term === undefined) throw source.error("expected a valid DateTime", start);
  source.at += whole.length;
  return term;
}

export function newDate([year, ...rest]: readonly Term[]): TermMap | undefined {
  if (rest.length !== 2) return undefined;
  return inYear(year, (like) => validCalendar({ date: dateOf([like, ...rest]) }));
}

export function newNaiveDateTime([year, ...rest]: readonly Term[]): TermMap | undefined {
  if (rest.length === 5) rest.push(new Tuple([0, 0]));
  if (rest.length !== 6) return undefined;
  return inYear(year, (like) =>
    validCalendar({ date: dateOf([like, ...rest]), time: timeOf(rest, 2) }),
  );
}

/** `Date.range(first, last)`, or with a step as well. */
export function newDateRange(
  terms: readonly Term[],
  source: Source,
  start: number,
): TermMap | undefined {
  const [first, last, step = 1] = terms;
  const [firstDay, lastDay] = [dayOf(first), dayOf(last)];
  if (firstDay === undefined || lastDay === undefined) return undefined;
  if (terms.length > 3 || !isInteger(step) || Number(step) === 0) return undefined;
  if (terms.length === 2 && firstDay > lastDay) {
    const advice = "Elixir prints this for a step of 1 but reads it as -1, so write the step";
    throw source.notALiteral("a Date.Range that ends before it starts", start, advice);
  }
  return buildDateRange([first!, last!], [firstDay, lastDay], step);
}

/** The number that Elixir gives a day, or `undefined` if `term` is no valid Date. */
function dayOf(term: Term | undefined): number | bigint | undefined {
  if (!(term instanceof TermMap) || !DATE.isExact(term)) return undefined;
  const year = term.fetch(atom("year"));
  if (!isInteger(year)) return undefined;
  const date = readCalendar(DATE, term.put(atom("year"), likeYear(year)))?.date;
  if (date === undefined || !isValidDate(date)) return undefined;
  return narrowInteger(isoDays(BigInt(year), date.month, date.day));
}
