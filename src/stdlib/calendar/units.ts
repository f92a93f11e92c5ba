// Units of time. As in Erlang, a positive integer is a unit too: that many parts to a second.

import { MICROSECOND_DIGITS } from "../../base/calendar.js";
import { fitsBeam } from "../../base/integer.js";
import { refusal, wrongKind } from "../../terms/arguments.js";
import { termTypeOf } from "../../terms/kind.js";
import { type Tag, tagName } from "../common/names.js";
import { floorDivide, SECOND } from "./moment.js";

type PrecisionName = (typeof PRECISIONS)[number];

/** The unit to which a time is cut. */
export type Precision = Tag<PrecisionName>;
/** A second or a part of one. An integer says how many parts a second has. */
export type SystemUnit = Tag<PrecisionName | "nanosecond"> | number | bigint;
/** The units of a Time. */
export type ClockUnit = Tag<PrecisionName | "nanosecond" | "minute" | "hour"> | number | bigint;
/** The units of a NaiveDateTime and of a DateTime. */
export type TimeUnit = Tag<keyof typeof UNITS> | number | bigint;
/** The units in which any span of our years is a `number`. */
export type CoarseUnit = Tag<"second" | "minute" | "hour" | "day">;

/** A unit lasts `seconds / parts` of a second, and one of the two is 1. */
export interface Unit {
  readonly seconds: bigint;
  readonly parts: bigint;
  /** How many digits of a second a time shows once this unit has been added to it. */
  readonly precision: number;
}

const UNITS = {
  day: { seconds: 86_400n, parts: 1n, precision: 0 },
  hour: { seconds: 3600n, parts: 1n, precision: 0 },
  minute: { seconds: 60n, parts: 1n, precision: 0 },
  second: { seconds: 1n, parts: 1n, precision: 0 },
  millisecond: { seconds: 1n, parts: 1000n, precision: 3 },
  microsecond: { seconds: 1n, parts: 1_000_000n, precision: 6 },
  nanosecond: { seconds: 1n, parts: 1_000_000_000n, precision: 6 },
} as const;

export const PRECISIONS = ["second", "millisecond", "microsecond"] as const;

/** A unit that is no longer than `longest`. Without one it is the second. */
export function unitArgument(caller: string, unit: unknown, longest: keyof typeof UNITS): Unit {
  if (unit === undefined) return UNITS.second;
  if (termTypeOf(unit) === "integer" && (unit as number) > 0) {
    return { seconds: 1n, parts: BigInt(unit as number), precision: MICROSECOND_DIGITS };
  }
  const all = Object.keys(UNITS);
  const names = all.slice(all.indexOf(longest));
  const name = tagName(unit) as keyof typeof UNITS;
  if (names.includes(name)) return UNITS[name];
  const wanted = `${names.map((one) => `"${one}"`).join(", ")} or a positive integer`;
  throw wrongKind(caller, "the unit", wanted, unit);
}

/** The microseconds in `amount` units, rounded down. */
export function inMicroseconds(amount: bigint, { seconds, parts }: Unit): bigint {
  return floorDivide(amount * seconds * SECOND, parts);
}

/** The seconds, or the unit's parts of a second, in so many microseconds, rounded down. */
export function inParts(caller: string, microseconds: bigint, { parts }: Unit): bigint {
  const count = floorDivide(microseconds * parts, SECOND);
  if (fitsBeam(count)) return count;
  throw refusal(caller, "the unit makes the result too large for an integer", "too_large");
}
