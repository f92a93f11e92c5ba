import { NUMBER_BYTES } from "../base/heap-sizes.js";
import { MAX_INTEGER_BYTES, narrowInteger } from "../base/integer.js";
import { Float } from "../terms/float.js";
import { INSTANCE_BYTES } from "../terms/sizes.js";
import type { Term } from "../terms/term.js";
import { bigIntegerOf, canHoldBits, SAFE_DIGITS } from "./big-integers.js";
import type { Source } from "./source.js";
import { dropEach } from "./text-builder.js";

const DECIMAL = /\d[\d_]*(\.\d[\d_]*([eE][-+]?\d[\d_]*)?)?/y;
const WORD_CHARACTER = /\w/y;
const MAX_INTEGER_BITS = 8 * MAX_INTEGER_BYTES;
/** Every runtime has a `bigint` of this many bits. */
const PORTABLE_BITS = 65_536;
const MAX_SMALL_INTEGER = 2 ** 31 - 1;
const SMALL_DIGITS = 9;
const ENDS_A_NUMBER = ",]}) \n>:#";
const UNDERSCORE = 0x5f;

/** Reads a decimal integer or float, which both languages write alike. */
export function readDecimalNumber(source: Source): number | bigint | Float {
  const small = readSmallInteger(source);
  if (small !== undefined) return small;
  const start = source.at;
  const text = withoutUnderscores(source, source.match(DECIMAL)!, start);
  if (source.look(WORD_CHARACTER) !== undefined) {
    throw source.expected(source.look(/[eE]/y) ? "a float such as 1.0e3" : "a digit");
  }
  if (text.includes(".")) return floatOf(source, Number(text), start);
  return checkedInteger(source, text, 10, start);
}

/** Reads the commonest number, a few plain digits, without the cost of a pattern or a substring. */
function readSmallInteger(source: Source): number | undefined {
  const { text, at: start } = source;
  let value = 0;
  for (let at = start; at <= start + SMALL_DIGITS && at < text.length; at++) {
    const character = text[at]!;
    if (character >= "0" && character <= "9") {
      value = 10 * value + digitValue(text.charCodeAt(at));
      continue;
    }
    if (!ENDS_A_NUMBER.includes(character)) break;
    source.at = at;
    return value;
  }
  return undefined;
}

/** Reads the digits of a number in `base`, without the underscores between them. */
export function readDigits(source: Source, base: number): string {
  const start = source.at;
  const digits = source.look(/\w*/y)!;
  let count = 0;
  for (; count < digits.length; count++) {
    const code = digits.charCodeAt(count);
    if (code === UNDERSCORE ? count === 0 : digitValue(code) >= base) break;
  }
  source.at += count;
  if (count === 0 || count < digits.length) throw source.expected(`a digit of base ${base}`);
  return withoutUnderscores(source, digits, start);
}

/** The value of an ASCII digit or letter: 10 for `a` and for `A`. */
function digitValue(code: number): number {
  return code <= 0x39 ? code - 0x30 : (code | 0x20) - 0x61 + 10;
}

function withoutUnderscores(source: Source, text: string, start: number): string {
  if (!text.includes("_")) return text;
  const stray = text.search(text.includes(".") ? /_(?!\d)/ : /_(?![^_])/);
  if (stray >= 0) throw source.error("an underscore must stand between digits", start + stray);
  return dropEach(text, "_", source.budget);
}

export function floatOf(source: Source, value: number, start: number): Float {
  source.budget.spend(INSTANCE_BYTES + NUMBER_BYTES);
  if (Number.isFinite(value)) return new Float(value);
  throw source.error("the number is too large for a float", start, "too_large");
}

/**
 * Converts digits that are known to be valid in `base`. Throws if the integer is too large for the
 * BEAM, or for this runtime.
 */
export function checkedInteger(
  source: Source,
  digits: string,
  base: number,
  start: number,
): number | bigint {
  if (digits.length <= SAFE_DIGITS) {
    const value = Number.parseInt(digits, base);
    if (value > MAX_SMALL_INTEGER) source.budget.spend(NUMBER_BYTES);
    return value;
  }
  const significant = digits.replace(/^0+(?=.)/, "");
  // The length is checked first, so that a huge literal is refused without being converted.
  const leastBits = Math.floor((significant.length - 1) * Math.log2(base));
  if (leastBits <= MAX_INTEGER_BITS) {
    if (leastBits > PORTABLE_BITS && !canHoldBits(leastBits)) {
      throw source.error("the integer is too large for this runtime's BigInt", start, "too_large");
    }
    source.budget.spend(NUMBER_BYTES + Math.ceil(leastBits / 8));
    // Where each digit is a whole number of bits, converting takes about linear time.
    if (!Number.isInteger(Math.log2(base))) source.budget.spendDigits(significant.length);
    const value = bigIntegerOf(significant, base);
    if (value >> BigInt(MAX_INTEGER_BITS) === 0n) return narrowInteger(value);
  }
  throw source.error(`an integer has at most ${MAX_INTEGER_BITS} bits`, start, "too_large");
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
  if (typeof value === "bigint") {
    // Each sign copies the integer, which has fewer bytes than its text has characters.
    source.budget.spend(source.at - start);
    return isNegative ? -value : value;
  }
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
