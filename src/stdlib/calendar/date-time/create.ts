import {
  addSeconds,
  type DateAndTime,
  dateOfIsoDays,
  MAX_SIGIL_YEAR,
  MICROSECOND_DIGITS,
} from "../../../base/calendar.js";
import { buildCalendar } from "../../../elixir-structs/build.js";
import { integerArgument } from "../../../terms/arguments.js";
import { type Atom, atom } from "../../../terms/atom.js";
import type { TermMap } from "../../../terms/map/term-map.js";
import { DATE_TIME, UTC } from "../../../terms/structs/calendar.js";
import type { Term } from "../../../terms/term.js";
import { Tuple } from "../../../terms/tuple.js";
import { afterSeconds, type NowPrecision, present, UNIX_EPOCH } from "../construct.js";
import { DAY, floorDivide, valueAt } from "../moment.js";
import { type Failed, failed, type Outcome, orThrow, type Result, tagged } from "../outcome.js";
import { assertCalendar, type IsoCalendar, namesModule } from "../settings.js";
import { type IsoFormat, type ParseReason, scanned } from "../text.js";
import { inMicroseconds, type SystemUnit, unitArgument } from "../units.js";

/** The present time in UTC, by JavaScript's clock. Its precision is 6, unless a unit is given. */
export function utcNow(unit?: NowPrecision | IsoCalendar, calendar?: IsoCalendar): TermMap {
  return present("DateTime.utcNow", "DateTime", unit, calendar);
}

/** The parts of a second, by the precision that they give. Any other number of parts gives 6. */
const DECIMAL_PARTS = [1n, 10n, 100n, 1000n, 10_000n, 100_000n];

function unixTime(
  caller: string,
  count: Term,
  unitName: unknown,
  calendar: unknown,
): Outcome<"invalid_unix_time"> {
  assertCalendar(caller, calendar);
  const unit = unitArgument(caller, unitName, "second");
  const total = UNIX_EPOCH + inMicroseconds(integerArgument(caller, "the time", count), unit);
  const { year } = dateOfIsoDays(floorDivide(total, DAY));
  if (year < -MAX_SIGIL_YEAR || year > MAX_SIGIL_YEAR) return "invalid_unix_time";
  const digits = DECIMAL_PARTS.indexOf(unit.parts);
  const precision = digits === -1 ? MICROSECOND_DIGITS : digits;
  return { value: buildCalendar(valueAt(caller, "DateTime", total, precision)) };
}

/**
 * `{:ok, datetime}` for so many units since 1970 started, or `{:error, :invalid_unix_time}` outside
 * the years -9999 to 9999. The unit is the second unless given, and sets the precision. A unit
 * longer than the second throws.
 *
 * @example
 * DateTime.fromUnix(1500, "millisecond"); // => ex`{:ok, ~U[1970-01-01 00:00:01.500Z]}`
 */
export function fromUnix(
  time: Term,
  unit?: SystemUnit,
  calendar?: IsoCalendar,
): Result<"invalid_unix_time"> {
  return tagged(unixTime("DateTime.fromUnix", time, unit, calendar));
}

/** As `fromUnix`, but it gives the DateTime or throws. */
export function fromUnixOrThrow(time: Term, unit?: SystemUnit, calendar?: IsoCalendar): TermMap {
  const caller = "DateTime.fromUnixOrThrow";
  return orThrow(caller, unixTime(caller, time, unit, calendar), time);
}

type Parsed =
  Tuple<readonly [Atom<"ok">, TermMap, number]> | Failed<ParseReason | "missing_offset">;

/**
 * Parses a date, a time and an offset into `{:ok, datetime, offset}` or `{:error, reason}`. The
 * DateTime is in UTC, and `offset` is the seconds by which the text was ahead of that.
 *
 * @example
 * DateTime.fromIso8601("2024-03-01T00:30:00+01:00"); // => ex`{:ok, ~U[2024-02-29 23:30:00Z], 3600}`
 * DateTime.fromIso8601("20240301T003000", "basic"); // => ex`{:error, :missing_offset}`
 */
export function fromIso8601(text: Term, formatOrCalendar?: IsoFormat | IsoCalendar): Parsed;
export function fromIso8601(text: Term, calendar: IsoCalendar, format: IsoFormat): Parsed;
export function fromIso8601(text: Term, second?: unknown, third?: unknown): Parsed {
  const caller = "DateTime.fromIso8601";
  const hasCalendar = third !== undefined || namesModule(second);
  if (hasCalendar) assertCalendar(caller, second);
  const parsed = scanned(caller, DATE_TIME, text, hasCalendar ? third : second);
  if (typeof parsed === "string") return failed(parsed);
  if (parsed.offset === undefined) return failed("missing_offset");
  const utc = addSeconds(parsed as DateAndTime, -parsed.offset);
  return new Tuple([atom("ok"), buildCalendar({ ...utc, zone: UTC }), parsed.offset] as const);
}

/** The DateTime in UTC that is `seconds` and a `{microsecond, precision}` into the year 0. */
export function fromGregorianSeconds(
  seconds: Term,
  microsecond?: Term,
  calendar?: IsoCalendar,
): TermMap {
  return afterSeconds("DateTime.fromGregorianSeconds", "DateTime", seconds, microsecond, calendar);
}
