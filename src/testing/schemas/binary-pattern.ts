// A bitstring for a `<<…>>` pattern. Each variable is drawn from its own schema, which knows nothing
// of the segments, so the terms are first changed until they agree with their types and sizes.

import { narrowInteger } from "../../base/integer.js";
import { binaryBytes, isCodePoint, narrowBinary } from "../../base/utf8.js";
import { bitSize, computeSize } from "../../schema/pattern/size.js";
import { Bitstring, bitstring } from "../../terms/bitstring.js";
import { Float } from "../../terms/float.js";
import { isBitstring, isInteger, isNumber } from "../../terms/guards.js";
import type { Term } from "../../terms/term.js";
import { BitBuilder } from "../../text/bits.js";
import type { BinaryPattern, BitField } from "../../text/elixir/pattern/binary.js";
import type { Size } from "../../text/elixir/pattern/size.js";
import type { Variable } from "../../text/elixir/pattern/tree.js";
import { ELIXIR } from "../../text/elixir/read.js";
import { sourceOf } from "../../text/reading.js";
import type { Source } from "../../text/source.js";

type Bound = Map<number, Term>;

/** A drawn size is kept if its segment has at most this many bits. */
const KEPT_BITS = 8 * 2 ** 13;
/** A size's variable is tried up to this far above the segment's bits, as for `size(n - 4)`. */
const SEARCH_MARGIN = 256;
/** No larger segment is built, so that a huge size cannot stall a test. */
const MAX_BITS = 8 * 2 ** 20;

/**
 * Changes the terms in `bound`, and adds those that it lacks, so that the segments can hold them.
 * A segment's content is fitted to its size if `isKept` says so of the size's variable, and
 * otherwise the size to the content.
 */
export function fitVariables(
  { parts }: BinaryPattern,
  bound: Bound,
  isKept: (variable: Variable) => boolean,
): void {
  const source = sourceOf("", ELIXIR);
  const fields = parts.filter((part) => part.kind === "field");
  /** The variables that a size has used, on which an earlier segment now depends. */
  const settled = new Set<Variable>();
  for (const field of fields) {
    const used = typeof field.size === "object" ? variablesIn(field.size) : [];
    const free = used.find((variable) => !settled.has(variable));
    if (free !== undefined && !(isKept(free) && isModest(field, bitsOf(field, bound, source)))) {
      chooseSize(field, free, bound, source);
    }
    for (const variable of used) settled.add(variable);
    const { value } = field;
    if (value.kind !== "variable") continue;
    bound.set(value.index, fitted(termOf(field, bound), field, bitsOf(field, bound, source)));
  }
}

/** The bitstring that has the terms of `bound` in its segments. */
export function bitstringFor({ parts }: BinaryPattern, bound: ReadonlyMap<number, Term>): Term {
  const source = sourceOf("", ELIXIR);
  const builder = new BitBuilder(source);
  for (const part of parts) {
    if (part.kind === "bits") {
      builder.add(part.bits, { start: 0, type: "bitstring" });
      continue;
    }
    const bits = bitsOf(part, bound, source);
    const term = fitted(termOf(part, bound), part, bits);
    const { type } = part;
    const order = part.isLittle ? "little" : "big";
    if (isBitstring(term)) builder.add(term, { start: 0, type: "bitstring" });
    else if (bits === undefined) builder.add(term, { start: 0, type, order });
    else if (canHave(part, bits)) builder.add(term, { start: 0, type, order, size: bits });
  }
  return builder.finish();
}

function variablesIn(size: Size): Variable[] {
  if (size.kind === "call") return size.args.flatMap(variablesIn);
  return size.kind === "variable" ? [size] : [];
}

function termOf({ value }: BitField, bound: ReadonlyMap<number, Term>): Term | undefined {
  if (value.kind === "wildcard") return undefined;
  return value.kind === "variable" ? bound.get(value.index) : value.value;
}

/** The bits of a field, unless it has no size, or none that can be built. */
function bitsOf(
  { size, unit }: BitField,
  bound: ReadonlyMap<number, Term>,
  { budget }: Source,
): number | undefined {
  const units =
    typeof size === "object" ? computeSize(size, ({ index }) => bound.get(index), budget) : size;
  return units === undefined || units * unit > MAX_BITS ? undefined : units * unit;
}

function canHave({ type }: BitField, bits: number): boolean {
  return type !== "float" || bits === 16 || bits === 32 || bits === 64;
}

function isModest(field: BitField, bits: number | undefined): boolean {
  return bits !== undefined && bits <= KEPT_BITS && canHave(field, bits);
}

/** Gives `variable` the least value that leaves room for the field's term. */
function chooseSize(field: BitField, variable: Variable, bound: Bound, source: Source): void {
  const drawn = bound.get(variable.index)!;
  if (!isInteger(drawn)) return;
  const wanted = bitSize(termOf(field, bound)) ?? (field.type === "binary" ? 8 : 64);
  for (let candidate = 0; candidate <= wanted + SEARCH_MARGIN; candidate++) {
    bound.set(variable.index, candidate);
    if ((bitsOf(field, bound, source) ?? -1) >= wanted) return;
  }
  bound.set(variable.index, drawn);
}

/** The term if the field can hold it, and otherwise a similar one that it can. */
function fitted(term: Term | undefined, field: BitField, bits: number | undefined): Term {
  switch (field.type) {
    case "integer": {
      const wrap = field.isSigned ? BigInt.asIntN : BigInt.asUintN;
      return isInteger(term) ? narrowInteger(wrap(bits ?? 0, BigInt(term))) : 0;
    }
    case "float":
      return new Float(isNumber(term) ? within(Number(term), bits) : 0);
    case "binary":
    case "bitstring": {
      const own = bitSize(term) ?? 0;
      return resized(isBitstring(term) ? term : "", bits ?? own - (own % field.unit));
    }
    default: {
      const code = isInteger(term) ? Number(BigInt.asUintN(21, BigInt(term))) : 0;
      return isCodePoint(code) ? code : code % 0xd800;
    }
  }
}

/** The number, or 0 if a float of so many bits would be an infinity. */
function within(value: number, bits: number | undefined): number {
  const rounded = bits === 64 ? value : Math.fround(value);
  return Math.abs(rounded) <= (bits === 16 ? 65_504 : Number.MAX_VALUE) ? rounded : 0;
}

/** Cuts a bitstring short, or fills it up with the letter `a`. */
function resized(term: string | Uint8Array | Bitstring, bits: number): Term {
  const own = term instanceof Bitstring ? term.bytes : binaryBytes(term);
  const bytes = new Uint8Array(Math.ceil(bits / 8)).fill(0x61);
  bytes.set(own.subarray(0, bytes.length));
  return bits % 8 === 0 ? narrowBinary(bytes) : bitstring(bytes, bits);
}
