import type { Breaks, DocBuilder, TokenKind } from "../terms/print/printer.js";

/** Wraps a token's text, in a terminal's colours for instance. What it adds takes no room. */
export type Paint = (kind: TokenKind, text: string) => string;

/** What goes between a container's items, and before a tail. A line break replaces the space. */
export interface Separators {
  readonly comma: string;
  readonly bar: string;
  readonly space: string;
}

/**
 * A node of the document that the line breaker works on. Each block stores the `width` that it
 * would have on one line, so the breaker never has to look ahead.
 */
export type Block = Text | Pair | Group;

interface Text {
  readonly type: "text";
  readonly width: number;
  readonly text: string;
}

interface Pair {
  readonly type: "pair";
  readonly width: number;
  readonly left: Block;
  readonly between: string;
  readonly right: Block;
}

interface Group {
  readonly type: "group";
  readonly width: number;
  readonly open: string;
  /** If `hasTail` is set, the last item is an improper list's tail. */
  readonly items: readonly Block[];
  readonly hasTail: boolean;
  readonly close: string;
  /** Whether a group that is too wide packs several items on each line, instead of one. */
  readonly fills: boolean;
}

const INDENT = 2;

/** Elixir counts the width of text in UTF-8 bytes. */
function widthOf(text: string): number {
  let width = text.length;
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    if (unit >= 0x80) width += unit < 0x800 || (unit >= 0xd800 && unit <= 0xdfff) ? 1 : 2;
  }
  return width;
}

/**
 * The printer's back end for output that may be broken into lines: it builds blocks for `layOut`.
 * Adjacent parts that cannot break merge into one `Text`.
 */
export function blockBuilder({ comma, bar, space }: Separators, paint?: Paint): DocBuilder<Block> {
  return {
    plain: (text) => ({ type: "text", width: text.length, text }),
    token: (kind, text) => ({
      type: "text",
      width: widthOf(text),
      text: paint ? paint(kind, text) : text,
    }),
    join(left, between, right) {
      const width = left.width + between.length + right.width;
      return left.type === "text" && right.type === "text"
        ? { type: "text", width, text: left.text + between + right.text }
        : { type: "pair", width, left, between, right };
    },
    group(open, elements, close, breaks, tail) {
      const hasTail = tail !== undefined;
      const items = hasTail ? [...elements, tail] : elements;
      let width = open.length + close.length + (elements.length - 1) * (comma + space).length;
      if (hasTail) width += (bar + space).length;
      for (const item of items) width += item.width;
      return { type: "group", width, open, items, hasTail, close, fills: fills(breaks, items) };
    },
  };
}

function fills(breaks: Breaks, items: readonly Block[]): boolean {
  return breaks === "auto" ? items.every((item) => item.type === "text") : breaks === "fill";
}

/** Writes a block, breaking lines where Elixir's `inspect` does at this width. */
export function layOut(block: Block, width: number, separators: Separators): string {
  const writer = new LineWriter(width, separators);
  writer.write(block, 0);
  return writer.finish();
}

/** Pieces are joined this many at a time, so that a long output is not held as millions of them. */
const PIECES_PER_CHUNK = 4096;

class LineWriter {
  readonly #width: number;
  readonly #separators: Separators;
  #done = "";
  #pieces: string[] = [];
  #column = 0;

  constructor(width: number, separators: Separators) {
    this.#width = width;
    this.#separators = separators;
  }

  write(block: Block, indent: number): void {
    if (block.type === "text") {
      this.#add(block.text, block.width);
    } else if (block.type === "pair") {
      this.write(block.left, indent);
      this.#add(block.between);
      this.write(block.right, indent);
    } else {
      this.#writeGroup(block, indent);
    }
  }

  finish(): string {
    return this.#done + this.#pieces.join("");
  }

  #writeGroup(group: Group, indent: number): void {
    const { items, open, close } = group;
    // Text after the group is not counted, so a following comma can overrun the width.
    const isBroken = this.#column + group.width > this.#width;
    const isStacked = isBroken && !group.fills;
    const inner = indent + (group.fills ? open.length : INDENT);
    this.#add(open);
    for (let i = 0; i < items.length; i++) {
      if (isStacked || (isBroken && i > 0 && !this.#hasRoom(group, i))) this.#newLine(inner);
      else if (i > 0) this.#add(this.#separators.space);
      this.write(items[i]!, inner);
      if (i + 1 < items.length) this.#add(this.#after(group, i));
    }
    if (isStacked) this.#newLine(indent);
    this.#add(close);
  }

  #hasRoom(group: Group, index: number): boolean {
    const needed = group.items[index]!.width + this.#after(group, index).length;
    return this.#column + this.#separators.space.length + needed <= this.#width;
  }

  #after(group: Group, index: number): string {
    const following = group.items.length - index - 1;
    if (following === 0) return group.close;
    return following === 1 && group.hasTail ? this.#separators.bar : this.#separators.comma;
  }

  #newLine(indent: number): void {
    this.#add(`\n${" ".repeat(indent)}`);
    this.#column = indent;
  }

  #add(text: string, width = text.length): void {
    this.#column += width;
    if (this.#pieces.push(text) < PIECES_PER_CHUNK) return;
    this.#done = this.finish();
    this.#pieces = [];
  }
}
