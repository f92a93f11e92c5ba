import type { Budget } from "../../base/budget.js";
import { ArgumentError } from "../../base/errors.js";

/** The longest string that V8 makes. */
const MAX_STRING_LENGTH = 536_870_888;
/** Concatenating strings makes a tree of them, which is copied into one at about this length. */
const CHUNK_LENGTH = 8192;
/** A text is in memory twice while its chunks are joined. */
const COPIES = 2;
/** One such character makes a string take two bytes for each of its characters. */
const BEYOND_LATIN_1 = /[\u0100-\uffff]/;

/**
 * What an item or an escape counts as until its text is finished. It takes no such memory, but it
 * takes far more time than its few characters, and this makes the budget bound that time too.
 */
export const STEP_BYTES = 16;

export function tooLarge(cause: string): ArgumentError {
  return new ArgumentError(`the term is too large to print (${cause})`, "too_large");
}

function assertLength(length: number): void {
  if (length > MAX_STRING_LENGTH) throw tooLarge("no string can be that long");
}

/** Throws at once what a `TextBuffer` would throw only after `length` characters of work. */
export function assertRoom(budget: Budget, length: number): void {
  if (length < CHUNK_LENGTH) return;
  assertLength(length);
  budget.spend(COPIES * length);
  budget.refund(COPIES * length);
}

/** Builds a long string from many short ones, in little more memory than its characters take. */
export class TextBuffer {
  readonly #budget: Budget;
  readonly #chunks: string[] = [];
  /** What was added since the last chunk. */
  #recent = "";
  /** The length of all the chunks. */
  #length = 0;
  #bytesPerCharacter = 1;

  constructor(budget: Budget) {
    this.#budget = budget;
  }

  add(text: string): void {
    this.#recent += text;
    if (this.#recent.length >= CHUNK_LENGTH) this.#endChunk();
  }

  /** The text. If it is `kept`, as a result is, its memory stays spent. */
  finish(kept: boolean): string {
    this.#endChunk();
    const chunks = this.#chunks;
    this.#budget.refund((kept ? COPIES - 1 : COPIES) * this.#bytesPerCharacter * this.#length);
    return chunks.length === 1 ? chunks[0]! : chunks.join("");
  }

  #endChunk(): void {
    const chunk = this.#recent;
    this.#length += chunk.length;
    assertLength(this.#length);
    this.#budget.spend(COPIES * this.#bytesPerCharacter * chunk.length);
    // A search is also what makes the engine replace the tree, so every chunk must be searched.
    if (BEYOND_LATIN_1.test(chunk) && this.#bytesPerCharacter === 1) {
      this.#budget.spend(COPIES * this.#length);
      this.#bytesPerCharacter = 2;
    }
    this.#chunks.push(chunk);
    this.#recent = "";
  }
}
