// Dates and times, which are ISO 8601 text in JavaScript and a binary of numbers on the wire. A date is
// `<<year::signed-24, month, day>>`, a time is `<<hour, minute, second, microsecond::24, precision>>`,
// and a date with a time is the one followed by the other.

import {
  addSeconds,
  type CalendarDate,
  dateText,
  isExactDate,
  isExactTime,
  isoDigits,
  isValidDate,
  isValidTime,
  MAX_YEAR,
  MICROSECOND_DIGITS,
  type TimeOfDay,
  timeText,
} from "../base/calendar.js";

export const DATE_BYTES = 5;
export const TIME_BYTES = 7;
/** The length of `2024-02-29T13:45:07`. */
const WHOLE_SECONDS = 19;

// Each of the next three gives `undefined` if its numbers are no date or time.

export function dateAt(view: DataView, at: number): string | undefined {
  const head = view.getInt32(at);
  const date = { year: head >> 8, month: head & 255, day: view.getUint8(at + 4) };
  return isValidDate(date) ? dateText(date) : undefined;
}

export function timeAt(view: DataView, at: number): string | undefined {
  const [hour, minute, second] = [view.getUint8(at), view.getUint8(at + 1), view.getUint8(at + 2)];
  const fraction = view.getUint32(at + 3);
  const time = { hour, minute, second, microsecond: fraction >>> 8, precision: fraction & 255 };
  return isValidTime(time) ? timeText(time) : undefined;
}

/** `zone` ends the text. Most rows have two of these, so the usual kind is made in one piece. */
export function dateTimeAt(view: DataView, at: number, zone: "Z" | ""): string | undefined {
  const head = view.getInt32(at);
  const middle = view.getInt32(at + 4);
  const fraction = view.getInt32(at + 8);
  const year = head >> 8;
  const month = head & 255;
  const day = middle >>> 24;
  const hour = (middle >> 16) & 255;
  const minute = (middle >> 8) & 255;
  const second = middle & 255;
  const microsecond = fraction >>> 8;
  const precision = fraction & 255;
  if (
    !isExactDate(year, month, day) ||
    !isExactTime(hour, minute, second, microsecond, precision)
  ) {
    const [date, time] = [dateAt(view, at), timeAt(view, at + DATE_BYTES)];
    return date && time && `${date}T${time}${zone}`;
  }
  const text = isoDigits(year, month, day, hour, minute, second, microsecond);
  if (precision === MICROSECOND_DIGITS && zone === "Z") return text;
  return text.slice(0, precision === 0 ? WHOLE_SECONDS : WHOLE_SECONDS + 1 + precision) + zone;
}

const DATE_TEXT = /^(?<year>[-+]?\d{4,6})-(?<month>\d\d)-(?<day>\d\d)/;
const TIME_TEXT = /(?<hour>\d\d):(?<minute>\d\d):(?<second>\d\d)(?:[.,](?<fraction>\d{1,6}))?/;
const OFFSET_TEXT = /(?:Z|(?<sign>[-+])(?<hours>[01]\d|2[0-3])(?::?(?<minutes>[0-5]\d))?)/;

let patterns: Record<string, RegExp> | undefined;

/** The spellings that Elixir's `from_iso8601` takes. Only a DateTime may have an offset, and it must. */
function patternOf(leaf: string): RegExp {
  const naive = `${DATE_TEXT.source}[T ]${TIME_TEXT.source}`;
  patterns ??= {
    date: new RegExp(`${DATE_TEXT.source}$`),
    time: new RegExp(`^T?${TIME_TEXT.source}$`),
    naiveDateTime: new RegExp(`${naive}$`),
    dateTime: new RegExp(`${naive}${OFFSET_TEXT.source}$`),
  };
  return patterns[leaf]!;
}

/** The binary for the text of one of the four kinds, or `undefined` if `text` is no such thing. */
export function timeBytes(text: unknown, leaf: string): number[] | undefined {
  const found = typeof text === "string" ? patternOf(leaf).exec(text)?.groups : undefined;
  if (found === undefined) return undefined;
  const { year = 0, month = 1, day = 1, hour = 0, minute = 0, second = 0, fraction = "" } = found;
  const date = { year: +year, month: +month, day: +day };
  const microsecond = +fraction.padEnd(MICROSECOND_DIGITS, "0");
  const time = {
    hour: +hour,
    minute: +minute,
    second: +second,
    microsecond,
    precision: fraction.length,
  };
  if (Math.abs(date.year) > MAX_YEAR || !isValidDate(date) || !isValidTime(time)) return undefined;
  if (leaf === "date") return dateNumbers(date);
  if (leaf === "time") return timeNumbers(time);
  const { sign, hours = 0, minutes = 0 } = found;
  const offset = (sign === "-" ? -60 : 60) * (60 * +hours + +minutes);
  const utc = offset === 0 ? { date, time } : addSeconds({ date, time }, -offset);
  return [...dateNumbers(utc.date), ...timeNumbers(utc.time)];
}

// A byte array keeps the lowest eight bits of each number.

function dateNumbers({ year, month, day }: CalendarDate): number[] {
  return [year >> 16, year >> 8, year, month, day];
}

function timeNumbers({ hour, minute, second, microsecond, precision }: TimeOfDay): number[] {
  return [hour, minute, second, microsecond >> 16, microsecond >> 8, microsecond, precision];
}
