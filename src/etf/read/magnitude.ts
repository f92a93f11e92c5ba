// Reads a big integer from its bytes. Shifting in one word after another takes quadratic time, so
// only short integers are read that way. Longer integers are converted to hex, which V8 parses in
// linear time.

import { MAX_INTEGER_BYTES } from "../../base/integer.js";
import { platform } from "../../base/platform.js";
import { scratchBytes } from "../../base/scratch.js";

const MAX_SHIFTED_BYTES = 64;
/**
 * Bun parses hex in quadratic time. On Bun, an integer is therefore halved until each run has at
 * most this many bytes, and the parsed halves are joined.
 */
const SHORT_RUN_BYTES = 512;

/** The most bytes that are parsed as one run of hex on this runtime. Set on first use. */
let runBytes: number | undefined;

/**
 * The unsigned little-endian integer from `start` to `end`, or `undefined` if the runtime cannot
 * hold it. Bun's `BigInt` has at most 2^20 bits, which is a quarter of the BEAM's largest integer.
 */
export function magnitudeOf(view: DataView, start: number, end: number): bigint | undefined {
  if (end - start <= MAX_SHIFTED_BYTES) return byShifting(view, start, end);
  // The engines that parse hex slowly also have that small limit, so the limit identifies them.
  runBytes ??= unlessTooLarge(() => 1n << BigInt(8 * MAX_INTEGER_BYTES))
    ? MAX_INTEGER_BYTES
    : SHORT_RUN_BYTES;
  const run = runBytes;
  return unlessTooLarge(() => byHalves(view, start, end, run));
}

function unlessTooLarge(make: () => bigint): bigint | undefined {
  try {
    return make();
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

function byShifting(view: DataView, start: number, end: number): bigint {
  let magnitude = 0n;
  let at = end;
  for (; (at - start) % 8 !== 0; at--)
    magnitude = (magnitude << 8n) | BigInt(view.getUint8(at - 1));
  for (; at > start; at -= 8) magnitude = (magnitude << 64n) | view.getBigUint64(at - 8, true);
  return magnitude;
}

function byHalves(view: DataView, start: number, end: number, run: number): bigint {
  if (end - start <= run) return byHex(view, start, end);
  const middle = start + ((end - start) >>> 1);
  const high = byHalves(view, middle, end, run) << BigInt(8 * (middle - start));
  return high | byHalves(view, start, middle, run);
}

function byHex(view: DataView, start: number, end: number): bigint {
  const hex = scratchBytes(PREFIX.length + 2 * (end - start));
  [hex[0], hex[1]] = PREFIX;
  let length = PREFIX.length;
  for (let at = end - 1; at >= start; at--) {
    const byte = view.getUint8(at);
    hex[length++] = hexDigit(byte >>> 4);
    hex[length++] = hexDigit(byte & 15);
  }
  return BigInt(platform.readAscii(hex, 0, length));
}

/** The ASCII of `0x`. */
const PREFIX = [0x30, 0x78] as const;

/**
 * The ASCII code of a hex digit, computed without a branch. A value above 9 adds 39, the gap
 * between `9` and `a`.
 */
function hexDigit(value: number): number {
  return 0x30 + value + (((9 - value) >> 31) & 39);
}
