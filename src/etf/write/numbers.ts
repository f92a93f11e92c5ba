import { MAX_INTEGER_BYTES } from "../../base/integer.js";
import { platform } from "../../base/platform.js";
import { Float } from "../../terms/float.js";
import { scientificText } from "../../terms/print/numbers.js";
import * as tags from "../tags.js";
import { type Output, putHeader } from "./output.js";

const WORD = 2 ** 32;
const MAX_U64 = 0xffff_ffff_ffff_ffffn;
/** The tag, the size and the sign. */
const SMALL_BIG_HEADER_BYTES = 3;

/** Writes a signed 32-bit integer. */
export function putInt32(view: DataView, at: number, value: number): number {
  if ((value & 0xff) !== value) return putHeader(view, at, tags.INTEGER_EXT, value);
  view.setUint16(at, (tags.SMALL_INTEGER_EXT << 8) | value);
  return at + 2;
}

/** Writes a safe integer. */
export function writeInteger(output: Output, value: number): void {
  if ((value | 0) === value) output.pos = putInt32(output.viewAt(output.pos), output.pos, value);
  else {
    const magnitude = Math.abs(value);
    writeTwoWords(output, value < 0, Math.floor(magnitude / WORD), magnitude >>> 0);
  }
}

/** Room is made for this many numbers at a time. */
const RUN_STEP = 1024;

/**
 * Writes the floats and 32-bit integers that start a list, and returns their count. It is the
 * mirror of `readNumbers`, and likewise picks an integer's width without a branch.
 */
export function writeNumbers(output: Output, list: readonly unknown[], count: number): number {
  let i = 0;
  for (let stop = 0; i === stop && i < count; ) {
    stop = Math.min(i + RUN_STEP, count);
    let at = output.reserve(tags.FLOAT_BYTES * RUN_STEP);
    const { view } = output;
    for (; i < stop; i++) {
      const item = list[i];
      if (typeof item === "number" && (item | 0) === item) {
        const wide = -(item >>> 8) >>> 31;
        view.setUint8(at, tags.SMALL_INTEGER_EXT + wide);
        view.setInt32(at + 1, item << (24 - 24 * wide));
        at += 2 + 3 * wide;
        continue;
      }
      if (item instanceof Float) view.setFloat64(at + 1, item.value);
      else if (Number.isFinite(item) && !Number.isSafeInteger(item)) {
        view.setFloat64(at + 1, item as number);
      } else break;
      view.setUint8(at, tags.NEW_FLOAT_EXT);
      at += tags.FLOAT_BYTES;
    }
    output.pos = at;
  }
  return i;
}

/** Writes a magnitude that does not fit `INTEGER_EXT` and has at most eight bytes. */
function writeTwoWords(output: Output, negative: boolean, high: number, low: number): void {
  const size = 8 - (Math.clz32(high) >>> 3);
  const at = output.reserve(SMALL_BIG_HEADER_BYTES + 8);
  const { view } = output;
  view.setUint16(at, (tags.SMALL_BIG_EXT << 8) | size);
  view.setUint8(at + 2, negative ? 1 : 0);
  view.setUint32(at + SMALL_BIG_HEADER_BYTES, low, true);
  view.setUint32(at + SMALL_BIG_HEADER_BYTES + 4, high, true);
  output.pos = at + SMALL_BIG_HEADER_BYTES + size;
}

/** Writes an integer of any size. Returns false if it is too large for the BEAM. */
export function writeBigInteger(output: Output, value: bigint): boolean {
  // Most are 64-bit ids, and V8 makes this one test without calling out.
  if (BigInt.asUintN(64, value) === value) {
    writeUpTo64Bits(output, false, value);
    return true;
  }
  const negative = value < 0n;
  const magnitude = negative ? -value : value;
  if (magnitude > MAX_SHIFTED) return writeHuge(output, negative, magnitude);
  if (magnitude > MAX_U64) writeShifted(output, negative, magnitude);
  else writeUpTo64Bits(output, negative, magnitude);
  return true;
}

function writeUpTo64Bits(output: Output, negative: boolean, magnitude: bigint): void {
  // The free part of the buffer splits the words without any bigint arithmetic.
  const at = output.reserve(8);
  output.view.setBigUint64(at, magnitude);
  const high = output.view.getUint32(at);
  const low = output.view.getUint32(at + 4);
  if (high === 0) writeInteger(output, negative ? -low : low);
  else writeTwoWords(output, negative, high, low);
}

/** Shifting out one word after another takes quadratic time, so a longer integer goes through hex. */
const MAX_SHIFTED_BYTES = 48;
const MAX_SHIFTED = /* @__PURE__ */ BigInt.asUintN(8 * MAX_SHIFTED_BYTES, -1n);

function writeShifted(output: Output, negative: boolean, magnitude: bigint): void {
  const at = output.reserve(SMALL_BIG_HEADER_BYTES + MAX_SHIFTED_BYTES);
  const { view } = output;
  const start = at + SMALL_BIG_HEADER_BYTES;
  let end = start;
  for (let rest = magnitude; rest > 0n; rest >>= 64n, end += 8) view.setBigUint64(end, rest, true);
  while (view.getUint8(end - 1) === 0) end--;
  view.setUint16(at, (tags.SMALL_BIG_EXT << 8) | (end - start));
  view.setUint8(at + 2, negative ? 1 : 0);
  output.pos = end;
}

function writeHuge(output: Output, negative: boolean, magnitude: bigint): boolean {
  // This comes first, because the hex of the largest bigint would take 256 MB.
  if (BigInt.asUintN(8 * MAX_INTEGER_BYTES, magnitude) !== magnitude) return false;
  const hex = magnitude.toString(16);
  const size = Math.ceil(hex.length / 2);
  if (size <= 0xff) output.tagged8(tags.SMALL_BIG_EXT, size);
  else output.tagged32(tags.LARGE_BIG_EXT, size);
  output.u8(negative ? 1 : 0);
  const at = output.append(size);
  platform.writeHex(output.bytes, at, hex.padStart(2 * size, "0"));
  // Hex starts with the highest byte, and ETF with the lowest.
  output.bytes.subarray(at, at + size).reverse();
  return true;
}

export function putFloat(view: DataView, at: number, value: number): number {
  view.setUint8(at, tags.NEW_FLOAT_EXT);
  view.setFloat64(at + 1, value);
  return at + tags.FLOAT_BYTES;
}

export function writeFloat(output: Output, value: number): void {
  output.pos = putFloat(output.viewAt(output.pos), output.pos, value);
}

/** Writes `FLOAT_EXT`, whose text is C's `%.20e`. */
export function writeFloatText(output: Output, value: number): void {
  const text = scientificText(value);
  output.u8(tags.FLOAT_EXT);
  for (let i = 0; i < tags.FLOAT_TEXT_BYTES; i++) output.u8(text.charCodeAt(i) || 0);
}
