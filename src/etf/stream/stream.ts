import { Budget, TERM_SHARE } from "../../base/budget.js";
import { ArgumentError, BeamTermsError, DecodeError } from "../../base/errors.js";
import type { Term } from "../../terms/term.js";
import { asBytes, type BinaryInput } from "../envelope.js";
import { relocated } from "../errors.js";
import {
  type DecodeOptions,
  type DecodeSettings,
  decodeSettings,
  type PacketSize,
  packetSize,
} from "../options.js";
import { ByteQueue } from "./byte-queue.js";
import { type ByteSource, readSource } from "./source.js";
import {
  endsInMessage,
  FrameSplitter,
  inflatedSize,
  type Splitter,
  TermSplitter,
} from "./splitters.js";

/** How a stream is cut into terms. The limits apply to each term. */
export interface StreamOptions extends DecodeOptions {
  /**
   * The size in bytes of the big-endian length prefix before each term. Empty frames are skipped. A
   * frame larger than `maxBytes` is refused as soon as its prefix arrives. By default there is no
   * prefix, and the terms follow each other directly.
   */
  readonly packet?: PacketSize | undefined;
}

/**
 * A caller may hold all the terms of one `push`, and a small chunk can be hundreds of compressed
 * terms that each fit `maxMemory`. So their memory counts toward that limit together. This many
 * bytes for each byte of input are left out, so that a large chunk of ordinary terms never adds up.
 */
const ORDINARY_EXPANSION = 128;

/**
 * Decodes a stream of terms from chunks of bytes that you push to it, as from an event handler. A
 * chunk may end anywhere, even inside a term.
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
  readonly #settings: DecodeSettings;
  readonly #prefix: number;
  /** The error, once the end of a message could not be found. Nothing after that can be read. */
  #broken: unknown;

  /** Makes a decoder for one stream. */
  constructor(options?: StreamOptions) {
    const settings = decodeSettings(options);
    const packet = packetSize(options?.packet);
    this.#settings = settings;
    this.#prefix = packet ?? 0;
    this.#splitter =
      packet === undefined ? new TermSplitter(settings) : new FrameSplitter(packet, settings);
  }

  /**
   * Copies the chunk, and returns the terms that are now complete. Each term is decoded when the
   * iteration reaches it. Terms that you do not iterate over are returned by the next `push`.
   *
   * A small chunk can hold hundreds of compressed terms, so the compressed terms of one `push`
   * share one `maxMemory`. Only memory beyond 128 times their compressed size counts. Past that
   * limit the iteration throws `too_much_memory`, but no term is lost: the next `push`, which may
   * be empty, returns the remaining terms.
   */
  push(chunk: BinaryInput): Iterable<Term> {
    this.#append(chunk);
    return this.#drain(true);
  }

  /** @internal As `push`, for a caller that holds one term at a time. */
  pushUnheld(chunk: BinaryInput): Iterable<Term> {
    this.#append(chunk);
    return this.#drain(false);
  }

  /**
   * Checks that the stream ended cleanly. Throws `DecodeError` if the stream ended inside a term,
   * and `ArgumentError` if `push` returned terms that were never read.
   */
  end(): void {
    if (this.#measure() !== undefined) {
      throw new ArgumentError(
        "the stream has terms that were not read; iterate over what push returns",
      );
    }
    if (this.#queue.length > 0) throw endsInMessage(this.#queue);
  }

  #append(chunk: BinaryInput): void {
    if (this.#broken !== undefined) throw this.#broken;
    this.#queue.append(asBytes(chunk));
  }

  *#drain(areHeld: boolean): Generator<Term> {
    /** The bytes that the terms so far take, beyond `ORDINARY_EXPANSION`. */
    let held = 0;
    for (let size = this.#measure(); size !== undefined; size = this.#measure()) {
      const message = this.#queue.bytes.subarray(0, size);
      const budget = new Budget(this.#settings, TERM_SHARE);
      const term = this.#read(message, budget, held);
      const inflated = areHeld ? inflatedSize(message, this.#prefix) : 0;
      if (inflated > 0) held = Math.max(0, budget.spent + inflated - ORDINARY_EXPANSION * size);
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

  /** Drops the message, unless it failed only for the `held` bytes of the terms before it. */
  #read(message: Uint8Array, budget: Budget, held: number): Term | undefined {
    try {
      budget.spend(held);
      const term = this.#splitter.read(message, budget);
      this.#queue.drop(message.length);
      return term;
    } catch (error) {
      if (held > 0 && isOutOfMemory(error)) throw this.#inStream(tooManyAtOnce());
      const placed = this.#inStream(error);
      this.#queue.drop(message.length);
      throw placed;
    }
  }

  #inStream(error: unknown): unknown {
    return error instanceof DecodeError
      ? relocated(error, this.#queue.offset + error.offset)
      : error;
  }
}

function isOutOfMemory(error: unknown): boolean {
  return error instanceof BeamTermsError && error.code === "too_much_memory";
}

function tooManyAtOnce(): DecodeError {
  const reason =
    "the compressed terms of one push together exceed the limit on memory; " +
    "push again for the rest, or raise it with maxMemory";
  return new DecodeError("too_much_memory", 0, reason);
}

/**
 * Decodes the terms of a Node stream, a web stream, or any iterable of byte chunks. The source is
 * read only as you ask for terms, and one message is held at a time. Leaving the loop closes the
 * source. The first error is thrown after the terms that precede it, and ends the iteration.
 *
 * @example
 * const terms = [];
 * for await (const term of decodeStream([encode(1), encode("two")])) terms.push(term);
 * terms; // => [1, "two"]
 */
export function decodeStream(
  source: ByteSource,
  options?: StreamOptions,
): AsyncGenerator<Term, void, undefined> {
  return readSource(source, () => new StreamDecoder(options));
}
