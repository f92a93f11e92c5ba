import {
  DATE,
  DATE_TIME,
  dateText,
  dateTimeText,
  ISO,
  microsecondOf,
  NAIVE_DATE_TIME,
  naiveDateTimeText,
  precisionOf,
  TIME,
  TIME_AT,
  timeText,
  UTC_ZONE,
  ZONE_AT,
} from "../convert/structs/calendar.js";
import type { Values } from "../convert/structs/known-struct.js";
import { oneOf } from "../terms/arguments.js";
import { isTerm } from "../terms/guards.js";
import { strictEqual } from "../terms/order.js";
import { isValidDate, MICROSECOND_DIGITS } from "../terms/print/calendar.js";
import { show } from "../terms/print/flat.js";
import type { Term } from "../terms/term.js";
import { Tuple } from "../terms/tuple.js";
import { MISMATCH, Miss } from "./miss.js";
import type { Schema } from "./schema.js";
import { textSchema } from "./struct-text.js";

interface PrecisionOptions {
  /** The digits of a second to write, padding or cutting the text's own. Ecto takes 0 or 6. */
  readonly precision?: 0 | 1 | 2 | 3 | 4 | 5 | 6;
}

const DATE_TEXT = /^(-?\d{4,6})-(\d\d)-(\d\d)$/;
const TIME_TEXT = /^([01]\d|2[0-3]):([0-5]\d):([0-5]\d)(?:\.(\d+))?$/;
const ZONE_TEXT = /(?:Z|([+-])([01]\d|2[0-3]):([0-5]\d))$/;
/** Far past any real use, and within what `Date`, which does the arithmetic of offsets, holds. */
const MAX_YEAR = 200_000;
const UTC_FIELDS: readonly Term[] = [UTC_ZONE, "UTC", 0, 0];

/**
 * A `Date` as ISO 8601 text.
 *
 * @example
 * inspect(s.date.toTerm("2024-02-29")); // => "~D[2024-02-29]"
 */
export const date: Schema<string> = /* @__PURE__ */ textSchema({
  struct: DATE,
  example: "2024-02-29",
  print: dateText,
  loss: dateLoss,
  parse: parseDate,
});

/** A `Time` as ISO 8601 text, with as many digits of a second as its precision. */
export function time(options?: PrecisionOptions): Schema<string> {
  const precision = precisionOption(options);
  return textSchema({
    struct: TIME,
    example: "13:45:00",
    print: timeText,
    loss: (values) => fractionLoss(values[4]),
    parse: (text) => joined([ISO], parseTime(text, precision)),
  });
}

/** A `NaiveDateTime` as ISO 8601 text, with as many digits of a second as its precision. */
export function naiveDateTime(options?: PrecisionOptions): Schema<string> {
  const precision = precisionOption(options);
  return textSchema({
    struct: NAIVE_DATE_TIME,
    example: "2024-02-29T13:45:00",
    print: naiveDateTimeText,
    loss: naiveLoss,
    parse: (text) => parseNaive(text, precision),
  });
}

/**
 * A `DateTime` in UTC as ISO 8601 text. One in a named zone is refused, as text cannot hold the
 * name. Text with an offset is written as the same instant in UTC.
 *
 * @example
 * inspect(s.dateTime({ precision: 6 }).toTerm("2024-02-29T13:45:00.250Z")); // => "~U[2024-02-29 13:45:00.250000Z]"
 */
export function dateTime(options?: PrecisionOptions): Schema<string> {
  const precision = precisionOption(options);
  return textSchema({
    struct: DATE_TIME,
    example: "2024-02-29T13:45:00Z",
    print: dateTimeText,
    loss: (values) => zoneLoss(values) ?? naiveLoss(values),
    parse: (text) => parseInstant(text, precision),
  });
}

function precisionOption(options: PrecisionOptions | undefined): number | undefined {
  return oneOf("precision", options?.precision, [0, 1, 2, 3, 4, 5, 6]);
}

function dateLoss(values: Values): string | undefined {
  const year = Number(values[1]);
  if (Math.abs(year) > MAX_YEAR) return `its year is beyond ${MAX_YEAR}`;
  return isValidDate(year, Number(values[2]), Number(values[3]))
    ? undefined
    : "there is no such day";
}

/** The microseconds that the last digit stands for, at each precision. */
const LAST_DIGIT = [1_000_000, 100_000, 10_000, 1000, 100, 10, 1];

function fractionLoss(fraction: unknown): string | undefined {
  const fits = microsecondOf(fraction) % LAST_DIGIT[precisionOf(fraction)]! === 0;
  return fits
    ? undefined
    : `text cannot hold the microseconds past the precision of ${show(fraction)}`;
}

function naiveLoss(values: Values): string | undefined {
  return dateLoss(values) ?? fractionLoss(values[ZONE_AT - 1]);
}

function zoneLoss(values: Values): string | undefined {
  for (let i = 0; i < UTC_FIELDS.length; i++) {
    const value = values[ZONE_AT + i];
    if (value === UTC_FIELDS[i] || (isTerm(value) && strictEqual(value, UTC_FIELDS[i]!))) continue;
    return `text cannot hold its time zone, ${show(values[ZONE_AT])}; shift it to UTC`;
  }
  return undefined;
}

function parseDate(text: string): readonly Term[] | Miss {
  const match = DATE_TEXT.exec(text);
  // Adding zero makes the year 0 of "-0000".
  return match === null ? MISMATCH : checked([ISO, ...match.slice(1).map((n) => Number(n) + 0)]);
}

function checked(values: readonly Term[]): readonly Term[] | Miss {
  const fault = dateLoss(values);
  return fault === undefined ? values : new Miss(fault);
}

function parseTime(text: string, fixed: number | undefined): readonly Term[] | Miss {
  const match = TIME_TEXT.exec(text);
  if (match === null) return MISMATCH;
  const [, hour, minute, second, digits = ""] = match;
  const precision = fixed ?? digits.length;
  if (precision > MICROSECOND_DIGITS) {
    return new Miss(
      `a second has at most ${MICROSECOND_DIGITS} digits; the option precision cuts them`,
    );
  }
  const microsecond = Number(digits.slice(0, precision).padEnd(MICROSECOND_DIGITS, "0"));
  return [Number(hour), Number(minute), Number(second), new Tuple([microsecond, precision])];
}

function parseNaive(text: string, precision: number | undefined): readonly Term[] | Miss {
  const at = text.search(/[T ]/);
  if (at === -1) return MISMATCH;
  return joined(parseDate(text.slice(0, at)), parseTime(text.slice(at + 1), precision));
}

function parseInstant(text: string, precision: number | undefined): readonly Term[] | Miss {
  const zone = ZONE_TEXT.exec(text);
  if (zone === null) return MISMATCH;
  const local = parseNaive(text.slice(0, zone.index), precision);
  if (local instanceof Miss) return local;
  const [, sign, hours = 0, minutes = 0] = zone;
  const offset = (sign === "-" ? -1 : 1) * (60 * Number(hours) + Number(minutes));
  return joined(offset === 0 ? local : checked(shifted(local, -offset)), UTC_FIELDS);
}

function shifted(local: readonly Term[], minutes: number): readonly Term[] {
  const [year, month, day, hour, minute] = local.slice(1) as number[];
  const moment = new Date(0);
  moment.setUTCFullYear(year!, month! - 1, day);
  moment.setUTCHours(hour!, minute! + minutes);
  const date = [moment.getUTCFullYear(), moment.getUTCMonth() + 1, moment.getUTCDate()];
  return [ISO, ...date, moment.getUTCHours(), moment.getUTCMinutes(), ...local.slice(TIME_AT + 2)];
}

function joined(
  first: readonly Term[] | Miss,
  second: readonly Term[] | Miss,
): readonly Term[] | Miss {
  if (first instanceof Miss) return first;
  return second instanceof Miss ? second : [...first, ...second];
}
