import { Budget } from "../../base/budget.js";
import { describeNonTerm, termTypeOf } from "../kind.js";
import { printElixir, printFields } from "./elixir.js";
import { isLatinName } from "./elixir-atoms.js";
import { flatBuilder, type Printer } from "./printer.js";

const SHOWN_ITEMS = 24;
const SHOWN_CHARACTERS = 80;
const SHOWN_BITS = 512;
const SHOWN_LENGTH = 200;

/**
 * Any value on one line, as Elixir. Unlike `inspect` it takes what is not a term, gives up with
 * `...` where that throws for depth, and quotes atoms beyond Latin-1 to do without Unicode's
 * tables.
 */
export function printFlat(value: unknown, budget?: Budget): string {
  return print(value, Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY, false, budget);
}

/** A short form of any value, for an error message. It never throws. */
export function show(value: unknown): string {
  return printShort(value, false);
}

/** As `show`, but each struct is `%Name{...}`. Even a date or a Decimal may be someone's secret. */
export function showWithoutFields(value: unknown): string {
  return printShort(value, true);
}

function printShort(value: unknown, hidesFields: boolean): string {
  try {
    const isTerm = termTypeOf(value) !== undefined;
    const text = isTerm
      ? print(value, SHOWN_ITEMS, SHOWN_CHARACTERS, hidesFields)
      : describeNonTerm(value);
    if (text.length <= SHOWN_LENGTH) return text;
    return `${text.slice(0, SHOWN_LENGTH).replace(/\p{Cs}$/u, "")}...`;
  } catch {
    // A getter or a proxy threw, or the caller had used up the stack.
    return "a value that cannot be shown";
  }
}

function print(
  value: unknown,
  itemsLeft: number,
  textLimit: number,
  hidesFields: boolean,
  budget = new Budget(undefined),
): string {
  const printer: Printer<string> = {
    builder: flatBuilder(", ", " | "),
    itemsLeft,
    budget,
    hidesFields,
    textLimit,
    integerText:
      itemsLeft === Number.POSITIVE_INFINITY ? (integer) => budget.decimal(integer) : shortInteger,
    depth: 0,
    structs: true,
    charlists: true,
    isBareName: isLatinName,
    foreign: printForeign,
    // The value may contain itself, more than once, so nothing further is followed.
    tooDeep: () => {
      printer.itemsLeft = 0;
    },
  };
  return printElixir(printer, value);
}

/** The decimal digits of a huge integer are slow to find, and would be cut off. */
function shortInteger(value: number | bigint): string {
  const bits = value.toString(2).replace("-", "").length;
  return bits > SHOWN_BITS ? `#Integer<${bits} bits>` : String(value);
}

/** Plain JavaScript inside a term, as `#Object<id: 1>` or `#Date<...>`. */
function printForeign(printer: Printer<string>, value: unknown): string {
  if (value === undefined || typeof value === "number") return String(value);
  const object = Object(value);
  const name = Object.getPrototypeOf(object)?.constructor?.name || "Object";
  // A structure prints itself, but at any length.
  const printsItself = "toTerm" in object && object.toString !== Object.prototype.toString;
  if (printsItself && printer.itemsLeft === Number.POSITIVE_INFINITY) return String(value);
  if (name !== "Object") return `#${name}<...>`;
  return printFields(printer, "#Object<", ">", Object.keys(object), Object.values(object));
}
