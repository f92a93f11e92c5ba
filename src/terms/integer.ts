import { ArgumentError } from "./errors.js";
import { show } from "./print/flat.js";

/** The BEAM's largest integer has this many bytes. */
export const MAX_INTEGER_BYTES = 524_280;

const MAX_SAFE = 9007199254740991n;

/** An integer as `decode` spells it: a `number` while that is exact. */
export function narrowInteger(value: bigint): number | bigint {
  return value >= -MAX_SAFE && value <= MAX_SAFE ? Number(value) : value;
}

/** Returns `value` if it is a whole number from 0 to `max`, and otherwise throws. */
export function unsignedArgument(value: number, max: number, role: string): number {
  if (Number.isInteger(value) && value >= 0 && value <= max) return Math.abs(value);
  throw new ArgumentError(`${role} must be an integer from 0 to ${max}, not ${show(value)}`);
}

/** The number, if `term` is a safe integer in either spelling. Otherwise NaN, which is in no range. */
export function smallInteger(term: unknown): number {
  const value = typeof term === "bigint" ? narrowInteger(term) : term;
  return Number.isSafeInteger(value) ? (value as number) : Number.NaN;
}
