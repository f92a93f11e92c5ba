// Checks of the arguments and options that callers pass. Each throws an `ArgumentError`.

import { ArgumentError } from "../base/errors.js";
import { show } from "./print/flat.js";

/** Returns an option's value if it is absent or one of `allowed`, and otherwise throws. */
export function oneOf<const T>(
  option: string,
  value: T | undefined,
  allowed: readonly T[],
): T | undefined {
  if (value === undefined || allowed.includes(value)) return value;
  const choices = allowed.map(show).join(", ");
  throw new ArgumentError(`${option} must be one of ${choices}, not ${show(value)}`);
}

/** Returns `value` if it is a whole number from 0 to `max`, and otherwise throws. */
export function unsignedArgument(value: number, max: number, role: string): number {
  if (Number.isInteger(value) && value >= 0 && value <= max) return Math.abs(value);
  throw new ArgumentError(`${role} must be an integer from 0 to ${max}, not ${show(value)}`);
}

/** Returns `value` if it is a whole number from 1 to `max`, and otherwise throws. */
export function countOption(value: number, name: string, max = Number.MAX_SAFE_INTEGER): number {
  if (Number.isInteger(value) && value >= 1 && value <= max) return value;
  throw new ArgumentError(`${name} must be an integer from 1 to ${max}, not ${show(value)}`);
}

/** The longest delay that `setTimeout` accepts. */
export const MAX_DELAY_MS = 0x7fff_ffff;

/** Returns `value` if it is `Infinity` or a delay that a timer can wait, and otherwise throws. */
export function timeoutOption(value: number, name: string): number {
  return value === Number.POSITIVE_INFINITY ? value : countOption(value, name, MAX_DELAY_MS);
}

/** Returns `value` if it is `Infinity` or a whole number from 1, and otherwise throws. */
export function concurrencyOption(value: number): number {
  if (value >= 1 && Math.floor(value) === value) return value;
  throw new ArgumentError(`concurrency must be a positive integer, not ${show(value)}`);
}

/** The items of an iterable. Text is refused: it is one binary, not its characters. */
export function itemsOf<T>(items: Iterable<T>, role: string): readonly T[] {
  if (Array.isArray(items)) return items;
  if (typeof items === "object" && typeof items?.[Symbol.iterator] === "function") {
    return [...items];
  }
  throw new ArgumentError(`expected an array or other iterable of ${role}, got ${show(items)}`);
}

/** Checks that named fields are given as an object's properties. */
export function assertFields(fields: unknown): void {
  if (typeof fields !== "object" || fields === null) {
    throw new ArgumentError(`expected an object of fields, got ${show(fields)}`);
  }
}

/** Checks a callback up front, so that a mistake shows whether or not it would be called. */
export function assertFunction(callback: unknown, role = ""): void {
  if (typeof callback !== "function") {
    throw new ArgumentError(`expected a function${role && ` as ${role}`}, got ${show(callback)}`);
  }
}
