import { MAX_INTEGER_BYTES, narrowInteger } from "../base/integer.js";
import { Float } from "../terms/float.js";
import type { Term } from "../terms/term.js";
import type { Source } from "./source.js";

const DECIMAL = /\d[\d_]*(\.\d[\d_]*([eE][-+]?\d[\d_]*)?)?/y;
const WORD_CHARACTER = /\w/y;
const MAX_INTEGER_BITS = 8 * MAX_INTEGER_BYTES;
/** This many digits are exact in a `number`, in any base up to 36. */
const SAFE_DIGITS = 10;

/** Reads a decimal integer or float, which both languages write alike. */
export function readDecimalNumber(source: Source): number | bigint | Float {
  const start = source.at;
  const text = withoutUnderscores(source, source.match(DECIMAL)!, start);
  if (source.look(WORD_CHARACTER) !== undefined) {
    throw source.expected(source.look(/[eE]/y) ? "a float such as 1.0e3" : "a digit");
  }
  if (text.includes(".")) return floatOf(source, Number(text), start);
  return checkedInteger(source, text, 10, start);
}

/** Reads the digits of a number in `base`, without the underscores between them. */
export function readDigits(source: Source, base: number): string {
  const start = source.at;
  const digits = source.look(/\w*/y)!;
  let count = 0;
  const isDigit = (character: string): boolean => Number.parseInt(character, base) >= 0;
  while (isDigit(digits.charAt(count)) || (count > 0 && digits[count] === "_")) count++;
  source.at += count;
  if (count === 0 || count < digits.length) throw source.expected(`a digit of base ${base}`);
  return withoutUnderscores(source, digits, start);
}

function withoutUnderscores(source: Source, text: string, start: number): string {
  if (!text.includes("_")) return text;
  const stray = text.search(text.includes(".") ? /_(?!\d)/ : /_(?![^_])/);
  if (stray >= 0) throw source.error("an underscore must stand between digits", start + stray);
  return text.replaceAll("_", "");
}

export function floatOf(source: Source, value: number, start: number): Float {
  if (Number.isFinite(value)) return new Float(value);
  throw source.error("the number is too large for a float", start, "too_large");
}

/**
 * Converts digits that are known to be valid in `base`. Throws if the integer is too large for the
 * BEAM.
 */
export function checkedInteger(
  source: Source,
  digits: string,
  base: number,
  start: number,
): number | bigint {
  if (digits.length <= SAFE_DIGITS) return Number.parseInt(digits, base);
  const significant = digits.replace(/^0+(?=.)/, "");
  // Check the number of digits first, so that a huge literal is refused without being converted.
  if ((significant.length - 1) * Math.log2(base) <= MAX_INTEGER_BITS) {
    const value = base === 10 ? BigInt(significant) : bigIntegerOf(significant, base);
    if (value >> BigInt(MAX_INTEGER_BITS) === 0n) return narrowInteger(value);
  }
  throw source.error(`an integer has at most ${MAX_INTEGER_BITS} bits`, start, "too_large");
}

/**
 * Converts each half of the digits and combines them, because converting one digit at a time takes
 * quadratic time.
 */
function bigIntegerOf(digits: string, base: number): bigint {
  if (digits.length <= SAFE_DIGITS) return BigInt(Number.parseInt(digits, base));
  const low = digits.length >> 1;
  const high = bigIntegerOf(digits.slice(0, -low), base);
  return high * BigInt(base) ** BigInt(low) + bigIntegerOf(digits.slice(-low), base);
}

/** Reads a number after its sign, which is next. */
export function readSigned(source: Source, readOperand: (source: Source) => Term): Term {
  const isNegative = source.character() === "-";
  source.peek();
  const start = source.at;
  source.enter();
  const value = readOperand(source);
  source.leave();
  if (value instanceof Float) return isNegative ? new Float(-value.value) : value;
  if (typeof value === "bigint") return isNegative ? -value : value;
  if (typeof value === "number") return isNegative ? 0 - value : value;
  throw source.error("expected a number after the sign", start);
}

/** Reads a whole number from `min` to `max`, such as a size or an arity. */
export function readCount(
  source: Source,
  readOperand: (source: Source) => Term,
  role: string,
  min = 0,
  max = Number.MAX_SAFE_INTEGER,
): number {
  source.peek();
  const start = source.at;
  source.enter();
  const value = readOperand(source);
  source.leave();
  const count = typeof value === "bigint" ? Number(value) : value;
  if (typeof count === "number" && Number.isInteger(count) && count >= min && count <= max) {
    return count;
  }
  throw source.error(`expected ${role} from ${min} to ${max}`, start);
}
