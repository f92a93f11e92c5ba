// The walk that both syntaxes share. A syntax prints one level of a value: it writes all of a
// number or a string, but only describes a tuple or a map, as a `Container`. `print` keeps those on
// a stack of its own, so that no nesting can overflow the call stack.

import type { Budget } from "../../base/budget.js";
import type { TermMap } from "../map/term-map.js";
import type { SECRET_FILTER } from "./secrets.js";
import { STEP_BYTES, tooLarge } from "./text-buffer.js";
import type { Breaks, Writer } from "./writer.js";

export type { TokenKind } from "./writer.js";

/** How many containers deep text is printed and parsed. The parsers use the call stack. */
export const MAX_TEXT_DEPTH = 1024;

export const UNLIMITED = Number.POSITIVE_INFINITY;
/** How many characters of a string are shown under a limit: Elixir's default `printable_limit`. */
export const LIMITED_TEXT_LENGTH = 4096;

/** Writes what `value` starts with, and returns its container if it has one. */
export type PrintLevel = (printer: Printer, value: unknown) => Container | undefined;

/** The options and state of one call. */
export interface Printer {
  readonly writer: Writer;
  readonly budget: Budget;
  readonly syntax: PrintLevel;
  /** How many more items are shown. All containers draw on it, in reading order. */
  itemsLeft: number;
  /** How many characters of each string are shown. */
  readonly textLimit: number;
  /** Whether a huge integer is shown by its size, since its digits are slow to find. */
  readonly shortensIntegers: boolean;
  depth: number;
  /** How many times `STEP_BYTES` have been spent. */
  steps: number;
  readonly structs: boolean;
  /** The text for the fields of a struct that must not show them, such as `...`. */
  readonly inPlaceOfFields: ((struct: TermMap) => string | undefined) | undefined;
  /** Gives the map or the list to print in place of one that may hold a secret. */
  readonly secretFilter: typeof SECRET_FILTER | undefined;
  charlists: boolean;
  /** Whether Elixir writes an atom of this name, which is no operator, without quotes. */
  readonly isBareName: (name: string) => boolean;
  /** The text of the atoms that this call has printed as values, and as keys, by their names. */
  atomTexts: Map<string, string> | undefined;
  keyTexts: Map<string, string> | undefined;
  /** Prints what is not a term, or throws. */
  readonly foreign: PrintLevel;
  /** Called at a container past `MAX_TEXT_DEPTH`. It throws, or leaves no items to show. */
  readonly tooDeep: (printer: Printer) => void;
}

/** Items between brackets, and how far they have been printed. */
export interface Container {
  readonly open: string;
  readonly close: string;
  readonly breaks: Breaks;
  /** The items, or at least as many of the first as the limit lets through. */
  readonly values: readonly unknown[];
  count: number;
  /** What goes before each value, with `=>`. */
  keys: readonly unknown[] | undefined;
  /** Writes the label of the item at `index`, if it has one, and returns the value to print. */
  item: ((printer: Printer, value: unknown, index: number) => unknown) | undefined;
  /** An improper list's tail, which is never `undefined`. */
  tail: unknown;
  /** Called after the closing bracket. */
  after: (() => void) | undefined;
  /** The index of the next item. */
  next: number;
  /** What was printed last, where the next step depends on it. */
  last: "item" | "key" | "tail";
  itemsBeforeTail: number;
}

/** A container of `values` alone. Other kinds set the further properties on the result. */
export function container(
  open: string,
  close: string,
  breaks: Breaks,
  values: readonly unknown[],
): Container {
  // Every container has every property, so that the loop in `print` meets one kind of object.
  return {
    open,
    close,
    breaks,
    values,
    count: values.length,
    keys: undefined,
    item: undefined,
    tail: undefined,
    after: undefined,
    next: 0,
    last: "item",
    itemsBeforeTail: 0,
  };
}

export function listContainer(elements: readonly unknown[], tail?: unknown): Container {
  const list = container("[", "]", "auto", elements);
  list.tail = tail;
  return list;
}

/** `...`, after the operator that joins it to the text before. */
export function ellipsis(printer: Printer, operator = ""): undefined {
  printer.writer.plain(operator);
  printer.writer.token("ellipsis", "...");
}

/** What `advance` returns when a container has no more to print. `undefined` may be an item. */
const END = {};

/** The text of `value`. A printer serves for one call of this. */
export function print(printer: Printer, value: unknown): string {
  const stack: Container[] = [];
  try {
    for (let next = value; ; next = advance(printer, stack[stack.length - 1]!)) {
      if (next === END) {
        leave(printer, stack.pop()!);
      } else {
        const inner = printer.syntax(printer, next);
        if (inner !== undefined && enter(printer, inner)) stack.push(inner);
      }
      if (stack.length === 0) break;
    }
    printer.budget.refund(STEP_BYTES * printer.steps);
    return printer.writer.finish();
  } catch (error) {
    // The caller had used up the stack, or one token is longer than the engine's longest string.
    throw error instanceof RangeError ? tooLarge(error.message) : error;
  }
}

/** Accounts for work that takes as long as printing `count` small items does. */
export function spendSteps(printer: Printer, count: number): void {
  printer.budget.spend(STEP_BYTES * count);
  printer.steps += count;
}

/** Opens a container and returns `true`, or writes all of an empty one. */
function enter(printer: Printer, inner: Container): boolean {
  const { open, close, breaks, values, keys, count, tail, after } = inner;
  if (count === 0) {
    printer.writer.plain(open + close);
    after?.();
    return false;
  }
  if (++printer.depth > MAX_TEXT_DEPTH) printer.tooDeep(printer);
  const isWhole = count <= printer.itemsLeft;
  spendSteps(printer, (isWhole ? count : printer.itemsLeft) * (keys ? 2 : 1));
  printer.writer.open(open, breaks, isWhole && tail === undefined ? values : undefined);
  return true;
}

/** Writes what precedes the container's next value, and returns that value, or `END`. */
function advance(printer: Printer, current: Container): unknown {
  const { writer, itemsLeft } = printer;
  const { values, keys, item, next, last } = current;
  if (last === "key") {
    current.last = "item";
    writer.plain(" => ");
    return values[next - 1];
  }
  if (next === current.count) return last === "tail" ? END : advanceToTail(printer, current);
  if (next > 0) writer.separate(false);
  if (itemsLeft === 0) {
    ellipsis(printer);
    return END;
  }
  printer.itemsLeft--;
  current.next++;
  if (keys === undefined) return item ? item(printer, values[next], next) : values[next];
  current.last = "key";
  return keys[next];
}

function advanceToTail(printer: Printer, list: Container): unknown {
  if (list.tail === undefined) return END;
  list.last = "tail";
  list.itemsBeforeTail = printer.itemsLeft;
  printer.itemsLeft = Math.max(printer.itemsLeft - 1, 0);
  printer.writer.separate(true);
  return list.tail;
}

function leave(printer: Printer, { close, after, last, itemsBeforeTail }: Container): void {
  // As in Elixir, what a tail takes of a limit is given back.
  if (last === "tail" && itemsBeforeTail !== UNLIMITED) printer.itemsLeft = itemsBeforeTail;
  printer.depth--;
  printer.writer.close(close);
  after?.();
}

/** A term of fewer items is printed sooner without remembering. */
const REMEMBER_FROM = 64;
const MAX_REMEMBERED_NAMES = 65_536;
const SPELLING_STEPS = 4;

/** `spell(printer, name)`, which is slow enough to matter when an atom comes a million times. */
export function spellOnce(
  printer: Printer,
  role: "atomTexts" | "keyTexts",
  name: string,
  spell: (printer: Printer, name: string) => string,
): string {
  if (printer.steps < REMEMBER_FROM) return spell(printer, name);
  printer[role] ??= new Map();
  const texts = printer[role];
  let text = texts.get(name);
  if (text === undefined) {
    spendSteps(printer, SPELLING_STEPS);
    text = spell(printer, name);
    if (texts.size < MAX_REMEMBERED_NAMES) texts.set(name, text);
  }
  return text;
}
