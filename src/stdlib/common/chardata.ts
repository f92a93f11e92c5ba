// Nested lists of code points and binaries, as `to_string` reads them.

import { Budget } from "../../base/budget.js";
import { ArgumentError } from "../../base/errors.js";
import { STRING_BYTES } from "../../base/heap-sizes.js";
import { smallInteger } from "../../base/integer.js";
import { decodeUtf8, isCodePoint } from "../../base/utf8.js";
import { refusal } from "../../terms/arguments.js";
import { isBinary } from "../../terms/guards.js";
import { ImproperList } from "../../terms/improper-list.js";
import { partsOfList, readChardata, toBytes } from "../../terms/iodata.js";
import { isBytes } from "../../terms/kind.js";
import { everyPart } from "../../terms/parts.js";
import type { Term } from "../../terms/term.js";

/** The text of `list`, or `undefined` if it is not chardata. */
export function textOfChardata(caller: string, list: Term): string | undefined {
  try {
    const read = readChardata(list, new Budget(undefined));
    if (typeof read === "string") return read;
    return isBytes(read.value) ? textOfSplitBytes(list) : undefined;
  } catch (error) {
    if (!(error instanceof ArgumentError)) throw error;
    // A limit was passed. Its error names no function, and offers an option that these lack.
    if (error.code !== "too_much_memory") throw refusal(caller, error.message, error.code);
    throw refusal(caller, "the text is too large for this runtime's heap", "too_large");
  }
}

/** The BEAM lets the bytes of one character be split between binaries that follow each other. */
function textOfSplitBytes(chardata: unknown): string | undefined {
  const budget = new Budget(undefined);
  const binaries: Term[] = [];
  const collect = (part: unknown): boolean => {
    if (part instanceof ImproperList) return isBinary(part.tail);
    if (Array.isArray(part)) return true;
    const binary = isBinary(part) ? part : characterOf(part);
    if (binary === undefined) return false;
    budget.spend(STRING_BYTES + 2 * binary.length);
    binaries.push(binary);
    return true;
  };
  return everyPart(chardata, collect, partsOfList) ? decodeUtf8(toBytes(binaries)) : undefined;
}

/** The character that `element` is the code point of, if it is one. */
export function characterOf(element: unknown): string | undefined {
  const code = smallInteger(element);
  return isCodePoint(code) ? String.fromCodePoint(code) : undefined;
}
