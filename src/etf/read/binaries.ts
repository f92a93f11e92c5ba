import { DecodeError } from "../../base/errors.js";
import { ARRAY_BYTES, SLOT_BYTES } from "../../base/heap-sizes.js";
import { Bitstring } from "../../terms/bitstring.js";
import { INSTANCE_BYTES } from "../../terms/sizes.js";
import { BINARY_EXT, BINARY_HEADER_BYTES } from "../tags.js";
import type { Input } from "./input.js";

// The caller of each `read` function here has just read the term's tag.

export function readBinary(input: Input): string | Uint8Array {
  return binaryAt(input, input.take(input.u32()));
}

function binaryAt(input: Input, start: number): string | Uint8Array {
  const text = input.settings.binaries === "auto" ? input.text(start, input.pos) : undefined;
  return text ?? input.copy(start, input.pos);
}

export function readBitstring(input: Input): string | Uint8Array | Bitstring {
  const offset = input.pos - 1;
  const length = input.u32();
  const lastBits = input.u8();
  if (length === 0 || lastBits === 0 || lastBits > 8) {
    const reason = `a bitstring of ${length} bytes cannot use ${lastBits} bits of its last`;
    throw new DecodeError("bad_bitstring", offset, reason);
  }
  const start = input.take(length);
  if (lastBits === 8) return binaryAt(input, start);
  input.budget.spend(INSTANCE_BYTES);
  const bytes = input.copy(start, input.pos);
  bytes[length - 1]! &= 0xff << (8 - lastBits);
  return new Bitstring(bytes, 8 * (length - 1) + lastBits);
}

/** Reads `STRING_EXT`, which is a list of bytes and not text. */
export function readByteList(input: Input): number[] {
  const length = input.u16();
  input.claim(length);
  const start = input.take(length);
  input.budget.spend(ARRAY_BYTES + SLOT_BYTES * length);
  const list = new Array<number>(length);
  for (let i = 0; i < length; i++) list[i] = input.view.getUint8(start + i);
  return list;
}

/**
 * Whether the next term is a complete binary that sorts above the binary at the offset `previous`.
 * If `previous` is -1, any complete binary will do.
 */
export function isBinaryAbove({ view, pos, end }: Input, previous: number): boolean {
  const start = pos + BINARY_HEADER_BYTES;
  if (start > end || view.getUint8(pos) !== BINARY_EXT) return false;
  const length = view.getUint32(pos + 1);
  if (length > end - start) return false;
  if (previous === -1) return true;
  const otherStart = previous + BINARY_HEADER_BYTES;
  const otherLength = view.getUint32(previous + 1);
  const shared = Math.min(length, otherLength);
  let i = 0;
  while (i + 4 <= shared && view.getInt32(start + i) === view.getInt32(otherStart + i)) i += 4;
  for (; i < shared; i++) {
    const difference = view.getUint8(start + i) - view.getUint8(otherStart + i);
    if (difference !== 0) return difference > 0;
  }
  return length > otherLength;
}
