import { DecodeError } from "../../base/errors.js";
import { NUMBER_BYTES, STRING_BYTES } from "../../base/heap-sizes.js";
import { MAX_INTEGER_BYTES, narrowInteger } from "../../base/integer.js";
import { platform } from "../../base/platform.js";
import { Float } from "../../terms/float.js";
import * as sizes from "../../terms/sizes.js";
import { wrongTag } from "../errors.js";
import * as tags from "../tags.js";
import type { Input } from "./input.js";
import { magnitudeOf } from "./magnitude.js";

// The caller of each function here has just read the term's tag, unless a comment says otherwise.

export function readFloat(input: Input): Float {
  return new Float(readFloatValue(input));
}

/** Reads a float as a plain number. The budget is still charged for a `Float`. */
export function readFloatValue(input: Input): number {
  const value = input.view.getFloat64(input.take(8));
  if (!Number.isFinite(value)) {
    throw new DecodeError(
      "bad_float",
      input.pos - tags.FLOAT_BYTES,
      `the BEAM has no float ${value}`,
    );
  }
  input.budget.spend(sizes.FLOAT_BYTES);
  return value;
}

/** A container with at least this many elements tries `readNumbers` first, whose loop is faster. */
export const NUMBER_RUN_FROM = 16;

/**
 * Reads the floats and 32-bit integers that come next, with their tags, into `items`, and returns
 * how many it read. An integer's width is computed without a branch, because the processor would
 * mispredict mixed widths. If `isPlain` is true, a float becomes a `number`, as in `toJS`.
 */
export function readNumbers(input: Input, items: unknown[], isPlain = false): number {
  const { view, budget } = input;
  const lastStart = input.end - tags.FLOAT_BYTES;
  const floatBytes = sizes.FLOAT_BYTES + (isPlain ? NUMBER_BYTES : 0);
  let at = input.pos;
  let i = 0;
  for (; i < items.length && at <= lastStart; i++) {
    const tag = view.getUint8(at);
    const wide = tag - tags.SMALL_INTEGER_EXT;
    if ((wide & ~1) === 0) {
      items[i] = (view.getInt32(at + 1) >> (24 - 24 * wide)) & (0xff | -wide);
      at += 2 + 3 * wide;
    } else if (tag === tags.NEW_FLOAT_EXT) {
      const value = view.getFloat64(at + 1);
      if (!Number.isFinite(value)) break;
      budget.spend(floatBytes);
      items[i] = isPlain ? value : new Float(value);
      at += tags.FLOAT_BYTES;
    } else break;
  }
  input.pos = at;
  return i;
}

/**
 * The text that the BEAM accepts in `FLOAT_EXT`. Some locales write the decimal point as a comma.
 */
const FLOAT_TEXT = /^[+-]?\d+[.,]\d+(?:e[+-]?\d+)?\0/i;

export function readFloatText(input: Input): Float {
  const start = input.take(tags.FLOAT_TEXT_BYTES);
  const text = platform.readAscii(input.bytes, start, input.pos);
  const value = FLOAT_TEXT.test(text) ? Number.parseFloat(text.replace(",", ".")) : Number.NaN;
  if (!Number.isFinite(value)) {
    throw new DecodeError("bad_float", start - 1, "the text of an old-style float is not a float");
  }
  // The text is dropped, but charging for it bounds the time that parsing takes.
  input.budget.spend(sizes.FLOAT_BYTES + STRING_BYTES);
  return new Float(value);
}

/** A magnitude of this many bytes is always a safe integer. */
const SAFE_BYTES = 6;
const WORD_VALUES = 4_294_967_296;
/** Two 32-bit words make a safe integer if the high word is below this value. */
const SAFE_HIGH_WORD = 2 ** 21;

/** Reads `SMALL_BIG_EXT` or `LARGE_BIG_EXT`. */
export function readBig(input: Input, tag: number): number | bigint {
  const offset = input.pos - 1;
  const size = tag === tags.SMALL_BIG_EXT ? input.u8() : input.u32();
  const negative = input.u8() !== 0;
  const start = input.take(size);
  const { view } = input;
  input.budget.spend(NUMBER_BYTES + size);
  if (size <= SAFE_BYTES) {
    // The BEAM writes at least four bytes here, and the low four are read as one word.
    const low = size >= 4 ? 4 : 0;
    let magnitude = 0;
    for (let at = start + size - 1; at >= start + low; at--) {
      magnitude = (magnitude << 8) | view.getUint8(at);
    }
    if (low > 0) magnitude = magnitude * WORD_VALUES + view.getUint32(start, true);
    return negative ? 0 - magnitude : magnitude;
  }
  if (size === 8 && view.getUint32(start + 4, true) >= SAFE_HIGH_WORD) {
    const magnitude = view.getBigUint64(start, true);
    return negative ? -magnitude : magnitude;
  }
  if (size > MAX_INTEGER_BYTES) {
    const reason = `an integer of ${size} bytes is larger than the BEAM's largest, of ${MAX_INTEGER_BYTES}`;
    throw new DecodeError("bad_integer", offset, reason);
  }
  const magnitude = magnitudeOf(view, start, start + size);
  if (magnitude === undefined) {
    const reason = `an integer of ${size} bytes is larger than this runtime's BigInt can hold`;
    throw new DecodeError("too_large", offset, reason);
  }
  return narrowInteger(negative ? -magnitude : magnitude);
}

/** Reads an integer that is a field of another term, including the integer's tag. */
export function readIntegerField(input: Input): number | bigint {
  const tag = input.u8();
  if (tag === tags.SMALL_INTEGER_EXT) return input.u8();
  if (tag === tags.INTEGER_EXT) return input.i32();
  if (tags.isIntegerTag(tag)) return readBig(input, tag);
  throw wrongTag("an integer", tag, input.pos - 1);
}
