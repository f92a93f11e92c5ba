import { Budget, type CostLimits } from "../base/budget.js";
import { ArgumentError } from "../base/errors.js";
import { STRING_BYTES } from "../base/heap-sizes.js";
import { binaryBytes, decodeUtf8, isCodePoint, unitAt } from "../base/utf8.js";
import { MAX_BYTES_PER_UNIT, SHORT_LENGTH, writeShortText } from "./binaries.js";
import { isBinary, isInteger, isList } from "./guards.js";
import { ImproperList } from "./improper-list.js";
import { isBytes, notATerm } from "./kind.js";
import { everyPart } from "./parts.js";
import { show } from "./print/flat.js";
import type { Term } from "./term.js";

/**
 * Returns the bytes of a binary, or of iodata: a nested list of binaries and integers from 0 to
 * 255. Use this function to read raw binaries, because `decode` returns a string for a binary that
 * happens to be valid UTF-8.
 *
 * The result covers its whole `.buffer`. If the argument is already such a `Uint8Array`, it is
 * returned without a copy. Throws `ArgumentError` for any other term, and for a result that is
 * longer than the engine allows.
 *
 * @example
 * toBytes(["a", [98], Uint8Array.of(99)]); // => Uint8Array.of(97, 98, 99)
 */
export function toBytes(iodata: Term): Uint8Array {
  if (isBytes(iodata) && iodata.length === iodata.buffer.byteLength) return iodata;
  const writer = new ByteWriter();
  const misfit = writeLeaves(iodata, writer);
  if (misfit !== undefined) throw misfitError(misfit, "iodata");
  return writer.finish();
}

/**
 * Returns the text of a binary, or of chardata: a nested list of binaries and code points, such as
 * a charlist. Throws `ArgumentError` for any other term, for bytes that are not UTF-8, and for text
 * that would exceed `maxMemory` or be longer than the engine allows.
 *
 * @example
 * toText([104, ["é"], 0x1f30d]); // => "hé🌍"
 */
export function toText(chardata: Term, limits?: Pick<CostLimits, "maxMemory"> | number): string {
  const text = readChardata(chardata, new Budget(limits));
  if (typeof text !== "string") throw misfitError(text, "chardata");
  return text;
}

/** A value that iodata or chardata cannot hold, at all or as a list's tail. */
export interface Misfit {
  readonly value: unknown;
  readonly isTail: boolean;
}

/** `toText` on a caller's budget. It returns a misfit, since an error is slow to make. */
export function readChardata(chardata: Term, budget: Budget): string | Misfit {
  if (typeof chardata === "string" && chardata.isWellFormed()) return chardata;
  const writer = new TextWriter(budget);
  return writeLeaves(chardata, writer) ?? writer.finish();
}

function misfitError({ value, isTail }: Misfit, what: string): ArgumentError {
  if (typeof value === "string") return notATerm(value);
  return new ArgumentError(`${show(value)} is not valid as ${isTail ? "the tail of " : ""}${what}`);
}

type Leaf = number | string | Uint8Array;

interface Writer {
  /** Appends an integer or a binary, or returns false if it is not valid. */
  write(leaf: Leaf): boolean;
}

/** Writes the integers and binaries of a nested list in order, up to the first misfit. */
function writeLeaves(root: Term, writer: Writer): Misfit | undefined {
  if (!isBinary(root) && !isList(root)) return { value: root, isTail: false };
  let misfit: Misfit | undefined;
  const visit = (part: unknown): boolean => {
    if (part instanceof ImproperList) {
      if (!isBinary(part.tail)) misfit = { value: part.tail, isTail: true };
    } else if (!Array.isArray(part) && !writeLeaf(part, writer)) {
      misfit = { value: part, isTail: false };
    }
    return misfit === undefined;
  };
  everyPart(root, visit, partsOfList);
  return misfit;
}

/** What to visit inside a list, proper or not. Any other value has nothing. */
export function partsOfList(value: unknown): readonly unknown[] | undefined {
  if (Array.isArray(value)) return value;
  return value instanceof ImproperList ? [value.elements, value.tail] : undefined;
}

function writeLeaf(value: unknown, writer: Writer): boolean {
  if (isInteger(value)) return writer.write(Number(value));
  return (
    (typeof value === "string" ? value.isWellFormed() : isBytes(value)) &&
    writer.write(value as Leaf)
  );
}

/** The most bytes in a `Uint8Array` on Node 20. */
const MAX_BYTES = 4_294_967_296;

class ByteWriter implements Writer {
  #bytes = new Uint8Array(0);
  #length = 0;

  write(leaf: Leaf): boolean {
    if (typeof leaf === "number") {
      if (leaf < 0 || leaf > 0xff) return false;
      this.#reserve(1);
      this.#bytes[this.#length++] = leaf;
    } else if (typeof leaf === "string" && leaf.length <= SHORT_LENGTH) {
      this.#reserve(MAX_BYTES_PER_UNIT * leaf.length);
      this.#length = writeShortText(leaf, this.#bytes, this.#length);
    } else {
      const part = binaryBytes(leaf);
      this.#reserve(part.length);
      this.#bytes.set(part, this.#length);
      this.#length += part.length;
    }
    return true;
  }

  finish(): Uint8Array {
    return this.#length === this.#bytes.length ? this.#bytes : this.#copy(this.#length);
  }

  #reserve(count: number): void {
    const needed = this.#length + count;
    if (needed <= this.#bytes.length) return;
    this.#bytes = this.#copy(Math.max(needed, Math.min(2 * this.#bytes.length, MAX_BYTES)));
  }

  /** What has been written, in an array of `capacity` bytes. */
  #copy(capacity: number): Uint8Array<ArrayBuffer> {
    const copy = unlessTooLarge("an array of bytes", () => new Uint8Array(capacity));
    if (this.#length > 0) copy.set(this.#bytes.subarray(0, this.#length));
    return copy;
  }
}

/** Characters are gathered and made into a string this many at a time. */
const UNITS_PER_PIECE = 4096;
/** Shorter text is copied, since each string that is kept takes memory beyond its characters. */
const COPIED_LENGTH = 32;
const BEYOND_LATIN_1 = /[^\0-\xff]/;

class TextWriter implements Writer {
  readonly #budget: Budget;
  #text = "";
  /** Whether a character needs two bytes, in which case all of them take two. */
  #isWide = false;
  #units: number[] = [];

  constructor(budget: Budget) {
    this.#budget = budget;
  }

  write(leaf: Leaf): boolean {
    if (typeof leaf === "number") return this.#writeCodePoint(leaf);
    const text = typeof leaf === "string" ? leaf : this.#decode(leaf);
    if (text === undefined) return false;
    if (text.length <= COPIED_LENGTH) {
      for (let i = 0; i < text.length; i++) this.#writeUnit(unitAt(text, i));
    } else {
      this.#flush();
      this.#append(text);
    }
    return true;
  }

  finish(): string {
    this.#flush();
    return this.#text;
  }

  /** The text is spent on in `#append`, so here it need only fit, at a byte for every two. */
  #decode(bytes: Uint8Array): string | undefined {
    this.#budget.spend(bytes.length >>> 1);
    this.#budget.refund(bytes.length >>> 1);
    return decodeUtf8(bytes);
  }

  #writeCodePoint(code: number): boolean {
    if (!isCodePoint(code)) return false;
    if (code <= 0xffff) this.#writeUnit(code);
    else {
      this.#writeUnit(0xd800 + ((code - 0x10000) >> 10));
      this.#writeUnit(0xdc00 + (code & 0x3ff));
    }
    return true;
  }

  #writeUnit(unit: number): void {
    if (this.#units.push(unit) === UNITS_PER_PIECE) this.#flush();
  }

  #flush(): void {
    if (this.#units.length === 0) return;
    this.#append(String.fromCharCode(...this.#units));
    this.#units = [];
  }

  /** Concatenating copies nothing yet, but whoever reads the text makes the copy. */
  #append(piece: string): void {
    if (!this.#isWide && BEYOND_LATIN_1.test(piece)) {
      this.#isWide = true;
      this.#budget.spend(this.#text.length);
    }
    this.#budget.spend(STRING_BYTES + (this.#isWide ? 2 : 1) * piece.length);
    this.#text = unlessTooLarge("a string", () => this.#text + piece);
  }
}

/** What `make` gives. It must be able to fail only by passing the engine's limit on a length. */
function unlessTooLarge<T>(what: string, make: () => T): T {
  try {
    return make();
  } catch {
    throw new ArgumentError(`the result is too long for ${what}`, "too_large");
  }
}
