// Reads a response. Generated code knows what comes next, so each method takes just one kind of term.

import type { ZonedDateTime } from "../base/calendar.js";
import { defineOwn, isInherited } from "../base/properties.js";
import * as tags from "../etf/tags.js";
import { Texts } from "./texts.js";
import { dateTimeAt, TIME_BYTES } from "./times.js";

/** A value that `JSON.parse` could return, except that an integer past 2^53 is a `bigint`. */
export type Json = null | boolean | number | bigint | string | Json[] | { [key: string]: Json };

/** The parts of an `Ecto.Changeset` that a gateway sends. */
export interface Changeset {
  /** Whether the changeset has no errors. */
  valid: boolean;
  /** The error messages of each invalid field, keyed by a path such as `"lines.1.quantity"`. */
  errors: { [path: string]: string[] };
}

export type Read<T> = (input: Reader) => T;

/** A number holds any integer of this many bytes exactly. */
const EXACT_BYTES = 6;
const BOOLEANS = [false, true];

/** Reads all of one term. Throws for any other bytes, so no partial value is returned. */
export function readWhole<T>(bytes: Uint8Array, read: Read<T>): T {
  if (bytes[0] !== tags.VERSION) damaged();
  const input = new Reader(bytes, 1);
  const value = read(input);
  return input.offset === bytes.length ? value : damaged();
}

function damaged(): never {
  throw new RangeError("the bytes are not the term that was expected");
}

/**
 * A cursor in a response, which only generated code uses. Each method reads one value and advances
 * the cursor.
 */
export class Reader {
  // Without `declare`, a field starts as `undefined`, and V8 then checks its type at each use.
  /** @internal */
  declare offset: number;
  declare private readonly bytes: Uint8Array;
  /** The view throws for an offset past the end, so only lengths need checks of their own. */
  declare private readonly view: DataView;
  declare private readonly texts: Texts;

  /** @internal */
  constructor(bytes: Uint8Array, offset: number) {
    this.offset = offset;
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.texts = new Texts(bytes, this.view);
  }

  /** Reads `nil` if it is the next value, and returns whether `nil` was read. */
  isNull(): boolean {
    return this.bytes[this.offset] === tags.SMALL_ATOM_UTF8_EXT && this.#isAtom("nil");
  }

  /** Returns whether the next value marks an omitted optional field, and if so, skips the mark. */
  isAbsent(): boolean {
    return this.#isAtom("undefined");
  }

  /** Reads `value`, and throws for any other value. */
  constant<const T extends boolean | null>(value: T): T {
    return this.#isAtom(String(value ?? "nil")) ? value : damaged();
  }

  // Nearly every column of an Ecto row can be `nil`. These five look for that only once the tag is not
  // their own, which is faster than `isNull` before each.

  /** Reads a safe integer, or `nil`. */
  integerOrNull(): number | null {
    const at = this.offset;
    const tag = this.view.getUint8(at);
    if (tag === tags.SMALL_INTEGER_EXT) {
      this.offset = at + 2;
      return this.view.getUint8(at + 1);
    }
    if (tag === tags.INTEGER_EXT) {
      this.offset = at + 5;
      return this.view.getInt32(at + 1);
    }
    const value = this.isNull() ? null : this.#bigInteger();
    return typeof value === "bigint" ? damaged() : value;
  }

  /** Reads a boolean or `nil`. A boolean is sent as 0 or 1. */
  booleanOrNull(): boolean | null {
    const bit = this.integerOrNull();
    return bit === null ? null : (BOOLEANS[bit] ?? damaged());
  }

  /** Reads a float, or `nil`. */
  floatOrNull(): number | null {
    const at = this.offset;
    if (this.view.getUint8(at) !== tags.NEW_FLOAT_EXT) return this.constant(null);
    const value = this.view.getFloat64(at + 1);
    this.offset = at + tags.FLOAT_BYTES;
    return Number.isFinite(value) ? value : damaged();
  }

  /** Reads text, or `nil`. */
  stringOrNull(): string | null {
    if (!this.#isBinary()) return this.constant(null);
    const start = this.#skipBinary();
    return this.texts.at(start, this.offset);
  }

  /** Reads a `DateTime` in UTC, or `nil`. */
  dateTimeOrNull(): string | null {
    if (!this.#isBinary()) return this.constant(null);
    const start = this.#skipBinary();
    return (this.offset - start === TIME_BYTES && dateTimeAt(this.view, start)) || damaged();
  }

  /** Reads a safe integer. */
  integer(): number {
    return this.integerOrNull() ?? damaged();
  }

  /** Reads a boolean. */
  boolean(): boolean {
    return this.booleanOrNull() ?? damaged();
  }

  /** Reads any integer, which past 2^53 is a `bigint`. */
  anyInteger(): number | bigint {
    const tag = this.bytes[this.offset];
    const isBig = tag === tags.SMALL_BIG_EXT || tag === tags.LARGE_BIG_EXT;
    return isBig ? this.#bigInteger() : this.integer();
  }

  /** Reads a float. */
  float(): number {
    return this.floatOrNull() ?? damaged();
  }

  /** Reads an integer or a float. */
  number(): number | bigint {
    return this.bytes[this.offset] === tags.NEW_FLOAT_EXT ? this.float() : this.anyInteger();
  }

  /** Reads text. */
  string(): string {
    return this.stringOrNull() ?? damaged();
  }

  /** Reads a binary, as text if it is UTF-8. */
  binary(): string | Uint8Array {
    const start = this.#isBinary() ? this.#skipBinary() : damaged();
    try {
      return this.texts.at(start, this.offset);
    } catch {
      return this.bytes.slice(start, this.offset);
    }
  }

  /** Reads one of `names`, which is sent as its position in `names`. */
  oneOf<const T extends string>(names: readonly T[]): T {
    return names[this.integer()] ?? damaged();
  }

  /** Reads a `Date`. */
  date(): string {
    return this.dateTime().split("T")[0]!;
  }

  /** Reads a `Time`. */
  time(): string {
    return this.naiveDateTime().split("T")[1]!;
  }

  /** Reads a `NaiveDateTime`. */
  naiveDateTime(): string {
    return this.dateTime().slice(0, -1);
  }

  /** Reads a `DateTime` in UTC. */
  dateTime(): string {
    return this.dateTimeOrNull() ?? damaged();
  }

  /** Reads a `DateTime` in any zone. A UTC time is sent as numbers, and any other time as a row. */
  zonedDateTime(): ZonedDateTime {
    if (this.#isBinary()) {
      return {
        iso: this.dateTime(),
        timeZone: "Etc/UTC",
        zoneAbbr: "UTC",
        utcOffset: 0,
        stdOffset: 0,
      };
    }
    this.tuple(6);
    return {
      iso: this.string(),
      timeZone: this.string(),
      zoneAbbr: this.string(),
      utcOffset: this.integer(),
      stdOffset: this.integer(),
      ...(!this.isAbsent() && { precision: this.integer() }),
    };
  }

  /** Reads a changeset's errors. */
  changeset(): Changeset {
    this.tuple(2);
    return { valid: this.boolean(), errors: this.record(readString, () => this.list(readString)) };
  }

  /** Reads JSON data. */
  json(): Json {
    switch (this.bytes[this.offset]) {
      case tags.BINARY_EXT:
        return this.string();
      case tags.SMALL_ATOM_UTF8_EXT:
        return this.isNull() ? null : this.#isAtom("true") || this.constant(false);
      case tags.NIL_EXT:
      case tags.STRING_EXT:
      case tags.LIST_EXT:
        return this.list(readJson);
      case tags.SMALL_TUPLE_EXT:
        this.tuple(1);
        return this.record(readString, readJson);
      default:
        return this.number();
    }
  }

  /** Starts a tuple or a row, whose `size` parts follow. */
  tuple(size: number): void {
    if (this.#count(tags.SMALL_TUPLE_EXT, tags.LARGE_TUPLE_EXT) !== size) damaged();
  }

  /** Reads which of a union's `count` members follows, and returns that member's position. */
  member(count: number): number {
    this.tuple(2);
    const position = this.integer();
    return position >= 0 && position < count ? position : damaged();
  }

  /** Stands for a value of an empty type, such as an element of `[]`. */
  never(): never {
    return damaged();
  }

  /** Reads a list. */
  list<T>(read: (input: Reader) => T): T[] {
    const bytes = this.bytes;
    const at = this.offset;
    const tag = bytes[this.offset++];
    if (tag === tags.NIL_EXT) return [];
    if (tag === tags.STRING_EXT) return this.#listOfBytes(read);
    const count = this.view.getInt32(at + 1);
    if (tag !== tags.LIST_EXT || count < 0 || count > bytes.length - at) damaged();
    this.offset = at + tags.LIST_HEADER_BYTES;
    const elements = new Array<T>(count);
    for (let i = 0; i < count; i++) elements[i] = read(this);
    return bytes[this.offset++] === tags.NIL_EXT ? elements : damaged();
  }

  /** Reads an object from a list of pairs. If two pairs have the same key, the later pair wins. */
  record<T>(readKey: (input: Reader) => string, read: (input: Reader) => T): { [key: string]: T } {
    const object: Record<string, T> = {};
    this.list((input) => {
      input.tuple(2);
      const key = readKey(input);
      if (isInherited(key)) defineOwn(object, key, read(input));
      else object[key] = read(input);
    });
    return object;
  }

  /** The BEAM writes a list of small integers as bare bytes. Here they get their tags back. */
  #listOfBytes<T>(read: Read<T>): T[] {
    const count = this.view.getUint16(this.offset);
    const tagged = new Uint8Array(2 * count).fill(tags.SMALL_INTEGER_EXT);
    for (let i = 0; i < count; i++) tagged[2 * i + 1] = this.view.getUint8(this.offset + 2 + i);
    this.offset += 2 + count;
    const input = new Reader(tagged, 0);
    return Array.from({ length: count }, () => read(input));
  }

  #isAtom(name: string): boolean {
    const bytes = this.bytes;
    const at = this.offset;
    if (bytes[at] !== tags.SMALL_ATOM_UTF8_EXT || bytes[at + 1] !== name.length) return false;
    for (let i = 0; i < name.length; i++)
      if (bytes[at + 2 + i] !== name.charCodeAt(i)) return false;
    this.offset = at + 2 + name.length;
    return true;
  }

  #isBinary(): boolean {
    return this.view.getUint8(this.offset) === tags.BINARY_EXT;
  }

  /** Moves past the binary that comes next, and gives the offset of its first byte. */
  #skipBinary(): number {
    const start = this.offset + tags.BINARY_HEADER_BYTES;
    // A signed size keeps this in 32-bit arithmetic.
    const size = this.view.getInt32(this.offset + 1);
    if (size < 0 || size > this.bytes.length - start) damaged();
    this.offset = start + size;
    return start;
  }

  /** The count in a head that has one byte for it under `smallTag`, and four under `largeTag`. */
  #count(smallTag: number, largeTag: number): number {
    const at = this.offset;
    const tag = this.bytes[at];
    this.offset = at + (tag === smallTag ? 2 : 5);
    if (tag === smallTag) return this.view.getUint8(at + 1);
    return tag === largeTag ? this.view.getUint32(at + 1) : damaged();
  }

  #bigInteger(): number | bigint {
    const size = this.#count(tags.SMALL_BIG_EXT, tags.LARGE_BIG_EXT);
    const sign = this.view.getUint8(this.offset);
    const start = this.offset + 1;
    this.offset = start + size;
    if (sign > 1 || this.offset > this.bytes.length) damaged();
    const value = size <= EXACT_BYTES ? this.#exact(start) : this.#wide(start);
    return sign === 0 ? value : -value;
  }

  // The next two read the digits from `start` to the offset, which come with the lowest first.

  #exact(start: number): number {
    let value = 0;
    for (let at = this.offset - 1; at >= start; at--) value = value * 256 + this.bytes[at]!;
    return value;
  }

  #wide(start: number): number | bigint {
    let hex = "0x";
    for (let at = this.offset - 1; at >= start; at--)
      hex += this.bytes[at]!.toString(16).padStart(2, "0");
    const value = BigInt(hex);
    return value > Number.MAX_SAFE_INTEGER ? value : Number(value);
  }
}

const readString: Read<string> = (input) => input.string();
const readJson: Read<Json> = (input) => input.json();
