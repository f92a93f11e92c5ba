const WORD = 4;
/** How many bytes are held in three fields, which need no loop. Most atoms and keys fit. */
const HEAD = 3 * WORD;
const NO_WORDS: readonly number[] = [];

/** The bytes of a float, which is the widest piece that can be compared or stored at once. */
export const FLOAT_WIDTH = 8;
/** `matches` and `write` touch up to this many bytes past a run. The caller leaves room. */
export const WIRE_OVERRUN = HEAD;

/**
 * A short run of encoded bytes, such as an atom with its tag, held as 32-bit words so that the
 * codec can match or write it four bytes at a time.
 */
export class WireBytes {
  // A field that starts as `undefined` is slower for V8 to use as a number, so these start as 0.
  readonly length: number = 0;
  readonly #first: number = 0;
  readonly #second: number = 0;
  readonly #third: number = 0;
  // The bits of those words that belong to the run.
  readonly #firstMask: number = 0;
  readonly #secondMask: number = 0;
  readonly #thirdMask: number = 0;
  /** The words after the head, counted back from the run's end, so that none needs a mask. */
  readonly #tail: readonly number[] = NO_WORDS;

  constructor(bytes: Uint8Array, start: number, end: number) {
    this.length = end - start;
    this.#first = wordAt(bytes, start, end);
    this.#second = wordAt(bytes, start + WORD, end);
    this.#third = wordAt(bytes, start + 2 * WORD, end);
    this.#firstMask = maskOf(this.length);
    this.#secondMask = maskOf(this.length - WORD);
    this.#thirdMask = maskOf(this.length - 2 * WORD);
    if (this.length <= HEAD) return;
    const tail: number[] = [];
    for (let at = end; at > start + HEAD; at -= WORD) tail.push(wordAt(bytes, at - WORD, end));
    this.#tail = tail;
  }

  matches(view: DataView, start: number): boolean {
    const difference =
      ((view.getInt32(start, true) ^ this.#first) & this.#firstMask) |
      ((view.getInt32(start + WORD, true) ^ this.#second) & this.#secondMask) |
      ((view.getInt32(start + 2 * WORD, true) ^ this.#third) & this.#thirdMask);
    return difference === 0 && (this.length <= HEAD || this.#tailMatches(view, start));
  }

  #tailMatches(view: DataView, start: number): boolean {
    const tail = this.#tail;
    for (let i = 0, at = start + this.length - WORD; i < tail.length; i++, at -= WORD) {
      if (view.getInt32(at, true) !== tail[i]) return false;
    }
    return true;
  }

  /** Returns where the run ends. */
  write(view: DataView, start: number): number {
    view.setInt32(start, this.#first, true);
    view.setInt32(start + WORD, this.#second, true);
    view.setInt32(start + 2 * WORD, this.#third, true);
    if (this.length > HEAD) this.#writeTail(view, start);
    return start + this.length;
  }

  #writeTail(view: DataView, start: number): void {
    const tail = this.#tail;
    for (let i = 0, at = start + this.length - WORD; i < tail.length; i++, at -= WORD) {
      view.setInt32(at, tail[i]!, true);
    }
  }
}

/** A little-endian word, with zeros for the bytes from `end`. */
function wordAt(bytes: Uint8Array, start: number, end: number): number {
  let word = 0;
  for (let i = Math.min(WORD, end - start) - 1; i >= 0; i--) word = (word << 8) | bytes[start + i]!;
  return word;
}

/** The bits of a word's first `count` bytes. */
function maskOf(count: number): number {
  return count >= WORD ? -1 : (1 << (8 * Math.max(count, 0))) - 1;
}
