import {
  type CalendarDate,
  isValidTime,
  MICROSECOND_DIGITS,
  type TimeOfDay,
} from "../base/calendar.js";
import { DATE, TIME } from "../terms/structs/calendar.js";
import type { KnownStruct } from "../terms/structs/known-struct.js";

/** What a text says. The caller decides what to allow of it. */
export interface ParsedIso {
  /** The day may not exist; see `isValidDate`. */
  readonly date: CalendarDate | undefined;
  /** Its fraction is cut to six digits. */
  readonly time: TimeOfDay | undefined;
  /** How many digits the fraction had. */
  readonly fractionDigits: number;
  /** Seconds ahead of UTC, if the text ends in `Z` or an offset. */
  readonly offset: number | undefined;
  /** Whether Elixir would refuse the spelling: a year of five or six digits, or `-00:00`. */
  readonly isBeyondElixir: boolean;
}

const DATE_TEXT = /^([-+]?)(\d{4,6})-(\d\d)-(\d\d)$/;
const TIME_TEXT = /^(\d\d):(\d\d):(\d\d)(?:[.,](\d+))?(Z|([-+])([01]\d|2[0-3])(?::?([0-5]\d))?)?$/;
const SEPARATOR = /[T ]/;

/**
 * Reads the text of one of the four calendar structs, in each spelling that Elixir's `from_iso8601`
 * and sigils take. It gives `undefined` for any other text, and for a time that is not valid.
 */
export function parseIso(struct: KnownStruct, text: string): ParsedIso | undefined {
  const parsed = scanIso(struct, text);
  return parsed?.time && !isValidTime(parsed.time) ? undefined : parsed;
}

/** As `parseIso`, but the time may be one such as `25:00:00`. */
export function scanIso(struct: KnownStruct, text: string): ParsedIso | undefined {
  if (struct === DATE) return parseParts(text, undefined);
  if (struct === TIME) return parseParts(undefined, text.replace(/^T/, ""));
  const at = text.search(SEPARATOR);
  return at === -1 ? undefined : parseParts(text.slice(0, at), text.slice(at + 1));
}

function parseParts(dateText?: string, timeText?: string): ParsedIso | undefined {
  const dateMatch = dateText === undefined ? undefined : DATE_TEXT.exec(dateText);
  const timeMatch = timeText === undefined ? undefined : TIME_TEXT.exec(timeText);
  if (dateMatch === null || timeMatch === null) return undefined;
  return {
    date: dateMatch && matchedDate(dateMatch),
    time: timeMatch && matchedTime(timeMatch),
    fractionDigits: timeMatch?.[4]?.length ?? 0,
    offset: timeMatch && matchedOffset(timeMatch),
    isBeyondElixir: (dateMatch?.[2]?.length ?? 0) > 4 || timeMatch?.[5] === "-00:00",
  };
}

function matchedDate([, sign, year, month, day]: RegExpExecArray): CalendarDate {
  return { year: signed(sign, Number(year)), month: Number(month), day: Number(day) };
}

function matchedTime([, hour, minute, second, fraction = ""]: RegExpExecArray): TimeOfDay {
  const digits = fraction.slice(0, MICROSECOND_DIGITS);
  return {
    hour: Number(hour),
    minute: Number(minute),
    second: Number(second),
    microsecond: Number(digits.padEnd(MICROSECOND_DIGITS, "0")),
    precision: digits.length,
  };
}

function matchedOffset(match: RegExpExecArray): number | undefined {
  const [zone, sign, hours = "0", minutes = "0"] = match.slice(5);
  return zone === undefined ? undefined : signed(sign, 3600 * Number(hours) + 60 * Number(minutes));
}

function signed(sign: string | undefined, magnitude: number): number {
  // Negating zero would give -0.
  return sign === "-" ? 0 - magnitude : magnitude;
}
