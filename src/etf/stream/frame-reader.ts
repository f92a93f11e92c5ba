import { unsignedAt } from "../../base/integer.js";
import type { PacketSize } from "../options.js";
import { ByteQueue } from "./byte-queue.js";

/** A frame without its prefix, and not yet decoded. */
export interface Frame {
  /** A view that lasts until the next `append`. Of a frame that is too long, only the start. */
  readonly bytes: Uint8Array;
  /** The length that its prefix gave. */
  readonly length: number;
}

/**
 * Cuts input into frames. Unlike `StreamDecoder` it goes on after one that is too long, whose bytes
 * it drops as they arrive.
 */
export class FrameReader {
  /** What has arrived and is not yet part of a frame. */
  readonly queue = new ByteQueue();
  readonly #prefix: PacketSize;
  readonly #maxBytes: number;
  readonly #headBytes: number;
  /** How many bytes of the last frame are still to be dropped. */
  #toDrop = 0;

  /** A frame of over `maxBytes` is given as soon as `headBytes` of it are there. */
  constructor(prefix: PacketSize, maxBytes: number, headBytes: number) {
    this.#prefix = prefix;
    this.#maxBytes = maxBytes;
    this.#headBytes = headBytes;
  }

  append(chunk: Uint8Array): void {
    const dropped = Math.min(this.#toDrop, chunk.length);
    this.#toDrop -= dropped;
    this.queue.offset += dropped;
    this.queue.append(dropped === 0 ? chunk : chunk.subarray(dropped));
  }

  /** The next frame, once enough of it has arrived. */
  next(): Frame | undefined {
    const prefix = this.#prefix;
    const { bytes } = this.queue;
    if (bytes.length < prefix) return undefined;
    const length = unsignedAt(bytes, 0, prefix);
    const arrived = Math.min(length, bytes.length - prefix);
    if (arrived < length && (length <= this.#maxBytes || arrived < this.#headBytes))
      return undefined;
    this.queue.drop(prefix + arrived);
    this.#toDrop = length - arrived;
    return { bytes: bytes.subarray(prefix, prefix + arrived), length };
  }
}
