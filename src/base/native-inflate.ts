import { attempt, builtin, isNode } from "./host.js";

export interface Inflated {
  readonly body: Uint8Array;
  /** How many bytes the zlib stream took. */
  readonly used: number;
}

/**
 * Inflates the zlib stream that starts `bytes` with Node's own zlib, if it holds exactly `size`
 * bytes. The result is `undefined` if it does not, and on other runtimes, whose copies of
 * `node:zlib` do not all say how much they read.
 */
export function inflateNatively(bytes: Uint8Array, size: number): Inflated | undefined {
  if (!isNode()) return undefined;
  // One chunk with a byte to spare holds it all, so nothing is copied.
  const options = { info: true, chunkSize: size + 1, maxOutputLength: size };
  const result = attempt(() => builtin("node:zlib")?.inflateSync?.(bytes, options)) as
    | { readonly buffer: Uint8Array; readonly engine: { readonly bytesWritten: number } }
    | undefined;
  if (result?.buffer.length !== size) return undefined;
  return { body: result.buffer, used: result.engine.bytesWritten };
}
