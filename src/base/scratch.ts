import { platform } from "./platform.js";

/** Up to this many bytes, new memory would be a large part of the cost of filling it. */
const REUSED_BYTES = 8192;

let reused: Uint8Array | undefined;

/** At least `length` bytes that `platform` takes, and that the next call may overwrite. */
export function scratchBytes(length: number): Uint8Array {
  if (length > REUSED_BYTES) return platform.view(new ArrayBuffer(length), 0, length);
  reused ??= platform.view(new ArrayBuffer(REUSED_BYTES), 0, REUSED_BYTES);
  return reused;
}
