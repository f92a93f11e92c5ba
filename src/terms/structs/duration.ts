import type { Budget } from "../../base/budget.js";
import {
  type Fraction,
  fractionText,
  isPrecision,
  MICROSECONDS_A_SECOND,
} from "../../base/calendar.js";
import { termTypeOf } from "../kind.js";
import type { TermMap } from "../map/term-map.js";
import { timeOf } from "./calendar.js";
import { KnownStruct } from "./known-struct.js";

// biome-ignore format: one group of fields to a line
export const DURATION = /* @__PURE__ */ new KnownStruct("Duration", [
  "year", "month", "week", "day",
  "hour", "minute", "second", "microsecond",
]);

/** Any of its numbers may be negative, and the microseconds may exceed a second. */
export interface DurationValue extends Fraction {
  /** Years, months, weeks, days, hours, minutes and seconds. */
  readonly counts: readonly (number | bigint)[];
}

/** ISO 8601's letters for the counts before the seconds. */
const UNITS = "YMWDHM";
const HOUR_AT = 4;
const SECOND_AT = 6;

/** `undefined` if `map` is no Duration, or a malformed one. */
export function readDuration(map: TermMap): DurationValue | undefined {
  const row = DURATION.row(map);
  if (row === undefined) return undefined;
  const counts = row.slice(0, SECOND_AT + 1) as (number | bigint)[];
  const { microsecond, precision } = timeOf(row, HOUR_AT);
  const isValid =
    counts.every((count) => termTypeOf(count) === "integer") &&
    !Number.isNaN(microsecond) &&
    isPrecision(precision);
  return isValid ? { counts, microsecond, precision } : undefined;
}

/** The text of `Duration.to_iso8601`. */
export function durationText(duration: DurationValue, budget?: Budget): string {
  const { counts } = duration;
  const parts = Array.from(UNITS, (unit, i) =>
    Number(counts[i]) === 0 ? "" : countText(counts[i]!, budget) + unit,
  );
  const date = parts.slice(0, HOUR_AT).join("");
  const seconds = secondsText(BigInt(counts[SECOND_AT]!), duration, budget);
  const time = parts.slice(HOUR_AT).join("") + seconds;
  if (time !== "") return `P${date}T${time}`;
  return date === "" ? "PT0S" : `P${date}`;
}

function countText(count: number | bigint, budget: Budget | undefined): string {
  return budget?.decimal(count) ?? String(count);
}

function secondsText(
  second: bigint,
  { microsecond, precision }: Fraction,
  budget: Budget | undefined,
): string {
  if (second === 0n && microsecond === 0) return "";
  if (precision === 0) return `${countText(second, budget)}S`;
  const unit = BigInt(MICROSECONDS_A_SECOND);
  const total = second * unit + BigInt(microsecond);
  const magnitude = total < 0n ? -total : total;
  const fraction = fractionText({ microsecond: Number(magnitude % unit), precision });
  return `${total < 0n ? "-" : ""}${countText(magnitude / unit, budget)}${fraction}S`;
}
