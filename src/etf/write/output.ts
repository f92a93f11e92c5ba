import { EncodeError } from "../../base/errors.js";
import { MAX_HEAP_ARRAY_BYTES } from "../../base/heap-sizes.js";
import { platform } from "../../base/platform.js";
import type { WireBytes } from "../../base/wire-bytes.js";
import { BINARY_EXT, BINARY_HEADER_BYTES } from "../tags.js";
import { writeShortText } from "./short-text.js";

const FIRST_CAPACITY = 16_384;
/** A buffer that grew beyond this is not kept for the next call. */
const MAX_KEPT_CAPACITY = 8 * 2 ** 20;
const MAX_CAPACITY = 2 ** 31 - 1;
const MAX_BYTES_PER_UNIT = 3;
/**
 * This many bytes are always free beyond those that were asked for. That is room for the longest
 * atom twice over, so one check serves for a leaf or a header, and for the key that follows it.
 */
const HEADROOM = 4096;
/** A tag and four bytes. */
const HEADER_BYTES = 5;

let idle: Output | undefined;

/**
 * A growing buffer that is reused from call to call. Functions named `write…`, like most methods
 * here, write at `pos` and move it. Those named `put…` take a position and return where they end.
 */
export class Output {
  bytes: Uint8Array;
  view: DataView;
  pos = 0;
  /** The capacity, less the headroom. */
  #limit = FIRST_CAPACITY - HEADROOM;

  constructor() {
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

  /** Returns a copy of what was written, which is all of its `.buffer`, and gives the buffer up. */
  finish(): Uint8Array<ArrayBuffer> {
    const { bytes, pos } = this;
    let result: Uint8Array<ArrayBuffer>;
    try {
      // V8 makes a tiny array on its heap, as cheaply as any object, unless native code is to see it.
      result =
        pos <= MAX_HEAP_ARRAY_BYTES
          ? copyByLoop(bytes, new Uint8Array(pos), pos)
          : platform.copyOut(bytes, pos);
    } catch (error) {
      throw allocationError(error, pos);
    }
    this.release();
    return result;
  }

  /** Copies what was written to the start of `target`, returns its length, and gives the buffer up. */
  finishInto(target: Uint8Array): number {
    const { bytes, pos } = this;
    this.release();
    if (pos > target.length) throw targetTooSmall(pos, target.length);
    if (pos <= MAX_HEAP_ARRAY_BYTES) copyByLoop(bytes, target, pos);
    else target.set(new Uint8Array(bytes.buffer, 0, pos));
    return pos;
  }

  /** Gives the buffer up, for the next call. */
  release(): void {
    if (this.bytes.length <= MAX_KEPT_CAPACITY) idle = this;
  }

  /** Makes room for `count` more bytes and returns where they start. It may replace the views. */
  reserve(count: number): number {
    if (this.pos + count > this.#limit) this.#grow(this.pos, count);
    return this.pos;
  }

  /** The view, with the headroom free from `at` on. */
  viewAt(at: number): DataView {
    if (at > this.#limit) this.#grow(at, 0);
    return this.view;
  }

  /** As `reserve`, and steps over them. */
  append(count: number): number {
    const start = this.reserve(count);
    this.pos = start + count;
    return start;
  }

  /** Keeps the first `used` bytes, and makes room for `count` more. */
  #grow(used: number, count: number): void {
    const needed = used + count + HEADROOM;
    if (needed > MAX_CAPACITY) throw new EncodeError("too_large", "the output would pass 2 GiB");
    const capacity = Math.min(Math.max(needed, 2 * this.bytes.length), MAX_CAPACITY);
    const buffer = allocate(capacity);
    const bytes = platform.view(buffer, 0, capacity);
    bytes.set(this.bytes.subarray(0, used));
    this.bytes = bytes;
    this.view = new DataView(buffer);
    this.#limit = capacity - HEADROOM;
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
    this.pos = putHeader(this.viewAt(this.pos), this.pos, tag, value);
  }

  raw(bytes: Uint8Array): void {
    const at = this.append(bytes.length);
    if (bytes.length > 0) this.bytes.set(bytes, at);
  }

  /** Writes an atom or short text, which the headroom can hold. */
  wire(wire: WireBytes): void {
    this.pos = wire.write(this.viewAt(this.pos), this.pos);
  }

  /** Writes text as a binary. If it has a lone surrogate, writes nothing and returns false. */
  text(text: string): boolean {
    const end = this.putText(this.pos, text);
    if (end >= 0) this.pos = end;
    return end >= 0;
  }

  /** As `text`, but gives -1 for a lone surrogate. */
  putText(at: number, text: string): number {
    const { length } = text;
    const room = BINARY_HEADER_BYTES + MAX_BYTES_PER_UNIT * length;
    if (at + room > this.#limit) this.#grow(at, room);
    const start = at + BINARY_HEADER_BYTES;
    const { view } = this;
    const size =
      length <= platform.maxLoopedText
        ? writeShortText(view, start, text, length)
        : platform.writeUtf8(this.bytes, start, text);
    return size < 0 ? -1 : putHeader(view, at, BINARY_EXT, size) + size;
  }
}

/** A tag and four bytes, signed or not. */
export function putHeader(view: DataView, at: number, tag: number, value: number): number {
  view.setUint8(at, tag);
  view.setInt32(at + 1, value);
  return at + HEADER_BYTES;
}

function copyByLoop<T extends Uint8Array>(source: Uint8Array, target: T, length: number): T {
  for (let i = 0; i < length; i++) target[i] = source[i]!;
  return target;
}

function targetTooSmall(needed: number, room: number): EncodeError {
  const reason = `the term needs ${needed} bytes, and the target has ${room}`;
  return Object.assign(new EncodeError("target_too_small", reason), { needed });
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
