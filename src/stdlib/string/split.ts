import { unitAt } from "../../base/utf8.js";
import { wrongKind } from "../../terms/arguments.js";
import type { Atom } from "../../terms/atom.js";
import { termTypeOf } from "../../terms/kind.js";
import { choiceOf, type Tag, tagName } from "../common/names.js";
import { type OptionsOrKeyword, optionsOf } from "../common/options.js";
import {
  type BinaryFrom,
  binaryArgument,
  booleanOption,
  comparable,
  type Given,
  limitArgument,
  type Optional,
  SUBJECT,
} from "./arguments.js";
import { checkedPart, uncheckedSubject } from "./edges.js";
import { type Binary, escaped, unescaped } from "./escapes.js";
import { listOf } from "./limits.js";
import { isRegExp, regExpMatches } from "./regexp.js";
import { type Search, type Words, wordSearch } from "./search.js";
import { isBreakingSpace } from "./trim.js";
import type { Span } from "./word-search.js";

/** The options of `splitter`. */
export interface SplitterOptions {
  /** Whether to leave out the parts that are empty. The default is `false`. */
  readonly trim?: boolean;
}

/** The options of `split`. */
export interface SplitOptions extends SplitterOptions {
  /** The most parts, of which the last is all that remains. The default is `"infinity"`. */
  readonly parts?: number | bigint | Tag<"infinity">;
  /** For a RegExp, whether what was cut out is listed between the parts. The default is `false`. */
  readonly includeCaptures?: boolean;
  /**
   * For a RegExp, the groups at which to cut: one of the five choices, or a list of their numbers
   * and names. The default is `"first"`, which is the whole match.
   */
  readonly on?:
    | Tag<"first" | "all" | "all_but_first" | "all_names" | "none">
    | readonly (number | string | Atom)[];
}

interface Rules {
  readonly trim: boolean;
  readonly parts: number;
  readonly includeCaptures?: boolean;
}

/** What follows the last of a limited number of cuts is not read, so it takes no time. */
function* partsOf(caller: string, search: Search, rules: Rules): Generator<Binary> {
  const { text, isPlain, spans } = search;
  const { trim, includeCaptures = false } = rules;
  const part = (start: number, end: number): Binary =>
    isPlain ? text.slice(start, end) : unescaped(text.slice(start, end));
  let offset = 0;
  let cutsLeft = rules.parts - 1;
  for (const [start, end] of cutsLeft > 0 ? spans() : []) {
    // A group can lie within the one before it.
    if (start < offset) continue;
    const isEmpty = start === offset;
    const isAtLastCut = isEmpty && start === end && offset > 0;
    const hasPart = !isAtLastCut && !(isEmpty && trim);
    if (hasPart) yield part(offset, start);
    if (includeCaptures && !isAtLastCut) yield part(start, end);
    offset = end;
    if ((hasPart || includeCaptures) && --cutsLeft === 0) break;
  }
  if (isPlain) checkedPart(caller, text, 0, cutsLeft === 0 ? offset : text.length);
  if (!trim || offset < text.length) yield part(offset, text.length);
}

function* breakingSpaces(text: string): Generator<Span> {
  for (let at = 0; at < text.length; at++) {
    if (isBreakingSpace(unitAt(text, at))) yield [at, at + 1];
  }
}

/** The spans of a match's groups. A group that took no part in the match has none. */
type GroupPicker = (match: RegExpExecArray) => readonly (Span | undefined)[];

function groupPicker(caller: string, on: unknown): GroupPicker {
  if (Array.isArray(on)) {
    const keys = Array.from(on, (group) => groupKey(caller, group));
    return (match) =>
      keys.map((key) => (typeof key === "number" ? match.indices![key] : namedSpan(match, key)));
  }
  const pickers = {
    first: ({ index, 0: whole }) => [[index, index + whole.length]],
    all: (match) => match.indices!,
    all_but_first: (match) => match.indices!.slice(1),
    all_names: (match) =>
      Object.keys(match.groups ?? {})
        .sort()
        .map((name) => namedSpan(match, name)),
    none: () => [],
  } satisfies Record<string, GroupPicker>;
  const names = Object.keys(pickers) as (keyof typeof pickers)[];
  return pickers[choiceOf(caller, "the option on", on, names)];
}

function namedSpan({ indices }: RegExpExecArray, name: string): Span | undefined {
  return indices!.groups?.[name];
}

function groupKey(caller: string, group: unknown): number | string {
  if (termTypeOf(group) === "integer") return Number(group);
  const name = tagName(group);
  if (typeof name === "string") return name;
  throw wrongKind(caller, "a group of the option on", "a number or a name", group);
}

function* pickedSpans(matches: Iterable<RegExpExecArray>, pick: GroupPicker): Generator<Span> {
  for (const match of matches) yield* pick(match).filter((span) => span !== undefined);
}

function splitParts(caller: string, binary: Binary, pattern: unknown, options: unknown) {
  const isPlain = typeof binary === "string";
  if (pattern === undefined && options === undefined) {
    const text = escaped(binary);
    const search = { text, isPlain, spans: () => breakingSpaces(text) };
    return partsOf(caller, search, { trim: true, parts: Infinity });
  }
  const given = optionsOf(caller, options, ["parts", "trim", "include_captures", "on"]);
  const { parts = Infinity, on = "first" } = given;
  const rules = {
    trim: booleanOption(caller, "trim", given.trim) ?? false,
    parts: limitArgument(caller, "the option parts", parts, 1),
  };
  const includeCaptures = booleanOption(caller, "include_captures", given.include_captures);
  const pick = groupPicker(caller, on);
  if (!isRegExp(pattern)) return partsOf(caller, wordSearch(caller, binary, pattern), rules);
  const hasGroups = tagName(on) !== "first";
  const matches = binary === "" ? [] : regExpMatches(caller, binary, pattern, hasGroups);
  const spans = () => pickedSpans(matches, pick);
  const search = { text: comparable([binary])[0]!, isPlain, spans };
  return partsOf(caller, search, { ...rules, includeCaptures });
}

/**
 * The parts of a string between the matches of a pattern. Without a pattern, it gives the words
 * between white space, other than no-break spaces. The pattern `""` cuts before and after each
 * grapheme. Unlike JavaScript's `split`, a limit keeps the rest, and groups are not listed.
 *
 * @example
 * String.split(" a  b\n"); // => ["a", "b"]
 * String.split("a,b,c", ",", { parts: 2 }); // => ["a", "b,c"]
 * String.split("ab", ""); // => ["", "a", "b", ""]
 * String.split("a1b", /\d/, { includeCaptures: true }); // => ["a", "1", "b"]
 */
export function split<S, P extends Optional<P, Words | RegExp> = string>(
  string: Given<S>,
  pattern?: P,
  options?: OptionsOrKeyword<SplitOptions>,
): BinaryFrom<S | P>[] {
  const caller = "String.split";
  const binary = uncheckedSubject(caller, string);
  return listOf(caller, () => splitParts(caller, binary, pattern, options)) as string[];
}

/**
 * The parts that `split` gives, each found only when it is asked for. The result can be iterated
 * more than once. As in Elixir, the pattern cannot be a RegExp.
 *
 * @example
 * Enum.take(String.splitter("1,2;3,4", [",", ";"]), 3); // => ["1", "2", "3"]
 */
export function splitter<S, P>(
  string: Given<S>,
  pattern: Given<P, Words>,
  options?: OptionsOrKeyword<SplitterOptions>,
): Iterable<BinaryFrom<S | P>> {
  const caller = "String.splitter";
  const search = wordSearch(caller, binaryArgument(caller, SUBJECT, string), pattern);
  const trim = booleanOption(caller, "trim", optionsOf(caller, options, ["trim"]).trim) ?? false;
  return {
    [Symbol.iterator]: () => partsOf(caller, search, { trim, parts: Infinity }) as Iterator<string>,
  };
}
