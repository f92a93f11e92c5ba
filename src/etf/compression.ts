import {
  deflate,
  Z_BUF_ERROR,
  Z_NO_FLUSH,
  Z_OK,
  Z_STREAM_END,
  ZStream,
  zlibInflate,
  zlibInflateInit,
} from "pako";
import { DecodeError } from "../base/errors.js";
import { unsignedAt } from "../base/integer.js";
import { type Inflated, inflateNatively } from "../base/native-inflate.js";
import { truncated } from "./errors.js";
import { type DecodeSettings, limitError } from "./options.js";

/** The version byte, the tag and the inflated size. */
export const COMPRESSED_HEADER_BYTES = 6;
const TAG_OFFSET = 1;
const FIRST_CAPACITY = 65_536;
/** From this size, native zlib saves more time than loading it takes. */
const NATIVE_FROM = 1_048_576;
/** Deflate cannot do better than this, so a larger claim is false, and gets no memory up front. */
const MAX_RATIO = 1032;

/**
 * Inflates the body of one compressed term, from as many pieces as it comes in. Memory grows with
 * what really inflates, not with the size that is claimed, and never passes that claim.
 * Offsets in its errors count from the term's version byte.
 */
export class Inflater {
  readonly #stream = new ZStream();
  /** The inflated size that the header claims. */
  readonly size: number;
  #output = new Uint8Array(0);
  #done = false;

  /** `header` starts with the version byte, and holds `COMPRESSED_HEADER_BYTES` at least. */
  constructor(header: Uint8Array, settings: DecodeSettings) {
    this.size = unsignedAt(header, TAG_OFFSET + 1, 4);
    if (this.size > settings.maxBytes) {
      throw limitError(settings, "maxBytes", TAG_OFFSET, `an inflated size of ${this.size} bytes`);
    }
    zlibInflateInit(this.#stream);
    this.#grow();
  }

  /** The inflated bytes, once the zlib stream has ended. */
  get body(): Uint8Array | undefined {
    return this.#done ? this.#output.subarray(0, this.size) : undefined;
  }

  /** Returns how many bytes it used, which is all of them unless the zlib stream ends there. */
  feed(bytes: Uint8Array): number {
    const stream = this.#stream;
    stream.input = bytes;
    stream.next_in = 0;
    stream.avail_in = bytes.length;
    for (;;) {
      const status = zlibInflate(stream, Z_NO_FLUSH);
      if (stream.next_out > this.size) throw this.#wrongSize("more");
      if (status === Z_STREAM_END) break;
      if (status !== Z_OK && status !== Z_BUF_ERROR) {
        throw badCompression(`the compressed data is damaged: ${stream.msg || "not zlib"}`);
      }
      if (stream.avail_out > 0) return bytes.length;
      this.#grow();
    }
    if (stream.next_out < this.size) throw this.#wrongSize(String(stream.next_out));
    this.#done = true;
    return stream.next_in;
  }

  /** One byte beyond the claimed size is enough to catch a false claim. */
  #grow(): void {
    const capacity = Math.min(Math.max(FIRST_CAPACITY, 4 * this.#output.length), this.size + 1);
    const output = new Uint8Array(capacity);
    output.set(this.#output);
    this.#stream.output = output;
    this.#stream.avail_out = capacity - this.#output.length;
    this.#output = output;
  }

  #wrongSize(actual: string): DecodeError {
    return badCompression(`the compressed data claims ${this.size} bytes but holds ${actual}`);
  }
}

function badCompression(reason: string): DecodeError {
  return new DecodeError("bad_compression", TAG_OFFSET, reason);
}

/** The body of the compressed term that starts `bytes`, and how many bytes that term takes. */
export function inflateTerm(bytes: Uint8Array, settings: DecodeSettings): Inflated {
  if (bytes.length < COMPRESSED_HEADER_BYTES) throw truncated(2, 4, bytes.length - 2);
  const inflater = new Inflater(bytes, settings);
  const stream = bytes.subarray(COMPRESSED_HEADER_BYTES);
  const { size } = inflater;
  const isLarge = size >= NATIVE_FROM && size <= MAX_RATIO * stream.length;
  // Whatever native zlib refuses goes to the `Inflater`, so that errors are the same everywhere.
  const native = isLarge ? inflateNatively(stream, size) : undefined;
  if (native !== undefined)
    return { body: native.body, used: COMPRESSED_HEADER_BYTES + native.used };
  const used = COMPRESSED_HEADER_BYTES + inflater.feed(stream);
  const { body } = inflater;
  if (body !== undefined) return { body, used };
  throw new DecodeError("truncated", bytes.length, "the input ends early, inside compressed data");
}

/** A zlib stream, with the hash function that gives the same bytes as OTP's zlib. */
export function deflateBody(body: Uint8Array, level: number): Uint8Array {
  return deflate(body, { level, legacyHash: true });
}
