import { binaryBytes, encodeUtf8, isCodePoint, narrowBinary } from "../base/utf8.js";
import { Bitstring } from "../terms/bitstring.js";
import { charlist } from "../terms/builders.js";
import { Float } from "../terms/float.js";
import { isBitstring, isInteger, isNumber } from "../terms/guards.js";
import { show } from "../terms/print/flat.js";
import type { Term } from "../terms/term.js";
import type { Source } from "./source.js";

type SegmentType = "integer" | "float" | "binary" | "bitstring" | "utf8" | "utf16" | "utf32";

/**
 * The type, size, unit and byte order of one segment of `<<…>>`, as "Bit Syntax Expressions" in the
 * Erlang reference manual defines them. `start` is the segment's offset in the text.
 */
export interface Segment {
  readonly start: number;
  type?: SegmentType;
  size?: number;
  unit?: number;
  order?: "big" | "little";
}

export const MAX_UNIT = 256;
/**
 * The limit on the sum of all segment sizes in one text. Without it, a few characters such as
 * `<<0::size(n)>>` could allocate any amount of memory.
 */
const MAX_SIZED_BYTES = 64 * 1024 * 1024;
const TYPE = /^(integer|float|binary|bitstring|utf8|utf16|utf32)$/;

/** Reads one of the words that both languages use to describe a segment. */
export function readSpecifier(source: Source, segment: Segment): void {
  const word = source.look(/\w*/y)!;
  const type = word === "bytes" ? "binary" : word === "bits" ? "bitstring" : word;
  if (TYPE.test(type) && (segment.type ?? type) === type) {
    segment.type = type as SegmentType;
  } else if ((word === "big" || word === "little") && (segment.order ?? word) === word) {
    segment.order = word;
  } else if (word === "native") {
    throw source.notALiteral("a machine's native byte order", source.at, "write big or little");
  } else if (word !== "signed" && word !== "unsigned") {
    throw source.expected("one type and one byte order, such as integer, binary, utf8 or little");
  }
  source.at += word.length;
}

/** Builds the value of one `<<…>>`. */
export class BitBuilder {
  readonly #source: Source;
  #bytes = new Uint8Array(32);
  #bitLength = 0;

  constructor(source: Source) {
    this.#source = source;
  }

  add(value: Term, segment: Segment): void {
    const { type = "integer", size, unit } = segment;
    if (type.startsWith("utf")) {
      if (size !== undefined || unit !== undefined) throw this.#fault(segment, "has no size");
      this.#addCharacter(value, segment);
    } else if (type === "binary" || type === "bitstring") {
      this.#addBits(value, segment, unit ?? (type === "binary" ? 8 : 1));
    } else if (size === undefined && unit !== undefined) {
      throw this.#fault(segment, "needs a size to go with its unit");
    } else if (type === "float") {
      this.#addFloat(value, segment, this.#sizeOf(segment, 1) ?? 64);
    } else if (isInteger(value)) {
      this.#addInteger(value, this.#sizeOf(segment, 1) ?? 8, segment);
    } else {
      throw this.#fault(segment, `cannot hold ${show(value)}`);
    }
  }

  /** Adds each character of a string as a segment of its own. */
  addEach(text: string, segment: Segment): void {
    if (segment.type === "utf8" && segment.size === undefined && segment.unit === undefined) {
      this.#pushAll(encodeUtf8(text));
    } else {
      for (const code of charlist(text)) this.add(code, segment);
    }
  }

  finish(): Term {
    const bytes = this.#bytes.slice(0, Math.ceil(this.#bitLength / 8));
    return this.#bitLength % 8 === 0 ? narrowBinary(bytes) : new Bitstring(bytes, this.#bitLength);
  }

  #sizeOf(segment: Segment, defaultUnit: number): number | undefined {
    if (segment.size === undefined) return undefined;
    const bits = segment.size * (segment.unit ?? defaultUnit);
    this.#source.sizedBits += bits;
    if (this.#source.sizedBits <= 8 * MAX_SIZED_BYTES) return bits;
    const reason = `the sizes in a text may add up to at most ${MAX_SIZED_BYTES} bytes`;
    throw this.#source.error(reason, segment.start, "too_large");
  }

  #addInteger(value: number | bigint, bits: number, { order }: Segment): void {
    if (bits <= 8 && typeof value === "number") {
      this.#push(value, bits);
      return;
    }
    // In two's complement a negative number is `~value` with every bit flipped, whatever the size.
    const flip = value < 0 ? 0xff : 0;
    const hex = (value < 0 ? ~BigInt(value) : value).toString(16);
    const count = Math.ceil(bits / 8);
    for (let i = 0; i < count; i++) {
      const place = order === "little" ? i : count - 1 - i;
      const end = hex.length - 2 * place;
      const byte = end > 0 ? Number.parseInt(hex.substring(end - 2, end), 16) : 0;
      this.#push(byte ^ flip, Math.min(bits - 8 * place, 8));
    }
  }

  #addFloat(value: Term, segment: Segment, bits: number): void {
    const number =
      value instanceof Float ? value.value : isNumber(value) ? Number(value) : Number.NaN;
    if (!Number.isFinite(number)) throw this.#fault(segment, `cannot hold ${show(value)}`);
    if (bits === 16) {
      this.#addInteger(halfFloatBits(number), bits, segment);
    } else if (bits === 32 || bits === 64) {
      const view = new DataView(new ArrayBuffer(bits / 8));
      view[bits === 32 ? "setFloat32" : "setFloat64"](0, number, segment.order === "little");
      this.#pushAll(new Uint8Array(view.buffer));
    } else {
      throw this.#fault(segment, "has 16, 32 or 64 bits");
    }
  }

  #addCharacter(value: Term, segment: Segment): void {
    const code = isInteger(value) ? Number(value) : -1;
    if (!isCodePoint(code)) throw this.#fault(segment, `cannot hold ${show(value)}`);
    const character = String.fromCodePoint(code);
    if (segment.type === "utf8") this.#pushAll(encodeUtf8(character));
    else if (segment.type === "utf32") this.#addInteger(code, 32, segment);
    else for (const unit of character.split("")) this.#addInteger(unit.charCodeAt(0), 16, segment);
  }

  #addBits(value: Term, segment: Segment, unit: number): void {
    if (!isBitstring(value)) throw this.#fault(segment, `cannot hold ${show(value)}`);
    const bytes = value instanceof Bitstring ? value.bytes : binaryBytes(value);
    const available = value instanceof Bitstring ? value.bitLength : 8 * bytes.length;
    const bits = this.#sizeOf(segment, unit) ?? available;
    if (bits > available || bits % unit !== 0) {
      throw this.#fault(segment, `of this size cannot be made of ${available} bits`);
    }
    this.#pushAll(bytes.subarray(0, Math.floor(bits / 8)));
    if (bits % 8 > 0) this.#push(bytes[Math.floor(bits / 8)]! >> (8 - (bits % 8)), bits % 8);
  }

  #pushAll(bytes: Uint8Array): void {
    if (this.#bitLength % 8 > 0) {
      for (const byte of bytes) this.#push(byte, 8);
      return;
    }
    this.#reserve(bytes.length);
    this.#bytes.set(bytes, this.#bitLength / 8);
    this.#bitLength += 8 * bytes.length;
  }

  /** Adds the lowest `bits` bits of `value`, at most eight. */
  #push(value: number, bits: number): void {
    this.#reserve(1);
    const at = Math.floor(this.#bitLength / 8);
    const pair = (value & ((1 << bits) - 1)) << (16 - bits - (this.#bitLength % 8));
    this.#bytes[at]! |= pair >> 8;
    this.#bytes[at + 1] = pair;
    this.#bitLength += bits;
  }

  #reserve(count: number): void {
    const needed = Math.floor(this.#bitLength / 8) + count + 1;
    if (needed <= this.#bytes.length) return;
    const larger = new Uint8Array(Math.max(needed, 2 * this.#bytes.length));
    larger.set(this.#bytes);
    this.#bytes = larger;
  }

  #fault(segment: Segment, reason: string): Error {
    const type = segment.type ?? "integer";
    return this.#source.error(`a segment of type ${type} ${reason}`, segment.start);
  }
}

const HALF_FRACTION_BITS = 10;
const HALF_MIN_EXPONENT = -14;
const HALF_INFINITY = 0x7c00;
const HALF_SIGN = 0x8000;

/** The bits of the nearest IEEE 754 half-precision float, rounding ties to even. */
function halfFloatBits(value: number): number {
  const size = Math.abs(value);
  const exponent = Math.max(Math.floor(Math.log2(size)), HALF_MIN_EXPONENT);
  const steps = size / 2 ** (exponent - HALF_FRACTION_BITS);
  const rounded = steps % 1 === 0.5 ? 2 * Math.round(steps / 2) : Math.round(steps);
  // The leading one of a normal number carries into the exponent's field.
  const bits = (exponent - HALF_MIN_EXPONENT) * 2 ** HALF_FRACTION_BITS + rounded;
  return Math.min(bits, HALF_INFINITY) + (value < 0 || Object.is(value, -0) ? HALF_SIGN : 0);
}
