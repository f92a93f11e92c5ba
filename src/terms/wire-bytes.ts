const WORD = 4;

/**
 * A short run of encoded bytes, such as an atom with its tag, held as 32-bit words so that the
 * codec can match or write it four bytes at a time.
 *
 * Both `matches` and `write` touch up to three bytes past the run; the caller leaves room.
 */
export class WireBytes {
  readonly length: number;
  /** Every word but the last. */
  readonly #words: number[] = [];
  readonly #last: number;
  /** The bits of the last word that belong to the run. */
  readonly #lastMask: number;

  constructor(bytes: Uint8Array, start: number, end: number) {
    this.length = end - start;
    let at = start;
    for (; end - at > WORD; at += WORD) this.#words.push(littleEndian(bytes, at, WORD));
    this.#last = littleEndian(bytes, at, end - at);
    this.#lastMask = (-1 >>> (8 * (WORD - (end - at)))) | 0;
  }

  matches(view: DataView, start: number): boolean {
    const words = this.#words;
    let at = start;
    for (let i = 0; i < words.length; i++, at += WORD) {
      if (view.getInt32(at, true) !== words[i]) return false;
    }
    return (view.getInt32(at, true) & this.#lastMask) === this.#last;
  }

  write(view: DataView, start: number): void {
    const words = this.#words;
    let at = start;
    for (let i = 0; i < words.length; i++, at += WORD) view.setInt32(at, words[i]!, true);
    view.setInt32(at, this.#last, true);
  }
}

function littleEndian(bytes: Uint8Array, start: number, count: number): number {
  let word = 0;
  for (let i = 0; i < count; i++) word |= bytes[start + i]! << (8 * i);
  return word;
}
