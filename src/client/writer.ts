// Writes the few terms of the External Term Format that a request may hold.

import * as tags from "../etf/tags.js";

const FIRST_SIZE = 4096;
/** UTF-8 takes at most this many bytes for each unit of a JavaScript string. */
const MAX_BYTES_A_UNIT = 3;
/** `TextEncoder` takes longer to call than a loop takes to copy this much ASCII. */
const SHORT_TEXT = 64;
const MAX_BYTE = 255;

const encoder = /* @__PURE__ */ new TextEncoder();

/** A writer that no call is using. A new buffer would cost more than the rest of a small request. */
let spare: Writer | undefined;

/** The bytes that `write` writes, in a buffer of their own. */
export function written(write: (output: Writer) => void): Uint8Array<ArrayBuffer> {
  // An argument's getter may make another call, which must not get the same writer.
  const output = spare ?? new Writer();
  spare = undefined;
  output.length = 0;
  write(output);
  if (output.buffer.length === FIRST_SIZE) spare = output;
  return output.buffer.slice(0, output.length);
}

export class Writer {
  buffer: Uint8Array<ArrayBuffer> = new Uint8Array(FIRST_SIZE);
  /** How much has been written. Setting it back drops the rest. */
  length = 0;
  #view = new DataView(this.buffer.buffer);

  bytes(bytes: ArrayLike<number>): void {
    const at = this.#claim(bytes.length);
    this.buffer.set(bytes, at);
  }

  /** The only atoms of the wire. `undefined` stands for an optional field that is left out. */
  constant(value: boolean | null | undefined): void {
    const name = value === null ? "nil" : String(value);
    this.#head8(tags.SMALL_ATOM_UTF8_EXT, name.length);
    this.#ascii(name);
  }

  integer(value: number | bigint): void {
    if (value >= 0 && value <= MAX_BYTE) this.#head8(tags.SMALL_INTEGER_EXT, Number(value));
    else if (value >= -(2 ** 31) && value < 2 ** 31) this.#head32(tags.INTEGER_EXT, Number(value));
    else this.#bigInteger(BigInt(value));
  }

  float(value: number): void {
    const at = this.#claim(tags.FLOAT_BYTES);
    this.buffer[at] = tags.NEW_FLOAT_EXT;
    this.#view.setFloat64(at + 1, value);
  }

  /** `text` must be well formed. */
  string(text: string): void {
    this.#head32(tags.BINARY_EXT, text.length);
    if (text.length <= SHORT_TEXT && this.#ascii(text)) return;
    const at = this.#claim(text.length * MAX_BYTES_A_UNIT);
    const size = encoder.encodeInto(text, this.buffer.subarray(at)).written;
    this.#view.setUint32(at - 4, size);
    this.length = at + size;
  }

  binary(bytes: ArrayLike<number>): void {
    this.#head32(tags.BINARY_EXT, bytes.length);
    this.bytes(bytes);
  }

  /** Starts a tuple, whose elements must follow. */
  tuple(size: number): void {
    if (size <= MAX_BYTE) this.#head8(tags.SMALL_TUPLE_EXT, size);
    else this.#head32(tags.LARGE_TUPLE_EXT, size);
  }

  list(count: number, writeElement: (index: number) => void): void {
    if (count > 0) this.#head32(tags.LIST_EXT, count);
    for (let i = 0; i < count; i++) writeElement(i);
    const at = this.#claim(1);
    this.buffer[at] = tags.NIL_EXT;
  }

  #bigInteger(value: bigint): void {
    const hex = (value < 0 ? -value : value).toString(16);
    const digits: number[] = [];
    for (let end = hex.length; end > 0; end -= 2) {
      digits.push(Number.parseInt(hex.substring(end - 2, end), 16));
    }
    if (digits.length <= MAX_BYTE) this.#head8(tags.SMALL_BIG_EXT, digits.length);
    else this.#head32(tags.LARGE_BIG_EXT, digits.length);
    this.bytes([value < 0 ? 1 : 0, ...digits]);
  }

  /** Writes `text` if it is ASCII, and says whether it is. */
  #ascii(text: string): boolean {
    const at = this.#claim(text.length);
    const { buffer } = this;
    let all = 0;
    for (let i = 0; i < text.length; i++) {
      const unit = text.charCodeAt(i);
      buffer[at + i] = unit;
      all |= unit;
    }
    if (all >= 0x80) this.length = at;
    return all < 0x80;
  }

  #head8(tag: number, value: number): void {
    const at = this.#claim(2);
    this.buffer[at] = tag;
    this.buffer[at + 1] = value;
  }

  #head32(tag: number, value: number): void {
    const at = this.#claim(5);
    this.buffer[at] = tag;
    this.#view.setInt32(at + 1, value);
  }

  /** Adds `size` bytes, and gives their offset. It may replace the buffer. */
  #claim(size: number): number {
    const at = this.length;
    this.length += size;
    if (this.length > this.buffer.length) {
      const old = this.buffer;
      this.buffer = new Uint8Array(2 * this.length);
      this.buffer.set(old);
      this.#view = new DataView(this.buffer.buffer);
    }
    return at;
  }
}
