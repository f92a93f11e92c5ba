// The ISO calendar, as Elixir's `Calendar.ISO` has it: Gregorian in every year, with a year 0 and
// no leap seconds. A NaN fails every check here, so callers can pass one for "not an integer".

export interface CalendarDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

/** A part of a second, which Elixir holds as `{microsecond, precision}`. */
export interface Fraction {
  readonly microsecond: number;
  /** How many of the six digits are shown. */
  readonly precision: number;
}

export interface TimeOfDay extends Fraction {
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
}

export interface DateAndTime {
  readonly date: CalendarDate;
  readonly time: TimeOfDay;
}

/** A `DateTime` with its time zone. */
export interface ZonedDateTime {
  /**
   * The wall time and its whole offset, such as `"2024-07-01T13:45:00+02:00"`, which `new Date`
   * takes. ISO 8601 cannot write an offset that has seconds, so such a time is given in UTC.
   */
  iso: string;
  /** The zone's name, such as `"Europe/Paris"`. */
  timeZone: string;
  /** The zone's abbreviation at that time, such as `"CEST"`. */
  zoneAbbr: string;
  /** The seconds by which the zone's standard time is ahead of UTC. */
  utcOffset: number;
  /** The seconds that daylight saving time adds to `utcOffset`. */
  stdOffset: number;
  /** How many digits of a second Elixir shows. Without it, as many as `iso` has. */
  precision?: number | undefined;
}

export const MICROSECOND_DIGITS = 6;
export const MICROSECONDS_A_SECOND = 1_000_000;
export const SECONDS_A_DAY = 86_400;
/** Elixir prints years of any size, but its sigils and parsers take four digits only. */
export const MAX_SIGIL_YEAR = 9999;
/** The last year of the calendar functions and of schemas. `addSeconds` reaches further. */
export const MAX_YEAR = 200_000;

const DAYS_IN_MONTH = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

export function isValidDate({ year, month, day }: CalendarDate): boolean {
  return isDay(year, month, day);
}

export function isDay(year: number, month: number, day: number): boolean {
  return !Number.isNaN(year) && day >= 1 && day <= monthLength(year, month);
}

export function isLeap(year: number): boolean {
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
}

/** The days in a month, or 0 if there is no such month. */
export function monthLength(year: number, month: number): number {
  return month === 2 && isLeap(year) ? 29 : (DAYS_IN_MONTH[month - 1] ?? 0);
}

/** Leap years repeat after this many years. */
const LEAP_CYCLE_YEARS = 400;
const LEAP_CYCLE_DAYS = 146_097n;
const MILLISECONDS_A_DAY = 86_400_000;
/** `Date` counts within one cycle. Any year that starts a cycle can stand for the year 0. */
const YEAR_ZERO = 2000;

/** A year of four digits that has the same days as `year`, which may be of any size. */
export function likeYear(year: number | bigint): number {
  return YEAR_ZERO + Number(BigInt(year) % BigInt(LEAP_CYCLE_YEARS));
}

/** The days from 0000-01-01 to a valid date, as `Date.to_gregorian_days` counts them. */
export function isoDays(year: bigint, month: number, day: number): bigint {
  const elapsed = Date.UTC(likeYear(year), month - 1, day) - Date.UTC(YEAR_ZERO);
  return (year / BigInt(LEAP_CYCLE_YEARS)) * LEAP_CYCLE_DAYS + BigInt(elapsed / MILLISECONDS_A_DAY);
}

/** The inverse of `isoDays`. */
export function dateOfIsoDays(days: bigint): { year: bigint; month: number; day: number } {
  const date = new Date(Date.UTC(YEAR_ZERO, 0, 1 + Number(days % LEAP_CYCLE_DAYS)));
  const cycleStart = (days / LEAP_CYCLE_DAYS) * BigInt(LEAP_CYCLE_YEARS);
  return {
    year: cycleStart + BigInt(date.getUTCFullYear() - YEAR_ZERO),
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
  };
}

export function isValidTime({ hour, minute, second, microsecond, precision }: TimeOfDay): boolean {
  return (
    Math.min(hour, minute, second, microsecond) >= 0 &&
    hour < 24 &&
    minute < 60 &&
    second < 60 &&
    microsecond < MICROSECONDS_A_SECOND &&
    isPrecision(precision)
  );
}

export function isPrecision(digits: number): boolean {
  return digits >= 0 && digits <= MICROSECOND_DIGITS;
}

/** The microseconds past the precision, which text does not show: 456 for `{123456, 3}`. */
export function hiddenMicroseconds({ microsecond, precision }: Fraction): number {
  let lastDigit = 1;
  for (let digits = precision; digits < MICROSECOND_DIGITS; digits++) lastDigit *= 10;
  return microsecond % lastDigit;
}

// The next three take numbers and not records, for the code that goes between bytes and text.

/** Whether these integers are a day that exists, in a year of four digits. */
export function isExactDate(year: number, month: number, day: number): boolean {
  if (year < 0 || year > MAX_SIGIL_YEAR) return false;
  // Every month has 28 days, so most dates need no rule of leap years.
  return (day >= 1 && day <= 28 && month >= 1 && month <= 12) || isDay(year, month, day);
}

/** The microseconds that the last digit stands for, by precision. */
export const LAST_DIGIT_UNITS: readonly number[] = [1_000_000, 100_000, 10_000, 1000, 100, 10, 1];

/** Whether these integers are a valid time that has no `hiddenMicroseconds`. */
export function isExactTime(
  hour: number,
  minute: number,
  second: number,
  microsecond: number,
  precision: number,
): boolean {
  if ((hour | minute | second | microsecond | precision) < 0) return false;
  if (hour >= 24 || minute >= 60 || second >= 60 || microsecond >= MICROSECONDS_A_SECOND) {
    return false;
  }
  if (precision >= MICROSECOND_DIGITS) return precision === MICROSECOND_DIGITS;
  return microsecond % LAST_DIGIT_UNITS[precision]! === 0;
}

/** `2024-02-29T13:45:07.250000Z`, made at once: joining its pieces takes several times as long. */
export function isoDigits(
  year: number,
  month: number,
  day: number,
  hour: number,
  minute: number,
  second: number,
  microsecond: number,
): string {
  const century = (year / 100) | 0;
  const years = year - 100 * century;
  const hundreds = (microsecond / 100) | 0;
  const high = (hundreds / 100) | 0;
  const middle = hundreds - 100 * high;
  const low = microsecond - 100 * hundreds;
  const tens = TENS;
  const ones = ONES;
  // biome-ignore format: one field to a line
  return String.fromCharCode(
    tens[century]!, ones[century]!, tens[years]!, ones[years]!, char.HYPHEN,
    tens[month]!, ones[month]!, char.HYPHEN,
    tens[day]!, ones[day]!, char.T,
    tens[hour]!, ones[hour]!, char.COLON,
    tens[minute]!, ones[minute]!, char.COLON,
    tens[second]!, ones[second]!, char.DOT,
    tens[high]!, ones[high]!, tens[middle]!, ones[middle]!, tens[low]!, ones[low]!, char.Z,
  );
}

/** The characters of ISO 8601 text, as codes. */
export const char = { ZERO: 48, HYPHEN: 45, COLON: 58, DOT: 46, T: 84, Z: 90 } as const;

/** The codes of the two digits of each number below 100. */
const TENS = /* @__PURE__ */ digitCodes(10);
const ONES = /* @__PURE__ */ digitCodes(1);

function digitCodes(unit: number): Uint8Array {
  return Uint8Array.from({ length: 100 }, (_, n) => char.ZERO + (Math.floor(n / unit) % 10));
}

/** `2024-02-29`. Like Elixir, it does not ask whether the day exists. */
export function dateText({ year, month, day }: CalendarDate): string {
  return `${year >= 1000 ? year : padded(year, 4)}-${twoDigits(month)}-${twoDigits(day)}`;
}

/** `13:45:07.250` */
export function timeText(time: TimeOfDay): string {
  const { hour, minute, second } = time;
  return `${twoDigits(hour)}:${twoDigits(minute)}:${twoDigits(second)}${fractionText(time)}`;
}

/** `.250`, or nothing at precision 0. */
export function fractionText({ microsecond, precision }: Fraction): string {
  if (precision === 0) return "";
  // Adding a million supplies the leading zeros.
  return `.${String(MICROSECONDS_A_SECOND + microsecond).slice(1, 1 + precision)}`;
}

/** `+01:00`. Like Elixir, it drops the seconds. */
export function offsetText(seconds: number): string {
  const minutes = Math.floor(Math.abs(seconds) / 60);
  const sign = seconds < 0 ? "-" : "+";
  return `${sign}${twoDigits(Math.floor(minutes / 60))}:${twoDigits(minutes % 60)}`;
}

function twoDigits(value: number): string {
  return value >= 10 ? `${value}` : value >= 0 ? `0${value}` : padded(value, 2);
}

function padded(value: number, digits: number): string {
  return (value < 0 ? "-" : "") + String(Math.abs(value)).padStart(digits, "0");
}

/** The date and time in UTC of a `Date`'s whole second, with `fraction` as the rest. */
export function utcDateAndTime(moment: Date, { microsecond, precision }: Fraction): DateAndTime {
  return {
    date: {
      year: moment.getUTCFullYear(),
      month: moment.getUTCMonth() + 1,
      day: moment.getUTCDate(),
    },
    time: {
      hour: moment.getUTCHours(),
      minute: moment.getUTCMinutes(),
      second: moment.getUTCSeconds(),
      microsecond,
      precision,
    },
  };
}

/** `Date` does the arithmetic, so the result must lie within about 270,000 years of now. */
export function addSeconds({ date, time }: DateAndTime, seconds: number): DateAndTime {
  const moment = new Date(0);
  // `Date.UTC` would take the years 0 to 99 for 1900 to 1999.
  moment.setUTCFullYear(date.year, date.month - 1, date.day);
  moment.setUTCHours(time.hour, time.minute, time.second + seconds);
  return utcDateAndTime(moment, time);
}
