// Dates and times that lie a telling distance from another, or have a field that the code names.

import {
  addSeconds,
  type CalendarDate,
  isValidDate,
  MAX_SIGIL_YEAR,
  SECONDS_A_DAY,
} from "../../base/calendar.js";
import type { CalendarValue } from "../../terms/structs/calendar.js";
import { byWeight, from, type Material } from "./material.js";

const MIDNIGHT = { hour: 0, minute: 0, second: 0, microsecond: 0, precision: 0 };
const SOME_DAY: CalendarDate = { year: 2000, month: 1, day: 1 };
const MAX_DISTANCE = 100_000;

export function nearCalendar(material: Material, value: CalendarValue): CalendarValue {
  const { rng } = material;
  const units = [...(value.date ? [SECONDS_A_DAY] : []), ...(value.time ? [1, 1, 60, 3600] : [])];
  const by = (count: number): CalendarValue | undefined =>
    shifted(value, count * rng.pick(units) * rng.pick([1, -1]));
  return byWeight(rng, [
    [2, () => by(1)],
    [3, () => by(rng.between(0, rng.pick([7, 40, 400])))],
    [3, () => from(material.namedLength(MAX_DISTANCE), by)],
    [3, () => from(value.date, (date) => anniversary(material, value, date))],
    [3, () => withNamedFields(material, value)],
    [1, () => value],
  ]);
}

function shifted(value: CalendarValue, seconds: number): CalendarValue | undefined {
  const { date, time } = addSeconds(
    { date: value.date ?? SOME_DAY, time: value.time ?? MIDNIGHT },
    seconds,
  );
  if (!(Math.abs(date.year) <= MAX_SIGIL_YEAR)) return undefined;
  return { date: value.date && date, time: value.time && time, zone: value.zone };
}

/** The same day of another month or year, or the day beside it. */
function anniversary(
  material: Material,
  value: CalendarValue,
  { year, month, day }: CalendarDate,
): CalendarValue | undefined {
  const { rng } = material;
  const years = material.namedLength(100) ?? rng.between(1, 30);
  const date = rng.oneIn(2)
    ? { year: year + rng.pick([years, -years]), month, day }
    : { year, month: rng.between(1, 12), day };
  return shifted({ ...value, date: clamped(date) }, rng.pick([-1, 0, 0, 1]) * SECONDS_A_DAY);
}

/** Such as the month and the day of a holiday, or the hour at which a rate changes. */
function withNamedFields(material: Material, { date, time, zone }: CalendarValue): CalendarValue {
  const field = (old: number, min: number, max: number): number => {
    const named = material.namedLength(max);
    return named === undefined || named < min || named > max ? old : named;
  };
  return {
    date:
      date && clamped({ ...date, month: field(date.month, 1, 12), day: field(date.day, 1, 31) }),
    time: time && { ...time, hour: field(time.hour, 0, 23), minute: field(time.minute, 0, 59) },
    zone,
  };
}

/** The date, or the last of its month if that has no such day. */
export function clamped(date: CalendarDate): CalendarDate {
  return isValidDate(date) || date.day <= 1 ? date : clamped({ ...date, day: date.day - 1 });
}
