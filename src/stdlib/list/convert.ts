// The functions that read a list as text, or turn it into another type.

import { Budget } from "../../base/budget.js";
import { ArgumentError } from "../../base/errors.js";
import { smallInteger } from "../../base/integer.js";
import { decodeUtf8, isCodePoint } from "../../base/utf8.js";
import { integerArgument, refusal, wrongKind } from "../../terms/arguments.js";
import type { Float } from "../../terms/float.js";
import { isBinary } from "../../terms/guards.js";
import { ImproperList } from "../../terms/improper-list.js";
import { readChardata, toBytes } from "../../terms/iodata.js";
import { isBytes } from "../../terms/kind.js";
import { everyPart } from "../../terms/parts.js";
import type { AnyAtom, Term } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import { type Tag, tagName } from "../common/names.js";
import { SUBJECT } from "../string/arguments.js";
import { toAtom as stringToAtom, toCharlist as stringToCharlist } from "../string/codepoints.js";
import { toFloat as stringToFloat, toInteger as stringToInteger } from "../string/numbers.js";
import { type AnyList, cellsOf, type ItemOf, properList } from "./core/cells.js";

/** The most elements of a tuple on the BEAM. */
const MAX_TUPLE_SIZE = 16_777_215;

/** A tuple of the elements. */
export function toTuple<L>(list: AnyList<L>): Tuple<readonly ItemOf<L>[]> {
  const elements = properList("List.toTuple", list);
  if (elements.length <= MAX_TUPLE_SIZE) return new Tuple(elements.slice());
  throw refusal("List.toTuple", `a tuple has at most ${MAX_TUPLE_SIZE} elements`, "too_large");
}

/**
 * The text of a list of code points, strings and further such lists.
 *
 * @example
 * List.toString([104, ["é"], 0x1f30d]); // => "hé🌍"
 */
// biome-ignore lint/suspicious/noShadowRestrictedNames: it is Elixir's name, used as `List.toString`.
export function toString<L>(list: AnyList<L>): string {
  return chardataText("List.toString", list);
}

/** The code points of the text that `toString` would give. */
export function toCharlist<L>(list: AnyList<L>): number[] {
  const text = chardataText("List.toCharlist", list);
  return onBehalfOf("List.toCharlist", () => stringToCharlist(text));
}

/** Runs a function that reads text, and words its errors as those of `caller`, about a list. */
function onBehalfOf<T>(caller: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof ArgumentError)) throw error;
    const reason = error.message.replace(/^String\.\w+: /, "").replace(SUBJECT, "the list");
    throw refusal(caller, reason, error.code);
  }
}

function chardataText(caller: string, list: unknown): string {
  cellsOf(caller, list);
  const text = onBehalfOf(caller, () => {
    const read = readChardata(list as Term, new Budget(undefined));
    if (typeof read === "string") return read;
    return isBytes(read.value) ? textOfSplitBytes(list) : undefined;
  });
  if (text !== undefined) return text;
  throw wrongKind(caller, "the list", "made of code points, UTF-8 binaries and such lists", list);
}

/** The BEAM lets the bytes of one character be split between binaries that follow each other. */
function textOfSplitBytes(chardata: unknown): string | undefined {
  const binaries: Term[] = [];
  const collect = (part: unknown): boolean => {
    if (part instanceof ImproperList) return isBinary(part.tail);
    if (Array.isArray(part)) return true;
    const binary = isBinary(part) ? part : characterOf(part);
    return binary !== undefined && binaries.push(binary) > 0;
  };
  const partsOf = (part: unknown): readonly unknown[] | undefined => {
    if (part instanceof ImproperList) return [part.elements, part.tail];
    return Array.isArray(part) ? part : undefined;
  };
  return everyPart(chardata, collect, partsOf) ? decodeUtf8(toBytes(binaries)) : undefined;
}

function characterOf(element: unknown): string | undefined {
  const code = smallInteger(element);
  return isCodePoint(code) ? String.fromCodePoint(code) : undefined;
}

/** The text of a flat list of code points. */
function charlistText(caller: string, charlist: unknown): string {
  const characters = Array.from(properList(caller, charlist), (element) => {
    const character = characterOf(element);
    if (character !== undefined) return character;
    throw wrongKind(caller, "an element", "a code point", element);
  });
  return characters.join("");
}

/** The atom whose name a list of code points spells. */
export function toAtom<L>(charlist: AnyList<L>): AnyAtom {
  const name = charlistText("List.toAtom", charlist);
  return onBehalfOf("List.toAtom", () => stringToAtom(name));
}

/**
 * The integer that a list of code points spells in `base`, which is from 2 to 36. A sign may come
 * first, and nothing but digits after it.
 *
 * @example
 * List.toInteger([45, 102, 70], 16); // => -255
 */
export function toInteger<L>(charlist: AnyList<L>, base: number | bigint = 10): number | bigint {
  const text = charlistText("List.toInteger", charlist);
  return onBehalfOf("List.toInteger", () => stringToInteger(text, base));
}

/**
 * The float that a list of code points spells. It needs digits on both sides of its point, so
 * those of `1` and `1e3` throw.
 */
export function toFloat<L>(charlist: AnyList<L>): Float {
  const text = charlistText("List.toFloat", charlist);
  return onBehalfOf("List.toFloat", () => stringToFloat(text));
}

/**
 * Whether each element, or each of the first `limit`, is the code of a printable ASCII character,
 * or of one of the controls `\a`, `\b`, `\t`, `\n`, `\v`, `\f`, `\r` and `\e`.
 */
export function isAsciiPrintable<L>(
  list: AnyList<L>,
  limit: number | bigint | Tag<"infinity"> = Infinity,
): boolean {
  const caller = "List.isAsciiPrintable";
  const { elements, tail } = cellsOf(caller, list);
  const isEndless = limit === Infinity || tagName(limit) === "infinity";
  const count = isEndless ? Infinity : Number(integerArgument(caller, "the limit", limit, 0));
  for (let i = 0; i < count && i < elements.length; i++) {
    const code = smallInteger(elements[i]);
    if (!((code >= 0x20 && code < 0x7f) || (code >= 7 && code <= 13) || code === 0x1b))
      return false;
  }
  return tail === undefined || count <= elements.length;
}
