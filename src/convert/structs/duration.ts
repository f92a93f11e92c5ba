import { isInteger } from "../../terms/guards.js";
import { fractionText, isPrecision, MICROSECONDS, microsecondOf, precisionOf } from "./calendar.js";
import { KnownStruct, type Values } from "./known-struct.js";

export const DURATION = /* @__PURE__ */ new KnownStruct("Duration", [
  "year",
  "month",
  "week",
  "day",
  "hour",
  "minute",
  "second",
  "microsecond",
]);

/** The letters of the fields before `second`. */
const UNITS = "YMWDHM";
const HOUR_AT = 4;
const SECOND_AT = 6;

/** The text of `Duration.to_iso8601`, or `undefined` for a malformed struct. */
export function durationText(values: Values): string | undefined {
  const counts = values.slice(0, SECOND_AT + 1);
  const microsecond = microsecondOf(values[SECOND_AT + 1]);
  const precision = precisionOf(values[SECOND_AT + 1]);
  const valid = !Number.isNaN(microsecond) && isPrecision(precision);
  if (!valid || !counts.every(isInteger)) return undefined;
  const parts = Array.from(UNITS, (unit, i) => (Number(counts[i]) === 0 ? "" : counts[i] + unit));
  const date = parts.slice(0, HOUR_AT).join("");
  const seconds = secondsText(BigInt(counts[SECOND_AT]!), microsecond, precision);
  const time = parts.slice(HOUR_AT).join("") + seconds;
  if (time !== "") return `P${date}T${time}`;
  return date === "" ? "PT0S" : `P${date}`;
}

function secondsText(second: bigint, microsecond: number, precision: number): string {
  if (second === 0n && microsecond === 0) return "";
  if (precision === 0) return `${second}S`;
  const unit = BigInt(MICROSECONDS);
  const total = second * unit + BigInt(microsecond);
  const magnitude = total < 0n ? -total : total;
  const fraction = fractionText(Number(magnitude % unit), precision);
  return `${total < 0n ? "-" : ""}${magnitude / unit}${fraction}S`;
}
