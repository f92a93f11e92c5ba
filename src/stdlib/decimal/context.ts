// The package keeps its context in the process. Here it is the last argument of a call.

import { integerArgument, refusal, wrongKind } from "../../terms/arguments.js";
import { termTypeOf } from "../../terms/kind.js";
import { TermMap } from "../../terms/map/term-map.js";
import { KnownStruct } from "../../terms/structs/known-struct.js";
import { choiceOf, type Tag, tagName } from "../common/names.js";
import { type OptionsOrKeyword, optionsOf } from "../common/options.js";
import { checkedExponent, MAX_DIGITS } from "./value.js";

// biome-ignore format: the directed modes, and then those that round to the nearest
const ROUNDINGS = [
  "down", "up", "ceiling", "floor",
  "half_up", "half_even", "half_down",
] as const;
// biome-ignore format: the errors, and then the losses of digits
const SIGNALS = [
  "invalid_operation", "division_by_zero",
  "rounded", "inexact", "overflow", "underflow",
] as const;

/**
 * The name of a rounding mode. Each is shown with its results for 2.5, -2.5 and 3.5:
 *
 * - `"half_up"` rounds to the nearest number, and a tie away from zero: 3, -3, 4.
 * - `"half_even"` rounds to the nearest number, and a tie to an even digit: 2, -2, 4.
 * - `"half_down"` rounds to the nearest number, and a tie toward zero: 2, -2, 3.
 * - `"up"` rounds away from zero: 3, -3, 4.
 * - `"down"` rounds toward zero: 2, -2, 3.
 * - `"ceiling"` rounds toward `Infinity`: 3, -2, 4.
 * - `"floor"` rounds toward `-Infinity`: 2, -3, 3.
 */
export type Rounding = (typeof ROUNDINGS)[number];

/**
 * The name of a condition that can arise in a calculation. If the context lists the signal in
 * `traps`, the function throws `ArgumentError` (`bad_arithmetic`). Otherwise it returns the result
 * that is described here.
 *
 * - `"invalid_operation"`: there is no answer, as for `0 / 0`, the root of a negative number or a
 *   comparison with NaN, or a whole quotient is too long for the precision. The result is NaN,
 *   except that `sqrt` returns its operand.
 * - `"division_by_zero"`: a number other than zero is divided by zero. The quotient is an infinity,
 *   and the remainder is zero.
 * - `"rounded"`: digits were dropped to fit the precision. The result is the rounded number.
 * - `"inexact"`: digits were dropped, and not all of them were zeros. The result is the rounded
 *   number.
 * - `"overflow"`: the exponent is above `emax`. The result is an infinity, or the largest number if
 *   the mode rounds toward zero.
 * - `"underflow"`: the exponent is below `emin`. The result is zero.
 */
export type Signal = (typeof SIGNALS)[number];

/** An integer, or `"infinity"` for no limit. */
export type Limit = number | bigint | Tag<"infinity">;

/** How a result is rounded, and which conditions throw. The defaults are the package's. */
export interface ContextOptions {
  /** The most digits of a result. The default is 34. */
  readonly precision?: number | bigint | undefined;
  /** How a longer result is rounded. The default is `"half_up"`. */
  readonly rounding?: Tag<Rounding> | undefined;
  /** The highest exponent of a result's first digit, or `"infinity"`. The default is 6144. */
  readonly emax?: Limit | undefined;
  /** The lowest exponent of a result's first digit, or `"infinity"`. The default is -6143. */
  readonly emin?: Limit | undefined;
  /** The signals that throw. The default is `["invalid_operation", "division_by_zero"]`. */
  readonly traps?: readonly Tag<Signal>[] | undefined;
  /**
   * Ignored. The field exists so that you can pass a `Decimal.Context` as a schema reads it. To
   * learn of a signal, list the signal in `traps`.
   */
  readonly flags?: readonly Tag<Signal>[] | undefined;
}

/** An object, a keyword list or a `%Decimal.Context{}`. */
export type ContextArgument = OptionsOrKeyword<ContextOptions> | TermMap;

/** A context, checked. */
export interface Context {
  /** The function that errors name. */
  readonly caller: string;
  readonly precision: number;
  readonly rounding: Rounding;
  readonly emax: number;
  readonly emin: number;
  readonly traps: readonly Signal[];
}

const FIELDS = ["precision", "rounding", "emax", "emin", "traps", "flags"] as const;
const CONTEXT = /* @__PURE__ */ new KnownStruct("Decimal.Context", FIELDS);

const DEFAULT_TRAPS: readonly Signal[] = ["invalid_operation", "division_by_zero"];

export function contextOf(caller: string, given: unknown): Context {
  const { precision, rounding, emax, emin, traps } = fieldsOf(caller, given);
  return {
    caller,
    precision: precision === undefined ? 34 : precisionOf(caller, precision),
    rounding: roundingOf(caller, "rounding", rounding),
    emax: emax === undefined ? 6144 : exponentLimit(caller, "emax", emax, Infinity),
    emin: emin === undefined ? -6143 : exponentLimit(caller, "emin", emin, -Infinity),
    traps: traps === undefined ? DEFAULT_TRAPS : trapsOf(caller, traps),
  };
}

function fieldsOf(caller: string, given: unknown): { [Name in keyof ContextOptions]?: unknown } {
  if (given === undefined) return {};
  if (termTypeOf(given) === undefined || Array.isArray(given)) {
    return optionsOf(caller, given, FIELDS);
  }
  const row = given instanceof TermMap ? CONTEXT.row(given) : undefined;
  if (row === undefined) {
    throw wrongKind(caller, "the context", "an object, a keyword list or a Decimal.Context", given);
  }
  // Before version 2.4 the struct had no `emax` or `emin`, and exponents had no limit.
  const [precision, rounding, emax = "infinity", emin = "infinity", traps] = row;
  return { precision, rounding, emax, emin, traps };
}

function precisionOf(caller: string, given: unknown): number {
  const precision = integerArgument(caller, "precision", given, 1);
  if (precision <= MAX_DIGITS) return Number(precision);
  throw refusal(caller, `precision is more than ${MAX_DIGITS} digits`, "too_large");
}

export function roundingOf(caller: string, role: string, given: unknown = "half_up"): Rounding {
  return choiceOf(caller, role, given, ROUNDINGS);
}

function exponentLimit(caller: string, name: string, given: unknown, none: number): number {
  if (given === none || isUnlimited(given)) return none;
  return checkedExponent(caller, name, integerArgument(caller, name, given));
}

export function isUnlimited(limit: unknown): boolean {
  return limit === Infinity || tagName(limit) === "infinity";
}

function trapsOf(caller: string, given: unknown): Signal[] {
  if (!Array.isArray(given)) throw wrongKind(caller, "traps", "a list of signals", given);
  return Array.from(given, (trap) => choiceOf(caller, "a trap", trap, SIGNALS));
}

/** Throws if the context traps `name`. Otherwise the operation goes on to its result. */
export function signal(context: Context, name: Signal, reason: string): void {
  if (context.traps.includes(name)) {
    throw refusal(context.caller, `the signal ${name} is trapped: ${reason}`, "bad_arithmetic");
  }
}
