import { Budget } from "../../base/budget.js";
import { ArgumentError } from "../../base/errors.js";
import { refusal, wrongKind } from "../../terms/arguments.js";
import { partsOfList, readChardata, toBytes } from "../../terms/iodata.js";
import { isBytes } from "../../terms/kind.js";
import { everyPart } from "../../terms/parts.js";
import type { Term } from "../../terms/term.js";
import { type OptionsOrKeyword, optionsOf } from "../common/options.js";
import {
  type BinaryFrom,
  binaryArgument,
  booleanOption,
  comparable,
  type Given,
  SUBJECT,
  textArgument,
} from "./arguments.js";
import { type Binary, escaped, unescaped } from "./escapes.js";
import { assertByteSize, Output } from "./limits.js";
import { isRegExp, regExpMatches } from "./regexp.js";
import { isEmptyPattern, type Words, wordSearch } from "./search.js";
import type { Span } from "./word-search.js";

/** The options of `replace`. */
export interface ReplaceOptions {
  /** Whether to replace every match, or only the first. The default is `true`. */
  readonly global?: boolean;
}

const CALLER = "String.replace";

/** The span of a whole match, and then those of its groups. */
type Match = readonly [Span, ...(Span | undefined)[]];
type Callback = (match: Binary) => unknown;
/** Writes what replaces a match in escaped text. */
type Writer = (output: Output, text: string, match: Match) => void;

/** A template's texts, and the numbers of the groups that go between them. */
function parseTemplate(template: string): (string | number)[] {
  // The group makes each escape a piece of its own, at an odd index.
  return template.split(/(\\(?:\\|\d+|g\{(?:\d+\}|(?!$))))/).map((piece, i) => {
    if (i % 2 === 0) return piece;
    if (piece === "\\\\") return "\\";
    const digits = /\d+/.exec(piece);
    if (digits !== null) return Number(digits[0]);
    throw refusal(CALLER, "in the replacement, \\g{ must be followed by a number and }");
  });
}

function templateWriter(template: string): Writer {
  let pieces: (string | number)[] | undefined;
  return (output, text, match) => {
    pieces ??= parseTemplate(template);
    for (const piece of pieces) {
      output.write(typeof piece === "string" ? piece : text.slice(...(match[piece] ?? [0, 0])));
    }
  };
}

/** Refuses a list that holds too much before it is flattened, as it can hold one part many times. */
function assertFlatSize(list: unknown): void {
  let size = 0;
  const add = (part: unknown): boolean => {
    if (typeof part === "string" || isBytes(part)) size += part.length;
    else if (typeof part === "number") size++;
    assertByteSize(CALLER, size);
    return true;
  };
  everyPart(list as Term, add, partsOfList);
}

/** What `flatten` makes of a list of `value`, or else a refusal that says what it must be. */
function flattened(role: string, wanted: string, value: unknown, flatten: (list: Term) => unknown) {
  try {
    assertFlatSize(value);
    const text = flatten([value as Term]);
    if (typeof text === "string") return text;
  } catch (error) {
    if (!(error instanceof ArgumentError) || error.code === "too_large") throw error;
    throw wrongKind(CALLER, role, wanted, value, error.code);
  }
  throw wrongKind(CALLER, role, wanted, value);
}

function iodataText(result: unknown): string {
  const role = "the callback's result";
  if (typeof result === "string") return textArgument(CALLER, result, role);
  return flattened(role, "a string or other iodata", result, (list) => escaped(toBytes(list)));
}

/** Elixir reads what it puts between graphemes as chardata, so an integer is a code point there. */
function chardataText(replacement: unknown): string {
  return flattened("the replacement of an empty pattern", "valid text", replacement, (list) =>
    readChardata(list, new Budget({ maxMemory: Infinity })),
  );
}

function writerOf(replacement: Binary | Callback, read: (given: unknown) => string): Writer {
  if (typeof replacement === "function") {
    return (output, text, [span]) =>
      output.write(read(replacement(unescaped(text.slice(...span)))));
  }
  const filler = read(replacement);
  return (output) => output.write(filler);
}

function replaced(
  text: string,
  matches: Iterable<Match>,
  write: Writer,
  isGlobal: boolean,
): Binary {
  const output = new Output(CALLER);
  let kept = 0;
  for (const match of matches) {
    output.write(text.slice(kept, match[0][0]));
    write(output, text, match);
    kept = match[0][1];
    if (!isGlobal) break;
  }
  output.write(text.slice(kept));
  return output.finish();
}

function* groupsOfMatches(binary: Binary, pattern: RegExp, withGroups: boolean): Generator<Match> {
  for (const { indices, index, 0: whole } of regExpMatches(CALLER, binary, pattern, withGroups)) {
    yield (indices as Match | undefined) ?? [[index, index + whole.length]];
  }
}

function* withoutGroups(spans: Iterable<Span>): Generator<Match> {
  for (const span of spans) yield [span];
}

function replacementArgument(replacement: unknown): Binary | Callback {
  if (typeof replacement === "function") return replacement as Callback;
  if (typeof replacement === "string" || isBytes(replacement)) {
    return binaryArgument(CALLER, "the replacement", replacement);
  }
  throw wrongKind(CALLER, "the replacement", "a string, bytes or a function", replacement);
}

/**
 * Replaces every match of a pattern, or with `global: false` the first, whatever flags a RegExp has.
 * A function gets each whole match, and returns a string or other iodata. For a RegExp, `\1` or
 * `\g{1}` in the replacement is a group, `\0` is the whole match, and `$` means nothing.
 *
 * With the pattern `""`, a replacement that is not UTF-8 throws; Elixir returns an error tuple or
 * raises. Elixir's deprecated option `insert_replaced` is refused.
 *
 * @example
 * String.replace("a,b,c", ",", "-"); // => "a-b-c"
 * String.replace("a,b", /(\w),(\w)/, "\\2$\\1"); // => "b$a"
 * String.replace("a,b", ["a", "b"], (match) => String.upcase(match)); // => "A,B"
 */
export function replace<S, P, R extends Term>(
  string: Given<S>,
  pattern: Given<P, Words | RegExp>,
  replacement: (match: BinaryFrom<S | P>) => R,
  options?: OptionsOrKeyword<ReplaceOptions>,
): BinaryFrom<S | P | R>;
export function replace<S, P, R>(
  string: Given<S>,
  pattern: Given<P, Words | RegExp>,
  replacement: Given<R>,
  options?: OptionsOrKeyword<ReplaceOptions>,
): BinaryFrom<S | P | R>;
export function replace<S, P>(
  string: Given<S>,
  pattern: Given<P, Words | RegExp>,
  replacement: string | ((match: BinaryFrom<S | P>) => string),
  options?: OptionsOrKeyword<ReplaceOptions>,
): BinaryFrom<S | P>;
export function replace(
  string: unknown,
  pattern: unknown,
  replacement: unknown,
  options?: unknown,
): Binary {
  const binary = binaryArgument(CALLER, SUBJECT, string);
  const given = replacementArgument(replacement);
  const { global } = optionsOf(CALLER, options, ["global"]);
  const isGlobal = booleanOption(CALLER, "global", global) ?? true;
  if (isRegExp(pattern)) {
    const template = typeof given === "function" ? "" : escaped(given);
    const hasEscapes = template.includes("\\");
    const write = hasEscapes ? templateWriter(template) : writerOf(given, iodataText);
    const matches = groupsOfMatches(binary, pattern, hasEscapes);
    return replaced(comparable([binary])[0]!, matches, write, isGlobal);
  }
  const { text, spans } = wordSearch(CALLER, binary, pattern);
  const isBetweenGraphemes = isEmptyPattern(pattern) && isGlobal;
  if (isBetweenGraphemes && given === "") return unescaped(text);
  const write = writerOf(given, isBetweenGraphemes ? chardataText : iodataText);
  return replaced(text, withoutGroups(spans()), write, isGlobal);
}
