// Checks of the arguments and options that callers pass. Each throws an `ArgumentError`.
//
// A `role` names the argument in the message. A `caller`, such as `Enum.take`, starts the message,
// for functions that a pipeline calls many of on one line.

import type { ArgumentCode } from "../base/error-codes.js";
import { ArgumentError } from "../base/errors.js";
import { atomNameOf, isInstance, pairElements, refuseSecondCopy, termTypeOf } from "./kind.js";
import { show } from "./print/flat.js";
import type { Term, TermLike } from "./term.js";
import { asTerm } from "./term-like.js";

const UNNAMED = "";

/** The error for a call that cannot be made, for a reason that no check here covers. */
export function refusal(caller: string, reason: string, code?: ArgumentCode): ArgumentError {
  return new ArgumentError(caller === UNNAMED ? reason : `${caller}: ${reason}`, code);
}

/** The error for an argument of the wrong kind: `Enum.take: the amount must be an integer, not 1.5`. */
export function wrongKind(
  caller: string,
  role: string,
  wanted: string,
  value: unknown,
  code?: ArgumentCode,
): ArgumentError {
  return refusal(caller, `${role} must be ${wanted}, not ${show(value)}`, code);
}

/** Returns an option's value if it is absent or one of `allowed`, and otherwise throws. */
export function oneOf<const T>(
  option: string,
  value: T | undefined,
  allowed: readonly T[],
): T | undefined {
  if (value === undefined || allowed.includes(value)) return value;
  throw wrongKind(UNNAMED, option, `one of ${allowed.map(show).join(", ")}`, value);
}

/** Returns `value` if it is a whole `number` from `min` to `max`, and otherwise throws. */
export function boundedInteger(
  value: number,
  role: string,
  min = -Infinity,
  max = Infinity,
): number {
  // Adding zero turns -0 into 0.
  if (Number.isInteger(value) && value >= min && value <= max) return value + 0;
  throw wrongKind(UNNAMED, role, integerWords(min, max), value);
}

/** An integer term, as a `number` or a `bigint`, of at least `min` if that is given. */
export function integerArgument(
  caller: string,
  role: string,
  value: unknown,
  min = -Infinity,
): bigint {
  const integer = value as number | bigint;
  if (termTypeOf(value) === "integer" && integer >= min) return BigInt(integer);
  throw wrongKind(caller, role, integerWords(min, Infinity), value);
}

function integerWords(min: number, max: number): string {
  if (max !== Infinity) return `an integer from ${min} to ${max}`;
  return min === -Infinity ? "an integer" : `an integer of at least ${min}`;
}

/** A whole number from 0 to `max`. */
export function unsignedArgument(value: number, max: number, role: string): number {
  return boundedInteger(value, role, 0, max);
}

/** A whole number from 1 to `max`. */
export function countOption(value: number, name: string, max = Number.MAX_SAFE_INTEGER): number {
  return boundedInteger(value, name, 1, max);
}

/** `Infinity`, which stands for no limit, or a whole number from `min` to `max`. */
export function limitOption(value: number, name: string, min: number, max = Infinity): number {
  return value === Infinity ? value : boundedInteger(value, name, min, max);
}

/** The longest delay that `setTimeout` accepts. */
export const MAX_DELAY_MS = 0x7fff_ffff;

/** `Infinity`, or a delay that a timer can wait. */
export function timeoutOption(value: number, name: string): number {
  return limitOption(value, name, 1, MAX_DELAY_MS);
}

/** `Infinity`, or how many tasks may run at once. */
export function concurrencyOption(value: number): number {
  return limitOption(value, "concurrency", 1);
}

/**
 * The items of an iterable. Text is refused: it is one binary, not its characters. An array with
 * holes is copied, because `map` and `reduce` would pass over a hole that the caller must refuse.
 */
function listOf<T>(items: Iterable<T>, role: string): readonly T[] {
  if (Array.isArray(items) && !items.includes(undefined)) return items;
  if (typeof items === "object" && typeof items?.[Symbol.iterator] === "function") {
    return [...items];
  }
  throw notIterable(items, role);
}

/** As `listOf`, but a struct is refused: the error about its first item would show a field. */
export function itemsOf<T>(items: Iterable<T>, role: string): readonly T[] {
  const value: unknown = items;
  const isStruct = isInstance(value) && value.termType === "map" && value.isStruct();
  if (isStruct || refuseSecondCopy(value)) throw notIterable(items, role);
  return listOf(items, role);
}

/** As `listOf`, for entries, which a struct has too. */
export function pairsOf<T>(pairs: Iterable<T>): readonly T[] {
  return listOf(pairs, "[key, value] pairs");
}

function notIterable(items: unknown, role: string): ArgumentError {
  return new ArgumentError(`expected an array or other iterable of ${role}, got ${show(items)}`);
}

/** Checks that named fields, or options, are given as an object's properties. */
export function assertFields(fields: unknown, role = "fields"): void {
  if (typeof fields !== "object" || fields === null) {
    throw new ArgumentError(`expected an object of ${role}, got ${show(fields)}`);
  }
}

/** An object of options that may be left out. */
export function checkedOptions<Options extends object>(
  options: Options | undefined,
): Partial<Options> {
  if (options !== undefined) assertFields(options, "options");
  return options ?? {};
}

/** Checks a callback up front, so that a mistake shows whether or not it would be called. */
export function assertFunction(callback: unknown, role = "", caller = UNNAMED): void {
  if (typeof callback !== "function") {
    throw refusal(caller, `expected a function${role && ` as ${role}`}, got ${show(callback)}`);
  }
}

/**
 * A predicate's answer. Only a boolean is taken, because `0` and `""` are true in Elixir and false
 * in JavaScript, and either reading would surprise someone.
 */
export function passed(caller: string, answer: unknown): boolean {
  if (answer === true || answer === false) return answer;
  throw wrongKind(caller, "the predicate's result", "a boolean", answer);
}

/** The sign for `:lt`, `:eq` or `:gt`, which the `compare` of a module such as `Date` gives. */
export function signOfComparison(answer: unknown): number | undefined {
  const name = atomNameOf(answer);
  return name === "lt" ? -1 : name === "eq" ? 0 : name === "gt" ? 1 : undefined;
}

/** The term that a value is compared by. A structure stands for its term. */
export function termArgument(caller: string, role: string, value: unknown): Term {
  if (typeof value !== "object" && termTypeOf(value) !== undefined) return value as Term;
  try {
    return asTerm(value as TermLike);
  } catch (error) {
    if (!(error instanceof ArgumentError)) throw error;
    throw refusal(caller, `${role} cannot be compared: ${error.message}`, error.code);
  }
}

/** The two parts of a tuple, or of the array that a schema reads a tuple as. */
export function pairArgument(
  caller: string,
  role: string,
  value: unknown,
): readonly [unknown, unknown] {
  const pair = Array.isArray(value) ? value : pairElements(value);
  if (pair?.length === 2) return pair as [unknown, unknown];
  throw wrongKind(caller, role, "a tuple or an array of two", value);
}
