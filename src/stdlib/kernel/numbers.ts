// How arguments become operands, and results become terms.

import type { ArgumentError } from "../../base/errors.js";
import { fitsBeam, MAX_INTEGER_BYTES, narrowInteger } from "../../base/integer.js";
import { refusal, wrongKind } from "../../terms/arguments.js";
import { Float } from "../../terms/float.js";
import { show } from "../../terms/print/flat.js";

/** An integer: a `number`, or past 2^53 a `bigint`. */
export type Integer = number | bigint;
/** An integer or a float, which is what arithmetic on a plain `number` may give. */
export type Numeric = number | bigint | Float;

export const MAX_INTEGER_BITS = 8 * MAX_INTEGER_BYTES;
/** The BEAM keeps a large integer in words of this many bits. */
const WORD_BITS = 64;
const WORD_HEX_DIGITS = WORD_BITS / 4;
/** No float is as large as two to this power. */
const FLOAT_RANGE_BITS = 1024;

/** A number as `decode` spells it: each float a `Float`, and a `bigint` only past 2^53. */
export function operand(caller: string, role: string, value: unknown): Numeric {
  // Adding zero makes 0 of -0, which as a plain number is the integer.
  if (Number.isSafeInteger(value)) return (value as number) + 0;
  if (value instanceof Float) return value;
  if (typeof value === "bigint") return narrowInteger(value);
  if (Number.isFinite(value)) return new Float(value as number);
  throw wrongKind(caller, role, "a number", value, "bad_arithmetic");
}

export function integerOperand(caller: string, role: string, value: unknown): Integer {
  if (Number.isSafeInteger(value) || typeof value === "bigint") {
    return operand(caller, role, value) as Integer;
  }
  throw wrongKind(caller, role, "an integer", value, "bad_arithmetic");
}

/** An operand's value in floating point. */
export function asDouble(caller: string, value: Numeric): number {
  if (typeof value === "number") return value;
  if (value instanceof Float) return value.value;
  const double = value < 0n ? -wordByWord(-value) : wordByWord(value);
  if (Number.isFinite(double)) return double;
  throw refusal(caller, `${show(value)} is too large to become a float`, "bad_arithmetic");
}

/**
 * The BEAM converts a large integer a word at a time, and rounds after each. For a few integers in
 * a hundred just past 2^64, that gives the neighbour of what `Number` gives.
 */
function wordByWord(magnitude: bigint): number {
  if (BigInt.asUintN(FLOAT_RANGE_BITS, magnitude) !== magnitude) return Number.POSITIVE_INFINITY;
  let double = 0;
  for (let word = Math.ceil(magnitude.toString(16).length / WORD_HEX_DIGITS); word-- > 0; ) {
    const bits = BigInt.asUintN(WORD_BITS, magnitude >> BigInt(word * WORD_BITS));
    double = double * 2 ** WORD_BITS + Number(bits);
  }
  return double;
}

/** The BEAM has no infinity and no NaN, and raises where one would arise from `a` and `b`. */
export function floatResult(caller: string, result: number, a: Numeric, b: Numeric): Float {
  if (Number.isFinite(result)) return new Float(result);
  const fault = Number.isNaN(result) ? "is no real number" : "is too large for a float";
  throw refusal(caller, `the result for ${show(a)} and ${show(b)} ${fault}`, "bad_arithmetic");
}

/** What `compute` makes of `a` and `b`, unless the BEAM could not hold it. */
export function integerResult(
  caller: string,
  compute: (a: bigint, b: bigint) => bigint,
  a: Integer,
  b: Integer,
): Integer {
  let result: bigint;
  try {
    result = compute(BigInt(a), BigInt(b));
  } catch {
    // Bun's integers end sooner than the BEAM's.
    throw refusal(caller, "the result is too large for this runtime's BigInt", "too_large");
  }
  if (fitsBeam(result)) return narrowInteger(result);
  throw integerOverflow(caller, a, b);
}

export function integerOverflow(caller: string, a: Integer, b: Integer): ArgumentError {
  const limit = `the BEAM's largest integer, of ${MAX_INTEGER_BITS} bits`;
  return refusal(caller, `the result for ${show(a)} and ${show(b)} passes ${limit}`, "too_large");
}
