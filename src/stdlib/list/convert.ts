// The functions that read a list as text, or turn it into another type.

import { Budget } from "../../base/budget.js";
import { ArgumentError } from "../../base/errors.js";
import { fitsBeam, narrowInteger, smallInteger } from "../../base/integer.js";
import { decodeUtf8, isCodePoint } from "../../base/utf8.js";
import { assertListLength } from "../../structures/progression.js";
import { integerArgument, refusal, wrongKind } from "../../terms/arguments.js";
import { atom, atomNameFault } from "../../terms/atom.js";
import { Float } from "../../terms/float.js";
import { isBinary } from "../../terms/guards.js";
import { ImproperList } from "../../terms/improper-list.js";
import { readChardata, toBytes } from "../../terms/iodata.js";
import { isBytes } from "../../terms/kind.js";
import { everyPart } from "../../terms/parts.js";
import { show } from "../../terms/print/flat.js";
import type { AnyAtom, Term } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import { bigIntegerOf, canHoldBits } from "../../text/big-integers.js";
import { type Tag, tagName } from "../common/names.js";
import { MAX_INTEGER_BITS } from "../kernel/numbers.js";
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
  let length = 0;
  for (const _ of text) length++;
  assertListLength("List.toCharlist", "the result", length);
  return Array.from(text, (character) => character.codePointAt(0)!);
}

function chardataText(caller: string, list: unknown): string {
  cellsOf(caller, list);
  let text: string | undefined;
  try {
    const read = readChardata(list as Term, new Budget(undefined));
    if (typeof read === "string") return read;
    if (isBytes(read.value)) text = textOfSplitBytes(list);
  } catch (error) {
    throw error instanceof ArgumentError ? refusal(caller, error.message, error.code) : error;
  }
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
  const fault = atomNameFault(name);
  if (fault !== undefined) throw refusal("List.toAtom", fault, "bad_atom");
  return atom(name);
}

/**
 * The integer that a list of code points spells in `base`, which is from 2 to 36. A sign may come
 * first, and nothing but digits after it.
 *
 * @example
 * List.toInteger([45, 102, 70], 16); // => -255
 */
export function toInteger<L>(charlist: AnyList<L>, base: number | bigint = 10): number | bigint {
  const caller = "List.toInteger";
  const radix = smallInteger(base);
  if (!(radix >= 2 && radix <= 36)) throw wrongKind(caller, "the base", "from 2 to 36", base);
  const text = charlistText(caller, charlist);
  const digits = text.replace(/^[+-]?(0+(?=.))?/, "");
  if (digits === "" || [...digits].some((digit) => Number.isNaN(Number.parseInt(digit, radix)))) {
    throw refusal(caller, `${show(charlist)} is no integer in base ${radix}`);
  }
  const leastBits = Math.floor((digits.length - 1) * Math.log2(radix));
  const value =
    leastBits <= MAX_INTEGER_BITS && canHoldBits(leastBits + 7) && bigIntegerOf(digits, radix);
  if (value !== false && fitsBeam(value)) return narrowInteger(text[0] === "-" ? -value : value);
  throw refusal(caller, "the integer is too large", "too_large");
}

/**
 * The float that a list of code points spells. It needs digits on both sides of its point, so
 * those of `1` and `1e3` throw.
 */
export function toFloat<L>(charlist: AnyList<L>): Float {
  const text = charlistText("List.toFloat", charlist);
  // The BEAM also takes a comma for the point.
  const value = /^[+-]?\d+[.,]\d+(e[+-]?\d+)?$/i.test(text) && Number(text.replace(",", "."));
  if (value !== false && Number.isFinite(value)) return new Float(value);
  throw refusal("List.toFloat", `${show(charlist)} is no float`);
}

/**
 * Whether each element, or each of the first `limit`, is the code of a printable ASCII character, or
 * of one of the controls `\a`, `\b`, `\t`, `\n`, `\v`, `\f`, `\r` and `\e`.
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
