import type { Budget } from "../../base/budget.js";
import { TextBuffer } from "./text-buffer.js";

/** What a piece of output is, for colouring. Brackets, commas and arrows are not tokens. */
export type TokenKind =
  | "atom"
  | "key"
  | "module"
  | "boolean"
  | "nil"
  | "number"
  | "string"
  | "charlist"
  | "calendar"
  | "opaque"
  | "ellipsis";

/** Wraps a token's text, in a terminal's colours for instance. What it adds takes no room. */
export type Paint = (kind: TokenKind, text: string) => string;

/** What goes between a container's items, and before a tail. A line break replaces the space. */
export interface Separators {
  readonly comma: string;
  readonly bar: string;
  readonly space: string;
}

export const ELIXIR_SEPARATORS: Separators = { comma: ",", bar: " |", space: " " };

/**
 * How a container that is too wide breaks: one item on each of its `lines`, as many as `fill` a
 * line, or (`auto`) filled only if no item could itself break.
 */
export type Breaks = "lines" | "fill" | "auto";

/**
 * Receives a printer's output in reading order, and decides on spaces and line breaks. `plain` and
 * `token` return what a syntax returns for a value that is no container.
 */
export interface Writer {
  /** Punctuation. */
  plain(text: string): undefined;
  token(kind: TokenKind, text: string): undefined;
  /** Starts a container that has items. `elements` lists them, unless it is cut or has a tail. */
  open(bracket: string, breaks: Breaks, elements?: readonly unknown[]): void;
  /** Goes between two items, of which the second may be an improper list's tail. */
  separate(beforeTail: boolean): void;
  /** As `token` and then `separate` for each of the first `count` bytes, but faster. */
  bytes(bytes: Uint8Array, count: number): void;
  close(bracket: string): void;
  /** All that was written. */
  finish(): string;
}

/** Makes the function that gives a byte's number between `before` and `after`. */
export function byteTexts(
  before: string,
  after: string,
  paint: Paint | undefined,
): (byte: number) => string {
  const texts = new Array<string>(256);
  return (byte) => {
    texts[byte] ??= before + (paint ? paint("number", String(byte)) : byte) + after;
    return texts[byte];
  };
}

/** Writes one line. */
export class FlatWriter implements Writer {
  readonly #output: TextBuffer;
  readonly #comma: string;
  readonly #bar: string;
  readonly #paint: Paint | undefined;

  constructor(budget: Budget, { comma, bar, space }: Separators, paint?: Paint) {
    this.#output = new TextBuffer(budget);
    this.#comma = comma + space;
    this.#bar = bar + space;
    this.#paint = paint;
  }

  plain(text: string): undefined {
    this.#output.add(text);
  }

  token(kind: TokenKind, text: string): undefined {
    this.#output.add(this.#paint ? this.#paint(kind, text) : text);
  }

  open(bracket: string): void {
    this.#output.add(bracket);
  }

  separate(beforeTail: boolean): void {
    this.#output.add(beforeTail ? this.#bar : this.#comma);
  }

  bytes(bytes: Uint8Array, count: number): void {
    const textOf = byteTexts("", this.#comma, this.#paint);
    for (let i = 0; i < count; i++) this.#output.add(textOf(bytes[i]!));
  }

  close(bracket: string): void {
    this.#output.add(bracket);
  }

  finish(): string {
    return this.#output.finish(true);
  }
}
