// Dates and times, which are ISO 8601 text in JavaScript. In a response each is the binary
// `<<year::signed-24, month, day, hour, minute, second, microsecond::24, precision>>`, in which a date
// has the time 0:00 and a time has the date 0000-01-01.

import { isDay, isoDigits, MAX_SIGIL_YEAR, MICROSECOND_DIGITS } from "../base/calendar.js";

export const TIME_BYTES = 12;
/** The length of `.250000Z`. */
const FRACTION_AND_ZONE = 8;

/** The text of a DateTime in UTC, or `undefined` if the numbers are none. */
export function dateTimeAt(view: DataView, at: number): string | undefined {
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
  const isTime = hour < 24 && minute < 60 && second < 60 && microsecond < 1e6;
  if (!isTime || precision > MICROSECOND_DIGITS || !isDay(year, month, day)) return undefined;
  const hasFourDigits = year >= 0 && year <= MAX_SIGIL_YEAR;
  let text = isoDigits(hasFourDigits ? year : 0, month, day, hour, minute, second, microsecond);
  if (!hasFourDigits) text = yearText(year) + text.slice(4);
  if (precision === MICROSECOND_DIGITS) return text;
  return `${text.slice(0, (precision === 0 ? 0 : 1 + precision) - FRACTION_AND_ZONE)}Z`;
}

function yearText(year: number): string {
  return (year < 0 ? "-" : "") + String(Math.abs(year)).padStart(4, "0");
}
