import { EncodeError } from "../../base/errors.js";
import { platform } from "../../base/platform.js";
import { WIRE_OVERRUN, type WireBytes } from "../../base/wire-bytes.js";
import { BINARY_EXT, BINARY_HEADER_BYTES } from "../tags.js";
import { copyResult } from "./result-pool.js";
import { writeShortText } from "./short-text.js";

const FIRST_CAPACITY = 16_384;
/** A buffer that grew beyond this is not kept for the next call. */
const MAX_KEPT_CAPACITY = 8 * 2 ** 20;
const MAX_CAPACITY = 2 ** 31 - 1;
/** Up to this length, a loop is quicker than a call to the platform's encoder. */
const MAX_LOOPED_TEXT = 20;
const MAX_BYTES_PER_UNIT = 3;

let idle: Output | undefined;

/** A growing buffer that is reused from call to call. */
export class Output {
  bytes: Uint8Array;
  view: DataView;
  pos = 0;
  #capacity = FIRST_CAPACITY;

  private constructor() {
    const buffer = new ArrayBuffer(FIRST_CAPACITY);
    this.bytes = platform.view(buffer, 0, FIRST_CAPACITY);
    this.view = new DataView(buffer);
  }

  /**
   * An empty buffer. If a getter or `toTerm` calls `encode` while this one is in use, that call
   * gets another.
   */
  static acquire(): Output {
    const output = idle ?? new Output();
    idle = undefined;
    output.pos = 0;
    return output;
  }

  /** Returns a copy of what was written, and gives the buffer up. A small one may share a pool. */
  finish(ownBuffer = false): Uint8Array<ArrayBuffer> {
    let result: Uint8Array<ArrayBuffer>;
    try {
      result = ownBuffer
        ? platform.copyOut(this.bytes, this.pos)
        : copyResult(this.bytes, this.view, this.pos);
    } catch (error) {
      throw allocationError(error, this.pos);
    }
    if (this.#capacity <= MAX_KEPT_CAPACITY) idle = this;
    return result;
  }

  /** Makes room for `count` more bytes and returns where they start. It may replace the views. */
  reserve(count: number): number {
    if (this.pos + count > this.#capacity) this.#grow(this.pos + count);
    return this.pos;
  }

  /** As `reserve`, and steps over them. */
  append(count: number): number {
    const start = this.reserve(count);
    this.pos = start + count;
    return start;
  }

  #grow(needed: number): void {
    if (needed > MAX_CAPACITY) throw new EncodeError("too_large", "the output would pass 2 GiB");
    const capacity = Math.min(Math.max(needed, 2 * this.#capacity), MAX_CAPACITY);
    const buffer = allocate(capacity);
    const bytes = platform.view(buffer, 0, capacity);
    bytes.set(this.bytes.subarray(0, this.pos));
    this.bytes = bytes;
    this.view = new DataView(buffer);
    this.#capacity = capacity;
  }

  u8(value: number): void {
    const at = this.append(1);
    this.view.setUint8(at, value);
  }

  u32(value: number): void {
    const at = this.append(4);
    this.view.setUint32(at, value);
  }

  /** A tag and one byte. */
  tagged8(tag: number, value: number): void {
    const at = this.append(2);
    this.view.setUint16(at, (tag << 8) | value);
  }

  tagged16(tag: number, value: number): void {
    const at = this.append(3);
    this.view.setUint8(at, tag);
    this.view.setUint16(at + 1, value);
  }

  /** A tag and four bytes, signed or not. */
  tagged32(tag: number, value: number): void {
    const at = this.append(5);
    this.view.setUint8(at, tag);
    this.view.setInt32(at + 1, value);
  }

  raw(bytes: Uint8Array): void {
    const at = this.append(bytes.length);
    if (bytes.length > 0) this.bytes.set(bytes, at);
  }

  wire(wire: WireBytes): void {
    const at = this.reserve(wire.length + WIRE_OVERRUN);
    wire.write(this.view, at);
    this.pos = at + wire.length;
  }

  /** Writes text as a binary. If it has a lone surrogate, writes nothing and returns false. */
  text(text: string): boolean {
    const { length } = text;
    const at = this.reserve(BINARY_HEADER_BYTES + MAX_BYTES_PER_UNIT * length);
    const start = at + BINARY_HEADER_BYTES;
    const { view } = this;
    const size =
      length <= MAX_LOOPED_TEXT
        ? writeShortText(view, start, text, length)
        : platform.writeUtf8(this.bytes, start, text);
    if (size < 0) return false;
    view.setUint8(at, BINARY_EXT);
    view.setUint32(at + 1, size);
    this.pos = start + size;
    return true;
  }
}

function allocate(size: number): ArrayBuffer {
  try {
    return new ArrayBuffer(size);
  } catch (error) {
    throw allocationError(error, size);
  }
}

/** What to throw for `error`, which came from allocating. Engines refuse with a `RangeError`. */
export function allocationError(error: unknown, size: number): unknown {
  // Node's own errors are of another realm in a test runner's sandbox, so the name is compared.
  const { name, code } = error as { name?: string; code?: string };
  if (name !== "RangeError" && code !== "ERR_MEMORY_ALLOCATION_FAILED") return error;
  return new EncodeError("too_large", `there is no memory for ${size} bytes of output`);
}
