import type { Budget } from "../../base/budget.js";
import { DecodeError } from "../../base/errors.js";
import { unsignedAt } from "../../base/integer.js";
import type { Term } from "../../terms/term.js";
import { COMPRESSED_HEADER_BYTES, Inflater } from "../compression.js";
import { decodeWhole, readInflated } from "../decode.js";
import { notEtf } from "../envelope.js";
import { relocated } from "../errors.js";
import { type DecodeSettings, limitError, type PacketSize } from "../options.js";
import { extentAt } from "../scan/extent.js";
import { COMPRESSED, VERSION } from "../tags.js";
import type { ByteQueue } from "./byte-queue.js";

/**
 * Finds where a stream's next message ends. Each call gets all of that message that has arrived,
 * and offsets in errors count from its start.
 */
export interface Splitter {
  /** The size of the message once it is complete, and until then `undefined`. */
  measure(bytes: Uint8Array): number | undefined;
  /** The term of the message just measured, or `undefined` if it is empty. */
  read(message: Uint8Array, budget: Budget): Term | undefined;
}

/** The error for a frame whose prefix, which starts `bytes`, announces more than `maxBytes`. */
export function frameTooLarge(
  bytes: Uint8Array,
  length: number,
  settings: DecodeSettings,
): DecodeError {
  const hint = bytes[0] === VERSION ? " (or a term with no length prefix)" : "";
  return limitError(settings, "maxBytes", 0, `a frame of ${length} bytes${hint}`);
}

/** The error for a stream that ends while `queue` holds the start of a message. */
export function endsInMessage({ length, offset }: ByteQueue): DecodeError {
  const reason = `the stream ends ${length} bytes into the message that starts at byte ${offset}`;
  return new DecodeError("truncated", offset + length, reason);
}

/**
 * The size that the term at `start` inflates to, or 0 if it is not compressed. It bounds what the
 * term's binaries take outside the heap, which a `Budget` does not count.
 */
export function inflatedSize(bytes: Uint8Array, start: number): number {
  return bytes[start + 1] === COMPRESSED ? unsignedAt(bytes, start + 2, 4) : 0;
}

/** Messages that follow a length prefix. */
export class FrameSplitter implements Splitter {
  readonly #prefix: PacketSize;
  readonly #settings: DecodeSettings;

  constructor(prefix: PacketSize, settings: DecodeSettings) {
    this.#prefix = prefix;
    this.#settings = settings;
  }

  measure(bytes: Uint8Array): number | undefined {
    if (bytes.length < this.#prefix) return undefined;
    const length = unsignedAt(bytes, 0, this.#prefix);
    if (length > this.#settings.maxBytes) throw frameTooLarge(bytes, length, this.#settings);
    return this.#prefix + length <= bytes.length ? this.#prefix + length : undefined;
  }

  read(message: Uint8Array, budget: Budget): Term | undefined {
    if (message.length === this.#prefix) return undefined;
    try {
      return decodeWhole(message.subarray(this.#prefix), this.#settings, budget);
    } catch (error) {
      throw error instanceof DecodeError ? relocated(error, error.offset + this.#prefix) : error;
    }
  }
}

/** Terms that lie back to back. The scan goes on from where the last chunk ended. */
export class TermSplitter implements Splitter {
  readonly #settings: DecodeSettings;
  /** Where the next part starts, which may be beyond what has arrived. */
  #scanned = 1;
  /** How many parts are still to come. */
  #pending = 1;
  #inflater: Inflater | undefined;

  constructor(settings: DecodeSettings) {
    this.#settings = settings;
  }

  measure(bytes: Uint8Array): number | undefined {
    if (bytes.length === 0) return undefined;
    if (bytes[0] !== VERSION) throw notEtf(bytes);
    if (bytes[1] === COMPRESSED) this.#inflate(bytes);
    else this.#scan(bytes);
    return this.#pending === 0 && this.#scanned <= bytes.length ? this.#scanned : undefined;
  }

  #scan(bytes: Uint8Array): void {
    while (this.#pending > 0) {
      const part = extentAt(bytes, this.#scanned);
      if (part === undefined) {
        // All that has arrived belongs to this term, such as the digits of a fun's huge field.
        this.#checkSize(bytes.length);
        return;
      }
      // Each part still to come takes a byte at least.
      this.#checkSize(this.#scanned + part.size + this.#pending + part.children - 1);
      this.#scanned += part.size;
      this.#pending += part.children - 1;
    }
  }

  #inflate(bytes: Uint8Array): void {
    if (this.#pending === 0 || bytes.length < COMPRESSED_HEADER_BYTES) return;
    if (this.#inflater === undefined) {
      this.#inflater = new Inflater(bytes, this.#settings);
      this.#scanned = COMPRESSED_HEADER_BYTES;
    }
    this.#scanned += this.#inflater.feed(bytes.subarray(this.#scanned));
    this.#checkSize(this.#scanned);
    if (this.#inflater.body !== undefined) this.#pending = 0;
  }

  #checkSize(size: number): void {
    if (size > this.#settings.maxBytes) {
      throw limitError(this.#settings, "maxBytes", 0, "the size of the term");
    }
  }

  read(message: Uint8Array, budget: Budget): Term {
    const body = this.#inflater?.body;
    this.#scanned = 1;
    this.#pending = 1;
    this.#inflater = undefined;
    if (body === undefined) return decodeWhole(message, this.#settings, budget);
    return readInflated(body, this.#settings, true, budget);
  }
}
