// One builder for each struct that `terms/structs/` reads. Each takes what the reader gives, and
// trusts it. Version.Requirement has no reader, since only the parser makes it.

import { type Fraction, MICROSECOND_DIGITS, utcDateAndTime } from "../base/calendar.js";
import { atom } from "../terms/atom.js";
import { MapBuilder } from "../terms/map/fields.js";
import { mapOfAny, type TermMap } from "../terms/map/term-map.js";
import {
  type CalendarValue,
  DATE,
  DATE_RANGE,
  DATE_TIME,
  ISO_CALENDAR,
  NAIVE_DATE_TIME,
  TIME,
  UTC,
} from "../terms/structs/calendar.js";
import { MAP_SET, RANGE, type RangeValue } from "../terms/structs/collections.js";
import { DECIMAL, type DecimalValue } from "../terms/structs/decimal.js";
import { DURATION, type DurationValue } from "../terms/structs/duration.js";
import { KnownStruct } from "../terms/structs/known-struct.js";
import type { Term } from "../terms/term.js";
import { Tuple } from "../terms/tuple.js";

const REQUIREMENT = /* @__PURE__ */ new KnownStruct("Version.Requirement", ["source", "lexed"]);

const builders = /* @__PURE__ */ new Map<KnownStruct, (values: Term[]) => TermMap>();

/** The struct with one value for each of its fields. It takes over the array. */
function build(struct: KnownStruct, values: Term[]): TermMap {
  return (builders.get(struct) ?? addBuilder(struct))(values);
}

function addBuilder(struct: KnownStruct): (values: Term[]) => TermMap {
  const module = atom(struct.module);
  const map = new MapBuilder(struct.keys.map((key) => atom(key)));
  const builder = (values: Term[]): TermMap => {
    values.push(module);
    return map.build(values);
  };
  builders.set(struct, builder);
  return builder;
}

/** A Date, a Time, a NaiveDateTime or a DateTime, according to the parts that the value has. */
export function buildCalendar({ date, time, zone }: CalendarValue): TermMap {
  const values: Term[] = date ? [date.year, date.month, date.day] : [];
  if (time) values.push(time.hour, time.minute, time.second, buildFraction(time));
  if (zone) {
    values.push(zone.name as Term, zone.abbreviation as Term, zone.utcOffset, zone.stdOffset);
  }
  values.push(atom(ISO_CALENDAR));
  if (date && time) return build(zone ? DATE_TIME : NAIVE_DATE_TIME, values);
  return build(date ? DATE : TIME, values);
}

/**
 * The DateTime in UTC of a valid `Date`'s whole second, and `microsecond` more. Its precision is 6,
 * because Ecto takes 0 or 6 only.
 */
export function buildUtcDateTime(moment: Date, microsecond: number): TermMap {
  const { date, time } = utcDateAndTime(moment, { microsecond, precision: MICROSECOND_DIGITS });
  return buildCalendar({ date, time, zone: UTC });
}

export function buildDuration(duration: DurationValue): TermMap {
  return build(DURATION, [...duration.counts, buildFraction(duration)]);
}

function buildFraction({ microsecond, precision }: Fraction): Term {
  return new Tuple([microsecond, precision]);
}

/** Unlike the reader, it also takes an exponent that is past a safe integer. */
export function buildDecimal(
  decimal: Omit<DecimalValue, "exponent"> & { readonly exponent: number | bigint },
): TermMap {
  const { sign, coefficient, exponent } = decimal;
  const coef = typeof coefficient === "string" ? atom(coefficient) : coefficient;
  return build(DECIMAL, [sign, coef, exponent]);
}

export function buildRange(range: RangeValue): TermMap {
  return build(RANGE, [...range]);
}

type Ends = readonly [first: Term, last: Term];

/** `dates` are two Dates, and `days` their `isoDays`. */
export function buildDateRange(dates: Ends, days: Ends, step: Term): TermMap {
  return build(DATE_RANGE, [...dates, ...days, step]);
}

export function buildRequirement(text: string, tokens: readonly Term[]): TermMap {
  return build(REQUIREMENT, [text, tokens]);
}

/** The MapSet around a map that `memberMap` made, or that `readMapSet` gave. */
export function buildMapSet(members: TermMap): TermMap {
  return build(MAP_SET, [members]);
}

/** The map in which a MapSet holds `members`. Equal ones become one. */
export function memberMap(members: readonly Term[]): TermMap {
  return mapOfAny({ keys: members, values: members.map(() => []) });
}
