// What follows a segment's `::` in a pattern, and the combinations that Elixir refuses.

import { MAX_UNIT, readSpecifier, type Segment, type SegmentType } from "../../bits.js";
import { type Source, shownName } from "../../source.js";
import { fixedSize, readProduct, readSize, type Size, type SizeScope } from "./size.js";

/** A segment's specifiers. At most one of `size` and `computedSize` is there. */
export interface Specifiers extends Segment {
  computedSize?: Size;
}

/** Before `*`, a word such as `bytes` is a variable. */
const WORD =
  /(integer|float|binary|bytes|bitstring|bits|utf8|utf16|utf32|big|little|native|(un)?signed)(?![\w?!]| *\*)/y;
const SIZE_OR_UNIT = /(size|unit)(?=\(| +\d)/y;
const UNIT_ALONE = /_ *\*/y;
const UNKNOWN_WORD = /[a-z_]\w*(?![\w?!(]| *\*)/y;

export function readSpecifiers(source: Source, segment: Specifiers, scope: SizeScope): void {
  do {
    source.peek();
    const start = source.at;
    const keyword = source.match(SIZE_OR_UNIT);
    if (keyword !== undefined) {
      const isEnclosed = source.sees("(");
      const read = (): Size => (isEnclosed ? readSize : readProduct)(source, scope);
      const argument = isEnclosed ? source.parenthesized(read) : read();
      (keyword === "size" ? setSize : setUnit)(source, segment, argument, start);
    } else if (source.look(WORD) !== undefined) {
      readSpecifier(source, segment);
      source.eat("()");
    } else if (startsGroup(source)) {
      source.parenthesized(() => readSpecifiers(source, segment, scope));
    } else {
      readShortSize(source, segment, scope);
    }
  } while (source.eat("-"));
}

/** Whether the next parentheses hold specifiers, as in `(binary-size(1))`, and not a size. */
function startsGroup(source: Source): boolean {
  const start = source.at;
  const isGroup =
    source.match(/\([( ]*/y) !== undefined &&
    (source.look(WORD) ?? source.look(SIZE_OR_UNIT)) !== undefined;
  source.at = start;
  return isGroup;
}

/** Reads `8`, `size*unit` or `_*unit`. */
function readShortSize(source: Source, segment: Specifiers, scope: SizeScope): void {
  const start = source.at;
  const word = source.look(UNKNOWN_WORD);
  if (word !== undefined) {
    const name = shownName(word);
    throw source.error(`${name} is no specifier; a variable size is written size(${name})`, start);
  }
  const isUnitAlone = source.match(UNIT_ALONE) !== undefined;
  const written = readProduct(source, scope);
  if (isUnitAlone) {
    setUnit(source, segment, written, start);
  } else if (written.kind === "literal") {
    setSize(source, segment, written, start);
  } else if (written.kind === "call" && written.name === "*") {
    setSize(source, segment, written.args[0]!, start);
    setUnit(source, segment, written.args[1]!, start);
  } else {
    throw source.error("a size that is no plain number is written inside size(…)", start);
  }
}

function setSize(source: Source, segment: Specifiers, size: Size, start: number): void {
  const fixed = fixedSize(source, size, start);
  if (segment.computedSize !== undefined || (segment.size ?? fixed) !== fixed) {
    throw source.error("a segment cannot have two sizes", start);
  }
  if (fixed === undefined) segment.computedSize = size;
  else segment.size = fixed;
}

function setUnit(source: Source, segment: Specifiers, written: Size, start: number): void {
  const unit = written.kind === "literal" ? written.value : undefined;
  if (typeof unit !== "number" || unit < 1 || unit > MAX_UNIT) {
    throw source.error(`expected a unit, which is a plain number from 1 to ${MAX_UNIT}`, start);
  }
  if ((segment.unit ?? unit) !== unit) throw source.error("a segment cannot have two units", start);
  segment.unit = unit;
}

export function hasSize({ size, computedSize }: Specifiers): boolean {
  return size !== undefined || computedSize !== undefined;
}

/** Why the specifiers do not go with each other or with `type`, if they do not. */
export function conflictIn(segment: Specifiers, type: SegmentType): string | undefined {
  const { size, unit, signed, unsigned } = segment;
  if (signed && unsigned) return "a segment cannot be both signed and unsigned";
  const subject = `a segment of type ${type}`;
  if (type === "integer" || type === "float") {
    if (unit !== undefined && !hasSize(segment))
      return `${subject} needs a size to go with its unit`;
    const isOddFloat =
      type === "float" && size !== undefined && ![16, 32, 64].includes(size * (unit ?? 1));
    return isOddFloat ? `${subject} has 16, 32 or 64 bits` : undefined;
  }
  if (signed || unsigned) return `${subject} has no sign`;
  if (type === "binary") return undefined;
  if (type === "bitstring") return (unit ?? 1) === 1 ? undefined : `${subject} has a unit of 1`;
  return hasSize(segment) || unit !== undefined ? `${subject} has no size` : undefined;
}
