// Calendar structs and Decimals as text. A schema loses nothing, so it refuses a struct that holds
// more than its text can, although `toJS` would convert it.

import {
  addSeconds,
  type CalendarDate,
  type Fraction,
  hiddenMicroseconds,
  isValidDate,
  MICROSECOND_DIGITS,
  type TimeOfDay,
} from "../base/calendar.js";
import { MAX_INTEGER_BYTES, narrowInteger } from "../base/integer.js";
import { buildCalendar, buildDecimal } from "../elixir-structs/build.js";
import { parseIso } from "../elixir-structs/iso8601.js";
import { TermMap } from "../terms/map/term-map.js";
import { show } from "../terms/print/flat.js";
import {
  DATE_TIME,
  isoText,
  isUtc,
  readCalendar,
  UTC,
  type Zone,
} from "../terms/structs/calendar.js";
import { DECIMAL, decimalText, readDecimal } from "../terms/structs/decimal.js";
import type { KnownStruct } from "../terms/structs/known-struct.js";
import type { CalendarDescription } from "./description.js";
import { Failure, MISMATCH } from "./failure.js";

/** Far past any real use, and within what `addSeconds` can reach. */
const MAX_YEAR = 200_000;

const MALFORMED = /* @__PURE__ */ new Failure(
  "its fields are missing, extra or of an unknown kind",
);

export function calendarToText(struct: KnownStruct, input: unknown): string | Failure {
  if (!(input instanceof TermMap)) return MISMATCH;
  const value = input.size === struct.keys.length ? readCalendar(struct, input) : undefined;
  if (value === undefined) return notReadable(struct, input);
  const { date, time, zone } = value;
  return (
    (zone && zoneFailure(zone)) ??
    (date && dateFailure(date)) ??
    (time && fractionFailure(time)) ??
    isoText(value)
  );
}

/** Tells a malformed struct from a map that is something else. */
function notReadable(struct: KnownStruct, map: TermMap): Failure {
  return struct.row(map) === undefined ? MISMATCH : MALFORMED;
}

function zoneFailure(zone: Zone): Failure | undefined {
  if (isUtc(zone)) return undefined;
  return new Failure(`text cannot hold its time zone, ${show(zone.name)}; shift it to UTC`);
}

function dateFailure(date: CalendarDate): Failure | undefined {
  if (Math.abs(date.year) > MAX_YEAR) return new Failure(`its year is beyond ${MAX_YEAR}`);
  return isValidDate(date) ? undefined : new Failure("there is no such day");
}

function fractionFailure(fraction: Fraction): Failure | undefined {
  if (hiddenMicroseconds(fraction) === 0) return undefined;
  const pair = `{${fraction.microsecond}, ${fraction.precision}}`;
  return new Failure(`text cannot hold the microseconds past the precision of ${pair}`);
}

export function calendarFromText(
  { struct, precision }: CalendarDescription,
  input: unknown,
): TermMap | Failure {
  const parsed = typeof input === "string" ? parseIso(struct, input) : undefined;
  // Elixir would drop an offset where the struct has no zone. That would lose it.
  if (parsed === undefined || (parsed.offset !== undefined) !== (struct === DATE_TIME))
    return MISMATCH;
  const { date, offset } = parsed;
  const failure = date && dateFailure(date);
  if (failure !== undefined) return failure;
  if (precision === undefined && parsed.fractionDigits > MICROSECOND_DIGITS) {
    return new Failure(
      `a second has at most ${MICROSECOND_DIGITS} digits; the option precision cuts them`,
    );
  }
  const time = parsed.time && withPrecision(parsed.time, precision ?? parsed.time.precision);
  if (offset === undefined) return buildCalendar({ date, time });
  const local = { date: date!, time: time! };
  const utc = offset === 0 ? local : addSeconds(local, -offset);
  return dateFailure(utc.date) ?? buildCalendar({ date: utc.date, time: utc.time, zone: UTC });
}

function withPrecision(time: TimeOfDay, precision: number): TimeOfDay {
  const { hour, minute, second, microsecond } = time;
  const hidden = hiddenMicroseconds({ microsecond, precision });
  return { hour, minute, second, microsecond: microsecond - hidden, precision };
}

export function decimalToText(input: unknown): string | Failure {
  if (!(input instanceof TermMap)) return MISMATCH;
  const decimal = input.size === DECIMAL.keys.length ? readDecimal(input) : undefined;
  if (decimal === undefined) return notReadable(DECIMAL, input);
  if (typeof decimal.coefficient === "string" && decimal.exponent !== 0) {
    return new Failure("text cannot hold the exponent of NaN or of an infinity");
  }
  return decimalText(decimal) ?? MALFORMED;
}

const NUMBER = /^([+-]?)(?:(nan)|(inf(?:inity)?)|(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?)$/i;

export function decimalFromText(input: unknown): TermMap | Failure {
  const match = typeof input === "string" ? NUMBER.exec(input) : null;
  if (match === null) return MISMATCH;
  const [, signText, nan, infinity, whole, fraction = "", power = "0"] = match;
  const sign = signText === "-" ? -1 : 1;
  if (nan !== undefined) return buildDecimal({ sign, coefficient: "NaN", exponent: 0 });
  if (infinity !== undefined) return buildDecimal({ sign, coefficient: "inf", exponent: 0 });
  const digits = whole + fraction;
  if (digits === "") return MISMATCH;
  // Adding zero makes 0 of the -0 in "5e-0".
  const exponent = Number(power) - fraction.length + 0;
  if (!Number.isSafeInteger(Number(power)) || !Number.isSafeInteger(exponent)) {
    return new Failure("its exponent is too large");
  }
  if (digits.length > MAX_INTEGER_BYTES * Math.log10(256)) {
    return new Failure("it has more digits than an integer of the BEAM");
  }
  return buildDecimal({ sign, coefficient: narrowInteger(BigInt(digits)), exponent });
}
