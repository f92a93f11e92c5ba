import { Budget } from "../base/budget.js";
import { ArgumentError } from "../base/errors.js";
import { notATerm } from "../terms/kind.js";
import { printElixir } from "../terms/print/elixir.js";
import { show } from "../terms/print/flat.js";
import {
  type DocBuilder,
  flatBuilder,
  MAX_TEXT_DEPTH,
  type Printer,
} from "../terms/print/printer.js";
import { isBareName } from "./elixir/names.js";
import { printErlang } from "./erlang/print.js";
import { blockBuilder, layOut, type Paint, type Separators } from "./layout.js";
import { type Syntax, syntaxOption } from "./syntax.js";

export interface InspectOptions {
  /** `"elixir"` unless given. */
  readonly syntax?: Syntax | undefined;
  /** Breaks lines to fit this many columns. Without it the output is one line. */
  readonly width?: number | undefined;
  /** Shows this many items in all, and 4,096 characters of a string. Without it, everything. */
  readonly limit?: number | undefined;
  /** `false` prints structs as the maps that they are, which any BEAM can read back. */
  readonly structs?: boolean | undefined;
  /** @internal Colours each token, leaving the layout as it is. */
  readonly paint?: Paint | undefined;
}

/** Elixir's default `printable_limit`. */
const LIMITED_TEXT_LENGTH = 4096;
const UNLIMITED = Number.POSITIVE_INFINITY;

const SEPARATORS: Readonly<Record<Syntax, Separators>> = {
  elixir: { comma: ",", bar: " |", space: " " },
  erlang: { comma: ",", bar: "|", space: "" },
};

/**
 * A term as Elixir or Erlang source. A structure with a `toTerm` method prints as that term;
 * anything else that is not a term throws `ArgumentError`.
 *
 * @example
 * inspect(tuple(atom("ok"), [1, "two"])); // => '{:ok, [1, "two"]}'
 * inspect(tuple(atom("ok"), [1, "two"]), { syntax: "erlang" }); // => '{ok,[1,<<"two">>]}'
 * inspect([1, 2, 3], { limit: 2 }); // => "[1, 2, ...]"
 */
export function inspect(term: unknown, options: InspectOptions = {}): string {
  const syntax = syntaxOption(options);
  const width = countOrInfinity(options.width, "width");
  const limit = countOrInfinity(options.limit, "limit");
  const { structs = true, paint } = options;
  if (typeof structs !== "boolean") {
    throw new ArgumentError(`structs must be true or false, not ${show(structs)}`);
  }
  const separators = SEPARATORS[syntax];
  const { comma, bar, space } = separators;
  try {
    return width === UNLIMITED && paint === undefined
      ? print(term, flatBuilder(comma + space, bar + space), syntax, limit, structs)
      : layOut(
          print(term, blockBuilder(separators, paint), syntax, limit, structs),
          width,
          separators,
        );
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    const reason = `the term is too large to print (${error.message})`;
    throw new ArgumentError(`${reason}; the option limit prints a part of it`, "too_large");
  }
}

function countOrInfinity(value: number | undefined, name: string): number {
  if (value === undefined || value === UNLIMITED) return UNLIMITED;
  if (Number.isInteger(value) && value >= 0) return value;
  throw new ArgumentError(`${name} must be a whole number or Infinity, not ${show(value)}`);
}

function print<Doc>(
  term: unknown,
  builder: DocBuilder<Doc>,
  syntax: Syntax,
  limit: number,
  structs: boolean,
): Doc {
  const printTerm = syntax === "elixir" ? printElixir : printErlang;
  const printer: Printer<Doc> = {
    builder,
    itemsLeft: limit,
    budget: new Budget(undefined),
    hidesFields: false,
    textLimit: limit === UNLIMITED ? UNLIMITED : LIMITED_TEXT_LENGTH,
    integerText: String,
    depth: 0,
    structs,
    charlists: true,
    isBareName,
    foreign: (_, value) => printTerm(printer, termOf(value)),
    tooDeep,
  };
  return printTerm(printer, term);
}

function termOf(value: unknown): unknown {
  const structure = value as { toTerm?: () => unknown } | undefined;
  const term = typeof structure?.toTerm === "function" ? structure.toTerm() : value;
  if (term === value) throw notATerm(value);
  return term;
}

function tooDeep(): never {
  const reason = `the term is nested more than ${MAX_TEXT_DEPTH} deep, or contains itself`;
  throw new ArgumentError(`${reason}; the option limit prints a part of it`, "too_deep");
}
