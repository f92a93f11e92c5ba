// Dates and times, which are ISO 8601 text in JavaScript and a binary of numbers in a response. A date is
// `<<year::signed-24, month, day>>`, a time is `<<hour, minute, second, microsecond::24, precision>>`,
// and a date with a time is the one followed by the other.

import {
  dateText,
  isExactDate,
  isExactTime,
  isoDigits,
  isValidDate,
  isValidTime,
  MICROSECOND_DIGITS,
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
