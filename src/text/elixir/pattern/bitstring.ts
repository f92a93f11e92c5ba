// `<<…>>` in a pattern. Building one cuts each value down to its segment's size, but matching
// reads the segment and compares, so `<<256>>` builds `<<0>>` and yet matches nothing.

import { show } from "../../../terms/print/flat.js";
import type { Term } from "../../../terms/term.js";
import type { Segment } from "../../bits.js";
import type { Source } from "../../source.js";
import { readSegments } from "../read.js";
import type { Pattern } from "./tree.js";

const MAX_HALF_FLOAT = 65_504;
/** Every half-precision float is a whole number once it is multiplied by this. */
const HALF_SCALE = 2 ** 24;
/** The first whole number that a half-precision float's significand cannot hold. */
const HALF_SIGNIFICAND_END = 2 ** 11;

/** Reads a `<<…>>` whose segments are all literals, and gives the one term that it matches. */
export function readBitstringPattern(source: Source, readOperand: () => Pattern): Term {
  const readValue = (): Term => {
    const start = source.at;
    const operand = readOperand();
    if (operand.kind === "literal") return operand.value;
    const reason = "a pattern's <<…>> can hold only literal numbers and bitstrings";
    throw source.error(`${reason}; bind the rest with <<…>> <> rest`, start, "not_a_literal");
  };
  if (!source.eat("<<")) throw source.expected("a pattern");
  return readSegments(source, readValue, (value, segment) => {
    const fault = faultOf(value, segment);
    if (fault !== undefined) throw source.error(fault, segment.start);
  });
}

/** Why a segment that can be built cannot be matched, if it cannot. */
function faultOf(value: Term, segment: Segment): string | undefined {
  const { type, size, unit, signed, unsigned } = segment;
  if (signed && unsigned) return "a segment cannot be both signed and unsigned";
  if (type !== "integer" && type !== "float") {
    if (signed || unsigned) return `a segment of type ${type} has no sign`;
    const isSized = size !== undefined || unit !== undefined;
    return isSized ? "a literal bitstring in a pattern takes no size" : undefined;
  }
  const bits = size === undefined ? (type === "float" ? 64 : 8) : size * (unit ?? 1);
  const fits =
    type === "float"
      ? holdsFloat(bits, Number(value))
      : holdsInteger(bits, value as number, signed);
  if (fits) return undefined;
  const holder = type === "float" ? "a float" : signed ? "a signed integer" : "an unsigned integer";
  return `the segment can never match, since ${holder} of ${bits} bits cannot be ${show(value)}`;
}

function holdsInteger(bits: number, value: number | bigint, isSigned: true | undefined): boolean {
  const integer = BigInt(value);
  if (isSigned) return BigInt.asIntN(bits, integer) === integer;
  return integer >= 0n && BigInt.asUintN(bits, integer) === integer;
}

function holdsFloat(bits: number, value: number): boolean {
  if (bits !== 16) return bits === 64 || Math.fround(value) === value;
  if (Math.abs(value) > MAX_HALF_FLOAT) return false;
  let significand = Math.abs(value) * HALF_SCALE;
  while (significand >= HALF_SIGNIFICAND_END) significand /= 2;
  return Number.isInteger(significand);
}
