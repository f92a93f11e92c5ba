import { encodeUtf8, isCodePoint } from "../base/utf8.js";
import { Bitstring } from "../terms/bitstring.js";
import { Float } from "../terms/float.js";
import { isBitstring, isInteger, isNumber } from "../terms/guards.js";
import { show } from "../terms/print/flat.js";
import type { Term } from "../terms/term.js";
import { BitBuffer } from "./bit-buffer.js";
import type { Source } from "./source.js";

export type SegmentType = "integer" | "float" | "binary" | "bitstring" | "utf8" | "utf16" | "utf32";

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
  /** Whether each of these words was written. They matter only in a pattern. */
  signed?: true;
  unsigned?: true;
}

export const MAX_UNIT = 256;
/**
 * The limit on the sum of all segment sizes in one text. Without it, a few characters such as
 * `<<0::size(n)>>` could allocate any amount of memory.
 */
const MAX_SIZED_BYTES = 64 * 1024 * 1024;
/** The bytes of a safe integer. */
const NUMBER_BYTE_COUNT = 7;
/** Up to this length, encoding a text's characters one by one is faster than a native call. */
const SHORT_TEXT = 32;
const floatBytes = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));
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
  } else if (word === "signed" || word === "unsigned") {
    segment[word] = true;
  } else {
    throw source.expected("one type and one byte order, such as integer, binary, utf8 or little");
  }
  source.at += word.length;
}

/** Builds the value of one `<<…>>`. */
export class BitBuilder {
  readonly #source: Source;
  readonly #buffer: BitBuffer;

  constructor(source: Source) {
    this.#source = source;
    this.#buffer = source.spareBuffers.pop() ?? new BitBuffer(source.budget);
  }

  add(value: Term, segment: Segment): void {
    const { type = "integer", size, unit } = segment;
    if (type === "utf8" || type === "utf16" || type === "utf32") {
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
      this.#addText(text);
      return;
    }
    for (const character of text) this.add(character.codePointAt(0)!, segment);
  }

  finish(): Term {
    this.#source.spareBuffers.push(this.#buffer);
    return this.#buffer.take();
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
    const buffer = this.#buffer;
    if (bits <= 8 && typeof value === "number") {
      buffer.push(value, bits);
      return;
    }
    if (bits === 0) return;
    // The highest byte may be a partial one. Between it and the value's own, all bits are the sign.
    const { count, byteAt } = bytesOf(value);
    const highest = Math.ceil(bits / 8) - 1;
    const own = Math.min(count, highest);
    const sign = value < 0 ? 0xff : 0;
    const top = highest < count ? byteAt(highest) : sign;
    if (order === "little") {
      for (let place = 0; place < own; place++) buffer.push(byteAt(place), 8);
      buffer.fill(sign, highest - own);
      buffer.push(top, bits - 8 * highest);
    } else {
      buffer.push(top, bits - 8 * highest);
      buffer.fill(sign, highest - own);
      for (let place = own - 1; place >= 0; place--) buffer.push(byteAt(place), 8);
    }
  }

  #addFloat(value: Term, segment: Segment, bits: number): void {
    const number =
      value instanceof Float ? value.value : isNumber(value) ? Number(value) : Number.NaN;
    if (!Number.isFinite(number)) throw this.#fault(segment, `cannot hold ${show(value)}`);
    if (bits === 16) {
      this.#addInteger(halfFloatBits(number), bits, segment);
    } else if (bits === 32 || bits === 64) {
      floatBytes[bits === 32 ? "setFloat32" : "setFloat64"](0, number, segment.order === "little");
      for (let i = 0; i < bits / 8; i++) this.#buffer.push(floatBytes.getUint8(i), 8);
    } else {
      throw this.#fault(segment, "has 16, 32 or 64 bits");
    }
  }

  #addCharacter(value: Term, segment: Segment): void {
    const code = isInteger(value) ? Number(value) : -1;
    if (!isCodePoint(code)) throw this.#fault(segment, `cannot hold ${show(value)}`);
    if (segment.type === "utf8") {
      this.#addUtf8(code);
    } else if (segment.type === "utf32" || code <= 0xffff) {
      this.#addInteger(code, segment.type === "utf32" ? 32 : 16, segment);
    } else {
      const pair = String.fromCodePoint(code);
      this.#addInteger(pair.charCodeAt(0), 16, segment);
      this.#addInteger(pair.charCodeAt(1), 16, segment);
    }
  }

  #addUtf8(code: number): void {
    const trailing = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    // A leading byte starts with a one for each byte of the character, and the others with `10`.
    const mark = trailing === 0 ? 0 : 0xff00 >> (trailing + 1);
    this.#buffer.push(mark | (code >> (6 * trailing)), 8);
    for (let i = trailing - 1; i >= 0; i--) this.#buffer.push(0x80 | ((code >> (6 * i)) & 0x3f), 8);
  }

  #addText(text: string): void {
    if (text.length > SHORT_TEXT) this.#buffer.pushAll(this.#encoded(text));
    else for (const character of text) this.#addUtf8(character.codePointAt(0)!);
  }

  #encoded(text: string): Uint8Array {
    this.#source.budget.spend(text.length);
    return encodeUtf8(text);
  }

  #addBits(value: Term, segment: Segment, unit: number): void {
    if (!isBitstring(value)) throw this.#fault(segment, `cannot hold ${show(value)}`);
    if (typeof value === "string" && segment.size === undefined && 8 % unit === 0) {
      this.#addText(value);
      return;
    }
    const binary = value instanceof Bitstring ? value.bytes : value;
    const bytes = typeof binary === "string" ? this.#encoded(binary) : binary;
    const available = value instanceof Bitstring ? value.bitLength : 8 * bytes.length;
    const bits = this.#sizeOf(segment, unit) ?? available;
    if (bits > available || bits % unit !== 0) {
      throw this.#fault(segment, `of this size cannot be made of ${available} bits`);
    }
    const [whole, rest] = [Math.floor(bits / 8), bits % 8];
    this.#buffer.pushAll(whole === bytes.length ? bytes : bytes.subarray(0, whole));
    if (rest > 0) this.#buffer.push(bytes[whole]! >> (8 - rest), rest);
  }

  #fault(segment: Segment, reason: string): Error {
    const type = segment.type ?? "integer";
    return this.#source.error(`a segment of type ${type} ${reason}`, segment.start);
  }
}

/** An integer in two's complement: `count` bytes from the lowest, above which only its sign is. */
function bytesOf(value: number | bigint): { count: number; byteAt: (place: number) => number } {
  if (typeof value === "number") {
    const [low, high] = [value | 0, Math.floor(value / 2 ** 32)];
    const byteAt = (place: number): number => (place < 4 ? low : high) >> (8 * (place % 4));
    return { count: NUMBER_BYTE_COUNT, byteAt };
  }
  // A negative number is `~value` with every bit flipped, whatever the size.
  const flip = value < 0 ? 0xff : 0;
  const hex = (value < 0 ? ~value : value).toString(16);
  const byteAt = (place: number): number => {
    const end = hex.length - 2 * place;
    return Number.parseInt(hex.substring(end - 2, end), 16) ^ flip;
  };
  return { count: Math.ceil(hex.length / 2), byteAt };
}

const HALF_FRACTION_BITS = 10;
/** The smallest half-precision float is 1 divided by this. */
const HALF_SCALE = 2 ** 24;
/** This and anything above it is an infinity. */
const HALF_OVERFLOW = 65_536;
const HALF_SIGN = 0x8000;

/** The bits of the nearest IEEE 754 half-precision float, rounding ties to even. */
function halfFloatBits(value: number): number {
  const scaled = Math.min(Math.abs(value), HALF_OVERFLOW) * HALF_SCALE;
  // How far it must be shifted to leave the fraction and its leading one.
  const shift = 32 - Math.clz32(scaled / (2 << HALF_FRACTION_BITS));
  const steps = scaled / (1 << shift);
  const rounded = steps % 1 === 0.5 ? 2 * Math.round(steps / 2) : Math.round(steps);
  // The leading one of a normal number carries into the exponent's field.
  const bits = (shift << HALF_FRACTION_BITS) + rounded;
  return bits + (value < 0 || Object.is(value, -0) ? HALF_SIGN : 0);
}
