// Breaks lines where Elixir's `inspect` does, without holding the whole document: the method is
// Oppen's, of "Prettyprinting" (1980). Whether a line breaks at some place depends on the width of
// what follows, but only until that passes the width of a line. So the output waits in a queue of
// about one line, and is written from its front.

import type { Budget } from "../base/budget.js";
import { STRING_BYTES } from "../base/heap-sizes.js";
import { isInstance } from "../terms/kind.js";
import { TextBuffer } from "../terms/print/text-buffer.js";
import {
  type Breaks,
  byteTexts,
  type Paint,
  type Separators,
  type TokenKind,
  type Writer,
} from "../terms/print/writer.js";
import { isPrintableText } from "./erlang/print.js";

/** A container's brackets and what is between them. */
interface Group {
  readonly parent: Group | undefined;
  readonly bracket: string;
  /**
   * Whether a group that is too wide packs several items on each line, instead of one. For a list
   * this is unknown until it ends or an item opens a group.
   */
  fills: boolean | undefined;
  /** The marks of its opening bracket and of its latest item, whose ends are yet to come. */
  opening: Mark | undefined;
  latestItem: Mark | undefined;
  /** These two are set when the opening bracket is written. */
  isBroken: boolean;
  itemIndent: number;
}

/**
 * A place where a line may break, with the text up to the next one: after an opening bracket,
 * between items, or before a closing bracket. Positions are those of the output on one line.
 */
interface Mark {
  readonly type: "open" | "item" | "close";
  readonly group: Group;
  readonly start: number;
  /**
   * The end of what should fit on the line: all of a group, or an item with the comma or bracket
   * after it. It is `Infinity` until the printer gets there.
   */
  end: number;
  text: string;
  textWidth: number;
  /** What was spent on the mark and its text. */
  bytes: number;
  next: Mark | undefined;
}

const MARK_BYTES = 88;
const INDENT = 2;
/**
 * A group that is indented this far stays on one line. Otherwise a deep term's text would be mostly
 * spaces, up to a thousand times as many as it has other characters.
 */
const MAX_INDENT = 128;
/** A longer list is searched for containers first, so that its items need not wait in the queue. */
const LONG_LIST = 1024;

/** Elixir counts the width of text in UTF-8 bytes. */
function widthOf(text: string): number {
  let width = text.length;
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    if (unit >= 0x80) width += unit < 0x800 || (unit >= 0xd800 && unit <= 0xdfff) ? 1 : 2;
  }
  return width;
}

/** Whether `value` is of a common kind that neither syntax prints as a group. */
function isSurelyLeaf(value: unknown): boolean {
  if (typeof value === "string") return isPrintableText(value);
  if (isInstance(value)) return value.termType === "atom" || value.termType === "float";
  return Array.isArray(value) ? value.length === 0 : typeof value !== "object" || value === null;
}

/** Writes lines of at most `width` columns, as far as the tokens allow. */
export class LineWriter implements Writer {
  readonly #budget: Budget;
  readonly #separators: Separators;
  readonly #width: number;
  readonly #paint: Paint | undefined;
  readonly #output: TextBuffer;
  /** The innermost group that the printer has not closed. */
  #group: Group | undefined;
  /** The ends of the queue. */
  #first: Mark | undefined;
  #last: Mark | undefined;
  /** The width, on one line, of all that the printer has given. */
  #position = 0;
  /** The column that the output has reached. */
  #column = 0;

  constructor(budget: Budget, separators: Separators, width: number, paint?: Paint) {
    this.#budget = budget;
    this.#separators = separators;
    this.#width = width;
    this.#paint = paint;
    this.#output = new TextBuffer(budget);
  }

  plain(text: string): undefined {
    this.#append(text, text.length);
  }

  token(kind: TokenKind, text: string): undefined {
    this.#append(this.#paint ? this.#paint(kind, text) : text, widthOf(text));
  }

  open(bracket: string, breaks: Breaks, elements?: readonly unknown[]): void {
    const parent = this.#group;
    if (parent !== undefined) parent.fills ??= false;
    const group: Group = {
      parent,
      bracket,
      fills: breaks === "auto" ? knownToFill(elements) : breaks === "fill",
      opening: undefined,
      latestItem: undefined,
      isBroken: false,
      itemIndent: 0,
    };
    this.#group = group;
    group.opening = this.#enqueue("open", group, bracket.length);
  }

  separate(beforeTail: boolean): void {
    const { comma, bar, space } = this.#separators;
    const group = this.#group!;
    this.plain(beforeTail ? bar : comma);
    if (group.latestItem) group.latestItem.end = this.#position;
    group.latestItem = this.#enqueue("item", group, space.length);
  }

  bytes(bytes: Uint8Array, count: number): void {
    const group = this.#group!;
    let i = 0;
    while (i < count) {
      this.token("number", String(bytes[i++]));
      this.separate(false);
      if (this.#position - group.opening!.start > this.#width) break;
    }
    if (i < count) this.#writeBytes(group, bytes.subarray(i, count));
  }

  /** Once a binary is wider than a line, nothing before it has to wait, and nor do its bytes. */
  #writeBytes(group: Group, bytes: Uint8Array): void {
    const { comma, space } = this.#separators;
    // The latest mark stays in the queue, where it will stand before the item after these bytes.
    while (this.#first !== group.latestItem) this.#dequeue(this.#first!);
    const textOf = byteTexts(space, comma, this.#paint);
    for (let i = 0; i < bytes.length; i++) {
      const byte = bytes[i]!;
      const width = (byte < 10 ? 1 : byte < 100 ? 2 : 3) + comma.length;
      if (group.isBroken && this.#column + space.length + width > this.#width) {
        this.#newLine(group.itemIndent);
        this.#write(textOf(byte).slice(space.length), width);
      } else {
        this.#write(textOf(byte), space.length + width);
      }
    }
  }

  close(bracket: string): void {
    const group = this.#group!;
    group.fills ??= true;
    // Text after the group is not counted, so a following comma can overrun the width.
    group.opening!.end = this.#position + bracket.length;
    if (group.latestItem) group.latestItem.end = group.opening!.end;
    this.#enqueue("close", group, 0);
    this.plain(bracket);
    this.#group = group.parent;
  }

  finish(): string {
    while (this.#first !== undefined) this.#dequeue(this.#first);
    return this.#output.finish(true);
  }

  #append(text: string, width: number): void {
    this.#position += width;
    const mark = this.#last;
    if (mark === undefined) {
      this.#write(text, width);
      return;
    }
    const bytes = STRING_BYTES + text.length;
    this.#budget.spend(bytes);
    mark.bytes += bytes;
    mark.text += text;
    mark.textWidth += width;
  }

  /** Adds a mark that itself takes `width` on one line, having written those that need not wait. */
  #enqueue(type: Mark["type"], group: Group, width: number): Mark {
    const start = this.#position;
    for (let mark = this.#first; mark !== undefined; mark = this.#first) {
      if (start - mark.start <= this.#width || mark.group.fills === undefined) break;
      this.#dequeue(mark);
    }
    this.#budget.spend(MARK_BYTES);
    const mark: Mark = {
      type,
      group,
      start,
      end: Number.POSITIVE_INFINITY,
      text: "",
      textWidth: 0,
      bytes: MARK_BYTES,
      next: undefined,
    };
    if (this.#last === undefined) this.#first = mark;
    else this.#last.next = mark;
    this.#last = mark;
    this.#position += width;
    return mark;
  }

  #dequeue(mark: Mark): void {
    this.#first = mark.next;
    if (mark.next === undefined) this.#last = undefined;
    // An open group holds on to its marks, and through them would hold every later one.
    mark.next = undefined;
    this.#budget.refund(mark.bytes);
    this.#writeMark(mark);
    this.#write(mark.text, mark.textWidth);
  }

  #writeMark({ type, group, start, end }: Mark): void {
    const fits = this.#column + end - start <= this.#width;
    const indent = group.parent?.itemIndent ?? 0;
    if (type === "open") {
      group.isBroken = !fits && indent < MAX_INDENT;
      group.itemIndent = indent + (group.fills ? group.bracket.length : INDENT);
      this.#write(group.bracket);
    }
    if (group.isBroken && (!group.fills || (type === "item" && !fits))) {
      this.#newLine(type === "close" ? indent : group.itemIndent);
    } else if (type === "item") {
      this.#write(this.#separators.space);
    }
  }

  #newLine(indent: number): void {
    this.#output.add(`\n${" ".repeat(indent)}`);
    this.#column = indent;
  }

  #write(text: string, width = text.length): void {
    this.#output.add(text);
    this.#column += width;
  }
}

function knownToFill(elements: readonly unknown[] | undefined): true | undefined {
  const isLong = elements !== undefined && elements.length > LONG_LIST;
  return isLong && elements.every(isSurelyLeaf) ? true : undefined;
}
