import { Budget, type CostLimits, isOverBudget } from "../base/budget.js";
import { ArgumentError } from "../base/errors.js";
import { limitOption, oneOf } from "../terms/arguments.js";
import { termOfStructure } from "../terms/kind.js";
import { printElixir } from "../terms/print/elixir.js";
import { className } from "../terms/print/flat.js";
import {
  type Container,
  LIMITED_TEXT_LENGTH,
  listContainer,
  MAX_TEXT_DEPTH,
  type Printer,
  print,
  UNLIMITED,
} from "../terms/print/printer.js";
import { ELIXIR_SEPARATORS, FlatWriter, type Paint } from "../terms/print/writer.js";
import { SelfPrinting } from "../terms/term-object.js";
import { Tuple } from "../terms/tuple.js";
import { isBareName } from "./elixir/names.js";
import { ERLANG_SEPARATORS, printErlang } from "./erlang/print.js";
import { LineWriter } from "./layout.js";
import { type Syntax, syntaxOption } from "./syntax.js";

/**
 * How `inspect` prints a term. The text counts twice against `maxMemory`, and each item or escape
 * counts as at least 16 bytes.
 */
export interface InspectOptions extends Pick<CostLimits, "maxMemory" | "maxDigits"> {
  /**
   * The language to print. The default is `"elixir"`. Erlang's syntax, with a full stop added, is a
   * valid entry of an Erlang configuration file.
   */
  readonly syntax?: Syntax | undefined;
  /**
   * Breaks lines to fit this many columns, at the places where Elixir would. Indentation stops at
   * 128 columns, and deeper parts stay on one line. By default the output is one line.
   */
  readonly width?: number | undefined;
  /**
   * Shows at most this many items in total, and 4,096 characters of each string. By default the
   * whole term is shown.
   */
  readonly limit?: number | undefined;
  /** `false` prints structs as plain maps, which any BEAM can read back. The default is `true`. */
  readonly structs?: boolean | undefined;
  /** @internal Colours each token, leaving the layout as it is. */
  readonly paint?: Paint | undefined;
}

/**
 * Prints a term as Elixir or Erlang source. A collection, such as a `MapSet`, prints as the result
 * of its `toTerm()`. A tree that has no term prints as `#SplayTree<[…]>`, which cannot be parsed.
 * Throws `ArgumentError` for any other value that is not a term, and if the text would exceed a
 * limit.
 *
 * For a tuple, a map and most other term classes, `String(term)` also returns Elixir's syntax,
 * within the default limits. `console.log` prints that syntax too, but shows only the first 100
 * items of a huge term.
 *
 * In these rare cases the text differs from the BEAM's, or the BEAM cannot read it:
 *
 * - U+0080 to U+009F in an atom print as escapes such as `\u0080`, and a character such as U+0600
 *   is escaped before a quote or a backslash. Elixir cannot read its own output for these
 *   characters.
 * - U+FFFE and U+FFFF in an atom print as `\u{FFFE}` and `\u{FFFF}`. Elixir prints `\x{FFFE}`,
 *   which `parse` can read but Elixir 1.20 cannot.
 * - Elixir cannot read a quoted atom of over 255 bytes, and Erlang cannot read an atom that
 *   contains U+FFFE or U+FFFF. `parse` reads both.
 * - OTP garbles the name of an external function if the name is not ASCII. `inspect` does not.
 * - A native record prints as `#NativeRecord<…>`, where Elixir 1.20 prints `#module:name{…}`.
 *   `parse` refuses both forms, instead of skipping them as comments.
 *
 * @example
 * inspect(tuple(atom("ok"), [1, "two"])); // => '{:ok, [1, "two"]}'
 * inspect(tuple(atom("ok"), [1, "two"]), { syntax: "erlang" }); // => '{ok,[1,<<"two">>]}'
 * inspect([1, 2, 3], { limit: 2 }); // => "[1, 2, ...]"
 */
export function inspect(term: unknown, options: InspectOptions = {}): string {
  const printer = printerFor(options);
  try {
    return print(printer, term);
  } catch (error) {
    const isTooLarge = error instanceof ArgumentError && error.code === "too_large";
    if (!isTooLarge && !isOverBudget(error)) throw error;
    throw new ArgumentError(`${error.message}; ${PRINT_A_PART}`, error.code);
  }
}

const PRINT_A_PART = "the option limit prints a part of the term";

function printerFor(options: InspectOptions): Printer {
  const isElixir = syntaxOption(options) === "elixir";
  const { width = UNLIMITED, limit = UNLIMITED, structs = true, paint } = options;
  limitOption(width, "width", 0);
  limitOption(limit, "limit", 0);
  oneOf("structs", structs, [true, false]);
  const budget = new Budget(options);
  const separators = isElixir ? ELIXIR_SEPARATORS : ERLANG_SEPARATORS;
  return {
    writer:
      width === UNLIMITED
        ? new FlatWriter(budget, separators, paint)
        : new LineWriter(budget, separators, width, paint),
    budget,
    syntax: isElixir ? printElixir : printErlang,
    itemsLeft: limit,
    textLimit: limit === UNLIMITED ? UNLIMITED : LIMITED_TEXT_LENGTH,
    shortensIntegers: false,
    depth: 0,
    steps: 0,
    structs,
    inPlaceOfFields: undefined,
    secretFilter: undefined,
    charlists: true,
    isBareName,
    atomTexts: undefined,
    keyTexts: undefined,
    foreign: printStructure,
    tooDeep,
  };
}

function printStructure(printer: Printer, value: unknown): Container | undefined {
  const term = termOf(value);
  if (term !== undefined) return printer.syntax(printer, term);
  return printItems(printer, value as Iterable<unknown>);
}

/** The codes with which a tree says that the BEAM would not order its keys as it does. */
const NO_TERM_CODES = ["fun_needed", "not_sorted"];

/** The term of a structure, or `undefined` for one of the library's trees that has none. */
function termOf(value: unknown): unknown {
  const isOurs = value instanceof SelfPrinting;
  if (isOurs && !("toTerm" in value)) return undefined;
  try {
    return termOfStructure(value);
  } catch (error) {
    const hasNoTerm = error instanceof ArgumentError && NO_TERM_CODES.includes(error.code);
    if (isOurs && hasNoTerm) return undefined;
    throw error;
  }
}

/** `#SplayTree<[{1, 2}]>` or `#AvlTree<[1]>`. Only the items that can be shown are read. */
function printItems(printer: Printer, tree: Iterable<unknown>): Container {
  const hasPairs = "tuples" in tree;
  const items: unknown[] = [];
  for (const item of tree) {
    if (items.push(hasPairs ? new Tuple(item as unknown[]) : item) > printer.itemsLeft) break;
  }
  printer.writer.token("opaque", `#${className(tree)}`);
  printer.writer.plain("<");
  // Pairs may make a keyword list, but elements must not make a charlist.
  const list = hasPairs ? printer.syntax(printer, items)! : listContainer(items);
  list.after = () => printer.writer.plain(">");
  return list;
}

function tooDeep(): never {
  const reason = `the term is nested more than ${MAX_TEXT_DEPTH} deep, or contains itself`;
  throw new ArgumentError(`${reason}; ${PRINT_A_PART}`, "too_deep");
}
