// The strings of a response. A call of `TextDecoder` takes longer than a short string is worth, so
// a window of the response is decoded at once, and each ASCII string is a slice of that text.

/** A slice may keep its window alive, so a window is small. */
const WINDOW_BYTES = 8192;
/** Past this length a string pays for a call of its own. */
const LONG_BYTES = 512;
const LOW_BITS = 0x7f7f7f7f;

const decoder = /* @__PURE__ */ new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

let scratch: { readonly bytes: Uint8Array; readonly words: Int32Array } | undefined;

export class Texts {
  // These have `declare` for speed, as the fields of `Reader` do.
  declare private readonly bytes: Uint8Array;
  declare private readonly view: DataView;
  #window = "";
  #start = 0;
  #end = 0;

  constructor(bytes: Uint8Array, view: DataView) {
    this.bytes = bytes;
    this.view = view;
  }

  /**
   * The text between two offsets, which must follow those asked for before, and must have four bytes
   * before them. It throws a `TypeError` if the bytes are not UTF-8.
   */
  at(start: number, end: number): string {
    if (end - start > LONG_BYTES || !this.#isAscii(start, end)) {
      return decoder.decode(this.bytes.subarray(start, end));
    }
    if (end > this.#end) this.#moveWindow(start);
    return this.#window.slice(start - this.#start, end - this.#start);
  }

  /** It tests four bytes at a time. The last test may overlap the one before, or the string's length. */
  #isAscii(start: number, end: number): boolean {
    const view = this.view;
    let all = view.getInt32(end - 4, true);
    for (let at = start; at < end - 4; at += 4) all |= view.getInt32(at, true);
    return (all & LOW_BITS) === all;
  }

  /** With the high bits cleared, each byte is one character, so offsets in the text are those of the bytes. */
  #moveWindow(start: number): void {
    const size = Math.min(WINDOW_BYTES, this.bytes.length - start);
    scratch ??= newScratch();
    const { bytes, words } = scratch;
    bytes.set(this.bytes.subarray(start, start + size));
    // Four words to a turn, since the loop's own steps take as long as one word does.
    for (let i = 0; 4 * i < size; i += 4) {
      words[i]! &= LOW_BITS;
      words[i + 1]! &= LOW_BITS;
      words[i + 2]! &= LOW_BITS;
      words[i + 3]! &= LOW_BITS;
    }
    this.#window = decoder.decode(bytes.subarray(0, size));
    this.#start = start;
    this.#end = start + size;
  }
}

function newScratch(): NonNullable<typeof scratch> {
  const bytes = new Uint8Array(WINDOW_BYTES);
  return { bytes, words: new Int32Array(bytes.buffer) };
}
