import { Budget, isOverBudget, TERM_SHARE } from "../../base/budget.js";
import { DecodeError } from "../../base/errors.js";
import { BYTE_ARRAY_BYTES, MAX_HEAP_ARRAY_BYTES, STRING_BYTES } from "../../base/heap-sizes.js";
import { OFF_HEAP_TEXT_FROM, platform, WINDOW_BYTES } from "../../base/platform.js";
import { WIRE_OVERRUN, WireBytes } from "../../base/wire-bytes.js";
import { Atom } from "../../terms/atom.js";
import type { Term } from "../../terms/term.js";
import { truncated } from "../errors.js";
import { type DecodeSettings, limitError } from "../options.js";
import type { Decoder } from "./decoder.js";
import type { Repeat } from "./repeats.js";
import { buildAscii, MAX_BUILT_LENGTH } from "./short-ascii.js";

/**
 * An input up to this size is copied to a scratch buffer, which is faster than making new views.
 */
const SCRATCH_BYTES = 2048;
/**
 * An ASCII string up to this long is sliced from the "window": one string that holds the text of a
 * stretch of the input. One native call then serves many short strings.
 */
const MAX_SLICED_BYTES = 256;
/**
 * An input up to this size builds its first short strings without a window. A longer input probably
 * has so many strings that it needs a window anyway.
 */
const MAX_WINDOWLESS_BYTES = 256;
/** One input may add this many keys to the key tree, and one more for each kilobyte. */
const FIRST_NEW_KEYS = 128;
const BYTES_PER_NEW_KEY_LOG2 = 10;
const NON_ASCII_BITS = 0x80808080 | 0;

interface Views {
  readonly bytes: Uint8Array;
  readonly view: DataView;
}

let scratch: Views | undefined;
let scratchUses = 0;
let inputsMade = 0;

function viewsOf(buffer: ArrayBufferLike, offset: number, length: number): Views {
  return {
    bytes: platform.view(buffer, offset, length),
    view: new DataView(buffer, offset, length),
  };
}

function viewsOfCopy(source: Uint8Array): Views {
  scratch ??= viewsOf(
    new ArrayBuffer(SCRATCH_BYTES + WIRE_OVERRUN),
    0,
    SCRATCH_BYTES + WIRE_OVERRUN,
  );
  scratchUses++;
  if (source.length > 0) scratch.bytes.set(source);
  return scratch;
}

/**
 * A term that a cache recognises by its encoded bytes. The class extends `WireBytes` instead of
 * holding an instance, so that checking for a match reads one object and not two.
 */
export class CachedTerm extends WireBytes {
  readonly term: Term;
  /** The serial number of the last input in which this atom was counted towards `maxAtoms`. */
  countedIn = 0;

  constructor(term: Term, bytes: Uint8Array, start: number, end: number) {
    super(bytes, start, end);
    this.term = term;
  }
}

/** Atoms that a reader recognises by their bytes, and steps over without looking them up. */
export class KnownAtoms {
  readonly terms: readonly Term[];
  /** The serial number of the last input in which these atoms were counted towards `maxAtoms`. */
  countedIn = 0;

  /** Keeps the atoms among `terms`, and ignores the other terms. */
  constructor(terms: readonly Term[]) {
    this.terms = terms.filter((term) => term instanceof Atom);
  }
}

/**
 * A cursor over the bytes of one term, which checks every read and keeps count of the limits.
 * Small inputs share one scratch buffer, so only the newest `Input` may be used.
 */
export class Input {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  // A field that starts as `undefined` is slower for V8 to use as a number, so these start as 0.
  readonly end: number = 0;
  /**
   * `WireBytes` reads a little past the bytes that it matches. That read is safe if the matched
   * bytes end at or before this offset.
   */
  readonly wordEnd: number = 0;
  readonly settings: DecodeSettings;
  /** Any code that allocates a part of the result charges the memory to this budget. */
  readonly budget: Budget;
  pos = 0;
  /**
   * How many more keys this input may add to the key tree. The allowance bounds the time that is
   * lost on keys that never repeat.
   */
  newKeysLeft = 0;
  /** The bytes charged for new atoms, which stay in memory even if the result is dropped. */
  atomBytes = 0;
  /**
   * The decoder for the parts that a direct read (see `direct.ts`) needs as terms. `readPart` makes
   * it on first use.
   */
  decoder: Decoder | undefined = undefined;
  /** The maps that a direct read may meet again; see `repeats.ts`. */
  repeats: Map<object, Repeat> | undefined = undefined;
  /**
   * How many more elements the input's containers may declare. Each element takes at least one
   * byte, so the input's length is a cap as well as `maxElements`.
   */
  #elementsLeft = 0;
  /**
   * The distinct atoms read so far. They are tracked only if the input is long enough to exceed
   * `maxAtoms`.
   */
  readonly #atoms: Set<Atom> | undefined;
  readonly #serial: number;
  /**
   * The number of this input's use of the scratch buffer, or 0 if the input is too large for it.
   */
  readonly #scratchUse: number = 0;
  /** The text of the bytes from `#windowStart` to `#windowEnd`; see `MAX_SLICED_BYTES`. */
  #window = "";
  #windowStart = 0;
  #windowEnd = 0;
  /** How many more strings `buildAscii` may build before a window is made. */
  #builtTextsLeft = 0;

  constructor(source: Uint8Array, start: number, settings: DecodeSettings, budget?: Budget) {
    const { length } = source;
    const small = length <= SCRATCH_BYTES;
    const views = small ? viewsOfCopy(source) : viewsOf(source.buffer, source.byteOffset, length);
    this.bytes = views.bytes;
    this.view = views.view;
    this.#scratchUse = small ? scratchUses : 0;
    this.#builtTextsLeft = length <= MAX_WINDOWLESS_BYTES ? platform.textsACall : 0;
    this.end = length;
    this.wordEnd = small ? length : length - WIRE_OVERRUN;
    this.settings = settings;
    this.budget = budget ?? new Budget(settings, TERM_SHARE);
    this.pos = start;
    this.#elementsLeft = Math.min(length, settings.maxElements);
    this.newKeysLeft = FIRST_NEW_KEYS + (length >>> BYTES_PER_NEW_KEY_LOG2);
    this.#atoms = length > 2 * settings.maxAtoms ? new Set() : undefined;
    this.#serial = this.#atoms === undefined ? 0 : ++inputsMade;
  }

  /**
   * Whether the input's bytes are still in place. A user's callback may decode another small input,
   * which overwrites the scratch buffer.
   */
  get isIntact(): boolean {
    return this.#scratchUse === 0 || this.#scratchUse === scratchUses;
  }

  /** Steps over `count` bytes and returns where they start. */
  take(count: number): number {
    const start = this.pos;
    if (count > this.end - start) throw truncated(start, count, this.end - start);
    this.pos = start + count;
    return start;
  }

  u8(): number {
    return this.view.getUint8(this.take(1));
  }

  u16(): number {
    return this.view.getUint16(this.take(2));
  }

  u32(): number {
    return this.view.getUint32(this.take(4));
  }

  i32(): number {
    return this.view.getInt32(this.take(4));
  }

  /** The next byte, without stepping over it, or -1 at the end. */
  peek(): number {
    return this.pos < this.end ? this.view.getUint8(this.pos) : -1;
  }

  /**
   * Whether the input has the bytes of `cached` at `start`. A matching atom counts towards
   * `maxAtoms`.
   */
  isAt(cached: CachedTerm, start: number): boolean {
    if (start + cached.length > this.wordEnd || !cached.matches(this.view, start)) return false;
    if (this.#atoms !== undefined) this.#countCached(cached, start);
    return true;
  }

  #countCached(cached: CachedTerm, start: number): void {
    if (cached.countedIn === this.#serial) return;
    cached.countedIn = this.#serial;
    this.countAtom(cached.term, start);
  }

  /** Checks that a container may have `count` elements, before any memory is allocated for them. */
  claim(count: number): void {
    if (count > this.end - this.pos || count > this.#elementsLeft) throw this.#badClaim(count);
    this.#elementsLeft -= count;
  }

  #badClaim(count: number): DecodeError {
    const { end, pos, settings } = this;
    if (count <= end - pos && settings.maxElements < end) {
      return limitError(settings, "maxElements", pos, "the number of elements");
    }
    const around = count > end - pos ? "" : ", with those of the containers around them,";
    const reason = `the input ends early: ${count} elements${around} cannot fit in ${end - pos} bytes`;
    return new DecodeError("truncated", pos, reason);
  }

  /**
   * If `term` is an atom, counts it towards `maxAtoms`. `offset` is its position, for the error.
   */
  countAtom(term: Term, offset: number): void {
    if (this.#atoms === undefined || !(term instanceof Atom)) return;
    if (this.#atoms.add(term).size > this.settings.maxAtoms) {
      throw limitError(this.settings, "maxAtoms", offset, "the number of distinct atoms");
    }
  }

  spendOnAtom(bytes: number): void {
    this.budget.spend(bytes);
    this.atomBytes += bytes;
  }

  /**
   * Counts every atom of `known` towards `maxAtoms`, whether or not the input contains the atom.
   */
  countAtoms(known: KnownAtoms): void {
    if (this.#atoms !== undefined && known.countedIn !== this.#serial) this.#countKnown(known);
  }

  #countKnown(known: KnownAtoms): void {
    known.countedIn = this.#serial;
    for (const term of known.terms) this.countAtom(term, this.pos);
  }

  /**
   * Turns a budget's error, which has no offset, into a `DecodeError` at the current position. Any
   * other error is returned unchanged.
   */
  placed(error: unknown): unknown {
    return isOverBudget(error) ? new DecodeError(error.code, this.pos, error.message) : error;
  }

  /** Copies bytes that `take` has already checked. */
  copy(start: number, end: number): Uint8Array {
    this.budget.spend(BYTE_ARRAY_BYTES + Math.min(end - start, MAX_HEAP_ARRAY_BYTES));
    return new Uint8Array(this.bytes.subarray(start, end));
  }

  /**
   * Decodes bytes that `take` has just checked. Returns `undefined` if they are not valid UTF-8.
   */
  text(start: number, end: number): string | undefined {
    if (!this.#canSlice(start, end)) return this.#ownText(start, end);
    this.budget.spend(STRING_BYTES);
    return this.#slice(start, end);
  }

  /** Like `text`, but for text that the result does not keep, such as the name of an atom. */
  passingText(start: number, end: number): string | undefined {
    return this.#canSlice(start, end)
      ? this.#slice(start, end)
      : platform.readUtf8(this.bytes, start, end);
  }

  #ownText(start: number, end: number): string | undefined {
    const text = platform.readUtf8(this.bytes, start, end);
    if (text !== undefined && end - start < OFF_HEAP_TEXT_FROM) {
      // Only ASCII is sure to take one byte for each character.
      this.budget.spend(STRING_BYTES + (text.length === end - start ? 1 : 2) * text.length);
    }
    return text;
  }

  #canSlice(start: number, end: number): boolean {
    return end - start <= MAX_SLICED_BYTES && end <= this.wordEnd && this.#isAscii(start, end);
  }

  #slice(start: number, end: number): string {
    // A direct read can move back to a position before the window.
    if (end > this.#windowEnd || start < this.#windowStart) return this.#sliceOutside(start, end);
    return this.#window.substring(start - this.#windowStart, end - this.#windowStart);
  }

  #sliceOutside(start: number, end: number): string {
    if (end - start <= MAX_BUILT_LENGTH && this.#builtTextsLeft > 0) {
      this.#builtTextsLeft--;
      return buildAscii(this.bytes, start, end - start);
    }
    this.#moveWindow(start);
    return this.#window.substring(0, end - start);
  }

  #moveWindow(start: number): void {
    this.#windowStart = start;
    this.#windowEnd = Math.min(start + WINDOW_BYTES, this.end);
    this.budget.spend(this.#windowEnd - start);
    this.#window = platform.readWindow(this.bytes, start, this.#windowEnd);
  }

  #isAscii(start: number, end: number): boolean {
    const { view } = this;
    const last = end - 4;
    if (last < start) {
      return (
        end === start ||
        ((view.getInt32(start, true) << (8 * (start - last))) & NON_ASCII_BITS) === 0
      );
    }
    // Each round checks four words, and rereads the last word in place of any word past the end.
    // The processor can seldom predict where a loop over text ends, so fewer rounds are faster, and
    // most text takes one or two.
    let bits = 0;
    for (let at = start; at < end; at += 16) {
      bits |=
        view.getInt32(Math.min(at, last), true) |
        view.getInt32(Math.min(at + 4, last), true) |
        view.getInt32(Math.min(at + 8, last), true) |
        view.getInt32(Math.min(at + 12, last), true);
    }
    return (bits & NON_ASCII_BITS) === 0;
  }
}
