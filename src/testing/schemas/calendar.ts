// Dates and times. Most fall in a few neighbouring years, so that their months and days decide
// comparisons, and many are the first or the last of their month, day or second.

import {
  type CalendarDate,
  LAST_DIGIT_UNITS,
  MAX_SIGIL_YEAR,
  MICROSECOND_DIGITS,
  MICROSECONDS_A_SECOND,
  type TimeOfDay,
} from "../../base/calendar.js";
import { buildCalendar } from "../../elixir-structs/build.js";
import {
  type CalendarValue,
  DATE,
  DATE_TIME,
  TIME,
  UTC,
  type Zone,
} from "../../terms/structs/calendar.js";
import type { KnownStruct } from "../../terms/structs/known-struct.js";
import type { Term } from "../../terms/term.js";
import { compound, type Drawn, leaf } from "../arbitraries/drawn.js";
import type { Rng } from "../arbitraries/rng.js";
import { clamped } from "../likely/calendar.js";
import { toward } from "./leaves.js";

/** Dates shrink toward the start of this year. */
const SIMPLEST_YEAR = 2000;
/** Where leap years, Unix time, JavaScript's two-digit years and ISO 8601 have their edges. */
const EDGE_YEARS = [-MAX_SIGIL_YEAR, -1, 0, 1, 99, 1900, 1969, 1970, 2038, 2100, MAX_SIGIL_YEAR];

/** East and west, with and without daylight saving time, and with offsets that are not whole hours. */
const ZONES: readonly Zone[] = [
  UTC,
  { name: "Europe/Paris", abbreviation: "CET", utcOffset: 3600, stdOffset: 0 },
  { name: "Europe/Paris", abbreviation: "CEST", utcOffset: 3600, stdOffset: 3600 },
  { name: "America/St_Johns", abbreviation: "NST", utcOffset: -12_600, stdOffset: 0 },
  { name: "Asia/Kathmandu", abbreviation: "+0545", utcOffset: 20_700, stdOffset: 0 },
  { name: "Pacific/Kiritimati", abbreviation: "+14", utcOffset: 50_400, stdOffset: 0 },
];

/** A number from `min` to `max`, which is one of those two half of the time. */
function edgy(rng: Rng, min: number, max: number): number {
  return rng.oneIn(2) ? rng.pick([min, max]) : rng.between(min, max);
}

function drawDate(rng: Rng): CalendarDate {
  const usual = SIMPLEST_YEAR + (rng.oneIn(4) ? rng.between(-40, 40) : rng.between(0, 2));
  const year = rng.oneIn(6) ? rng.pick(EDGE_YEARS) : usual;
  return clamped({ year, month: rng.oneIn(5) ? 2 : edgy(rng, 1, 12), day: edgy(rng, 1, 31) });
}

function drawTime(rng: Rng): TimeOfDay {
  const isLast = rng.oneIn(8);
  const upTo = (max: number): number => (isLast ? max : edgy(rng, 0, max));
  return {
    hour: upTo(23),
    minute: upTo(59),
    second: upTo(59),
    microsecond: upTo(MICROSECONDS_A_SECOND - 1),
    precision: edgy(rng, 0, MICROSECOND_DIGITS),
  };
}

/** One of the four calendar structs. A DateTime is in UTC, unless `isZoned`. */
export function calendar(
  rng: Rng,
  struct: KnownStruct,
  precision?: number,
  isZoned = false,
): Drawn<Term> {
  const value = {
    date: struct === TIME ? undefined : drawDate(rng),
    time: struct === DATE ? undefined : drawTime(rng),
    zone: struct === DATE_TIME ? rng.pick(isZoned ? ZONES : [UTC]) : undefined,
  };
  return calendarOf(value, precision);
}

/** A value that shrinks by its fields. With `precision`, its seconds have just so many digits. */
export function calendarOf({ date, time, zone }: CalendarValue, precision?: number): Drawn<Term> {
  const none = leaf(null);
  const parts = [
    date ? dateOf(date) : none,
    time ? timeOf(time, precision) : none,
    zone ? leaf(zone, (old) => ZONES.slice(0, Math.max(ZONES.indexOf(old), 0))) : none,
  ];
  return compound(parts, ([date, time, zone]) =>
    buildCalendar({ date: date ?? undefined, time: time ?? undefined, zone: zone ?? undefined }),
  );
}

function dateOf({ year, month, day }: CalendarDate): Drawn<CalendarDate> {
  const parts = [toward(year, SIMPLEST_YEAR), toward(month, 1), toward(day, 1)];
  return compound(parts, ([year, month, day]) =>
    clamped({ year: year!, month: month!, day: day! }),
  );
}

function timeOf(time: TimeOfDay, fixed: number | undefined): Drawn<TimeOfDay> {
  const fields = [time.hour, time.minute, time.second, time.microsecond];
  const digits = fixed === undefined ? toward(time.precision, 0) : leaf(fixed);
  return compound([...fields.map((field) => toward(field, 0)), digits], (values) => {
    const [hour, minute, second, exact, precision] = values as number[] as Five;
    const microsecond = exact - (exact % LAST_DIGIT_UNITS[precision]!);
    return { hour, minute, second, microsecond, precision };
  });
}

type Five = [number, number, number, number, number];
