// The ways to a struct. Unlike operands, text here is held to the package's limits on parsing.

import { readLatin1 } from "../../base/charset.js";
import { binaryBytes, narrowBinary } from "../../base/utf8.js";
import {
  type ParsedDecimal,
  parseDecimal,
  parseLeadingDecimal,
} from "../../elixir-structs/decimal-text.js";
import { refusal, wrongKind } from "../../terms/arguments.js";
import { type Atom, atom } from "../../terms/atom.js";
import { Float } from "../../terms/float.js";
import { refuseSecondCopy, termTypeOf } from "../../terms/kind.js";
import type { TermMap } from "../../terms/map/term-map.js";
import { show } from "../../terms/print/flat.js";
import { erlangFloat } from "../../terms/print/numbers.js";
import type { Term } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import type { OptionsOrKeyword } from "../common/options.js";
import { isLongerThan } from "./digits.js";
import { type ParseLimits, type ParseOptions, parseLimitsOf } from "./limits.js";
import {
  exponentOf,
  fieldsValue,
  integerValue,
  isText,
  ONLY,
  operand,
  parsedValue,
  significantDigits,
  structOf,
  structValue,
} from "./operands.js";
import { checkedSize, isFiniteValue, type Value } from "./value.js";

/**
 * The struct for an integer, for text, or for a sign, a coefficient and an exponent. It keeps every
 * digit. Text that is not a number, or that exceeds the limits of `options`, throws
 * `ArgumentError`.
 *
 * Text can take forms such as `"-1.5e3"`, `".5"`, `"Inf"` and `"NaN"`. `sign` is 1 or -1, and
 * `coefficient` may also be `"NaN"` or `"inf"`.
 *
 * @example
 * Decimal.new("1.50"); // => struct("Decimal", { sign: 1, coef: 150, exp: -2 })
 * Decimal.new(-1, 150, -2); // => Decimal.new("-1.50")
 * Decimal.new(1.5); // throws ArgumentError
 */
function create(sign: Term, coefficient: Term, exponent: Term): TermMap;
function create(number: Term, options?: OptionsOrKeyword<ParseOptions>): TermMap;
function create(first: Term, second?: unknown, exponent?: Term): TermMap {
  const caller = "Decimal.new";
  if (exponent !== undefined) return fromFields(caller, first, second as Term, exponent);
  if (second === undefined && !isText(first)) return structOf(operand(caller, ONLY, first));
  const parsed = parseDecimal(textArgument(caller, first));
  if (parsed === undefined) throw wrongKind(caller, "the text", 'a number such as "19.90"', first);
  const limit = passedLimit(parsed, parseLimitsOf(caller, second));
  if (limit === undefined) return fromParsed(caller, parsed);
  throw refusal(caller, `${show(first)} passes the option ${limit}`, "too_large");
}

export { create as new };

function fromFields(caller: string, sign: Term, coefficient: Term, exponent: Term): TermMap {
  const isName = coefficient === "NaN" || coefficient === "inf";
  const value = fieldsValue([sign, isName ? atom(coefficient) : coefficient, exponent]);
  if (value !== undefined) return checkedStruct(caller, value);
  const wanted = "1 or -1; an integer of at least 0, :NaN or :inf; and an integer";
  const role = "the sign, the coefficient and the exponent";
  throw wrongKind(caller, role, wanted, [sign, coefficient, exponent]);
}

/**
 * The tuple `{struct, rest}` for the number that `text` starts with. It is `:error` if there is
 * none, or if the number passes the limits of `options`.
 *
 * @example
 * Decimal.parse("19.90 EUR"); // => tuple(Decimal.new("19.90"), " EUR")
 * Decimal.parse("1e1000000000"); // => atom("error")
 */
export function parse<T extends Term>(
  text: T,
  options?: OptionsOrKeyword<ParseOptions>,
): Tuple<readonly [TermMap, T extends string ? string : string | Uint8Array]> | Atom<"error">;
export function parse(text: Term, options?: unknown): Term {
  const caller = "Decimal.parse";
  const characters = textArgument(caller, text);
  const limits = parseLimitsOf(caller, options);
  const parsed = parseLeadingDecimal(characters);
  if (parsed === undefined || passedLimit(parsed, limits)) return atom("error");
  const end = characters.length - parsed.rest.length;
  const rest =
    typeof text === "string" ? parsed.rest : narrowBinary((text as Uint8Array).slice(end));
  return isCutInfinity(parsed, end, rest)
    ? atom("error")
    : new Tuple([fromParsed(caller, parsed), rest]);
}

/** The package takes `Inf` only where too few bytes follow for it to be `Infinity`. */
function isCutInfinity({ digits }: ParsedDecimal, end: number, rest: string | Uint8Array): boolean {
  return digits === "inf" && end < "Infinity".length && binaryBytes(rest).length >= "inity".length;
}

/**
 * The tuple `{:ok, struct}` for a struct, an integer, a float or a number's text. It is `:error`
 * for anything else, and for a number that passes the limits of `options`.
 *
 * @example
 * Decimal.cast(1.5); // => tuple(atom("ok"), Decimal.new("1.5"))
 * Decimal.cast("1.5 kg"); // => atom("error")
 */
export function cast(
  value: unknown,
  options?: OptionsOrKeyword<ParseOptions>,
): Tuple<readonly [Atom<"ok">, TermMap]> | Atom<"error"> {
  const caller = "Decimal.cast";
  const found = castValue(caller, value, parseLimitsOf(caller, options));
  return found ? new Tuple([atom("ok"), checkedStruct(caller, found)] as const) : atom("error");
}

function castValue(caller: string, given: unknown, limits: ParseLimits): Value | undefined {
  const type = termTypeOf(given);
  if (type === "binary") {
    const parsed = parseDecimal(textArgument(caller, given));
    return parsed && !passedLimit(parsed, limits) ? parsedValue(caller, ONLY, parsed) : undefined;
  }
  refuseSecondCopy(given);
  let value = structValue(given);
  if (type === "integer") value = integerValue(given as number | bigint);
  if (type === "float") value = floatValue(caller, Number(given));
  return value && isWithin(value, limits) ? value : undefined;
}

/**
 * The struct for the shortest text that reads back as this float. A plain `number` counts as a
 * float here even if it is whole, because a schema reads `2.0` as `2`.
 *
 * @example
 * Decimal.fromFloat(0.1 + 0.2); // => Decimal.new("0.30000000000000004")
 * Decimal.fromFloat(2); // => Decimal.new("2.0")
 */
export function fromFloat(float: Term): TermMap {
  const caller = "Decimal.fromFloat";
  const isFloat = float instanceof Float || Number.isFinite(float);
  if (!isFloat) throw wrongKind(caller, ONLY, "a float", float);
  return structOf(floatValue(caller, Number(float)));
}

function floatValue(caller: string, float: number): Value {
  // Erlang writes `1.0e3`, and the package drops that zero, though not the one in `1.0`.
  return parsedValue(caller, ONLY, parseDecimal(erlangFloat(float).replace(".0e", "e"))!);
}

/** Text to parse. Bytes become one character each, since a number is ASCII and the rest need not be. */
function textArgument(caller: string, given: unknown): string {
  if (termTypeOf(given) !== "binary") throw wrongKind(caller, "the text", "a string", given);
  return typeof given === "string" ? given : readLatin1(given as Uint8Array);
}

/** The name and the value of the limit that the text passes, if it passes one. */
function passedLimit(parsed: ParsedDecimal, limits: ParseLimits): string | undefined {
  const { maxDigits, maxExponent } = limits;
  if (significantDigits(parsed).length > maxDigits) return `maxDigits, which is ${maxDigits}`;
  if (Math.abs(exponentOf(parsed)) > maxExponent) return `maxExponent, which is ${maxExponent}`;
  return undefined;
}

function isWithin(value: Value, { maxDigits, maxExponent }: ParseLimits): boolean {
  const isLong = isFiniteValue(value) && isLongerThan(value.coefficient, maxDigits);
  return !isLong && Math.abs(value.exponent) <= maxExponent;
}

function fromParsed(caller: string, parsed: ParsedDecimal): TermMap {
  return checkedStruct(caller, parsedValue(caller, ONLY, parsed));
}

function checkedStruct(caller: string, value: Value): TermMap {
  return structOf(checkedSize(caller, ONLY, value));
}
