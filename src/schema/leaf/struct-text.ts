// Converts calendar structs and Decimals to and from text. A schema must be able to write back
// exactly the term that it read. So reading refuses a struct that holds more than its text can
// express, although `toJS` would convert that struct.

import {
  addSeconds,
  type CalendarDate,
  type Fraction,
  hiddenMicroseconds,
  isValidDate,
  MAX_YEAR,
  MICROSECOND_DIGITS,
  type TimeOfDay,
} from "../../base/calendar.js";
import { STRING_BYTES } from "../../base/heap-sizes.js";
import { MAX_INTEGER_BYTES, narrowInteger } from "../../base/integer.js";
import { buildCalendar, buildDecimal } from "../../elixir-structs/build.js";
import { parseDecimal } from "../../elixir-structs/decimal-text.js";
import { parseIso } from "../../elixir-structs/iso8601.js";
import { TermMap } from "../../terms/map/term-map.js";
import { show } from "../../terms/print/flat.js";
import {
  type CalendarValue,
  DATE_TIME,
  isoText,
  isUtc,
  readCalendar,
  UTC,
  type Zone,
} from "../../terms/structs/calendar.js";
import { DECIMAL, decimalText, readDecimal } from "../../terms/structs/decimal.js";
import type { KnownStruct } from "../../terms/structs/known-struct.js";
import type { Context } from "../context.js";
import { Failure, MISMATCH } from "../failure.js";
import type { CalendarSettings } from "./leaf.js";

/** The heap of one field of a date or a time as text. V8 keeps the pieces of a joined string. */
const FIELD_TEXT_BYTES = 14;
/** The heap of a calendar or Decimal struct without its values, and then the heap of each value. */
const STRUCT_BYTES = 128;
const FIELD_BYTES = 16;
/** The heap for each digit of a Decimal, including the temporary numbers and strings. */
const DIGIT_BYTES = 4;

const MALFORMED = /* @__PURE__ */ new Failure(
  "its fields are missing, extra or of an unknown kind",
);

const NO_SUCH_DAY = /* @__PURE__ */ new Failure("there is no such day");

/**
 * Reads a calendar struct that has no extra fields, and charges for the text that it will become.
 */
export function exactCalendar(
  struct: KnownStruct,
  input: unknown,
  context: Context,
): CalendarValue | Failure {
  if (!(input instanceof TermMap)) return MISMATCH;
  const value = input.size === struct.keys.length ? readCalendar(struct, input) : undefined;
  if (value === undefined) return notReadable(struct, input);
  context.spend(struct.keys.length * FIELD_TEXT_BYTES);
  return value;
}

/** The heap of a calendar struct that is written. */
export function calendarBytes(struct: KnownStruct): number {
  return STRUCT_BYTES + struct.keys.length * FIELD_BYTES;
}

export function calendarToText(
  struct: KnownStruct,
  input: unknown,
  context: Context,
): string | Failure {
  const value = exactCalendar(struct, input, context);
  if (value instanceof Failure) return value;
  const { date, time, zone } = value;
  return (
    (zone && zoneFailure(zone)) ??
    (date && dateFailure(date)) ??
    (time && fractionFailure(time)) ??
    isoText(value)
  );
}

/** Returns `MALFORMED` for a damaged `struct`, and `MISMATCH` for any other map. */
function notReadable(struct: KnownStruct, map: TermMap): Failure {
  return struct.row(map) === undefined ? MISMATCH : MALFORMED;
}

function zoneFailure(zone: Zone): Failure | undefined {
  if (isUtc(zone)) return undefined;
  const name = show(zone.name);
  return new Failure(`text cannot hold its time zone, ${name}; see zonedDateTime`);
}

export function dateFailure(date: CalendarDate): Failure | undefined {
  if (Math.abs(date.year) > MAX_YEAR) return new Failure(`its year is beyond ${MAX_YEAR}`);
  return isValidDate(date) ? undefined : NO_SUCH_DAY;
}

function fractionFailure(fraction: Fraction): Failure | undefined {
  if (hiddenMicroseconds(fraction) === 0) return undefined;
  const pair = `{${fraction.microsecond}, ${fraction.precision}}`;
  return new Failure(`text cannot hold the microseconds past the precision of ${pair}`);
}

export function calendarFromText(
  { struct, precision }: CalendarSettings,
  input: unknown,
  context: Context,
): TermMap | Failure {
  const parsed = typeof input === "string" ? parseIso(struct, input) : undefined;
  // Only a DateTime has an offset. Elixir would drop the offset for another struct, and lose data.
  if (parsed === undefined || (parsed.offset !== undefined) !== (struct === DATE_TIME))
    return MISMATCH;
  context.spend(calendarBytes(struct));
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

export function decimalToText(input: unknown, context: Context): string | Failure {
  if (!(input instanceof TermMap)) return MISMATCH;
  const decimal = input.size === DECIMAL.keys.length ? readDecimal(input) : undefined;
  if (decimal === undefined) return notReadable(DECIMAL, input);
  if (typeof decimal.coefficient === "string" && decimal.exponent !== 0) {
    return new Failure("text cannot hold the exponent of NaN or of an infinity");
  }
  const text = decimalText(decimal, context.budget);
  if (text === undefined) return MALFORMED;
  context.spend(2 * STRING_BYTES + text.length * DIGIT_BYTES);
  return text;
}

export function decimalFromText(input: unknown, context: Context): TermMap | Failure {
  const parsed = typeof input === "string" ? parseDecimal(input) : undefined;
  if (parsed === undefined) return MISMATCH;
  const { sign, digits, scale, power } = parsed;
  if (digits.length > MAX_INTEGER_BYTES * Math.log10(256)) {
    return new Failure("it has more digits than an integer of the BEAM");
  }
  context.spend(STRUCT_BYTES + DECIMAL.keys.length * FIELD_BYTES + digits.length * DIGIT_BYTES);
  if (digits === "NaN" || digits === "inf") {
    return buildDecimal({ sign, coefficient: digits, exponent: 0 });
  }
  // Adding zero turns the -0 of "5e-0" into 0.
  const exponent = Number(power) - scale + 0;
  if (!Number.isSafeInteger(Number(power)) || !Number.isSafeInteger(exponent)) {
    return new Failure("its exponent is too large");
  }
  context.budget.spendDigits(digits.length);
  return buildDecimal({ sign, coefficient: narrowInteger(BigInt(digits)), exponent });
}
