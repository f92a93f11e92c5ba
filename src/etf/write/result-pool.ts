import { MIN_POOL_BYTES, platform } from "../../base/platform.js";

const MAX_POOLED_BYTES = MIN_POOL_BYTES / 4;
const ALIGNMENT = 8;

interface Pool {
  readonly memory: ArrayBuffer;
  readonly view: DataView;
  /** All of `memory`. Its length is the quickest way to see that the memory has been detached. */
  readonly bytes: Uint8Array;
}

let pool: Pool | undefined;
let used = 0;
let isPooling = true;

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
  if (length > MAX_POOLED_BYTES || !isPooling) return platform.copyOut(bytes, length);
  if (pool === undefined || used + length > pool.bytes.length) renewPool();
  if (pool === undefined) return platform.copyOut(bytes, length);
  const start = used;
  const target = pool.view;
  let at = 0;
  for (; at + 4 <= length; at += 4) target.setInt32(start + at, view.getInt32(at, true), true);
  for (; at < length; at++) target.setUint8(start + at, view.getUint8(at));
  used = (start + length + ALIGNMENT - 1) & -ALIGNMENT;
  return new Uint8Array(pool.memory, start, length);
}

/**
 * A byte stream takes the memory of each chunk, and on Node 20 and 22 it takes even a pool, which
 * empties the other results in it. A program that did that once will do it again, so pooling ends.
 */
function renewPool(): void {
  const wasDetached = pool?.bytes.length === 0;
  const memory = wasDetached ? undefined : platform.pool();
  pool = memory && { memory, view: new DataView(memory), bytes: new Uint8Array(memory) };
  isPooling = pool !== undefined;
  used = 0;
}
