// The options that limit how much is parsed or printed.

import { integerArgument } from "../../terms/arguments.js";
import { optionEntries, optionsOf } from "../common/options.js";
import { isUnlimited, type Limit } from "./context.js";

/** The limits of `new`, `parse` and `cast`. Each is an integer, or `"infinity"`. */
export interface ParseOptions {
  /** The most digits, without leading zeros. The default is 34. */
  readonly maxDigits?: Limit | undefined;
  /** How far the struct's exponent may be from zero. The default is 6144. */
  readonly maxExponent?: Limit | undefined;
}

/** The limit of `toString`. */
export interface ToStringOptions {
  /** The most digits of the text, or `"infinity"`. The default is 6178. */
  readonly maxDigits?: Limit | undefined;
}

export interface ParseLimits {
  readonly maxDigits: number;
  readonly maxExponent: number;
}

export function parseLimitsOf(caller: string, options: unknown): ParseLimits {
  // Here the package takes the last of a repeated key.
  const lastFirst = Array.isArray(options) ? optionEntries(caller, options).reverse() : options;
  const given = optionsOf(caller, lastFirst, ["max_digits", "max_exponent"]);
  return {
    maxDigits: limitOf(caller, "maxDigits", given.max_digits, 34),
    maxExponent: limitOf(caller, "maxExponent", given.max_exponent, 6144),
  };
}

export function printLimitOf(caller: string, options: unknown): number {
  return limitOf(caller, "maxDigits", optionsOf(caller, options, ["max_digits"]).max_digits, 6178);
}

function limitOf(caller: string, name: string, given: unknown, fallback: number): number {
  if (given === undefined) return fallback;
  return isUnlimited(given) ? Infinity : Number(integerArgument(caller, name, given, 0));
}
