import { BeamTermsError } from "../../base/errors.js";
import type { Chunk } from "./deliver.js";

const BATCH_LENGTH = 65_536;

/**
 * Joins small chunks, all text or all bytes, because one write for each is slow. If `chunks`
 * throws, those before the error are still yielded.
 */
export function* inBatches<T extends Chunk>(chunks: Iterable<T>): Generator<T> {
  let batch: T[] = [];
  let length = 0;
  function* flush(): Generator<T> {
    const full = batch;
    [batch, length] = [[], 0];
    if (full.length <= 1) yield* full;
    else yield joined(full) as T;
  }
  try {
    for (const chunk of chunks) {
      // A large chunk is left by itself, so that it is not copied.
      if (length + chunk.length > BATCH_LENGTH) yield* flush();
      batch.push(chunk);
      length += chunk.length;
    }
  } catch (error) {
    yield* flush();
    throw error;
  }
  yield* flush();
}

function joined(chunks: readonly Chunk[]): Chunk {
  return typeof chunks[0] === "string" ? chunks.join("") : Buffer.concat(chunks as Uint8Array[]);
}

/** About half a million lines of `explain`. */
const DEFAULT_MAX_OUTPUT = 33_554_432;

/**
 * Passes on a report's entries, each of which stays whole, and throws in place of one
 * that would start beyond `maxOutput` characters. A few bytes can inflate to millions of entries.
 */
export function* upToLimit(
  entries: Iterable<string>,
  maxOutput = DEFAULT_MAX_OUTPUT,
): Generator<string> {
  let length = 0;
  for (const entry of entries) {
    if (length > maxOutput) {
      const reason = `the output exceeds the limit of ${maxOutput} characters`;
      throw new BeamTermsError("too_large", `${reason}; raise it with --max-output`);
    }
    length += entry.length;
    yield entry;
  }
}
