// How arguments become values, and how a result is spelled: as a struct or as text.

import { narrowInteger } from "../../base/integer.js";
import { decodeUtf8 } from "../../base/utf8.js";
import { buildDecimal } from "../../elixir-structs/build.js";
import { type ParsedDecimal, parseDecimal } from "../../elixir-structs/decimal-text.js";
import { wrongKind } from "../../terms/arguments.js";
import { isBytes, termTypeOf } from "../../terms/kind.js";
import { TermMap } from "../../terms/map/term-map.js";
import { DECIMAL, decimalText, readDecimalFields } from "../../terms/structs/decimal.js";
import type { Row } from "../../terms/structs/known-struct.js";
import { type Context, contextOf } from "./context.js";
import { checkedSize, isFiniteValue, MAX_DIGITS, tooManyDigits, type Value } from "./value.js";

type Text = string | Uint8Array;
type Integer = number | bigint;

/** Text if an operand is text and none is a struct, and otherwise a struct. */
export type Result<A, B = Integer> = A extends TermMap
  ? TermMap
  : B extends TermMap
    ? TermMap
    : A extends Text
      ? string
      : B extends Text
        ? string
        : TermMap;

export const FIRST = "the first number";
export const SECOND = "the second number";
export const ONLY = "the number";

export function isText(given: unknown): given is Text {
  return typeof given === "string" || isBytes(given);
}

/** A struct, an integer or text. */
export function operand(caller: string, role: string, given: unknown): Value {
  const type = termTypeOf(given);
  if (type === "integer") return checkedSize(caller, role, integerValue(given as Integer));
  const hint = type === "float" ? " (Decimal.fromFloat converts a float)" : "";
  return decimalOperand(caller, role, given, `a Decimal, its text or an integer${hint}`);
}

/**
 * A struct or text. Text stands for the struct that a schema writes for it, so the package's limits
 * on parsing do not apply: they would refuse a database's numbers, and some of our own results.
 */
export function decimalOperand(
  caller: string,
  role: string,
  given: unknown,
  wanted = "a Decimal or its text",
): Value {
  const value = isText(given) ? textValue(caller, role, given) : structValue(given);
  if (value === undefined) throw wrongKind(caller, role, wanted, given);
  return checkedSize(caller, role, value);
}

export function integerValue(integer: Integer): Value {
  const sign = integer < 0 ? -1 : 1;
  return { sign, coefficient: BigInt(integer < 0 ? -integer : integer), exponent: 0 };
}

export function structValue(given: unknown): Value | undefined {
  const row = given instanceof TermMap ? DECIMAL.row(given) : undefined;
  return row && fieldsValue(row);
}

/** The value of a sign, a coefficient and an exponent. Its size is not yet checked. */
export function fieldsValue([sign, coef, exp]: Row): Value | undefined {
  // The exponent is read apart, so that a huge one is refused as too large and not as malformed.
  const fields = termTypeOf(exp) === "integer" ? readDecimalFields([sign, coef, 0]) : undefined;
  if (fields === undefined) return undefined;
  const { coefficient } = fields;
  const exponent = Number(exp);
  return typeof coefficient === "string"
    ? { sign: fields.sign, coefficient, exponent }
    : { sign: fields.sign, coefficient: BigInt(coefficient), exponent };
}

function textValue(caller: string, role: string, text: Text): Value | undefined {
  const parsed = parseDecimal(typeof text === "string" ? text : (decodeUtf8(text) ?? ""));
  return parsed && parsedValue(caller, role, parsed);
}

/** Too many digits are refused before they are converted, which is slow. */
export function parsedValue(caller: string, role: string, parsed: ParsedDecimal): Value {
  const { sign, digits } = parsed;
  if (digits === "NaN" || digits === "inf") return { sign, coefficient: digits, exponent: 0 };
  const significant = significantDigits(parsed);
  if (significant.length > MAX_DIGITS) throw tooManyDigits(caller, role);
  return { sign, coefficient: BigInt(significant), exponent: exponentOf(parsed) };
}

/** The digits from the first that is not zero. Zero, a NaN and an infinity have none. */
export function significantDigits({ digits }: ParsedDecimal): string {
  return /[1-9]\d*/.exec(digits)?.[0] ?? "";
}

export function exponentOf({ power, scale }: ParsedDecimal): number {
  return Number(power) - scale;
}

export function structOf(value: Value): TermMap {
  const coefficient = isFiniteValue(value) ? narrowInteger(value.coefficient) : value.coefficient;
  // Adding zero makes 0 of -0.
  return buildDecimal({ sign: value.sign, coefficient, exponent: value.exponent + 0 });
}

/** A result, spelled as its operands `a` and `b` call for. */
export function spelled<A, B>(caller: string, value: Value, a: A, b?: B): Result<A, B> {
  checkedSize(caller, "the result", value);
  const hasStruct = a instanceof TermMap || b instanceof TermMap;
  const asText = !hasStruct && (isText(a) || isText(b));
  return (asText ? decimalText(value) : structOf(value)) as Result<A, B>;
}

/** Calls an operation on one number, which `read` takes from the argument. */
export function unary<A>(
  caller: string,
  read: (caller: string, role: string, given: unknown) => Value,
  operation: (value: Value, context: Context) => Value,
  given: A,
  context: unknown,
): Result<A> {
  const result = operation(read(caller, ONLY, given), contextOf(caller, context));
  return spelled<A, Integer>(caller, result, given);
}

/** Calls an operation on two numbers. */
export function binary<A, B>(
  caller: string,
  operation: (a: Value, b: Value, context: Context) => Value,
  a: A,
  b: B,
  context: unknown,
): Result<A, B> {
  const result = operation(...operands(caller, a, b), contextOf(caller, context));
  return spelled(caller, result, a, b);
}

export function operands(caller: string, a: unknown, b: unknown): [Value, Value] {
  return [operand(caller, FIRST, a), operand(caller, SECOND, b)];
}
