// Encoding for bytes that stay inside the library, on their way to a socket or into other bytes.
//
// Allocating an `ArrayBuffer` costs more than encoding a small message, so these results share one.
// The `.buffer` of each therefore holds other messages: never hand one to a user's code.

import { type EncodeOptions, writeMessage, writeTerm } from "./encode.js";
import type { Output } from "./write/output.js";

const POOL_BYTES = 32_768;
const MAX_POOLED_BYTES = 2048;
const ALIGNMENT = 8;

interface Pool {
  readonly memory: ArrayBuffer;
  readonly view: DataView;
}

let pool: Pool | undefined;
let used = 0;

/** As `encode`, but a small result is a view of the pool. No later call changes it. */
export function encodePooled(value: unknown, options?: EncodeOptions): Uint8Array<ArrayBuffer> {
  return finishPooled(writeMessage(writeTerm, value, options));
}

/** As `output.finish()`, but a small result is a view of the pool. */
export function finishPooled(output: Output): Uint8Array<ArrayBuffer> {
  const { view, pos: length } = output;
  if (length > MAX_POOLED_BYTES) return output.finish();
  if (pool === undefined || used + length > POOL_BYTES) {
    const memory = new ArrayBuffer(POOL_BYTES);
    pool = { memory, view: new DataView(memory) };
    used = 0;
  }
  const start = used;
  const target = pool.view;
  // The last word may run past the end. Both buffers have room for it, and it is not in the result.
  for (let at = 0; at < length; at += 4) target.setInt32(start + at, view.getInt32(at, true), true);
  used = (start + length + ALIGNMENT - 1) & -ALIGNMENT;
  output.release();
  return new Uint8Array(pool.memory, start, length);
}
