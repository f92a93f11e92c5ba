// Reads the duration that `shift` takes, in any of its forms.

import { isPrecision, MICROSECOND_DIGITS } from "../../base/calendar.js";
import { smallInteger } from "../../base/integer.js";
import { isPlainObject } from "../../base/properties.js";
import { integerArgument, pairArgument, refusal, wrongKind } from "../../terms/arguments.js";
import { isInstance } from "../../terms/kind.js";
import { readDuration } from "../../terms/structs/duration.js";
import type { Term } from "../../terms/term.js";
import type { Tuple } from "../../terms/tuple.js";
import { optionsOf } from "../common/options.js";
import type { Kind } from "./moment.js";

/** How far to shift. Each count may be negative. */
export interface ShiftOptions {
  /** Years, of twelve months each. */
  readonly year?: number | bigint | undefined;
  /** Months. A day that the new month lacks becomes its last. */
  readonly month?: number | bigint | undefined;
  /** Weeks, of seven days each. */
  readonly week?: number | bigint | undefined;
  /** Days. */
  readonly day?: number | bigint | undefined;
  /** Hours. */
  readonly hour?: number | bigint | undefined;
  /** Minutes. */
  readonly minute?: number | bigint | undefined;
  /** Seconds. */
  readonly second?: number | bigint | undefined;
  /**
   * A count of microseconds and a precision from 0 to 6, as in `[250_000, 3]`. Unless the count is
   * 0, the result has that precision.
   */
  readonly microsecond?: readonly (number | bigint)[] | Tuple | undefined;
}

/** A Duration or its ISO 8601 text, or its counts as an object, a keyword list or pairs. */
export type DurationLike = ShiftOptions | Term;

const DATE_UNITS = ["year", "month", "week", "day"] as const;
const TIME_UNITS = ["hour", "minute", "second", "microsecond"] as const;
type UnitName = (typeof DATE_UNITS | typeof TIME_UNITS)[number];

/** The counts that were given. */
export type Counts = { [Name in UnitName]?: bigint } & { precision?: number };

function unitsOf(kind?: Kind): readonly UnitName[] {
  if (kind === "Date") return DATE_UNITS;
  return kind === "Time" ? TIME_UNITS : [...DATE_UNITS, ...TIME_UNITS];
}

/** A duration with no unit that `kind` lacks. */
export function durationArgument(caller: string, kind: Kind, duration: unknown): Counts {
  const units = unitsOf(kind);
  const counts = countsOf(caller, duration, units);
  if (counts === undefined) {
    const wanted = "a Duration, its ISO 8601 text, a keyword list or a plain object";
    throw wrongKind(caller, "the duration", wanted, duration);
  }
  const alien = unitsOf().find((unit) => counts[unit] && !units.includes(unit));
  if (alien === undefined) return counts;
  throw refusal(caller, `the duration cannot have ${alien}s; the units are ${units.join(", ")}`);
}

/** An object may be what a schema read a Duration as, so it too may name any unit with a zero. */
function countsOf(
  caller: string,
  duration: unknown,
  units: readonly UnitName[],
): Counts | undefined {
  if (typeof duration === "string") return countsOfText(duration);
  if (Array.isArray(duration)) return countsOfPairs(caller, duration, units);
  if (isPlainObject(duration)) return countsOfPairs(caller, Object.entries(duration), unitsOf());
  if (!isInstance(duration) || duration.termType !== "map") return undefined;
  if (!duration.isStruct()) return countsOfPairs(caller, duration, units);
  const value = readDuration(duration);
  return value && countsOfRow([...value.counts, value.microsecond].map(BigInt), value.precision);
}

function countsOfRow(row: readonly bigint[], precision: number): Counts {
  const counts: Counts = { precision };
  for (const [i, unit] of unitsOf().entries()) counts[unit] = row[i]!;
  return counts;
}

/** Unlike in a list of options, the last of a repeated key counts. So each pair is read alone. */
function countsOfPairs(
  caller: string,
  pairs: Iterable<unknown>,
  units: readonly UnitName[],
): Counts {
  const counts: Counts = {};
  for (const pair of pairs) {
    const [unit, value] = Object.entries(optionsOf(caller, [pair], units))[0]!;
    if (value === undefined) continue;
    if (unit === "microsecond") Object.assign(counts, microsecondsOfPair(caller, value));
    else counts[unit as UnitName] = integerArgument(caller, `the duration's ${unit}`, value);
  }
  return counts;
}

function microsecondsOfPair(caller: string, pair: unknown): Counts {
  const role = "the duration's microsecond";
  const [count, digits] = pairArgument(caller, role, pair);
  const precision = smallInteger(digits);
  if (!isPrecision(precision)) {
    throw wrongKind(caller, `the precision of ${role}`, "from 0 to 6", digits);
  }
  return { microsecond: integerArgument(caller, role, count), precision };
}

/** The digits are bounded, since a long number is costly to read. */
const DIGITS = "\\d{1,99}";

/** Matches `P1Y2M3W4DT5H6M7.8S`, which needs at least one count, and one after a `T`. */
function durationPattern(): RegExp {
  const counts = (units: string): string => units.replace(/./g, `(?:([-+]?${DIGITS})$&)?`);
  const seconds = `(?:(([-+]?)${DIGITS})(?:[.,](\\d+))?S)?`;
  return new RegExp(`^([-+]?)P(?!$)${counts("YMWD")}(?:T(?!$)${counts("HM")}${seconds})?$`);
}

const DURATION_TEXT = /* @__PURE__ */ durationPattern();

/** Reads what `Duration.from_iso8601` does. */
function countsOfText(text: string): Counts | undefined {
  const match = DURATION_TEXT.exec(text);
  if (match === null) return undefined;
  const [secondsSign = "", fraction = ""] = match.slice(9);
  const digits = fraction.slice(0, MICROSECOND_DIGITS);
  const row = [...match.slice(2, 9), secondsSign + digits.padEnd(MICROSECOND_DIGITS, "0")];
  const sign = match[1] === "-" ? -1n : 1n;
  return countsOfRow(
    row.map((count = "0") => sign * BigInt(count)),
    digits.length,
  );
}
