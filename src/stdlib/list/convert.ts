// The functions that read a list as text, or turn it into another type.

import { smallInteger } from "../../base/integer.js";
import { refusal, wrongKind } from "../../terms/arguments.js";
import type { Float } from "../../terms/float.js";
import type { AnyAtom, Term } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import { characterOf, textOfChardata } from "../common/chardata.js";
import type { Tag } from "../common/names.js";
import { refuseThirdArgument } from "../enum/enumerable.js";
import { limitArgument } from "../string/arguments.js";
import { charlistOf, namedAtom } from "../string/codepoints.js";
import { wholeFloat, wholeInteger } from "../string/numbers.js";
import { type AnyList, cellsOf, type ItemOf, properList } from "./core/cells.js";

/** The most elements of a tuple on the BEAM. */
const MAX_TUPLE_SIZE = 16_777_215;
const SUBJECT = "the list";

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
  return charlistOf("List.toCharlist", chardataText("List.toCharlist", list));
}

function chardataText(caller: string, list: unknown): string {
  cellsOf(caller, list);
  const text = textOfChardata(caller, list as Term);
  if (text !== undefined) return text;
  throw wrongKind(caller, SUBJECT, "made of code points, UTF-8 binaries and such lists", list);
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
  return namedAtom("List.toAtom", SUBJECT, charlistText("List.toAtom", charlist));
}

/**
 * The integer that a list of code points spells in `base`, which is from 2 to 36. A sign may come
 * first, and nothing but digits after it.
 *
 * A code point past 255 throws. The BEAM reads only its lowest byte, and so takes `ı` (U+0131) for
 * the digit 1.
 *
 * @example
 * List.toInteger([45, 102, 70], 16); // => -255
 */
export function toInteger<L>(charlist: AnyList<L>, base: number | bigint = 10): number | bigint {
  return wholeInteger("List.toInteger", SUBJECT, charlistText("List.toInteger", charlist), base);
}

/**
 * The float that a list of code points spells. It needs digits on both sides of its point, so
 * those of `1` and `1e3` throw.
 */
export function toFloat<L>(charlist: AnyList<L>): Float {
  return wholeFloat("List.toFloat", SUBJECT, charlistText("List.toFloat", charlist));
}

/**
 * Whether each element, or each of the first `limit`, is the code of a printable ASCII character,
 * or of one of the controls `\a`, `\b`, `\t`, `\n`, `\v`, `\f`, `\r` and `\e`.
 */
export function isAsciiPrintable<L>(
  list: AnyList<L>,
  limit?: number | bigint | Tag<"infinity">,
): boolean;
export function isAsciiPrintable(
  list: unknown,
  limit: unknown = Infinity,
  third?: unknown,
): boolean {
  const caller = "List.isAsciiPrintable";
  refuseThirdArgument(caller, third);
  const { elements, tail } = cellsOf(caller, list);
  const count = limitArgument(caller, "the limit", limit, 0);
  for (let i = 0; i < count && i < elements.length; i++) {
    const code = smallInteger(elements[i]);
    if (!((code >= 0x20 && code < 0x7f) || (code >= 7 && code <= 13) || code === 0x1b))
      return false;
  }
  return tail === undefined || count <= elements.length;
}
