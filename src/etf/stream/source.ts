// Takes chunks from any kind of stream, and gives the terms that a reader finds in them.

import { ArgumentError } from "../../base/errors.js";
import { atomsInterned } from "../../terms/atom.js";
import { isInstance } from "../../terms/kind.js";
import { show } from "../../terms/print/flat.js";
import type { Term } from "../../terms/term.js";
import { type BinaryInput, isBinaryInput } from "../envelope.js";

/** A web `ReadableStream`, which not every browser can iterate. */
interface WebStream {
  /** Locks the stream, and gives the reader of its chunks. */
  getReader(): {
    read(): Promise<{ readonly done: boolean; readonly value?: BinaryInput | undefined }>;
    cancel(): Promise<void>;
    releaseLock(): void;
  };
}

/** A source of bytes: a Node stream, a web stream, or any iterable or async iterable of chunks. */
export type ByteSource = AsyncIterable<BinaryInput> | Iterable<BinaryInput> | WebStream;

/**
 * Unused atoms are freed only between turns of the event loop, and a source whose chunks are always
 * ready never ends a turn. So the stream yields to the loop after this many new atoms.
 */
const NEW_ATOMS_PER_TURN = 16_384;

/** Finds the terms of one format in chunks, however those are cut. */
export interface ChunkReader {
  /** The terms that this chunk completes. The caller holds one of them at a time. */
  pushUnheld(chunk: BinaryInput): Iterable<Term>;
  /** Throws if the stream may not end here. */
  end(): void;
}

/** The reader is made on the first `next`, so that bad options reject as bad bytes do. */
export async function* readSource(
  source: ByteSource | BinaryInput,
  makeReader: () => ChunkReader,
): AsyncGenerator<Term, void, undefined> {
  const reader = makeReader();
  let atomsAtTurn = atomsInterned();
  for await (const chunk of chunksOf(source)) {
    for (const term of reader.pushUnheld(chunk)) {
      yield term;
      if (atomsInterned() - atomsAtTurn < NEW_ATOMS_PER_TURN) continue;
      await new Promise((resolve) => setTimeout(resolve));
      atomsAtTurn = atomsInterned();
    }
  }
  reader.end();
}

function chunksOf(
  source: ByteSource | BinaryInput,
): AsyncIterable<BinaryInput> | Iterable<BinaryInput> {
  // Bytes are iterable too, but as numbers.
  if (isBinaryInput(source)) return [source];
  // A map or a tuple is iterable as well, and the error about its first item would show that.
  if (typeof source === "object" && source !== null && !isInstance(source)) {
    if ("getReader" in source) return readWebStream(source);
    if (Symbol.asyncIterator in source || Symbol.iterator in source) return source;
  }
  throw new ArgumentError(`expected a stream or an iterable of bytes, got ${show(source)}`);
}

async function* readWebStream(stream: WebStream): AsyncGenerator<BinaryInput> {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value!;
  } finally {
    // Cancelling a stream that failed rejects with the error that is already on its way.
    await reader.cancel().catch(() => undefined);
    reader.releaseLock();
  }
}
