// Reads numbers from text.

import { attempt } from "../../base/host.js";
import { fitsBeam, MAX_INTEGER_BYTES, narrowInteger, smallInteger } from "../../base/integer.js";
import { refusal, wrongKind } from "../../terms/arguments.js";
import { type Atom, atom } from "../../terms/atom.js";
import { Float } from "../../terms/float.js";
import { Tuple } from "../../terms/tuple.js";
import { bigIntegerOf, SAFE_DIGITS } from "../../text/big-integers.js";
import { type BinaryFrom, type Given, SUBJECT, textArgument } from "./arguments.js";
import { readStart, restAfter } from "./edges.js";

const MAX_BASE = 36;
/** For each base that has been used, what matches an integer at the start of a text. */
const integerSyntaxes: RegExp[] = [];

function baseArgument(caller: string, base: unknown): number {
  const radix = smallInteger(base);
  if (radix >= 2 && radix <= MAX_BASE) return radix;
  throw wrongKind(caller, "the base", `an integer from 2 to ${MAX_BASE}`, base);
}

function integerSyntax(base: number): RegExp {
  const last = (base - 1).toString(base);
  const digits = base <= 10 ? `0-${last}` : `0-9a-${last}`;
  integerSyntaxes[base] ??= new RegExp(`^[+-]?[${digits}]+`, "i");
  return integerSyntaxes[base];
}

function matchLength(syntax: RegExp, text: string): number {
  return syntax.exec(text)?.[0].length ?? 0;
}

/** Converts an optional sign and valid digits. */
function integerOf(caller: string, written: string, base: number): number | bigint {
  // Adding zero turns -0 into 0.
  if (written.length <= SAFE_DIGITS) return Number.parseInt(written, base) + 0;
  const digits = written.replace(/^[+-]?0*(?=.)/, "");
  // The length is checked first, so that a huge integer is refused without being converted.
  const mayFit = (digits.length - 1) * Math.log2(base) <= 8 * MAX_INTEGER_BYTES;
  const size = mayFit ? attempt(() => bigIntegerOf(digits, base)) : undefined;
  if (size !== undefined && fitsBeam(size)) return narrowInteger(written[0] === "-" ? -size : size);
  const holder = mayFit && size === undefined ? "this runtime's BigInt" : "the BEAM";
  throw refusal(caller, `the integer is too large for ${holder}`, "too_large");
}

/**
 * The integer that a whole string spells in `base`, which is from 2 to 36. It may have a sign.
 * Anything else throws `ArgumentError`, even white space.
 *
 * @example
 * String.toInteger("-ff", 16); // => -255
 * String.toInteger("9007199254740993"); // => 9007199254740993n
 */
export function toInteger<S>(string: Given<S>, base: number | bigint = 10): number | bigint {
  return wholeInteger("String.toInteger", SUBJECT, string, base);
}

/** `toInteger`, on behalf of any function. */
export function wholeInteger(
  caller: string,
  role: string,
  string: unknown,
  base: unknown,
): number | bigint {
  const text = textArgument(caller, string, role);
  const radix = baseArgument(caller, base);
  const isInteger = text !== "" && matchLength(integerSyntax(radix), text) === text.length;
  if (isInteger) return integerOf(caller, text, radix);
  throw wrongKind(caller, role, `the text of an integer in base ${radix}`, string);
}

/**
 * Elixir's `Integer.parse`: `{integer, rest}` for the integer that a string starts with, or
 * `:error` if the string does not start with an integer. Unlike JavaScript's `parseInt`, it does
 * not skip leading white space. `base` is from 2 to 36.
 *
 * @example
 * String.parseInteger("34.5"); // => tuple(34, ".5")
 * String.parseInteger(" 34"); // => atom("error")
 */
export function parseInteger<S>(
  string: Given<S>,
  base: number | bigint = 10,
): Tuple<readonly [number | bigint, BinaryFrom<S>]> | Atom<"error"> {
  const caller = "String.parseInteger";
  const radix = baseArgument(caller, base);
  const written = readStart(caller, string, (text) => matchLength(integerSyntax(radix), text));
  if (written === "") return atom("error");
  const rest = restAfter(string, written) as string;
  return new Tuple([integerOf(caller, written, radix), rest] as const);
}

/** The BEAM takes a comma for the point, and stops reading at a zero byte. */
const WHOLE_FLOAT = /^[+-]?\d+[.,]\d+(?:e[+-]?\d+)?(?=\0|$)/i;
const LEADING_FLOAT = /^[+-]?\d+(?:\.\d+)?(?:e[+-]?\d+)?/i;

function floatTooLarge(caller: string): Error {
  return refusal(caller, "the number is too large for a float", "too_large");
}

/**
 * The float that a whole string spells. It must have digits on both sides of a point, and may have a
 * sign and an exponent. Anything else throws `ArgumentError`.
 *
 * As on the BEAM, the point may be written as a comma, and a zero byte ends the number.
 *
 * @example
 * String.toFloat("2.5e1"); // => float(25)
 * String.toFloat("25"); // throws ArgumentError
 */
export function toFloat<S>(string: Given<S>): Float {
  return wholeFloat("String.toFloat", SUBJECT, string);
}

/** `toFloat`, on behalf of any function. */
export function wholeFloat(caller: string, role: string, string: unknown): Float {
  const written = WHOLE_FLOAT.exec(textArgument(caller, string, role))?.[0];
  if (written === undefined) throw wrongKind(caller, role, "the text of a float", string);
  const value = Number(written.replace(",", "."));
  if (!Number.isFinite(value)) throw floatTooLarge(caller);
  return new Float(value);
}

/**
 * Elixir's `Float.parse`: `{float, rest}` for the number that a string starts with, or `:error` if
 * the string does not start with a number.
 *
 * A number that is too large for a float returns `:error` if it has an exponent. Without an
 * exponent it throws (`too_large`), as in Elixir 1.19; Elixir 1.20 returns `:error` there too.
 *
 * @example
 * String.parseFloat("34 kg"); // => tuple(float(34), " kg")
 * String.parseFloat(".5"); // => atom("error")
 */
// biome-ignore lint/suspicious/noShadowRestrictedNames: it is used as `String.parseFloat`
export function parseFloat<S>(
  string: Given<S>,
): Tuple<readonly [Float, BinaryFrom<S>]> | Atom<"error"> {
  const caller = "String.parseFloat";
  const written = readStart(caller, string, (text) => matchLength(LEADING_FLOAT, text));
  if (written === "") return atom("error");
  const value = Number(written);
  if (Number.isFinite(value)) {
    return new Tuple([new Float(value), restAfter(string, written) as string] as const);
  }
  if (/e/i.test(written)) return atom("error");
  throw floatTooLarge(caller);
}
