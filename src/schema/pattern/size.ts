// Computing a segment's size. As in a guard, an expression that would raise makes the match fail.

import type { Budget } from "../../base/budget.js";
import { fitsBeam } from "../../base/integer.js";
import { binaryBytes } from "../../base/utf8.js";
import { bitLengthOf } from "../../terms/binaries.js";
import { Bitstring } from "../../terms/bitstring.js";
import { isBitstring, isFloat, isInteger } from "../../terms/guards.js";
import type { Term } from "../../terms/term.js";
import type { Size, SizeCall } from "../../text/elixir/pattern/size.js";
import type { Variable } from "../../text/elixir/pattern/tree.js";

/** Here an integer is always a `bigint`, and a `number` is a float. */
type Value = bigint | number;

type TermOf = (variable: Variable) => Term | undefined;

/** The size, or `undefined` if it is negative or not an integer. A size past 2^53 is not exact. */
export function computeSize(size: Size, termOf: TermOf, budget: Budget): number | undefined {
  const value = evaluate(size, termOf, budget);
  return typeof value === "bigint" && value >= 0n ? Number(value) : undefined;
}

function evaluate(size: Size, termOf: TermOf, budget: Budget): Value | undefined {
  if (size.kind !== "call") {
    const term = leafTerm(size, termOf);
    return isInteger(term) ? BigInt(term) : isFloat(term) ? Number(term) : undefined;
  }
  const { name, args } = size;
  if (name === "bit_size" || name === "byte_size") {
    const bits = bitSize(leafTerm(args[0]!, termOf));
    return bits === undefined ? bits : BigInt(name === "bit_size" ? bits : Math.ceil(bits / 8));
  }
  const values = args.map((argument) => evaluate(argument, termOf, budget));
  if (values.includes(undefined)) return undefined;
  const [a, b = 0n] = values as [Value, Value?];
  if (name === "*" || name === "div" || name === "rem") spendOn(a, b, budget);
  try {
    const result = apply(name, a, b);
    const isValid = typeof result === "bigint" ? fitsBeam(result) : Number.isFinite(result);
    return isValid ? result : undefined;
  } catch (error) {
    // A division by zero, or a product that this runtime cannot hold.
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

function leafTerm(size: Size, termOf: TermOf): Term | undefined {
  if (size.kind === "call") return undefined;
  return size.kind === "variable" ? termOf(size) : size.value;
}

/** How many bits a term has, if it is a bitstring. */
export function bitSize(term: Term | undefined): number | undefined {
  if (!isBitstring(term)) return undefined;
  return bitLengthOf(term instanceof Bitstring ? term : binaryBytes(term));
}

/**
 * Charges the budget for multiplying or dividing two huge integers, which takes about as long as
 * printing the smaller integer.
 */
function spendOn(a: Value, b: Value, budget: Budget): void {
  const isHuge = (value: Value): boolean => !Number.isFinite(Number(value));
  if (!isHuge(a) || !isHuge(b)) return;
  budget.spendDigits(Math.min(a.toString(16).length, b.toString(16).length));
}

/** Applies an operator or a function. Returns NaN where Elixir raises. */
function apply(name: Exclude<SizeCall["name"], `${string}_size`>, a: Value, b: Value): Value {
  const areIntegers = typeof a === "bigint" && typeof b === "bigint";
  const [x, y] = [Number(a), Number(b)];
  switch (name) {
    case "+":
      return areIntegers ? a + b : x + y;
    case "-":
      return areIntegers ? a - b : x - y;
    case "*":
      return areIntegers ? a * b : x * y;
    case "/":
      return Number.isFinite(y) ? x / y : Number.NaN;
    case "div":
      return areIntegers ? a / b : Number.NaN;
    case "rem":
      return areIntegers ? a % b : Number.NaN;
    case "min":
      return b < a ? b : a;
    case "max":
      return b > a ? b : a;
    case "abs":
      return a < 0 ? -a : a;
    case "round":
      // Elixir rounds a half away from zero.
      return typeof a === "bigint" ? a : BigInt(Math.sign(a) * Math.round(Math.abs(a)));
    default:
      return typeof a === "bigint" ? a : BigInt(Math[name](a));
  }
}
