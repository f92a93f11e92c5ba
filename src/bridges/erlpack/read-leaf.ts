import type { Budget } from "../../base/budget.js";
import { STRING_BYTES } from "../../base/heap-sizes.js";
import { decodeLeniently } from "../../base/utf8.js";
import { readAtom } from "../../etf/read/atoms.js";
import { Decoder } from "../../etf/read/decoder.js";
import type { Input } from "../../etf/read/input.js";
import { readBig, readFloat } from "../../etf/read/numbers.js";
import * as tags from "../../etf/tags.js";
import { Atom } from "../../terms/atom.js";
import { isInstance } from "../../terms/kind.js";
import { printUnhidden } from "../../terms/print/flat.js";
import { EMPTY_LIST_BYTES } from "../../terms/sizes.js";
import type { Term } from "../../terms/term.js";

/** erlpack returns a big integer as decimal text if it has more bytes than this. */
const MAX_NUMBER_BYTES = 4;
const DIGITS_PER_BYTE = 3;

/** Reads any term but a list with elements, a tuple or a map. Its tag has just been taken. */
export function readLeaf(input: Input, tag: number): unknown {
  if (tag === tags.SMALL_INTEGER_EXT) return input.u8();
  if (tag === tags.INTEGER_EXT) return input.i32();
  if (tag === tags.NEW_FLOAT_EXT) return readFloat(input).value;
  if (tag === tags.NIL_EXT) {
    input.budget.spend(EMPTY_LIST_BYTES);
    return [];
  }
  if (tag === tags.BINARY_EXT) {
    const start = input.take(input.u32());
    return (
      input.text(start, input.pos) ??
      lenientText(input.bytes.subarray(start, input.pos), input.budget)
    );
  }
  if (tags.isAtomTag(tag)) {
    const term = readAtom(input, tag);
    return term instanceof Atom ? (term.name === "null" ? null : term.name) : term;
  }
  if (tags.isIntegerTag(tag)) {
    const digitsStart = input.pos + (tag === tags.SMALL_BIG_EXT ? 2 : 5);
    const value = readBig(input, tag);
    const size = input.pos - digitsStart;
    if (size <= MAX_NUMBER_BYTES && value >= -(2 ** 31)) return value;
    input.budget.spend(STRING_BYTES + DIGITS_PER_BYTE * size);
    return input.budget.decimal(value);
  }
  input.pos--;
  return plainOf(new Decoder(input).run(), input.budget);
}

function lenientText(bytes: Uint8Array, budget: Budget): string {
  budget.spend(STRING_BYTES + 2 * bytes.length);
  // Browsers refuse to decode shared or resizable memory in place.
  return decodeLeniently(new Uint8Array(bytes));
}

function plainOf(term: Term, budget: Budget): unknown {
  if (!isInstance(term)) return term instanceof Uint8Array ? lenientText(term, budget) : term;
  switch (term.termType) {
    case "pid":
      return { node: term.node, id: term.id, serial: term.serial, creation: term.creation };
    case "port": {
      const id = typeof term.id === "bigint" ? `${term.id}` : term.id;
      return { node: term.node, id, creation: term.creation };
    }
    case "reference":
      return { node: term.node, creation: term.creation, id: term.id };
    case "externalFun":
      return { mod: term.module, fun: term.name, arity: term.arity };
    case "float":
      return term.value;
    default:
      return printUnhidden(term, budget);
  }
}
