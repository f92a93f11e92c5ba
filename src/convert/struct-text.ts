// The structs that plain JavaScript shows as something other than an object.

import type { Budget } from "../base/budget.js";
import { atom, STRUCT_KEY } from "../terms/atom.js";
import type { TermMap } from "../terms/map/term-map.js";
import {
  calendarString,
  DATE,
  DATE_TIME,
  isoText,
  NAIVE_DATE_TIME,
  readCalendar,
  TIME,
} from "../terms/structs/calendar.js";
import { MAP_SET } from "../terms/structs/collections.js";
import {
  DECIMAL,
  type DecimalValue,
  decimalText,
  plainDigitCount,
  plainText,
  readDecimal,
} from "../terms/structs/decimal.js";
import { DURATION, durationText, readDuration } from "../terms/structs/duration.js";
import type { KnownStruct } from "../terms/structs/known-struct.js";
import { Refusal } from "./refusal.js";

const CONVERTED = [DATE_TIME, NAIVE_DATE_TIME, DATE, TIME, DECIMAL, DURATION, MAP_SET];

let byModule: Map<unknown, KnownStruct> | undefined;

/** The definition for the value under a map's `__struct__`, if it is one of those. */
export function knownStructOf(module: unknown): KnownStruct | undefined {
  byModule ??= new Map(CONVERTED.map((struct) => [atom(struct.module), struct]));
  return byModule.get(module);
}

let modules: Set<unknown> | undefined;

/** Whether `name` is that of one of their modules. */
export function isKnownModule(name: unknown): boolean {
  modules ??= new Set(CONVERTED.map((struct) => struct.module));
  return typeof name === "string" && modules.has(name);
}

/**
 * The text that stands for any of those but a MapSet in Elixir's JSON, or `undefined` if it is
 * malformed.
 */
export function jsonText(struct: KnownStruct, map: TermMap, budget: Budget): string | undefined {
  if (struct === DECIMAL) {
    const decimal = readDecimal(map);
    return decimal && decimalText(decimal, budget);
  }
  if (struct === DURATION) {
    const duration = readDuration(map);
    return duration && durationText(duration, budget);
  }
  const value = readCalendar(struct, map);
  return value && isoText(value);
}

/**
 * The text that the library Jason writes for a struct, or `undefined` if it has none. Throws a
 * `Refusal` for a Decimal that is too long.
 */
export function jasonText(map: TermMap, budget: Budget): string | undefined {
  const decimal = readDecimal(map);
  if (decimal !== undefined) return positionalText(decimal, budget);
  const struct = knownStructOf(map.fetch(STRUCT_KEY));
  return struct && struct !== MAP_SET ? jsonText(struct, map, budget) : undefined;
}

/** Decimal 3 raises past this, since a small struct with a huge exponent can stand for gigabytes. */
const MAX_DECIMAL_DIGITS = 6178;

/** Jason writes a decimal with no exponent, where `to_string` and Elixir's own JSON may use one. */
function positionalText({ sign, coefficient, exponent }: DecimalValue, budget: Budget): string {
  const minus = sign < 0 ? "-" : "";
  if (typeof coefficient === "string") return minus + (coefficient === "inf" ? "Infinity" : "NaN");
  const digits = budget.decimal(coefficient);
  const count = plainDigitCount(digits, exponent);
  if (count > MAX_DECIMAL_DIGITS) {
    const reason = `the decimal takes ${count} digits in JSON, and the limit is ${MAX_DECIMAL_DIGITS}`;
    throw new Refusal("too_large", reason);
  }
  budget.spend(count);
  return minus + plainText(digits, exponent);
}

/** Elixir's `to_string` of a struct, if it has one and is well formed. */
export function structString(map: TermMap, budget: Budget): string | undefined {
  const struct = knownStructOf(map.fetch(STRUCT_KEY));
  if (struct === undefined || struct === MAP_SET || struct === DURATION) return undefined;
  if (struct === DECIMAL) return jsonText(struct, map, budget);
  const value = readCalendar(struct, map);
  return value && calendarString(value);
}
