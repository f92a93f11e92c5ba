// The schemas that have no other schema inside.

import { ArgumentError } from "../base/errors.js";
import { narrowInteger } from "../base/integer.js";
import { oneOf } from "../terms/arguments.js";
import type { Float } from "../terms/float.js";
import type { Pid, Reference } from "../terms/identifiers.js";
import { assertTerm } from "../terms/parts.js";
import { show } from "../terms/print/flat.js";
import { DATE, DATE_TIME, NAIVE_DATE_TIME, TIME } from "../terms/structs/calendar.js";
import type { KnownStruct } from "../terms/structs/known-struct.js";
import type { Term } from "../terms/term.js";
import { isRecord } from "./converter.js";
import * as leaf from "./leaf/table.js";
import { type ZonedDateTime, zonedLeaf } from "./leaf/zoned.js";
import { type Schema, schemaOf } from "./schema.js";
import { copyTerm } from "./whole-terms.js";

/**
 * Any term, unconverted.
 *
 * A struct inside the term may hold secrets. So `console.log` prints the struct as `%User{...}`,
 * and JSON gives only its module. The struct is otherwise the same term, and beamterms' `inspect`
 * shows its fields. Dates, Decimals and similar structs print as usual.
 */
export const term: Schema<Term> = /* @__PURE__ */ schemaOf(leaf.TERM);

/** A binary that is valid UTF-8, as a string. */
export const string: Schema<string> = /* @__PURE__ */ schemaOf(leaf.STRING);

/** Any binary, as its bytes. */
export const bytes: Schema<Uint8Array> = /* @__PURE__ */ schemaOf(leaf.BYTES);

/** The atom `true` or `false`, as a boolean. */
export const boolean: Schema<boolean> = /* @__PURE__ */ schemaOf(leaf.BOOLEAN);

/** A safe integer, as a `number`. For larger integers use `bigint` or `integerIn`. */
export const integer: Schema<number> = /* @__PURE__ */ schemaOf(leaf.INTEGER);

/** An integer of any size, as a `bigint`. */
export const bigint: Schema<bigint> = /* @__PURE__ */ schemaOf(leaf.BIGINT);

/** The options of `integerIn`. */
export interface IntegerBounds {
  /** The least integer that fits. */
  readonly min?: number | bigint | undefined;
  /** The greatest integer that fits. */
  readonly max?: number | bigint | undefined;
}

/**
 * An integer from `min` to `max`, inclusive. Either bound can be left out. The value is a `number`,
 * or a `bigint` past 2^53, and writing accepts both. If both bounds are `number`s, the type is
 * `number`.
 *
 * @example
 * s.integerIn({ min: 1 }).fromTerm(2n ** 64n); // => 2n ** 64n
 * s.integerIn({ min: 1, max: 12 }).fromTerm(13); // throws SchemaError
 */
export function integerIn(bounds: {
  /** The least integer that fits. */
  readonly min: number;
  /** The greatest integer that fits. */
  readonly max: number;
}): Schema<number>;
export function integerIn(bounds?: IntegerBounds): Schema<number | bigint>;
export function integerIn(bounds: IntegerBounds = {}): Schema<number | bigint> {
  if (!isRecord(bounds)) {
    throw new ArgumentError(`integerIn takes { min, max }, not ${show(bounds)}`);
  }
  const min = bound("min", bounds.min);
  const max = bound("max", bounds.max);
  if (min !== undefined && max !== undefined && min > max) {
    throw new ArgumentError(`min, ${show(min)}, is greater than max, ${show(max)}`);
  }
  return schemaOf(leaf.integerInLeaf({ min, max }));
}

function bound(name: string, value: unknown): number | bigint | undefined {
  if (typeof value === "bigint") return narrowInteger(value);
  if (value === undefined || Number.isSafeInteger(value)) return value as number | undefined;
  throw new ArgumentError(`${name} must be a safe integer or a bigint, not ${show(value)}`);
}

/**
 * A float, as a `number`. Reading refuses an integer. Writing makes a float even of a whole number.
 */
export const float: Schema<number> = /* @__PURE__ */ schemaOf(leaf.FLOAT);

/**
 * An integer or a float, as `decode` gives it: a `number`, a `bigint` or a `Float`. So `20.0` is
 * written back as a float.
 *
 * @example
 * s.list(s.number).fromTerm([20, float(20)]); // => [20, float(20)]
 */
export const number: Schema<number | bigint | Float> = /* @__PURE__ */ schemaOf(leaf.NUMBER);

/** A list of code points, which is how Erlang writes a string, as its text. */
export const charlist: Schema<string> = /* @__PURE__ */ schemaOf(leaf.CHARLIST);

/** A pid, unconverted. */
export const pid: Schema<Pid> = /* @__PURE__ */ schemaOf(
  /* @__PURE__ */ leaf.identifierLeaf("pid"),
);

/** A reference, unconverted. */
export const reference: Schema<Reference> = /* @__PURE__ */ schemaOf(
  /* @__PURE__ */ leaf.identifierLeaf("reference"),
);

/** The options of `uuid`. */
export interface UuidOptions {
  /**
   * Whether the term is the UUID's 16 bytes, as a database holds them. By default the term is text.
   */
  readonly raw?: boolean;
}

/**
 * A UUID, as lower-case text. The term is the same text, or 16 bytes with `raw`. Writing also
 * accepts upper case. Reading refuses upper case, except in a `column`, because the term would not
 * be written back unchanged.
 *
 * @example
 * s.uuid({ raw: true }).fromTerm(new Uint8Array(16).fill(171)); // => "abababab-abab-abab-abab-abababababab"
 */
export function uuid(options?: UuidOptions): Schema<string> {
  return schemaOf(leaf.uuidLeaf(oneOf("raw", options?.raw, [true, false]) ?? false));
}

/**
 * Exactly this term, which is also the JavaScript value.
 *
 * @example
 * s.literal(2).validate(float(2)).issues?.[0]?.message; // => "expected 2, found 2.0"
 */
export function literal<const T extends Term>(value: T): Schema<T> {
  assertTerm(value);
  return schemaOf(leaf.literalLeaf(copyTerm(value)));
}

/**
 * One of the atoms `names`, as a string that holds the atom's name. With no `names`, any atom fits.
 *
 * @example
 * s.atom("admin", "member").toTerm("admin"); // => atom("admin")
 */
export function atom(): Schema<string>;
export function atom<const Names extends readonly string[]>(...names: Names): Schema<Names[number]>;
export function atom(...names: readonly string[]): Schema<string> {
  return schemaOf(names.length === 0 ? leaf.anyAtomLeaf() : leaf.atomLeaf(names));
}

/**
 * A `Decimal`, Elixir's exact decimal number, as the text that Elixir prints. Trailing zeros stay.
 *
 * @example
 * s.decimal.toTerm("1.50"); // => struct("Decimal", { sign: 1, coef: 150, exp: -2 })
 */
export const decimal: Schema<string> = /* @__PURE__ */ schemaOf(leaf.DECIMAL);

/** The options of `time`, `naiveDateTime` and `dateTime`. */
export interface PrecisionOptions {
  /**
   * How many digits of a second to write. The text's digits are padded or cut to this number. Ecto
   * accepts 0 or 6. Without this option, text with more than six digits is refused.
   */
  readonly precision?: 0 | 1 | 2 | 3 | 4 | 5 | 6;
}

/**
 * Elixir's `Date`, a day with no time, as ISO 8601 text. Writing accepts the spellings that
 * Elixir's `from_iso8601` does, and years of up to six digits.
 *
 * @example
 * inspect(s.date.toTerm("2024-02-29")); // => "~D[2024-02-29]"
 */
export const date: Schema<string> = /* @__PURE__ */ calendar(DATE, "2024-02-29");

/**
 * Elixir's `Time`, a time of day, as ISO 8601 text. The text has as many digits of a second as the
 * time's precision. Writing accepts the spellings that Elixir's `from_iso8601` does, but refuses an
 * offset, which Elixir would silently drop.
 */
export function time(options?: PrecisionOptions): Schema<string> {
  return calendar(TIME, "13:45:00", options);
}

/**
 * Elixir's `NaiveDateTime`, a date and time with no zone, as ISO 8601 text. The text has as many
 * digits of a second as the time's precision. Writing accepts the spellings that Elixir's
 * `from_iso8601` does, and years of up to six digits. It refuses an offset, which Elixir would
 * silently drop.
 */
export function naiveDateTime(options?: PrecisionOptions): Schema<string> {
  return calendar(NAIVE_DATE_TIME, "2024-02-29T13:45:00", options);
}

/**
 * A `DateTime` in UTC, as ISO 8601 text. Reading refuses a time in a named zone, because the text
 * cannot hold the name: use `zonedDateTime` for such times.
 *
 * Text with an offset is written as the same instant in UTC. Writing accepts the spellings that
 * Elixir's `from_iso8601` does, such as `+01` or a decimal comma. It also accepts years of up to
 * six digits, and the offset `-00:00`.
 *
 * @example
 * inspect(s.dateTime({ precision: 6 }).toTerm("2024-02-29T13:45:00.250Z")); // => "~U[2024-02-29 13:45:00.250000Z]"
 */
export function dateTime(options?: PrecisionOptions): Schema<string> {
  return calendar(DATE_TIME, "2024-02-29T13:45:00Z", options);
}

/**
 * A `DateTime` in any time zone, as a plain `ZonedDateTime` object that survives a copy through
 * JSON. The object has the zone's name, its abbreviation and both its offsets.
 *
 * The offset in `iso` must be the sum of `utcOffset` and `stdOffset`, and the sum must be under a
 * day. beamterms has no time zone database, so nothing checks that the zone has these offsets at
 * that time.
 *
 * Reading sets `precision` only if the struct holds more digits than its precision shows, as with
 * `microsecond: {123456, 3}`. `iso` then has all six digits. In writing, `precision` sets the
 * struct's precision, and cuts no digits.
 *
 * @example
 * const zone = { timeZone: "Europe/Paris", zoneAbbr: "CEST", utcOffset: 3600, stdOffset: 3600 };
 * inspect(s.zonedDateTime().toTerm({ iso: "2024-07-01T13:45:00+02:00", ...zone })); // => "#DateTime<2024-07-01 13:45:00+02:00 CEST Europe/Paris>"
 */
export function zonedDateTime(): Schema<ZonedDateTime> {
  return schemaOf(zonedLeaf());
}

function calendar(
  struct: KnownStruct,
  example: string,
  options?: PrecisionOptions,
): Schema<string> {
  const precision = oneOf("precision", options?.precision, [0, 1, 2, 3, 4, 5, 6]);
  return schemaOf(leaf.calendarLeaf({ struct, example, precision }));
}
