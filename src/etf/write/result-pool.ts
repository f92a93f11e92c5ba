import { platform } from "../../base/platform.js";

/** As `Buffer.poolSize`. It is also the most memory that one small result keeps alive. */
const POOL_BYTES = 8192;
const MAX_POOLED_BYTES = POOL_BYTES / 4;
const ALIGNMENT = 8;

let pool: { readonly memory: ArrayBuffer; readonly view: DataView } | undefined;
let used = POOL_BYTES;

/**
 * The first `length` bytes of a buffer, given as both of its views, in memory that nothing else
 * will write to. Allocating an `ArrayBuffer` costs a microsecond, so small results share one
 * on platforms where that is the custom.
 */
export function copyResult(
  bytes: Uint8Array,
  view: DataView,
  length: number,
): Uint8Array<ArrayBuffer> {
  if (length > MAX_POOLED_BYTES || platform.pool === undefined) {
    return platform.copyOut(bytes, length);
  }
  if (pool === undefined || used + length > POOL_BYTES) {
    const memory = platform.pool(POOL_BYTES);
    pool = { memory, view: new DataView(memory) };
    used = 0;
  }
  const start = used;
  const target = pool.view;
  let at = 0;
  for (; at + 4 <= length; at += 4) target.setInt32(start + at, view.getInt32(at, true), true);
  for (; at < length; at++) target.setUint8(start + at, view.getUint8(at));
  used = (start + length + ALIGNMENT - 1) & -ALIGNMENT;
  return new Uint8Array(pool.memory, start, length);
}
