import { createGunzip } from "node:zlib";
import { BeamTermsError } from "../../base/errors.js";
import { capped, collect } from "./source.js";

/** Deflate cannot shrink data by more than this. */
const MAX_RATIO = 1032;
const CHUNK_BYTES = 1 << 18;

export async function gunzip(bytes: Uint8Array, maxBytes: number): Promise<Uint8Array> {
  const inflated = () => capped(inflate(bytes), "the inflated gzip data", maxBytes);
  // Input that could inflate past the limit is first inflated with the output discarded, so that a
  // decompression bomb is refused without being held in memory.
  if (bytes.length * MAX_RATIO > maxBytes) for await (const _ of inflated());
  return collect(inflated());
}

async function* inflate(bytes: Uint8Array): AsyncGenerator<Uint8Array> {
  try {
    yield* createGunzip({ chunkSize: CHUNK_BYTES }).end(bytes);
  } catch (error) {
    throw new BeamTermsError("bad_gzip", `damaged gzip data: ${(error as Error).message}`);
  }
}
