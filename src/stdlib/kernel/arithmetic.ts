// Integers stay exact, and one float among the operands makes the result a float. A plain `number`
// is a float if it has a fraction, so only `bigint` operands tell the compiler of an integer result.

import { narrowInteger } from "../../base/integer.js";
import { refusal } from "../../terms/arguments.js";
import { Float } from "../../terms/float.js";
import { show } from "../../terms/print/flat.js";
import { floatPower } from "./float-power.js";
import {
  asDouble,
  floatResult,
  type Integer,
  integerOperand,
  integerOverflow,
  integerResult,
  MAX_INTEGER_BITS,
  type Numeric,
  operand,
} from "./numbers.js";

const LEFT = "the first argument";
const RIGHT = "the second argument";

/** One operation, once for each of JavaScript's two kinds of number. */
export interface Operator {
  readonly onDoubles: (a: number, b: number) => number;
  readonly onBigints: (a: bigint, b: bigint) => bigint;
}

export const PLUS: Operator = { onDoubles: (a, b) => a + b, onBigints: (a, b) => a + b };
export const TIMES: Operator = { onDoubles: (a, b) => a * b, onBigints: (a, b) => a * b };
const MINUS: Operator = { onDoubles: (a, b) => a - b, onBigints: (a, b) => a - b };

/** Applies an operator to two values that `operand` has given. */
export function operate(caller: string, operator: Operator, a: Numeric, b: Numeric): Numeric {
  if (a instanceof Float || b instanceof Float) {
    return floatResult(caller, operator.onDoubles(asDouble(caller, a), asDouble(caller, b)), a, b);
  }
  if (typeof a === "number" && typeof b === "number") {
    // A result that is safe was not rounded.
    const result = operator.onDoubles(a, b);
    if (Number.isSafeInteger(result)) return result + 0;
  }
  return integerResult(caller, operator.onBigints, a, b);
}

function apply(caller: string, operator: Operator, a: unknown, b: unknown): Numeric {
  return operate(caller, operator, operand(caller, LEFT, a), operand(caller, RIGHT, b));
}

/**
 * The sum, as Elixir's `a + b`. It is a float if either is, and otherwise an exact integer.
 *
 * @example
 * Kernel.add(Number.MAX_SAFE_INTEGER, 2); // => 2n ** 53n + 1n
 * Kernel.add(1, float(1)); // => float(2)
 * Kernel.add(0.5, 0.5); // => float(1)
 */
export function add(a: Float, b: Numeric): Float;
export function add(a: Numeric, b: Float): Float;
export function add(a: bigint, b: bigint): Integer;
export function add(a: Numeric, b: Numeric): Numeric;
export function add(a: Numeric, b: Numeric): Numeric {
  return apply("Kernel.add", PLUS, a, b);
}

/**
 * The difference, as Elixir's `a - b`. It is a float if either is, and otherwise an exact integer.
 */
export function subtract(a: Float, b: Numeric): Float;
export function subtract(a: Numeric, b: Float): Float;
export function subtract(a: bigint, b: bigint): Integer;
export function subtract(a: Numeric, b: Numeric): Numeric;
export function subtract(a: Numeric, b: Numeric): Numeric {
  return apply("Kernel.subtract", MINUS, a, b);
}

/** The product, as Elixir's `a * b`. It is a float if either is, and otherwise an exact integer. */
export function multiply(a: Float, b: Numeric): Float;
export function multiply(a: Numeric, b: Float): Float;
export function multiply(a: bigint, b: bigint): Integer;
export function multiply(a: Numeric, b: Numeric): Numeric;
export function multiply(a: Numeric, b: Numeric): Numeric {
  return apply("Kernel.multiply", TIMES, a, b);
}

/**
 * The quotient, as Elixir's `a / b`. It is always a float. A divisor of zero throws
 * `ArgumentError`.
 *
 * @example
 * Kernel.divide(4, 2); // => float(2)
 * Kernel.divide(1, 0); // throws ArgumentError
 */
export function divide(dividend: Numeric, divisor: Numeric): Float {
  const caller = "Kernel.divide";
  const a = operand(caller, "the dividend", dividend);
  const b = nonZero(caller, operand(caller, "the divisor", divisor));
  return floatResult(caller, asDouble(caller, a) / asDouble(caller, b), a, b);
}

function nonZero<T extends Numeric>(caller: string, divisor: T): T {
  if (Number(divisor) !== 0) return divisor;
  throw refusal(caller, `the divisor is ${show(divisor)}`, "bad_arithmetic");
}

/**
 * `base` to the power of `exponent`, as Elixir's `**`. It is an exact integer if both are integers
 * and the exponent is not negative, and otherwise a float.
 *
 * A float result is the float nearest to the exact power, on every runtime. Elixir calls the C
 * library, whose result can differ in the last bit. JavaScript's `**` may approximate, so it is not
 * used.
 *
 * @example
 * Kernel.pow(2, 64); // => 2n ** 64n
 * Kernel.pow(2, -1); // => float(0.5)
 */
export function pow(base: Float, exponent: Numeric): Float;
export function pow(base: Numeric, exponent: Float): Float;
export function pow(base: Numeric, exponent: Numeric): Numeric;
export function pow(base: Numeric, exponent: Numeric): Numeric {
  const caller = "Kernel.pow";
  const a = operand(caller, "the base", base);
  const b = operand(caller, "the exponent", exponent);
  if (a instanceof Float || b instanceof Float || b < 0) {
    return floatResult(caller, floatPower(asDouble(caller, a), asDouble(caller, b)), a, b);
  }
  const [whole, times] = [BigInt(a), BigInt(b)];
  // The powers of 0, 1 and -1 repeat, and an engine may refuse a huge exponent even for those.
  if (whole >= -1n && whole <= 1n) return Number(whole ** (times > 2n ? 2n - (times % 2n) : times));
  // The result has more bits than this, so a huge one is refused without being computed.
  const leastBits = BigInt((whole < 0n ? -whole : whole).toString(2).length - 1) * times;
  if (leastBits >= MAX_INTEGER_BITS) throw integerOverflow(caller, a, b);
  return integerResult(caller, (x, y) => x ** y, a, b);
}

type Rounding = "toward zero" | "down";

/** The quotient and the remainder of two integers. */
function divideIntegers(
  caller: string,
  rounding: Rounding,
  dividend: unknown,
  divisor: unknown,
): [quotient: Integer, remainder: Integer] {
  const a = BigInt(integerOperand(caller, "the dividend", dividend));
  const b = BigInt(nonZero(caller, integerOperand(caller, "the divisor", divisor)));
  const remainder = a % b;
  const wasRoundedUp = remainder !== 0n && remainder < 0n !== b < 0n;
  return rounding === "down" && wasRoundedUp
    ? [narrowInteger(a / b - 1n), narrowInteger(remainder + b)]
    : [narrowInteger(a / b), narrowInteger(remainder)];
}

/**
 * Integer division that rounds toward zero. A float is refused, even a whole one.
 *
 * @example
 * Kernel.div(-7, 2); // => -3
 */
export function div(dividend: Numeric, divisor: Numeric): Integer {
  return divideIntegers("Kernel.div", "toward zero", dividend, divisor)[0];
}

/**
 * The remainder of `div`, which has the sign of the dividend.
 *
 * @example
 * Kernel.rem(-7, 2); // => -1
 */
export function rem(dividend: Numeric, divisor: Numeric): Integer {
  return divideIntegers("Kernel.rem", "toward zero", dividend, divisor)[1];
}

/**
 * Integer division that rounds down, as Elixir's `Integer.floor_div`. A float is refused.
 *
 * @example
 * Kernel.floorDiv(-7, 2); // => -4
 */
export function floorDiv(dividend: Numeric, divisor: Numeric): Integer {
  return divideIntegers("Kernel.floorDiv", "down", dividend, divisor)[0];
}

/**
 * The remainder of `floorDiv`, which has the sign of the divisor, as Elixir's `Integer.mod`.
 *
 * @example
 * Kernel.mod(-7, 2); // => 1
 */
export function mod(dividend: Numeric, divisor: Numeric): Integer {
  return divideIntegers("Kernel.mod", "down", dividend, divisor)[1];
}

/** The number without its sign. A float stays a float. */
export function abs(value: Float): Float;
export function abs(value: bigint): Integer;
export function abs(value: Numeric): Numeric;
export function abs(value: Numeric): Numeric {
  const number = operand("Kernel.abs", "the argument", value);
  if (number instanceof Float) return new Float(Math.abs(number.value));
  return number < 0 ? -number : number;
}
