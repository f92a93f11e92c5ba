// A DateTime in any time zone, as the object that `s.zonedDateTime` reads it as.

import {
  addSeconds,
  type DateAndTime,
  hiddenMicroseconds,
  isValidDate,
  MAX_SIGIL_YEAR,
  MICROSECOND_DIGITS,
  offsetText,
  type ZonedDateTime,
} from "../base/calendar.js";
import { DATE_TIME, isoText, UTC, type Zone } from "../terms/structs/calendar.js";
import { parseIso } from "./iso8601.js";

const SECONDS_A_MINUTE = 60;
/** `new Date` takes a year before 0 or after 9999 only with a sign and this many digits. */
const EXPANDED_YEAR_DIGITS = 6;

/** The object for a wall time in a zone whose names are text. */
export function zonedObject({ date, time }: DateAndTime, zone: Zone): ZonedDateTime {
  const hidesDigits = hiddenMicroseconds(time) !== 0;
  const shown = hidesDigits ? { ...time, precision: MICROSECOND_DIGITS } : time;
  const zoned: ZonedDateTime = {
    iso: textOf({ date, time: shown }, zone),
    timeZone: zone.name as string,
    zoneAbbr: zone.abbreviation as string,
    utcOffset: zone.utcOffset,
    stdOffset: zone.stdOffset,
  };
  if (hidesDigits) zoned.precision = time.precision;
  return zoned;
}

function textOf(wall: DateAndTime, zone: Zone): string {
  const offset = zone.utcOffset + zone.stdOffset;
  const { date, time } = hasSeconds(offset) ? addSeconds(wall, -offset) : wall;
  const text = isoText({ date, time, zone: hasSeconds(offset) ? UTC : zone });
  if (date.year >= 0 && date.year <= MAX_SIGIL_YEAR) return text;
  const digits = String(Math.abs(date.year)).padStart(EXPANDED_YEAR_DIGITS, "0");
  return text.replace(/^-?\d+/, (date.year < 0 ? "-" : "+") + digits);
}

/** Most zones had such an offset until they took up standard time. */
function hasSeconds(offset: number): boolean {
  return offset % SECONDS_A_MINUTE !== 0;
}

/**
 * The wall time that `text` stands for, in a zone that is `offset` seconds ahead of UTC. A string
 * says what is wrong with the text, and `undefined` that it is not a DateTime's at all.
 */
export function wallTime(text: string, offset: number): DateAndTime | string | undefined {
  const parsed = parseIso(DATE_TIME, text);
  if (parsed?.offset === undefined) return undefined;
  if (parsed.fractionDigits > MICROSECOND_DIGITS) {
    return `a second has at most ${MICROSECOND_DIGITS} digits`;
  }
  const given = { date: parsed.date!, time: parsed.time! };
  if (!isValidDate(given.date)) return "there is no such day";
  if (hasSeconds(offset)) {
    if (parsed.offset !== 0) return "the zone's offset has seconds, so give it in UTC";
    return addSeconds(given, offset);
  }
  if (parsed.offset !== offset) return `utcOffset and stdOffset add up to ${offsetText(offset)}`;
  return given;
}
