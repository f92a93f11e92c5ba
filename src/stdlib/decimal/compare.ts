// Comparisons, and the greater or lesser of two numbers.

import { refusal, wrongKind } from "../../terms/arguments.js";
import { atom } from "../../terms/atom.js";
import type { Term } from "../../terms/term.js";
import type { Comparison } from "../common/sorter.js";
import { difference, sum } from "./arithmetic.js";
import { type Context, type ContextArgument, contextOf, signal } from "./context.js";
import { fit } from "./fit.js";
import { binary, operand, operands, type Result, spelled } from "./operands.js";
import { order } from "./order.js";
import { firstNan, type Value } from "./value.js";

/**
 * `:lt`, `:eq` or `:gt`, as `a` is less than, equal to or greater than `b`. With a `threshold`,
 * numbers that are no further apart than that are equal. A NaN signals `invalid_operation`, and is
 * the result if the context does not trap that.
 *
 * Like the package, it orders an infinity against a NaN without a signal. To sort, use `Enum.sort`,
 * because an array's own `sort` throws on the atoms that this function returns.
 *
 * @example
 * Decimal.compare("1.0", 1); // => atom("eq")
 * Decimal.compare("1.1", 1, "0.2"); // => atom("eq")
 * Enum.sort(["10", "9.5"], Decimal); // => ["9.5", "10"]
 * Decimal.compare("Infinity", "NaN"); // => atom("gt")
 */
export function compare<A extends Term, B extends Term>(
  a: A,
  b: B,
  threshold: undefined,
  context: ContextArgument,
): Comparison | Result<A, B>;
export function compare(a: Term, b: Term, threshold: Term, context?: ContextArgument): Comparison;
export function compare(a: Term, b: Term): Comparison;
export function compare(a: Term, b: Term, threshold?: Term, given?: ContextArgument): Term {
  const caller = "Decimal.compare";
  const [x, y] = operands(caller, a, b);
  const context = contextOf(caller, given);
  const found =
    threshold === undefined ? signalingOrder(x, y, context) : orderWithin(x, y, threshold, context);
  if (Number.isNaN(found)) return spelled(caller, firstNan(x, y)!, a, b);
  if (found === 0) return atom("eq");
  return atom(found < 0 ? "lt" : "gt");
}

/** The order, or NaN if there is none. The package orders an infinity even against a NaN. */
function signalingOrder(a: Value, b: Value, context: Context): number {
  if (!firstNan(a, b) || a.coefficient === "inf" || b.coefficient === "inf") return order(a, b);
  signal(context, "invalid_operation", "a NaN is compared");
  return Number.NaN;
}

function orderWithin(a: Value, b: Value, threshold: Term, context: Context): number {
  const { caller } = context;
  const margin = operand(caller, "the threshold", threshold);
  if (margin.sign < 0) throw wrongKind(caller, "the threshold", "without a minus sign", threshold);
  const [upper, lower] = [sum(a, margin, context), difference(a, margin, context)];
  const [above, below] = [signalingOrder(upper, b, context), signalingOrder(lower, b, context)];
  if (above >= 0 && below <= 0) return 0;
  if (above > 0) return 1;
  if (below < 0) return -1;
  throw refusal(caller, "a NaN is within no threshold of a number", "bad_arithmetic");
}

/** The order, or NaN, which fails every test, if an operand is NaN. */
function quietOrder(caller: string, a: Term, b: Term): number {
  const [x, y] = operands(caller, a, b);
  return firstNan(x, y) ? Number.NaN : order(x, y);
}

/**
 * Whether two numbers are equal, whatever their trailing zeros. A NaN equals nothing. With a
 * `threshold`, it returns whether `compare` returns `:eq`, and a NaN throws.
 *
 * @example
 * Decimal.isEq("1.0", 1); // => true
 * Decimal.isEq("1.2", 1, "0.2"); // => true
 */
export function isEq(a: Term, b: Term, threshold?: Term, context?: ContextArgument): boolean {
  const caller = "Decimal.isEq";
  const checked = contextOf(caller, context);
  if (threshold === undefined) return quietOrder(caller, a, b) === 0;
  return orderWithin(...operands(caller, a, b), threshold, checked) === 0;
}

/** Whether two numbers are equal, as `isEq` tells without a threshold. */
export function equal(a: Term, b: Term): boolean {
  return quietOrder("Decimal.equal", a, b) === 0;
}

/** Whether `a` is greater than `b`. It is false if either is NaN. */
export function isGt(a: Term, b: Term): boolean {
  return quietOrder("Decimal.isGt", a, b) > 0;
}

/** Whether `a` is greater than or equal to `b`. It is false if either is NaN. */
export function isGte(a: Term, b: Term): boolean {
  return quietOrder("Decimal.isGte", a, b) >= 0;
}

/** Whether `a` is less than `b`. It is false if either is NaN. */
export function isLt(a: Term, b: Term): boolean {
  return quietOrder("Decimal.isLt", a, b) < 0;
}

/** Whether `a` is less than or equal to `b`. It is false if either is NaN. */
export function isLte(a: Term, b: Term): boolean {
  return quietOrder("Decimal.isLte", a, b) <= 0;
}

/**
 * The greater of two numbers, rounded by the context. If one number is NaN, it returns the other.
 *
 * @example
 * Decimal.max("1.0", "1"); // => "1"
 * Decimal.max("NaN", 2); // => "2"
 */
export function max<A extends Term, B extends Term>(
  a: A,
  b: B,
  context?: ContextArgument,
): Result<A, B> {
  return binary("Decimal.max", extreme(1), a, b, context);
}

/**
 * The lesser of two numbers, rounded by the context. If one number is NaN, it returns the other.
 */
export function min<A extends Term, B extends Term>(
  a: A,
  b: B,
  context?: ContextArgument,
): Result<A, B> {
  return binary("Decimal.min", extreme(-1), a, b, context);
}

function extreme(direction: number): (a: Value, b: Value, context: Context) => Value {
  return (a, b, context) => {
    if (a.coefficient === "NaN") return b;
    if (b.coefficient === "NaN") return a;
    // Equal numbers are told apart as IEEE 754 does: -1 < -1.0 < -0 < 0 < 1.0 < 1.
    const total = order(a, b) || a.sign - b.sign || a.sign * (a.exponent - b.exponent);
    return fit(total * direction > 0 ? a : b, context);
  };
}
