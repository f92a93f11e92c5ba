// Keeps results within the limits, which are those of a decoded term.

import { assertListLength } from "../../structures/progression.js";
import { refusal } from "../../terms/arguments.js";
import { MAX_BYTES_PER_UNIT } from "../../terms/binaries.js";
import { type Binary, byteSize, codeAt, unescaped, widthOf } from "./escapes.js";

const MAX_RESULT_BYTES = 256 * 2 ** 20;
/** A text of no more units than this cannot have too many parts for a list. */
export const LONG_TEXT = 10_000_000;
/** Pieces are joined this many at a time, as each takes more memory than its characters. */
const PIECES_A_JOIN = 4096;
/** A longer piece is concatenated, which copies nothing until the result is read. */
const MAX_JOINED_UNITS = 256;

export function assertByteSize(caller: string, size: number): void {
  if (size <= MAX_RESULT_BYTES) return;
  throw refusal(caller, "the result would be larger than the limit of 256 MiB", "too_large");
}

/** Escaped text, `times` over, beside `other` text that counts toward the limit too. */
export function repeated(caller: string, text: string, times: number, other: string): string {
  if (text === "" || times === 0) return "";
  if (MAX_BYTES_PER_UNIT * (text.length * times + other.length) > MAX_RESULT_BYTES) {
    assertByteSize(caller, byteSize(text) * times + byteSize(other));
  }
  return text.repeat(times);
}

/** Refuses a text that has too many code points for a list. */
export function assertListable(caller: string, text: string): void {
  if (text.length <= LONG_TEXT) return;
  let count = 0;
  for (let at = 0; at < text.length; at += widthOf(codeAt(text, at))) count++;
  assertListLength(caller, "the code points", count);
}

/** Before a list grows past this length, all its parts are counted. */
const MAX_UNCOUNTED = 2_000_000;

/** The parts as a list. Too many are refused before they can fill the memory. */
export function listOf<T>(caller: string, parts: () => Iterable<T>): T[] {
  const list: T[] = [];
  for (const part of parts()) {
    if (list.push(part) !== MAX_UNCOUNTED) continue;
    let count = 0;
    for (const _ of parts()) assertListLength(caller, "the start of the result", ++count);
  }
  return list;
}

/** Joins pieces of escaped text into a binary, and stops as soon as that is too large. */
export class Output {
  readonly #caller: string;
  #text = "";
  #pieces: string[] = [];
  #units = 0;

  constructor(caller: string) {
    this.#caller = caller;
  }

  write(piece: string): void {
    if (piece === "") return;
    this.#units += piece.length;
    // Each unit stands for at least one byte.
    assertByteSize(this.#caller, this.#units);
    if (piece.length <= MAX_JOINED_UNITS && this.#pieces.length < PIECES_A_JOIN) {
      this.#pieces.push(piece);
    } else {
      this.#text += this.#pieces.join("") + piece;
      this.#pieces = [];
    }
  }

  finish(): Binary {
    const text = this.#text + this.#pieces.join("");
    const mayBeTooLarge = MAX_BYTES_PER_UNIT * text.length > MAX_RESULT_BYTES;
    if (mayBeTooLarge) assertByteSize(this.#caller, byteSize(text));
    return unescaped(text);
  }
}
