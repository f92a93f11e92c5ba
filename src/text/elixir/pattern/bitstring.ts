// `<<…>>` in a pattern. Building one cuts each value down to its segment's size, but matching
// reads the segment and compares, so `<<256>>` builds `<<0>>` and yet matches nothing.

import { Float } from "../../../terms/float.js";
import { isInteger, isNumber } from "../../../terms/guards.js";
import { show } from "../../../terms/print/flat.js";
import type { Term } from "../../../terms/term.js";
import type { SegmentType } from "../../bits.js";
import type { Source } from "../../source.js";
import { type BitField, ownSize, type Part, PartCollector, partsOf } from "./binary.js";
import { conflictIn, hasSize, readSpecifiers, type Specifiers } from "./specifiers.js";
import { isFree, type Leaf, type Literal, type Pattern } from "./tree.js";
import type { Variables } from "./variables.js";

const MAX_HALF_FLOAT = 65_504;
/** Every half-precision float is a whole number once it is multiplied by this. */
const HALF_SCALE = 2 ** 24;
/** The first whole number that a half-precision float's significand cannot hold. */
const HALF_SIGNIFICAND_END = 2 ** 11;

const DEFAULT_SIZES: Partial<Record<SegmentType, number>> = { integer: 8, float: 64 };

/** Reads a `<<…>>`. `readValue` reads what stands before a `::`, and `readOperand` a size's number. */
export function readBitstringPattern(
  source: Source,
  variables: Variables,
  readValue: () => Pattern,
  readOperand: () => Pattern,
): Pattern {
  const opening = source.at;
  if (!source.eat("<<")) throw source.expected("a pattern");
  const collector = new PartCollector(source);
  for (let more = source.firstItem(">>"); more; ) {
    const isString = source.peek() === '"';
    const segment: Specifiers = { start: source.at };
    const value = readValue();
    const variable = (name: string, at: number) =>
      variables.inSize(name, at, opening, segment.start);
    if (source.eat("::")) readSpecifiers(source, segment, { readOperand, variable });
    more = source.nextItem(">>");
    const nested = partsOf(source, value);
    if (nested === undefined) addLeaf(source, collector, value, segment, more);
    else if (isString && isText(value, segment)) addText(source, collector, value.value, segment);
    else addNested(source, collector, nested, segment);
  }
  return collector.finish();
}

/** Whether a segment is a string in an encoding, as in `"é"::utf16`. */
function isText(value: Pattern, { type }: Specifiers): value is Literal & { value: string } {
  return value.kind === "literal" && typeof value.value === "string" && !!type?.startsWith("utf");
}

function addText(source: Source, into: PartCollector, text: string, segment: Specifiers): void {
  refuse(source, segment, conflictIn(segment, segment.type!));
  into.literals().addEach(text, segment);
}

function addNested(
  source: Source,
  into: PartCollector,
  parts: readonly Part[],
  segment: Specifiers,
): void {
  const { type = "bitstring", unit, start } = segment;
  if (type !== "binary" && type !== "bitstring") {
    throw source.error(`a segment of type ${type} cannot hold a bitstring`, start);
  }
  if (hasSize(segment) || unit !== undefined) {
    throw source.error("a literal bitstring in a pattern takes no size", start);
  }
  refuse(source, segment, conflictIn(segment, type));
  into.addNested(parts, type, start);
}

/** Adds a number, a variable, `_` or a pin. */
function addLeaf(
  source: Source,
  into: PartCollector,
  value: Pattern,
  segment: Specifiers,
  isFollowed: boolean,
): void {
  if (value.kind === "literal" && isNumber(value.value)) {
    addNumber(source, into, value.value, segment);
  } else if (isFree(value) || value.kind === "pin") {
    refuse(source, segment, conflictIn(segment, segment.type ?? "integer"));
    into.addField(fieldOf(value, segment, isFollowed), segment.start);
  } else {
    refuse(source, segment, "a segment holds a number, a bitstring, a variable, _ or a pin");
  }
}

function addNumber(source: Source, into: PartCollector, value: Term, segment: Specifiers): void {
  segment.type ??= isInteger(value) ? "integer" : "float";
  const { type } = segment;
  refuse(source, segment, conflictIn(segment, type));
  if (segment.computedSize === undefined) {
    into.literals().add(value, segment);
    refuse(source, segment, overflowOf(value, segment));
  } else if (type === "float" || (type === "integer" && isInteger(value))) {
    const expected = type === "float" ? new Float(Number(value)) : value;
    into.addField(fieldOf({ kind: "literal", value: expected }, segment, false), segment.start);
  } else {
    refuse(source, segment, `a segment of type ${type} cannot hold ${show(value)}`);
  }
}

function fieldOf(value: Leaf, segment: Specifiers, isFollowed: boolean): BitField {
  const { type = "integer", unit = type === "binary" ? 8 : 1 } = segment;
  let size = segment.size ?? segment.computedSize ?? DEFAULT_SIZES[type];
  const isBits = type === "binary" || type === "bitstring";
  if (isBits && isFollowed && value.kind === "pin" && segment.unit === undefined) {
    size ??= ownSize(value, type);
  }
  const [isSigned, isLittle] = [segment.signed === true, segment.order === "little"];
  return { kind: "field", value, type, size, unit, isSigned, isLittle };
}

function refuse(source: Source, { start }: Specifiers, fault: string | undefined): void {
  if (fault !== undefined) throw source.error(fault, start);
}

/** Why a number that can be built into a segment cannot be read from it, if it cannot. */
function overflowOf(value: Term, { type, size, unit, signed }: Specifiers): string | undefined {
  if (type !== "integer" && type !== "float") return undefined;
  const bits = (size ?? DEFAULT_SIZES[type]!) * (unit ?? 1);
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
