// A big integer from its bytes. Shifting in one word after another would take quadratic time, and
// on Bun so does parsing hex. So short runs of bytes go through hex, and are joined by halves.

import { platform } from "../../base/platform.js";

const HEX_RUN_BYTES = 512;
const DIGITS = "0123456789abcdef";
const PREFIX = "0x";

/** Room for the hex of one run. */
let hex: Uint8Array | undefined;

/**
 * The unsigned little-endian integer from `start` to `end`, or `undefined` if the runtime cannot
 * hold it. Bun's `BigInt` has at most 2^20 bits, which is a quarter of the BEAM's largest integer.
 */
export function magnitudeOf(view: DataView, start: number, end: number): bigint | undefined {
  try {
    return byHalves(view, start, end);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

function byHalves(view: DataView, start: number, end: number): bigint {
  if (end - start <= HEX_RUN_BYTES) return byHex(view, start, end);
  const middle = start + ((end - start) >>> 1);
  return (
    (byHalves(view, middle, end) << BigInt(8 * (middle - start))) | byHalves(view, start, middle)
  );
}

function byHex(view: DataView, start: number, end: number): bigint {
  hex ??= platform.view(new ArrayBuffer(2 * HEX_RUN_BYTES), 0, 2 * HEX_RUN_BYTES);
  let length = 0;
  for (let at = end - 1; at >= start; at--) {
    const byte = view.getUint8(at);
    hex[length++] = DIGITS.charCodeAt(byte >>> 4);
    hex[length++] = DIGITS.charCodeAt(byte & 15);
  }
  return BigInt(PREFIX + platform.readAscii(hex, 0, length));
}
