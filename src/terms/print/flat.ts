// The one-line Elixir that `toString`, `console.log` and error messages show.

import { Budget } from "../../base/budget.js";
import { describeNonTerm, termTypeOf } from "../kind.js";
import type { TermMap } from "../map/term-map.js";
import { exceptionMessage } from "../structs/exception.js";
import { isOpaqueStruct } from "../structs/value-struct.js";
import { fieldContainer, printElixir } from "./elixir.js";
import { isLatinName } from "./elixir-atoms.js";
import {
  type Container,
  LIMITED_TEXT_LENGTH,
  MAX_TEXT_DEPTH,
  type Printer,
  print,
  UNLIMITED,
} from "./printer.js";
import { SECRET_FILTER } from "./secrets.js";
import { ELIXIR_SEPARATORS, FlatWriter } from "./writer.js";

/** What is left out of a value because it may be secret, and how what is no term is printed. */
type Privacy = Pick<Printer, "inPlaceOfFields" | "secretFilter" | "foreign">;
/** How much of a value is shown. */
type Extent = Pick<Printer, "itemsLeft" | "textLimit">;

const WHOLE: Extent = { itemsLeft: UNLIMITED, textLimit: UNLIMITED };
const CUT: Extent = { itemsLeft: 100, textLimit: LIMITED_TEXT_LENGTH };
const SHORT: Extent = { itemsLeft: 24, textLimit: 80 };

const OPEN: Privacy = {
  inPlaceOfFields: undefined,
  secretFilter: undefined,
  foreign: printStructure,
};
const AS_MARKED: Privacy = {
  inPlaceOfFields: (struct) => (struct.hidesFields() ? "..." : undefined),
  secretFilter: undefined,
  foreign: printStructure,
};
const NO_FIELDS: Privacy = {
  inPlaceOfFields: () => "...",
  secretFilter: SECRET_FILTER,
  foreign: printClassName,
};
const ONLY_VALUES: Privacy = {
  inPlaceOfFields: (struct) => (isOpaqueStruct(struct) ? messageOnly(struct) : undefined),
  secretFilter: SECRET_FILTER,
  foreign: printClassName,
};

const SHORT_LENGTH = 200;
/** What `console.log` spends at most, which is enough for about a million items. */
const CONSOLE_LIMITS = { maxMemory: 33_554_432 };
/** A structure's `toString` takes the call stack, so it counts as this many levels of depth. */
const STRUCTURE_LEVELS = 8;

/**
 * The printer that is waiting for a structure's `toString`, for the length of that call. The
 * `printFlat` in there goes on with its depth, limit and budget, as if there were one walk.
 */
let waiting: Printer | undefined;

/**
 * Any value on one line, as Elixir. Unlike `inspect` it takes what is not a term, gives up with
 * `...` where that throws for depth, and quotes atoms beyond Latin-1 to do without Unicode's
 * tables. It throws if the text would not fit the default budget. A struct that `hideStructs` has
 * marked is `%Name{...}`, so this text is for people to read.
 */
export function printFlat(value: unknown): string {
  const outer = waiting;
  if (outer === undefined) return print(flatPrinter(WHOLE, AS_MARKED), value);
  const inner = flatPrinter(outer, outer, outer.budget);
  inner.depth = outer.depth + STRUCTURE_LEVELS;
  const text = print(inner, value);
  outer.itemsLeft = inner.itemsLeft;
  return text;
}

/** As `printFlat` with no field hidden, for text that stands for the term, as a property name does. */
export function printUnhidden(value: unknown, budget?: Budget): string {
  return print(flatPrinter(WHOLE, OPEN, budget), value);
}

/** As `printFlat`, but only the start of a value that is huge. It never throws. */
export function printForConsole(value: unknown): string {
  return printLong(value, AS_MARKED);
}

/** As `printForConsole` with no field hidden, for the testing kit's reports and recordings. */
export function printForReport(value: unknown): string {
  return printLong(value, OPEN);
}

/** As `showValue`, but whole unless it is huge. */
export function printForError(value: unknown): string {
  return printLong(value, ONLY_VALUES);
}

/**
 * A short form of any value, for an error message. It never throws. Errors get logged, so a struct
 * is `%Name{...}`, and a plain object, which may stand for a struct, is `#Object<...>`.
 */
export function show(value: unknown): string {
  return printShort(value, NO_FIELDS);
}

/**
 * As `show`, for an error that is about a date, a Decimal, a range or a set, which this prints. It
 * prints an exception's message too.
 */
export function showValue(value: unknown): string {
  return printShort(value, ONLY_VALUES);
}

/** As `show` with no field hidden, for a part of what the user has asked to see. Not for errors. */
export function excerpt(value: unknown): string {
  return printShort(value, OPEN);
}

/** What may be shown of a struct's fields: nothing, unless it is an exception with a message. */
function messageOnly(struct: TermMap): string {
  const message = exceptionMessage(struct);
  if (message === undefined) return "...";
  return `message: ${print(flatPrinter(CUT, NO_FIELDS), message)}, ...`;
}

function printLong(value: unknown, privacy: Privacy): string {
  for (const extent of [WHOLE, CUT]) {
    try {
      return print(flatPrinter(extent, privacy, new Budget(CONSOLE_LIMITS)), value);
    } catch {
      // A shorter form follows.
    }
  }
  return show(value);
}

function printShort(value: unknown, privacy: Privacy): string {
  try {
    const isTerm = termTypeOf(value) !== undefined;
    const text = isTerm ? print(flatPrinter(SHORT, privacy), value) : describeNonTerm(value);
    if (text.length <= SHORT_LENGTH) return text;
    return `${text.slice(0, SHORT_LENGTH).replace(/\p{Cs}$/u, "")}...`;
  } catch {
    // A getter or a proxy threw, or the caller had used up the stack.
    return "a value that cannot be shown";
  }
}

function flatPrinter(extent: Extent, privacy: Privacy, budget = new Budget(undefined)): Printer {
  return {
    writer: new FlatWriter(budget, ELIXIR_SEPARATORS),
    budget,
    syntax: printElixir,
    itemsLeft: extent.itemsLeft,
    textLimit: extent.textLimit,
    shortensIntegers: extent.textLimit !== UNLIMITED,
    depth: 0,
    steps: 0,
    structs: true,
    inPlaceOfFields: privacy.inPlaceOfFields,
    secretFilter: privacy.secretFilter,
    charlists: true,
    isBareName: isLatinName,
    atomTexts: undefined,
    keyTexts: undefined,
    foreign: privacy.foreign,
    tooDeep,
  };
}

/** The value may contain itself, more than once, so nothing further is followed. */
function tooDeep(printer: Printer): void {
  printer.itemsLeft = 0;
}

/** A structure as its own `toString` gives it, and anything else as `printForeign` does. */
function printStructure(printer: Printer, value: unknown): Container | undefined {
  const object = Object(value);
  const isStructure = "toTerm" in object || value instanceof StructureBrand;
  if (printer.depth > MAX_TEXT_DEPTH) tooDeep(printer);
  if (!isStructure || object.toString === Object.prototype.toString || printer.itemsLeft === 0) {
    return printForeign(printer, value);
  }
  const previous = waiting;
  waiting = printer;
  try {
    return printer.writer.plain(String(value));
  } finally {
    waiting = previous;
  }
}

/** Marks the library's structures, for the printer, which cannot import them. */
export abstract class StructureBrand {}

/** Plain JavaScript inside a term, as `#Object<id: 1>` or `#Date<...>`. */
function printForeign(printer: Printer, value: unknown): Container | undefined {
  const object = Object(value);
  if (value === undefined || className(object) !== "Object") return printClassName(printer, value);
  return fieldContainer("#Object<", ">", Object.keys(object), Object.values(object));
}

/** As `printForeign`, but a plain object is `#Object<...>`. */
function printClassName(printer: Printer, value: unknown): undefined {
  const isBare = value === undefined || typeof value === "number";
  printer.writer.plain(isBare ? String(value) : `#${className(Object(value))}<...>`);
}

/** A bundler puts an underscore before the name of a class that refers to itself. */
export function className(object: object): string {
  return String(Object.getPrototypeOf(object)?.constructor?.name || "Object").replace(/^_/, "");
}
