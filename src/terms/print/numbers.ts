import type { Pid, Port, Reference } from "../identifiers.js";

/**
 * A float as Erlang writes it: the fewest digits that read back, in the shorter of the plain and
 * the scientific form. Plain wins a tie, but is not used where floats skip integers.
 */
export function erlangFloat(value: number): string {
  const size = Math.abs(value);
  const sign = value < 0 || Object.is(value, -0) ? "-" : "";
  const [digits, exponent] = size.toExponential().split("e") as [string, string];
  const scientific = `${withPoint(digits)}e${Number(exponent)}`;
  // JavaScript turns to exponents only where the plain form has lost anyway.
  const plain = withPoint(String(size));
  const isPlain = size < 2 ** 53 && !plain.includes("e") && plain.length <= scientific.length;
  return sign + (isPlain ? plain : scientific);
}

/** Elixir writes whole floats below this in full. */
const WHOLE_FLOATS_BELOW = 1e16;

export function elixirFloat(value: number): string {
  const isWhole = value !== 0 && Number.isInteger(value) && Math.abs(value) < WHOLE_FLOATS_BELOW;
  return isWhole ? `${BigInt(value)}.0` : erlangFloat(value);
}

function withPoint(digits: string): string {
  return digits.includes(".") ? digits : `${digits}.0`;
}

/** `<0.321.0>`: an identifier as its own node prints it. Other nodes' numbers are not in the bytes. */
export function identifierNumbers(term: Pid | Port | Reference): string {
  if (term.termType === "pid") return `<0.${term.id}.${term.serial}>`;
  return `<${[0, ...(term.termType === "port" ? [term.id] : term.id.toReversed())].join(".")}>`;
}

/** A code point in upper-case hexadecimal, of at least `digits` digits. */
export function hexCode(character: string, digits: number): string {
  return character.codePointAt(0)!.toString(16).toUpperCase().padStart(digits, "0");
}
