import type { Budget } from "../base/budget.js";

const PIECES_A_CHUNK = 4096;
/** A character takes up to two bytes. */
const CHARACTER_BYTES = 2;

/**
 * Joins any number of pieces into a flat string. With `+=` or `replaceAll`, V8 keeps a node of 32
 * bytes for each piece, so a text of many escapes would take many times its size.
 */
export class TextBuilder {
  readonly #budget: Budget;
  #pieces: string[] = [];
  readonly #chunks: string[] = [];

  constructor(budget: Budget) {
    this.#budget = budget;
  }

  add(piece: string): void {
    if (piece === "") return;
    this.#budget.spend(CHARACTER_BYTES * piece.length);
    if (this.#pieces.push(piece) < PIECES_A_CHUNK) return;
    this.#chunks.push(this.#pieces.join(""));
    this.#pieces = [];
  }

  finish(): string {
    const last = this.#pieces.join("");
    return this.#chunks.length === 0 ? last : [...this.#chunks, last].join("");
  }
}

/** `text` without the first character of each `mark` in it. */
export function dropEach(text: string, mark: string, budget: Budget): string {
  let at = text.indexOf(mark);
  if (at === -1) return text;
  const builder = new TextBuilder(budget);
  let from = 0;
  for (; at !== -1; at = text.indexOf(mark, from)) {
    builder.add(text.slice(from, at));
    from = at + 1;
  }
  builder.add(text.slice(from));
  return builder.finish();
}
