import { hiddenMicroseconds, isValidDate, MAX_SIGIL_YEAR } from "../../base/calendar.js";
import { type CalendarValue, calendarString, hasHugeOffset, isUtc } from "../structs/calendar.js";

/** Far longer than any real zone makes it. Fields, unlike this form, are cut by a limit. */
const MAX_ZONED_LENGTH = 256;
/** A date and a time, and then a plausible abbreviation and zone, such as `CET Europe/Paris`. */
const ZONE_NAMES = /^\S+ \S+ [\w+-]+ [\w+/-]+$/;

/**
 * Elixir's form for a calendar struct, or `undefined` if that would mislead: the day does not
 * exist, or the form would hide digits or a strange zone.
 */
export function calendarText(name: string, value: CalendarValue): string | undefined {
  const { date, time, zone } = value;
  if ((date && !isValidDate(date)) || (time && hiddenMicroseconds(time) > 0)) return undefined;
  const text = calendarString(value) ?? "";
  if (text.length > MAX_ZONED_LENGTH) return undefined;
  const hasSigil = !date || Math.abs(date.year) <= MAX_SIGIL_YEAR;
  if (zone) {
    if (hasSigil && isUtc(zone)) return `~U[${text}]`;
    const isSound = !hasHugeOffset(zone) && ZONE_NAMES.test(text);
    return isSound || isUtc(zone) ? `#${name}<${text}>` : undefined;
  }
  // The sigils are named by the structs' initials: ~D, ~T and ~N.
  if (hasSigil) return `~${name[0]}[${text}]`;
  const clock = time
    ? `, ${time.hour}, ${time.minute}, ${time.second}, {${time.microsecond}, ${time.precision}}`
    : "";
  return `${name}.new!(${date.year}, ${date.month}, ${date.day}${clock})`;
}
