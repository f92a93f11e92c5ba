// A bitstring's pattern as data, and how `<<…>>` and `<>` put one together.

import { GROWING_SLOT_BYTES } from "../../../base/heap-sizes.js";
import { binaryBytes, decodeUtf8 } from "../../../base/utf8.js";
import { type Bits, bitLengthOf, MAX_BYTES_PER_UNIT } from "../../../terms/binaries.js";
import { Bitstring } from "../../../terms/bitstring.js";
import { isBitstring } from "../../../terms/guards.js";
import { BitBuilder, type SegmentType } from "../../bits.js";
import type { Source } from "../../source.js";
import type { Size } from "./size.js";
import {
  isFree,
  type Leaf,
  PART_BYTES,
  type Pattern,
  type Pin,
  type PrefixPattern,
} from "./tree.js";

/** `<<…>>` with something in it that is no literal. */
export interface BinaryPattern {
  readonly kind: "binary";
  /** Literal bits, and fields. Nested `<<…>>` are flattened, as Elixir flattens them. */
  readonly parts: readonly Part[];
}

export type Part = { readonly kind: "bits"; readonly bits: Uint8Array | Bitstring } | BitField;

/** A segment that is read from the input, and then matched against `value`. */
export interface BitField {
  readonly kind: "field";
  readonly value: Leaf;
  readonly type: SegmentType;
  /** In units. A character has none, and neither has a bitstring that takes all that is left. */
  readonly size: number | Size | undefined;
  readonly unit: number;
  readonly isSigned: boolean;
  readonly isLittle: boolean;
}

const UNSIZED = "only the last segment can be a binary or a bitstring without a size";

/** Collects the parts of one pattern. Literals that follow each other become one part. */
export class PartCollector {
  readonly #source: Source;
  readonly #parts: Part[] = [];
  #literals: BitBuilder | undefined = undefined;
  /** Where a segment starts that takes all the rest, so that nothing may follow it. */
  #restStart: number | undefined = undefined;

  constructor(source: Source) {
    this.#source = source;
  }

  /** The builder that takes the next literal segment. */
  literals(): BitBuilder {
    this.#assertNoRest();
    this.#literals ??= new BitBuilder(this.#source);
    return this.#literals;
  }

  /** Adds a field whose text is at `start`. */
  addField(field: BitField, start: number): void {
    this.#assertNoRest();
    this.#endLiterals();
    this.#source.budget.spend(PART_BYTES);
    this.#parts.push(field);
    if (takesRest(field)) this.#restStart = start;
  }

  /** Adds all of a nested pattern. `type` is what it is declared to be. */
  addNested(parts: readonly Part[], type: "binary" | "bitstring", start: number): void {
    const oddBits = type === "binary" ? oddBitsOf(parts) : 0;
    if (oddBits !== 0) {
      const verb = oddBits === undefined ? "may not be" : "are not";
      throw this.#source.error(`expected a binary, but these segments ${verb} whole bytes`, start);
    }
    this.#assertNoRest();
    for (const part of parts) {
      if (part.kind === "field") this.addField(part, start);
      else this.literals().add(part.bits, { start, type: "bitstring" });
    }
  }

  /** The simplest pattern for the parts: a literal, a prefix, or else a `BinaryPattern`. */
  finish(): Pattern {
    const parts = this.#parts;
    if (parts.length === 0) return { kind: "literal", value: this.literals().finish() };
    this.#endLiterals();
    return prefixOf(parts) ?? { kind: "binary", parts };
  }

  #endLiterals(): void {
    if (this.#literals === undefined) return;
    this.#source.budget.spend(GROWING_SLOT_BYTES);
    this.#parts.push(literalPart(this.#source, this.#literals.finish() as Bits));
    this.#literals = undefined;
  }

  #assertNoRest(): void {
    if (this.#restStart !== undefined) throw this.#source.error(UNSIZED, this.#restStart);
  }
}

/** `"prefix" <> rest` has a pattern of its own, which matches a string without encoding it. */
function prefixOf([first, last]: readonly Part[]): PrefixPattern | undefined {
  if (first?.kind !== "bits" || first.bits instanceof Bitstring) return undefined;
  if (last?.kind !== "field" || !takesRest(last) || last.unit !== 8) return undefined;
  if (!isFree(last.value)) return undefined;
  return { kind: "prefix", bytes: first.bits, text: decodeUtf8(first.bits), rest: last.value };
}

function literalPart(source: Source, bits: Bits): Part {
  if (typeof bits === "string") source.budget.spend(MAX_BYTES_PER_UNIT * bits.length);
  return { kind: "bits", bits: bits instanceof Bitstring ? bits : binaryBytes(bits) };
}

/** The parts of a pattern for a bitstring, or `undefined` if it is a pattern of another kind. */
export function partsOf(source: Source, pattern: Pattern): readonly Part[] | undefined {
  switch (pattern.kind) {
    case "binary":
      return pattern.parts;
    case "prefix":
      return [{ kind: "bits", bits: pattern.bytes }, binaryField(pattern.rest, undefined)];
    case "literal":
      return isBitstring(pattern.value) ? [literalPart(source, pattern.value)] : undefined;
    default:
      return undefined;
  }
}

/** `left <> right`, whose text is at `start`. */
export function joinBinaries(
  source: Source,
  left: Pattern,
  right: Pattern,
  start: number,
): Pattern {
  const head =
    left.kind === "pin" ? [binaryField(left, ownSize(left, "binary"))] : partsOf(source, left);
  if (head === undefined) {
    throw source.error("the left of <> must be a literal binary, a pin or <<…>>", start);
  }
  const tail =
    isFree(right) || right.kind === "pin"
      ? [binaryField(right, undefined)]
      : partsOf(source, right);
  if (tail === undefined) {
    throw source.error("the right of <> must be a variable, _, a pin or a binary", start);
  }
  const collector = new PartCollector(source);
  collector.addNested(head, "binary", start);
  collector.addNested(tail, "binary", start);
  return collector.finish();
}

/** The size that Elixir gives a pinned bitstring that has none, if other segments follow it. */
export function ownSize(pin: Pin, type: "binary" | "bitstring"): Size {
  return { kind: "call", name: type === "binary" ? "byte_size" : "bit_size", args: [pin] };
}

function binaryField(value: Leaf, size: Size | undefined): BitField {
  return { kind: "field", value, type: "binary", size, unit: 8, isSigned: false, isLittle: false };
}

function takesRest({ type, size }: BitField): boolean {
  return size === undefined && (type === "binary" || type === "bitstring");
}

/** The bits beyond whole bytes, or `undefined` if Elixir's compiler cannot tell. */
function oddBitsOf(parts: readonly Part[]): number | undefined {
  let bits = 0;
  for (const part of parts) {
    if (part.kind === "bits") bits += bitLengthOf(part.bits) % 8;
    else if (typeof part.size === "number") bits += (part.size % 8) * part.unit;
    else if (part.type === "integer" || part.type === "bitstring") return undefined;
  }
  return bits % 8;
}
