import { ArgumentError, DecodeError } from "../../base/errors.js";
import { atomsInterned } from "../../terms/atom.js";
import { show } from "../../terms/print/flat.js";
import type { Term } from "../../terms/term.js";
import { asBytes, type BinaryInput } from "../envelope.js";
import { relocated } from "../errors.js";
import { type DecodeOptions, decodeSettings, type PacketSize, packetSize } from "../options.js";
import { ByteQueue } from "./byte-queue.js";
import { FrameSplitter, type Splitter, TermSplitter } from "./splitters.js";

export interface StreamOptions extends DecodeOptions {
  /** The size of each message's length prefix. Without it, terms lie back to back. */
  readonly packet?: PacketSize | undefined;
}

/**
 * Decodes terms from chunks that are pushed to it, however they are cut.
 *
 * @example
 * const decoder = new StreamDecoder({ packet: 1 });
 * [...decoder.push(Uint8Array.of(3, 131))]; // => []
 * [...decoder.push(Uint8Array.of(97, 7))]; // => [7]
 * decoder.end();
 */
export class StreamDecoder {
  readonly #queue = new ByteQueue();
  readonly #splitter: Splitter;
  /** The error, once the end of a message could not be found. Nothing after that can be read. */
  #broken: unknown;

  constructor(options?: StreamOptions) {
    const settings = decodeSettings(options);
    const packet = packetSize(options?.packet);
    this.#splitter =
      packet === undefined ? new TermSplitter(settings) : new FrameSplitter(packet, settings);
  }

  /**
   * Copies the chunk, and returns the terms that are now complete. Each is decoded as it is asked
   * for, and those that are not asked for come from the next `push`.
   */
  push(chunk: BinaryInput): Iterable<Term> {
    if (this.#broken !== undefined) throw this.#broken;
    this.#queue.append(asBytes(chunk));
    return this.#drain();
  }

  /** Throws `DecodeError` if the stream ended inside a term. */
  end(): void {
    const { length, offset } = this.#queue;
    if (this.#measure() !== undefined) {
      throw new ArgumentError(
        "the stream has terms that were not read; iterate over what push returns",
      );
    }
    if (length > 0) {
      const reason = `the stream ends ${length} bytes into the message that starts at byte ${offset}`;
      throw new DecodeError("truncated", offset + length, reason);
    }
  }

  *#drain(): Generator<Term> {
    for (let size = this.#measure(); size !== undefined; size = this.#measure()) {
      const term = this.#read(size);
      if (term !== undefined) yield term;
    }
  }

  #measure(): number | undefined {
    if (this.#broken !== undefined) throw this.#broken;
    try {
      return this.#splitter.measure(this.#queue.bytes);
    } catch (error) {
      this.#broken = this.#inStream(error);
      throw this.#broken;
    }
  }

  #read(size: number): Term | undefined {
    try {
      return this.#splitter.read(this.#queue.bytes.subarray(0, size));
    } catch (error) {
      throw this.#inStream(error);
    } finally {
      this.#queue.drop(size);
    }
  }

  #inStream(error: unknown): unknown {
    return error instanceof DecodeError
      ? relocated(error, this.#queue.offset + error.offset)
      : error;
  }
}

/** A web `ReadableStream`, which not every browser can iterate. */
interface WebStream {
  getReader(): {
    read(): Promise<{ readonly done: boolean; readonly value?: BinaryInput | undefined }>;
    cancel(): Promise<void>;
    releaseLock(): void;
  };
}

type ByteSource = AsyncIterable<BinaryInput> | Iterable<BinaryInput> | WebStream;

/**
 * Unused atoms are freed only between turns of the event loop, and a source whose chunks are always
 * ready never ends a turn. So the stream yields to the loop after this many new atoms.
 */
const NEW_ATOMS_PER_TURN = 16_384;

/**
 * Decodes the terms of a Node stream, a web stream, or any iterable of byte chunks. It reads the
 * source only as terms are asked for. The first error ends it, after the terms that came before.
 *
 * @example
 * const terms = [];
 * for await (const term of decodeStream([encode(1), encode("two")])) terms.push(term);
 * terms; // => [1, "two"]
 */
export async function* decodeStream(
  source: ByteSource,
  options?: StreamOptions,
): AsyncGenerator<Term, void, undefined> {
  const decoder = new StreamDecoder(options);
  let atomsAtTurn = atomsInterned();
  for await (const chunk of chunksOf(source)) {
    for (const term of decoder.push(chunk)) {
      yield term;
      if (atomsInterned() - atomsAtTurn < NEW_ATOMS_PER_TURN) continue;
      await new Promise((resolve) => setTimeout(resolve));
      atomsAtTurn = atomsInterned();
    }
  }
  decoder.end();
}

function chunksOf(
  source: ByteSource | BinaryInput,
): AsyncIterable<BinaryInput> | Iterable<BinaryInput> {
  // Bytes are iterable too, but as numbers.
  if (ArrayBuffer.isView(source) || source instanceof ArrayBuffer) return [source];
  if (typeof source === "object" && source !== null) {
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
