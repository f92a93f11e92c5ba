// The arguments that name a calendar, a time zone or a database of zones. We have what Elixir has
// by default: the ISO calendar, and a database that knows UTC alone.

import { decodeUtf8 } from "../../base/utf8.js";
import { refusal, wrongKind } from "../../terms/arguments.js";
import { isBytes, termTypeOf } from "../../terms/kind.js";
import { show } from "../../terms/print/flat.js";
import { UTC, type Zone } from "../../terms/structs/calendar.js";
import { type Tag, tagName } from "../common/names.js";

/** The only calendar: Elixir's module `Calendar.ISO`. */
export type IsoCalendar = Tag<"Elixir.Calendar.ISO"> | "Calendar.ISO";

/** The only time zone database: Elixir's default, which knows UTC alone. */
export type UtcDatabase =
  Tag<"Elixir.Calendar.UTCOnlyTimeZoneDatabase"> | "Calendar.UTCOnlyTimeZoneDatabase";

export const UTC_ONLY = "utc_only_time_zone_database";

function assertModule(caller: string, role: string, module: string, given: unknown): void {
  if (given === undefined || given === module || tagName(given) === `Elixir.${module}`) return;
  throw wrongKind(caller, role, module, given);
}

/** Whether an argument that is a calendar or something else is meant as the calendar. */
export function namesModule(argument: unknown): boolean {
  const name = tagName(argument);
  return typeof name === "string" && name.includes(".");
}

export function assertCalendar(caller: string, calendar: unknown): void {
  assertModule(caller, "the calendar", "Calendar.ISO", calendar);
}

export function assertDatabase(caller: string, database: unknown): void {
  assertModule(caller, "the time zone database", "Calendar.UTCOnlyTimeZoneDatabase", database);
}

/** The name of a zone. As in Elixir it can be any term, which then names no zone. */
export function zoneName(caller: string, zone: unknown, database: unknown): unknown {
  assertDatabase(caller, database);
  if (termTypeOf(zone) === undefined) throw wrongKind(caller, "the time zone", "a string", zone);
  return isBytes(zone) ? (decodeUtf8(zone) ?? zone) : zone;
}

/** After arithmetic, only a database could say which offset another zone has. */
export function assertUtc(caller: string, zone: Zone | undefined): void {
  if (zone === undefined || zone.name === UTC.name) return;
  const reason = `the zone ${show(zone.name)} needs a time zone database (:${UTC_ONLY})`;
  throw refusal(caller, `${reason}; move the DateTime to "Etc/UTC" with DateTime.shiftZone`);
}
