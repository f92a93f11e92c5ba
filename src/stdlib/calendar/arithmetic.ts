// `add`, `diff`, `shift` and `truncate`, which the modules share. All count in bigints and check
// the year last, so that an amount of any size gives Elixir's answer or is refused at once.

import {
  type CalendarDate,
  hiddenMicroseconds,
  isoDays,
  likeYear,
  monthLength,
} from "../../base/calendar.js";
import { narrowInteger } from "../../base/integer.js";
import { integerArgument } from "../../terms/arguments.js";
import { choiceOf } from "../common/names.js";
import { durationArgument } from "./duration.js";
import {
  DAY,
  floorDivide,
  type Kind,
  microsecondsOf,
  resultOf,
  SECOND,
  valueAt,
} from "./moment.js";
import { FIRST_ARGUMENT, momentArgument, SECOND_ARGUMENT } from "./read.js";
import { assertUtc } from "./settings.js";
import { inMicroseconds, inParts, PRECISIONS, type Unit, unitArgument } from "./units.js";

type TimedKind = Exclude<Kind, "Date">;

function unitOf(caller: string, kind: TimedKind, unit: unknown): Unit {
  return unitArgument(caller, unit, kind === "Time" ? "hour" : "day");
}

export function added<Result>(
  kind: TimedKind,
  value: unknown,
  amount: unknown,
  unitName: unknown,
): Result {
  const caller = `${kind}.add`;
  const moment = momentArgument(caller, kind, value);
  const unit = unitOf(caller, kind, unitName);
  const span = inMicroseconds(integerArgument(caller, "the amount", amount), unit);
  assertUtc(caller, moment.zone);
  const precision = Math.max(moment.time.precision, unit.precision);
  return resultOf(caller, moment, valueAt(caller, kind, microsecondsOf(moment) + span, precision));
}

export function difference(
  kind: TimedKind,
  a: unknown,
  b: unknown,
  unitName: unknown,
): number | bigint {
  const caller = `${kind}.diff`;
  const left = microsecondsOf(momentArgument(caller, kind, a));
  const right = microsecondsOf(momentArgument(caller, kind, b, SECOND_ARGUMENT));
  const unit = unitOf(caller, kind, unitName);
  // Elixir's NaiveDateTime rounds each side down, and the other two modules their difference.
  const parts =
    kind === "NaiveDateTime"
      ? inParts(caller, left, unit) - inParts(caller, right, unit)
      : inParts(caller, left - right, unit);
  // Seconds become minutes, hours or days by rounding toward zero.
  return narrowInteger(parts / unit.seconds);
}

export function shifted<Result>(kind: Kind, value: unknown, duration: unknown): Result {
  const caller = `${kind}.shift`;
  const moment = momentArgument(caller, kind, value);
  const counts = durationArgument(caller, kind, duration);
  assertUtc(caller, moment.zone);
  const { year = 0n, month = 0n, week = 0n, day = 0n } = counts;
  const { hour = 0n, minute = 0n, second = 0n, microsecond = 0n } = counts;
  const { date, time } = moment;
  const days = (date ? daysAfterMonths(date, 12n * year + month) : 0n) + 7n * week + day;
  const span = (3600n * hour + 60n * minute + second) * SECOND + microsecond;
  const total = days * DAY + microsecondsOf({ time }) + span;
  const precision = (microsecond === 0n ? time : counts)?.precision ?? 0;
  return resultOf(caller, moment, valueAt(caller, kind, total, precision));
}

/** The `isoDays` of the same day so many months on, or of that month's last if it is shorter. */
function daysAfterMonths(date: CalendarDate, months: bigint): bigint {
  const total = BigInt(12 * date.year + date.month - 1) + months;
  const year = floorDivide(total, 12n);
  const month = Number(total - 12n * year) + 1;
  return isoDays(year, month, Math.min(date.day, monthLength(likeYear(year), month)));
}

export function truncated<Result>(kind: TimedKind, value: unknown, unit: unknown): Result {
  const caller = `${kind}.truncate`;
  // This one function of Elixir's Time takes nothing but a Time.
  const moment = momentArgument(
    caller,
    kind,
    value,
    FIRST_ARGUMENT,
    kind === "Time" ? [kind] : undefined,
  );
  const digits = 3 * PRECISIONS.indexOf(choiceOf(caller, "the precision", unit, PRECISIONS));
  const { microsecond, precision } = moment.time;
  const time = {
    ...moment.time,
    microsecond: microsecond - hiddenMicroseconds({ microsecond, precision: digits }),
    precision: Math.min(precision, digits),
  };
  return resultOf(caller, moment, { ...moment, time });
}
