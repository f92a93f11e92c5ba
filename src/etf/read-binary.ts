import { Bitstring } from "../terms/bitstring.js";
import { DecodeError } from "../terms/errors.js";
import type { Input } from "./input.js";

// Each function reads what follows a tag that has just been taken.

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
  const bytes = input.copy(start, input.pos);
  bytes[length - 1]! &= 0xff << (8 - lastBits);
  return new Bitstring(bytes, 8 * (length - 1) + lastBits);
}

/** Reads `STRING_EXT`, which is a list of bytes and not text. */
export function readByteList(input: Input): number[] {
  const length = input.u16();
  input.claim(length);
  const start = input.take(length);
  const list = new Array<number>(length);
  for (let i = 0; i < length; i++) list[i] = input.view.getUint8(start + i);
  return list;
}
