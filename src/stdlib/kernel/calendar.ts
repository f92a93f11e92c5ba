import { isoDays, isValidDate, MICROSECONDS_A_SECOND, SECONDS_A_DAY } from "../../base/calendar.js";
import { parseIso } from "../../elixir-structs/iso8601.js";
import { refusal } from "../../terms/arguments.js";
import { isInstance } from "../../terms/kind.js";
import { showValue } from "../../terms/print/flat.js";
import {
  CALENDAR_STRUCTS,
  type CalendarValue,
  DATE,
  DATE_TIME,
  readCalendar,
  TIME,
} from "../../terms/structs/calendar.js";
import type { Term } from "../../terms/term.js";

const CALLER = "Kernel.compareCalendar";

interface Moment extends Omit<CalendarValue, "zone"> {
  /** Seconds ahead of UTC. Only a DateTime has any. */
  readonly offset: number | undefined;
}

/**
 * Compares two of Elixir's Dates, Times, NaiveDateTimes or DateTimes, and gives -1 if `a` is the
 * earlier, 1 if it is the later, and otherwise 0. Term order would not do: it compares a struct's
 * `day` before its `month`. Both arguments are structs, or both are what schemas read those as: ISO
 * 8601 text, or a `ZonedDateTime`. Two of different kinds throw `ArgumentError`.
 *
 * @example
 * Kernel.compareCalendar(ex`~D[2024-01-31]`, ex`~D[2024-02-01]`); // => -1
 * Kernel.compareCalendar("2024-01-01T12:00:00Z", "2024-01-01T13:00:00.0+01:00"); // => 0
 */
export function compareCalendar(
  a: Term | { readonly iso: string },
  b: Term | { readonly iso: string },
): -1 | 0 | 1 {
  const left = momentOf("the first argument", a);
  const right = momentOf("the second argument", b);
  if (kindOf(left) !== kindOf(right) || isInstance(a) !== isInstance(b)) {
    throw refusal(CALLER, `both must be of one kind, unlike ${showValue(a)} and ${showValue(b)}`);
  }
  const difference = microseconds(left) - microseconds(right);
  return difference < 0n ? -1 : difference > 0n ? 1 : 0;
}

function momentOf(role: string, value: unknown): Moment {
  const moment = isInstance(value) ? readStruct(value) : readText(value);
  if (moment !== undefined && (moment.date === undefined || isValidDate(moment.date)))
    return moment;
  const wanted = "a valid Date, Time, NaiveDateTime or DateTime";
  throw refusal(CALLER, `${role} must be ${wanted}, not ${showValue(value)}`);
}

function readStruct(term: Term): Moment | undefined {
  if (!isInstance(term) || term.termType !== "map") return undefined;
  for (const struct of CALENDAR_STRUCTS) {
    const { date, time, zone } = readCalendar(struct, term) ?? {};
    if (date || time) return { date, time, offset: zone && zone.utcOffset + zone.stdOffset };
  }
  return undefined;
}

function readText(value: unknown): Moment | undefined {
  const text = (value as { iso?: unknown } | null | undefined)?.iso ?? value;
  if (typeof text !== "string") return undefined;
  return parseIso(DATE, text) ?? parseIso(DATE_TIME, text) ?? parseIso(TIME, text);
}

/** Which parts it has, which tells the four structs apart. */
function kindOf({ date, time, offset }: Moment): string {
  return `${date !== undefined} ${time !== undefined} ${offset !== undefined}`;
}

/** The time since the start of the year 0, or without a date since midnight. */
function microseconds({ date, time, offset = 0 }: Moment): bigint {
  const days = date ? isoDays(BigInt(date.year), date.month, date.day) : 0n;
  const clock = time ? 3600 * time.hour + 60 * time.minute + time.second : 0;
  const seconds = days * BigInt(SECONDS_A_DAY) + BigInt(clock) - BigInt(offset);
  return seconds * BigInt(MICROSECONDS_A_SECOND) + BigInt(time?.microsecond ?? 0);
}
