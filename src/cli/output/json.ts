import { Budget, type CostLimits } from "../../base/budget.js";
import { STRING_BYTES } from "../../base/heap-sizes.js";
import { escapeControls } from "../../base/messages.js";
import { type Leaves, plainView } from "../../convert/to-js.js";
import { Float } from "../../terms/float.js";
import { elixirFloat } from "../../terms/print/numbers.js";
import { FLOAT_BYTES } from "../../terms/sizes.js";
import type { Term } from "../../terms/term.js";
import type { Paint, Role } from "./colour.js";

/** Deeper lines are indented no further, or a deep and wide term would be mostly spaces. */
const MAX_INDENTED_DEPTH = 32;
const LINE_STARTS = Array.from(
  { length: MAX_INDENTED_DEPTH + 1 },
  (_, depth) => `\n${"  ".repeat(depth)}`,
);

/** A multiple of three, so that only the last piece of base64 is padded. */
const PIECE_LENGTH = 49_152;
const BEYOND_LATIN_1 = /[\u0100-\uffff]/;
/** What `escapeControls` adds to the length of a text for each character that it escapes. */
const ESCAPE_GROWTH = 5;

/** A line of JSON, in pieces, for a term converted as `toJS` converts it. */
export function writeJson(
  term: Term,
  indented: boolean,
  paint: Paint,
  limits: CostLimits,
): string[] {
  const budget = new Budget(limits);
  const leaves: Leaves = {
    integer: (value) => value,
    // A whole float has to be told from an integer, because it is written with a point.
    float(value) {
      if (!Number.isSafeInteger(value)) return value;
      budget.spend(FLOAT_BYTES);
      return new Float(value);
    },
    bytes: (value) => value,
  };
  return new JsonWriter(indented, paint, budget).run(plainView(term, leaves, budget));
}

class JsonWriter {
  readonly #indented: boolean;
  readonly #paint: Paint;
  readonly #budget: Budget;
  readonly #pieces: string[] = [];
  /** The texts that will be joined into the next piece, and their length. */
  #texts: string[] = [];
  #length = 0;

  constructor(indented: boolean, paint: Paint, budget: Budget) {
    this.#indented = indented;
    this.#paint = paint;
    this.#budget = budget;
  }

  run(value: unknown): string[] {
    this.#value(value, 0);
    this.#add("\n");
    this.#endPiece();
    return this.#pieces;
  }

  #value(value: unknown, depth: number): void {
    if (value === null) this.#token("nil", "null");
    else if (typeof value === "string") this.#string("string", value);
    else if (typeof value === "boolean") this.#token("boolean", String(value));
    else if (typeof value === "bigint") this.#token("number", this.#budget.decimal(value));
    else if (typeof value === "number") {
      this.#token("number", Number.isSafeInteger(value) ? String(value) : elixirFloat(value));
    } else if (Array.isArray(value)) this.#array(value, depth);
    else if (value instanceof Float) this.#token("number", elixirFloat(value.value));
    else if (value instanceof Uint8Array) this.#bytes(value);
    else this.#object(value as Record<string, unknown>, depth);
  }

  #array(items: readonly unknown[], depth: number): void {
    this.#add("[");
    for (let i = 0; i < items.length; i++) {
      this.#startItem(i, depth + 1);
      this.#value(items[i], depth + 1);
    }
    this.#close("]", items.length, depth);
  }

  #object(object: Record<string, unknown>, depth: number): void {
    const names = Object.keys(object);
    this.#add("{");
    names.forEach((name, i) => {
      this.#startItem(i, depth + 1);
      this.#string("key", name);
      this.#add(this.#indented ? ": " : ":");
      this.#value(object[name], depth + 1);
    });
    this.#close("}", names.length, depth);
  }

  #startItem(index: number, depth: number): void {
    if (index > 0) this.#add(",");
    this.#startLine(depth);
  }

  #close(bracket: string, count: number, depth: number): void {
    if (count > 0) this.#startLine(depth);
    this.#add(bracket);
  }

  #startLine(depth: number): void {
    if (this.#indented) this.#add(LINE_STARTS[Math.min(depth, MAX_INDENTED_DEPTH)]!);
  }

  /** A long string is escaped in parts, because it can grow sixfold. */
  #string(role: Role, text: string): void {
    let start = 0;
    do {
      let end = start + PIECE_LENGTH;
      if ((text.codePointAt(end - 1) ?? 0) > 0xffff) end++;
      const quoted = JSON.stringify(text.slice(start, end));
      const safe = escapeControls(quoted);
      // Each of those escapes was a string of its own.
      this.#budget.spend(((safe.length - quoted.length) / ESCAPE_GROWTH) * STRING_BYTES);
      this.#token(role, safe.slice(start > 0 ? 1 : 0, end < text.length ? -1 : undefined));
      start = end;
    } while (start < text.length);
  }

  #bytes({ buffer, byteOffset, length }: Uint8Array): void {
    const bytes = Buffer.from(buffer, byteOffset, length);
    this.#token("string", '"');
    for (let start = 0; start < length; start += PIECE_LENGTH) {
      this.#token("string", bytes.toString("base64", start, start + PIECE_LENGTH));
    }
    this.#token("string", '"');
  }

  #token(role: Role, text: string): void {
    this.#add(this.#paint(role, text));
  }

  #add(text: string): void {
    this.#texts.push(text);
    this.#length += text.length;
    if (this.#length >= PIECE_LENGTH) this.#endPiece();
  }

  #endPiece(): void {
    const piece = this.#texts.join("");
    this.#budget.spend(piece.length * (BEYOND_LATIN_1.test(piece) ? 2 : 1));
    this.#pieces.push(piece);
    this.#texts = [];
    this.#length = 0;
  }
}
