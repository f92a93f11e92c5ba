// If a peer already has a node under our name from the pool, it knows us by another. Our pids hold
// our name, and programs put them anywhere in their messages. So on that connection the two names
// are swapped in every atom, in both directions, and no other code needs to know.

import { DecodeError } from "../../base/errors.js";
import { extentAt } from "../../etf/scan/extent.js";
import * as tags from "../../etf/tags.js";
import { POOL_MARK } from "./pool.js";

/** The parts whose bytes are the program's data, even where they look like an atom. */
const DATA_TAGS = [
  tags.BINARY_EXT,
  tags.BIT_BINARY_EXT,
  tags.STRING_EXT,
  tags.SMALL_BIG_EXT,
  tags.LARGE_BIG_EXT,
];

/** Swaps two names of the pool. They have the same length, so a frame is changed in place. */
export class Renaming {
  readonly #own: Buffer;
  readonly #other: Buffer;
  /** The end of both names, which is what is searched for. */
  readonly #ending: Buffer;

  constructor(own: string, other: string) {
    this.#own = Buffer.from(own);
    this.#other = Buffer.from(other);
    this.#ending = this.#own.subarray(own.indexOf(POOL_MARK));
  }

  /** `frame` has no length before it. If it is damaged, that is left for its reader to find. */
  swapIn(frame: Uint8Array): void {
    const bytes = Buffer.from(frame.buffer, frame.byteOffset, frame.length);
    let [part, partEnd] = [0, 1];
    try {
      for (
        let at = bytes.indexOf(this.#ending);
        at >= 0;
        at = bytes.indexOf(this.#ending, at + 1)
      ) {
        while (partEnd <= at) {
          part = partEnd;
          partEnd += bytes[part] === tags.VERSION ? 1 : (extentAt(bytes, part)?.size ?? Infinity);
        }
        if (!DATA_TAGS.includes(bytes[part]!)) this.#swapEndingAt(bytes, at + this.#ending.length);
      }
    } catch (error) {
      if (!(error instanceof DecodeError)) throw error;
    }
  }

  #swapEndingAt(bytes: Buffer, end: number): void {
    const start = end - this.#own.length;
    // An atom's length comes just before its name.
    if (bytes[start - 1] !== this.#own.length) return;
    if (this.#own.compare(bytes, start, end) === 0) bytes.set(this.#other, start);
    else if (this.#other.compare(bytes, start, end) === 0) bytes.set(this.#own, start);
  }
}
