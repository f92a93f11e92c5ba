import type { Pid, Port, Reference } from "../identifiers.js";
import { type Printer, spendSteps } from "./printer.js";

/** The most bits of an integer whose digits a short form shows. */
const SHOWN_BITS = 512;
/** What the slower kinds of number count as; see `STEP_BYTES`. */
const DIGITS_A_STEP = 8;
const SCIENTIFIC_STEPS = 2;

export function printInteger(printer: Printer, value: number | bigint): undefined {
  if (typeof value === "number") return printer.writer.token("number", `${value}`);
  const bits = hiddenBits(printer, value);
  const text = bits ? `#Integer<${bits} bits>` : printer.budget.decimal(value);
  spendSteps(printer, Math.floor(text.length / DIGITS_A_STEP));
  printer.writer.token("number", text);
}

export function printFloat(printer: Printer, text: string): undefined {
  if (text.includes("e")) spendSteps(printer, SCIENTIFIC_STEPS);
  printer.writer.token("number", text);
}

/** The length in bits of an integer that `printer` shows by its size alone, and otherwise 0. */
export function hiddenBits(printer: Printer, value: unknown): number {
  if (!printer.shortensIntegers || typeof value !== "bigint") return 0;
  let rest = value < 0 ? -value : value;
  if (BigInt.asUintN(SHOWN_BITS, rest) === rest) return 0;
  // A binary search, in which the part that is left to copy halves at each step.
  let bits = 1;
  for (let step = 2 ** 30; step >= 1; step /= 2) {
    const high = rest >> BigInt(step);
    if (high === 0n) continue;
    rest = high;
    bits += step;
  }
  return bits;
}

/** From here up, the plain form of a float with a fraction is never the longer one. */
const PLAIN_FRACTIONS_FROM = 0.001;
/** Below this, the same holds for a whole float. */
const PLAIN_WHOLES_BELOW = 1000;
/** Below this, the plain form is always the longer one. */
const SCIENTIFIC_BELOW = 0.0001;

/**
 * A float as Erlang writes it: the fewest digits that read back, in the shorter of the plain and
 * the scientific form. Plain wins a tie, but is not used where floats skip integers.
 */
export function erlangFloat(value: number): string {
  const size = Math.abs(value);
  const sign = value < 0 || Object.is(value, -0) ? "-" : "";
  if (Number.isInteger(size) ? size < PLAIN_WHOLES_BELOW : size >= PLAIN_FRACTIONS_FROM) {
    return sign + withPoint(String(size));
  }
  const text = size.toExponential();
  const at = text.indexOf("e");
  const scientific = `${withPoint(text.slice(0, at))}e${text.slice(size < 1 ? at + 1 : at + 2)}`;
  if (size < SCIENTIFIC_BELOW || size >= 2 ** 53) return sign + scientific;
  const plain = withPoint(String(size));
  return sign + (plain.length <= scientific.length ? plain : scientific);
}

/** Elixir writes whole floats below this in full. */
const WHOLE_FLOATS_BELOW = 1e16;

export function elixirFloat(value: number): string {
  const isWhole = value !== 0 && Number.isInteger(value) && Math.abs(value) < WHOLE_FLOATS_BELOW;
  return isWhole ? `${value}.0` : erlangFloat(value);
}

function withPoint(digits: string): string {
  return digits.includes(".") ? digits : `${digits}.0`;
}

/** `<0.321.0>`: an identifier as its own node prints it. The bytes number no other node. */
export function identifierNumbers(term: Pid | Port | Reference): string {
  if (term.termType === "pid") return `<0.${term.id}.${term.serial}>`;
  return `<${[0, ...(term.termType === "port" ? [term.id] : term.id.toReversed())].join(".")}>`;
}

/** A code point in upper-case hexadecimal, of at least `digits` digits. */
export function hexCode(character: string, digits: number): string {
  return character.codePointAt(0)!.toString(16).toUpperCase().padStart(digits, "0");
}

/**
 * C's `%.20e`, which rounds an exact half to the even digit, where `toExponential` rounds it up.
 */
export function scientificText(value: number): string {
  const size = Math.abs(value);
  const tie = /^(\d\.\d{19}[02468])50+(e.*)$/.exec(size.toExponential(100));
  const text = tie === null ? size.toExponential(20) : `${tie[1]}${tie[2]}`;
  return (value < 0 || Object.is(value, -0) ? "-" : "") + text.replace(/(?<=[+-])\d$/, "0$&");
}
