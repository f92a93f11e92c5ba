// The functions that take a time zone. As with Elixir's default database, only UTC is known.

import { buildCalendar } from "../../../elixir-structs/build.js";
import type { TermMap } from "../../../terms/map/term-map.js";
import { UTC } from "../../../terms/structs/calendar.js";
import type { Term } from "../../../terms/term.js";
import { joined, present } from "../construct.js";
import { type CalendarLike, microsecondsOf, resultOf, type SameForm, valueAt } from "../moment.js";
import { type Outcome, orThrow, type Result, tagged } from "../outcome.js";
import { momentArgument } from "../read.js";
import { UTC_ONLY, type UtcDatabase, zoneName } from "../settings.js";

type UtcOnly = typeof UTC_ONLY;

function joinedInUtc(
  caller: string,
  [date, time, zone = UTC.name, database]: readonly unknown[],
): Outcome<UtcOnly> {
  const value = { ...joined(caller, date, time), zone: UTC };
  return zoneName(caller, zone, database) === UTC.name ? { value: buildCalendar(value) } : UTC_ONLY;
}

/**
 * `{:ok, datetime}` for a Date and a Time in UTC. Another zone gives
 * `{:error, :utc_only_time_zone_database}`. As in Elixir, a NaiveDateTime or a DateTime cannot
 * stand in for the Date or the Time.
 */
function create(date: Term, time: Term, zone?: Term, database?: UtcDatabase): Result<UtcOnly> {
  return tagged(joinedInUtc("DateTime.new", [date, time, zone, database]));
}

export { create as new };

/** As `new`, but it gives the DateTime or throws. */
export function newOrThrow(date: Term, time: Term, zone?: Term, database?: UtcDatabase): TermMap {
  const caller = "DateTime.newOrThrow";
  return orThrow(caller, joinedInUtc(caller, [date, time, zone, database]), zone);
}

function nowInUtc(caller: string, zone: Term, database: unknown): Outcome<UtcOnly> {
  const isKnown = zoneName(caller, zone, database) === UTC.name;
  return isKnown ? { value: present(caller, "DateTime") } : UTC_ONLY;
}

/** `{:ok, utcNow()}` for `"Etc/UTC"`, and otherwise `{:error, :utc_only_time_zone_database}`. */
export function now(zone: Term, database?: UtcDatabase): Result<UtcOnly> {
  return tagged(nowInUtc("DateTime.now", zone, database));
}

/** As `now`, but it gives the DateTime or throws. */
export function nowOrThrow(zone: Term, database?: UtcDatabase): TermMap {
  const caller = "DateTime.nowOrThrow";
  return orThrow(caller, nowInUtc(caller, zone, database), zone);
}

function naiveInUtc<T>(
  caller: string,
  naive: T,
  zone: Term,
  database: unknown,
): Outcome<UtcOnly, SameForm<T>> {
  const moment = momentArgument(caller, "NaiveDateTime", naive);
  if (zoneName(caller, zone, database) !== UTC.name) return UTC_ONLY;
  return { value: resultOf(caller, moment, { ...moment, zone: UTC }) };
}

/**
 * `{:ok, datetime}` with the same date and time in `"Etc/UTC"`. Another zone gives
 * `{:error, :utc_only_time_zone_database}`.
 */
export function fromNaive<T extends CalendarLike>(
  naive: T,
  zone: Term,
  database?: UtcDatabase,
): Result<UtcOnly, SameForm<T>> {
  return tagged(naiveInUtc("DateTime.fromNaive", naive, zone, database));
}

/**
 * As `fromNaive`, but it gives the DateTime or throws.
 *
 * @example
 * DateTime.fromNaiveOrThrow("2024-02-29T12:00:00", "Etc/UTC"); // => "2024-02-29T12:00:00Z"
 */
export function fromNaiveOrThrow<T extends CalendarLike>(
  naive: T,
  zone: Term,
  database?: UtcDatabase,
): SameForm<T> {
  const caller = "DateTime.fromNaiveOrThrow";
  return orThrow(caller, naiveInUtc(caller, naive, zone, database), zone);
}

function inZone<T>(
  caller: string,
  datetime: T,
  zone: Term,
  database: unknown,
): Outcome<UtcOnly, SameForm<T>> {
  const moment = momentArgument(caller, "DateTime", datetime);
  const name = zoneName(caller, zone, database);
  if (name === moment.zone.name) return { value: resultOf(caller, moment) };
  if (name !== UTC.name) return UTC_ONLY;
  const utc = valueAt(caller, "DateTime", microsecondsOf(moment), moment.time.precision);
  return { value: resultOf(caller, moment, utc) };
}

/**
 * `{:ok, datetime}` for the same instant in `"Etc/UTC"`, or in the zone that it is in already.
 * Another zone gives `{:error, :utc_only_time_zone_database}`.
 */
export function shiftZone<T extends CalendarLike>(
  datetime: T,
  zone: Term,
  database?: UtcDatabase,
): Result<UtcOnly, SameForm<T>> {
  return tagged(inZone("DateTime.shiftZone", datetime, zone, database));
}

/** As `shiftZone`, but it gives the DateTime or throws. */
export function shiftZoneOrThrow<T extends CalendarLike>(
  datetime: T,
  zone: Term,
  database?: UtcDatabase,
): SameForm<T> {
  const caller = "DateTime.shiftZoneOrThrow";
  return orThrow(caller, inZone(caller, datetime, zone, database), zone);
}
