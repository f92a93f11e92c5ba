// Dates and times. Most fall in a few neighbouring years, so that their months and days decide
// comparisons, and many are the first or the last of their month, day or second.

import {
  type CalendarDate,
  isValidDate,
  LAST_DIGIT_UNITS,
  MAX_SIGIL_YEAR,
  MICROSECOND_DIGITS,
  MICROSECONDS_A_SECOND,
  type TimeOfDay,
} from "../../base/calendar.js";
import { buildCalendar } from "../../elixir-structs/build.js";
import { DATE, DATE_TIME, TIME, UTC, type Zone } from "../../terms/structs/calendar.js";
import type { KnownStruct } from "../../terms/structs/known-struct.js";
import type { Term } from "../../terms/term.js";
import { compound, type Drawn, leaf } from "../arbitraries/drawn.js";
import type { Rng } from "../arbitraries/rng.js";
import { oneOfThese, toward } from "./leaves.js";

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
function edgy(rng: Rng, min: number, max: number): Drawn {
  return toward(rng.oneIn(2) ? rng.pick([min, max]) : rng.between(min, max), min);
}

function drawDate(rng: Rng): Drawn<CalendarDate> {
  const year = rng.oneIn(6) ? rng.pick(EDGE_YEARS) : SIMPLEST_YEAR + rng.between(0, 2);
  const month = rng.oneIn(5) ? toward(2, 1) : edgy(rng, 1, 12);
  return compound([toward(year, SIMPLEST_YEAR), month, edgy(rng, 1, 31)], ([year, month, day]) => {
    const date = { year: year!, month: month!, day: day as unknown as number };
    while (!isValidDate(date)) date.day--;
    return date;
  });
}

function drawTime(rng: Rng, precision: number | undefined): Drawn<TimeOfDay> {
  const isLast = rng.oneIn(8);
  const upTo = (max: number): Drawn => (isLast ? toward(max, 0) : edgy(rng, 0, max));
  const digits = precision === undefined ? edgy(rng, 0, MICROSECOND_DIGITS) : leaf(precision);
  const parts = [upTo(23), upTo(59), upTo(59), upTo(MICROSECONDS_A_SECOND - 1), digits];
  return compound(parts, (values) => {
    const [hour, minute, second, exact, precision] = values as number[] as Five;
    const microsecond = exact - (exact % LAST_DIGIT_UNITS[precision]!);
    return { hour, minute, second, microsecond, precision };
  });
}

type Five = [number, number, number, number, number];

/** One of the four calendar structs. A DateTime is in UTC, unless `isZoned`. */
export function calendar(
  rng: Rng,
  struct: KnownStruct,
  precision?: number,
  isZoned = false,
): Drawn<Term> {
  if (struct === DATE) return compound([drawDate(rng)], ([date]) => buildCalendar({ date }));
  const time = drawTime(rng, precision);
  if (struct === TIME) return compound([time], ([time]) => buildCalendar({ time }));
  const zones = struct !== DATE_TIME ? [] : [oneOfThese(rng, isZoned ? ZONES : [UTC])];
  return compound([drawDate(rng), time, ...zones], ([date, time, zone]) =>
    buildCalendar({ date, time, zone }),
  );
}
