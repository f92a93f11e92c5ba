import type { Budget } from "../../base/budget.js";
import { decodeUtf8 } from "../../base/utf8.js";
import type { TermMap } from "../map/term-map.js";
import { compare } from "../order.js";
import type { Term } from "../term.js";

/** How many containers deep text is printed and parsed. Both use the call stack. */
export const MAX_TEXT_DEPTH = 1024;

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

/**
 * How a container that is too wide breaks: one item on each of its `lines`, as many as `fill` a
 * line, or (`auto`) filled only if no item could itself break.
 */
export type Breaks = "lines" | "fill" | "auto";

/**
 * Assembles a printer's output, the `Doc`: a string when all goes on one line, or a tree for the
 * line breaker. Each syntax describes a term once, through these calls, and so serves both.
 */
export interface DocBuilder<Doc> {
  /** Punctuation. */
  plain(text: string): Doc;
  token(kind: TokenKind, text: string): Doc;
  /** Two parts that stay on one line. */
  join(left: Doc, between: string, right: Doc): Doc;
  /** Items between brackets, with commas, and after them an improper list's tail. */
  group(open: string, items: readonly Doc[], close: string, breaks: Breaks, tail?: Doc): Doc;
}

/** The options and state of one call. */
export interface Printer<Doc> {
  readonly builder: DocBuilder<Doc>;
  /** How many more items are shown. All containers draw on it, in reading order. */
  itemsLeft: number;
  readonly budget: Budget;
  /** How many characters of each string are shown. */
  readonly textLimit: number;
  readonly integerText: (value: number | bigint) => string;
  depth: number;
  readonly structs: boolean;
  readonly hidesFields: boolean;
  charlists: boolean;
  /** Whether Elixir writes an atom of this name, which is no operator, without quotes. */
  readonly isBareName: (name: string) => boolean;
  /** Prints what is not a term, or throws. */
  readonly foreign: (printer: Printer<Doc>, value: unknown) => Doc;
  /** Called at a container past `MAX_TEXT_DEPTH`. It throws, or leaves no items. */
  readonly tooDeep: (printer: Printer<Doc>) => void;
}

/**
 * Up to this mean length, items are copied into one string. Longer ones are concatenated instead,
 * which does not copy, or a deep term's text would be copied again at each level.
 */
const COPIED_ITEM_LENGTH = 64;

/** Builds one line of text, with these separators between items and before a tail. */
export function flatBuilder(comma: string, bar: string): DocBuilder<string> {
  return {
    plain: (text) => text,
    token: (_, text) => text,
    join: (left, between, right) => left + between + right,
    group(open, items, close, _, tail) {
      let length = 0;
      for (const item of items) length += item.length;
      const body =
        length <= COPIED_ITEM_LENGTH * items.length
          ? items.join(comma)
          : items.reduce((text, item) => text + comma + item);
      return open + body + (tail === undefined ? close : bar + tail + close);
    },
  };
}

export function ellipsis<Doc>(printer: Printer<Doc>): Doc {
  return printer.builder.token("ellipsis", "...");
}

/** A container of `count` items, as far as the limit goes. `tail` is that of an improper list. */
export function container<Doc>(
  printer: Printer<Doc>,
  open: string,
  close: string,
  breaks: Breaks,
  count: number,
  item: (index: number) => Doc,
  tail?: () => Doc,
): Doc {
  if (count === 0) return printer.builder.plain(open + close);
  if (++printer.depth > MAX_TEXT_DEPTH) printer.tooDeep(printer);
  const items: Doc[] = [];
  while (items.length < count && printer.itemsLeft > 0) {
    printer.itemsLeft--;
    items.push(item(items.length));
  }
  let end: Doc | undefined;
  if (items.length < count) {
    items.push(ellipsis(printer));
  } else if (tail !== undefined) {
    // As in Elixir, what a tail spends of a limit is given back.
    const { itemsLeft } = printer;
    printer.itemsLeft = Math.max(itemsLeft - 1, 0);
    end = tail();
    if (Number.isFinite(itemsLeft)) printer.itemsLeft = itemsLeft;
  }
  printer.depth--;
  return printer.builder.group(open, items, close, breaks, end);
}

/** `<<1, 2, 3>>`. `size` writes what follows the value of a last, partial byte. */
export function byteGroup<Doc>(
  printer: Printer<Doc>,
  bytes: Uint8Array,
  bitLength: number,
  size: (bits: number) => string,
): Doc {
  const { builder, itemsLeft } = printer;
  const tokens: Doc[] = [];
  const items: Doc[] = [];
  for (let i = 0; i < bytes.length && i < itemsLeft; i++) {
    const bits = Math.min(bitLength - 8 * i, 8);
    const value = bytes[i]! >> (8 - bits);
    tokens[value] ??= builder.token("number", String(value));
    items.push(
      bits === 8 ? tokens[value] : builder.join(tokens[value], "", builder.plain(size(bits))),
    );
  }
  if (itemsLeft < bytes.length) items.push(ellipsis(printer));
  printer.itemsLeft = Math.max(itemsLeft - bytes.length, 0);
  return builder.group("<<", items, ">>", "fill");
}

/** The part of a text that is shown, and whether there is more. */
export type Excerpt = readonly [text: string, cut: boolean];

const MAX_UTF8_LENGTH = 4;

/** The first `limit` characters of a binary, or `undefined` if those are not valid UTF-8. */
export function binaryExcerpt(binary: string | Uint8Array, limit: number): Excerpt | undefined {
  if (typeof binary === "string") {
    if (binary.length <= limit) return [binary, false];
    const text = [...binary.slice(0, 2 * limit)].slice(0, limit).join("");
    return [text, text.length < binary.length];
  }
  let end = Math.min(binary.length, limit);
  if (end < binary.length) {
    end = 0;
    for (let count = 0; count < limit && end < binary.length; count++) {
      end += Math.min(Math.max(Math.clz32(~(binary[end]! << 24)), 1), MAX_UTF8_LENGTH);
    }
  }
  const text = decodeUtf8(binary.subarray(0, end));
  return text === undefined ? undefined : [text, end < binary.length];
}

const ESCAPE = 27;

/** The first `limit` characters of a list, if they are printable ASCII from `lowest` up. */
export function charlistExcerpt(
  list: readonly unknown[],
  limit: number,
  lowest: number,
): Excerpt | undefined {
  const length = Math.min(list.length, limit);
  let text = "";
  for (let i = 0; i < length; i++) {
    const element = list[i];
    const code = typeof element === "bigint" ? Number(element) : element;
    if (typeof code !== "number" || !Number.isInteger(code)) return undefined;
    const printable = code < 32 ? (code >= lowest && code <= 13) || code === ESCAPE : code < 127;
    if (!printable) return undefined;
    text += String.fromCharCode(code);
  }
  return length === 0 ? undefined : [text, length < list.length];
}

/**
 * A map's pairs as `Enum.sort` orders them: `0.5` before `1`, and `1` and `1.0` by their values.
 */
export function sortedPairs(map: TermMap): [Term, Term][] {
  return map.toList().sort((a, b) => compare(a[0], b[0]) || compareValues(a[1], b[1]));
}

function compareValues(a: Term, b: Term): number {
  try {
    return compare(a, b);
  } catch {
    // A map's values need not be terms, and those that are not have no order.
    return 0;
  }
}
