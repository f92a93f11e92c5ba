// Writes JavaScript data as terms, whatever its types: an array as a list, an object as a map with
// string keys. The server must check every argument anyway, so it alone knows their types.

import { isPlainObject } from "../base/properties.js";
import * as tags from "../etf/tags.js";
import { GatewayError } from "./error.js";

const FIRST_SIZE = 4096;
/** UTF-8 takes at most this many bytes for each unit of a JavaScript string. */
const MAX_BYTES_A_UNIT = 3;
/** `TextEncoder` takes longer to call than a loop takes to copy this much ASCII. */
const SHORT_TEXT = 64;
/** The server takes no deeper argument. This also ends the walk through a value that holds itself. */
const MAX_DEPTH = 128;
const LONE_SURROGATE = /\p{Surrogate}/u;

const encoder = /* @__PURE__ */ new TextEncoder();

/** A writer that no call is using. A new one would cost more than the rest of a small request. */
let spare: Writer | undefined;

/** `head`, and then the term of each value, in a buffer of their own. `name` starts an error's message. */
export function written(
  name: string,
  head: ArrayLike<number>,
  ...values: unknown[]
): Uint8Array<ArrayBuffer> {
  // An argument's getter may make another call, which must not get the same writer.
  const writer = spare ?? new Writer();
  spare = undefined;
  const bytes = writer.write(name, head, values);
  if (bytes.length * MAX_BYTES_A_UNIT < FIRST_SIZE) spare = writer;
  return bytes;
}

class Writer {
  #buffer = new Uint8Array(FIRST_SIZE);
  #view = new DataView(this.#buffer.buffer);
  #length = 0;
  #name = "";
  /** The way to the value that is being written. */
  readonly #path: (string | number)[] = [];

  write(
    name: string,
    head: ArrayLike<number>,
    values: readonly unknown[],
  ): Uint8Array<ArrayBuffer> {
    this.#name = name;
    this.#length = 0;
    this.#bytes(head);
    for (const value of values) this.#value(value);
    return this.#buffer.slice(0, this.#length);
  }

  #value(value: unknown): void {
    if (typeof value === "string") this.#string(value);
    else if (typeof value === "number") this.#number(value);
    else if (typeof value === "bigint") this.#bigInteger(value);
    else if (typeof value === "boolean" || value === null) this.#atom(String(value ?? "nil"));
    else if (Array.isArray(value)) this.#list(value);
    else if (isBytes(value)) this.#binary(value);
    else this.#object(value);
  }

  #part(step: string | number, value: unknown): void {
    if (this.#path.push(step) > MAX_DEPTH) {
      throw new GatewayError(
        "too_large",
        413,
        `${this.#name}: an argument nests over ${MAX_DEPTH} levels deep`,
      );
    }
    this.#value(value);
    this.#path.pop();
  }

  #list(list: readonly unknown[]): void {
    const count = list.length;
    if (count > 0) this.#head(tags.LIST_EXT, count);
    for (let i = 0; i < count; i++) this.#part(i, list[i]);
    this.#tag(tags.NIL_EXT, 0);
  }

  /** A Date, a FormData or an instance with getters has no properties, and must not pass for `{}`. */
  #object(value: unknown): void {
    if (!isPlainObject(value)) this.#refuse(value ? "what is not plain data" : "undefined");
    const countAt = this.#head(tags.MAP_EXT, 0);
    let count = 0;
    for (const name of Object.keys(value)) {
      const part = value[name];
      if (part === undefined) continue;
      this.#string(name);
      this.#part(name, part);
      count++;
    }
    this.#view.setInt32(countAt, count);
  }

  #binary(bytes: Uint8Array): void {
    this.#head(tags.BINARY_EXT, bytes.length);
    this.#bytes(bytes);
  }

  #number(value: number): void {
    if (Object.is(value | 0, value)) this.#head(tags.INTEGER_EXT, value);
    // Zero gets here only as -0, which only a float can hold.
    else if (value !== 0 && Number.isSafeInteger(value)) this.#bigInteger(BigInt(value));
    else if (Number.isFinite(value)) {
      const at = this.#tag(tags.NEW_FLOAT_EXT, 8);
      this.#view.setFloat64(at, value);
    } else this.#refuse(String(value));
  }

  /** A sign, and then the bytes from the lowest. */
  #bigInteger(value: bigint): void {
    const hex = (value < 0 ? -value : value).toString(16);
    const bytes = [value < 0 ? 1 : 0];
    for (let end = hex.length; end > 0; end -= 2) {
      bytes.push(Number.parseInt(hex.substring(end - 2, end), 16));
    }
    this.#head(tags.LARGE_BIG_EXT, bytes.length - 1);
    this.#bytes(bytes);
  }

  #atom(name: string): void {
    const at = this.#tag(tags.SMALL_ATOM_UTF8_EXT, 1);
    this.#buffer[at] = name.length;
    this.#ascii(name);
  }

  #string(text: string): void {
    const sizeAt = this.#head(tags.BINARY_EXT, text.length);
    if (text.length <= SHORT_TEXT && this.#ascii(text)) return;
    if (LONE_SURROGATE.test(text)) this.#refuse("a lone surrogate");
    const at = this.#claim(text.length * MAX_BYTES_A_UNIT);
    const size = encoder.encodeInto(text, this.#buffer.subarray(at)).written;
    this.#view.setInt32(sizeAt, size);
    this.#length = at + size;
  }

  /** Writes `text` if it is ASCII, and says whether it is. */
  #ascii(text: string): boolean {
    const at = this.#claim(text.length);
    const buffer = this.#buffer;
    let all = 0;
    for (let i = 0; i < text.length; i++) {
      const unit = text.charCodeAt(i);
      buffer[at + i] = unit;
      all |= unit;
    }
    if (all >= 0x80) this.#length = at;
    return all < 0x80;
  }

  #bytes(bytes: ArrayLike<number>): void {
    const at = this.#claim(bytes.length);
    this.#buffer.set(bytes, at);
  }

  /** Writes a tag and a number of four bytes, and gives the offset of that number. */
  #head(tag: number, value: number): number {
    const at = this.#tag(tag, 4);
    this.#view.setInt32(at, value);
    return at;
  }

  /** Writes a tag, and gives the offset of `size` more bytes. */
  #tag(tag: number, size: number): number {
    const at = this.#claim(1 + size);
    this.#buffer[at] = tag;
    return at + 1;
  }

  /** Adds `size` bytes, and gives their offset. It may replace the buffer. */
  #claim(size: number): number {
    const at = this.#length;
    this.#length += size;
    if (this.#length > this.#buffer.length) {
      const old = this.#buffer;
      this.#buffer = new Uint8Array(2 * this.#length);
      this.#buffer.set(old);
      this.#view = new DataView(this.#buffer.buffer);
    }
    return at;
  }

  #refuse(what: string): never {
    throw new GatewayError("bad_argument", 400, `${this.#name}: cannot send ${what}`, this.#path);
  }
}

/** `instanceof` would refuse the bytes of another realm, such as a frame's or a test runner's. */
function isBytes(value: unknown): value is Uint8Array {
  return (value as Uint8Array | undefined)?.[Symbol.toStringTag] === "Uint8Array";
}
