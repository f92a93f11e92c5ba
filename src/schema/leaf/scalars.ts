// Converts between terms and values for the leaves that are text, numbers and atoms.

import {
  BYTE_ARRAY_BYTES,
  GROWING_SLOT_BYTES,
  NUMBER_BYTES,
  PUSHED_ARRAY_BYTES,
  SLOT_BYTES,
  STRING_BYTES,
} from "../../base/heap-sizes.js";
import { narrowInteger, smallInteger } from "../../base/integer.js";
import { decodeUtf8, encodeUtf8, isCodePoint } from "../../base/utf8.js";
import { atom, atomNameFault, atomsInterned } from "../../terms/atom.js";
import { charlist } from "../../terms/builders.js";
import { Float } from "../../terms/float.js";
import { isFloat, isInteger } from "../../terms/guards.js";
import { isBytes } from "../../terms/kind.js";
import { FLOAT_BYTES } from "../../terms/sizes.js";
import type { Term } from "../../terms/term.js";
import type { Context } from "../context.js";
import { type Convert, isText } from "../converter.js";
import { Failure, MISMATCH } from "../failure.js";
import { boundsOf, type IntegerRange } from "./leaf.js";

/** The heap of a new atom and its entry in the atom table, excluding its name. */
export const ATOM_BYTES = 320;
/** How many code points are passed to one call of `String.fromCodePoint`. */
const CODES_PER_CALL = 4096;

const TOO_LARGE = /* @__PURE__ */ new Failure(
  "it is too large for a number; see bigint, or widen a generated field by giving it the type integer() in its module's @type t",
);

export function readString(input: unknown, context: Context): unknown {
  if (isText(input)) return input;
  if (!isBytes(input)) return MISMATCH;
  context.spend(STRING_BYTES + input.length);
  const text = decodeUtf8(input);
  if (text === undefined) return new Failure("it is not valid UTF-8");
  // Text that is not ASCII may take two bytes for each character.
  if (text.length < input.length) context.spend(2 * text.length - input.length);
  return text;
}

export function readBytes(input: unknown, context: Context): unknown {
  if (isBytes(input)) return input;
  if (!isText(input)) return MISMATCH;
  context.spend(BYTE_ARRAY_BYTES + input.length);
  return encodeUtf8(input);
}

export function readInteger(input: unknown): unknown {
  if (Number.isSafeInteger(input)) return input;
  if (typeof input !== "bigint") return MISMATCH;
  const value = narrowInteger(input);
  return typeof value === "number" ? value : TOO_LARGE;
}

export function readBigint(input: unknown, context: Context): unknown {
  if (!isInteger(input)) return MISMATCH;
  context.spend(NUMBER_BYTES + SLOT_BYTES);
  return BigInt(input);
}

export function readFloat(input: unknown, context: Context): unknown {
  if (!isFloat(input)) return MISMATCH;
  context.spend(NUMBER_BYTES);
  return input instanceof Float ? input.value : input;
}

export function readCharlist(input: unknown, context: Context): unknown {
  if (!Array.isArray(input)) return MISMATCH;
  let text = "";
  for (let start = 0; start < input.length; start += CODES_PER_CALL) {
    const codes = new Array<number>(Math.min(CODES_PER_CALL, input.length - start));
    context.spend(2 * (STRING_BYTES + codes.length));
    for (let i = 0; i < codes.length; i++) {
      codes[i] = smallInteger(input[start + i]);
      if (!isCodePoint(codes[i]!)) return MISMATCH;
    }
    text += String.fromCodePoint(...codes);
  }
  return text;
}

export function writeFloat(input: unknown, context: Context): unknown {
  if (!Number.isFinite(input)) return MISMATCH;
  context.spend(FLOAT_BYTES);
  return new Float(input as number);
}

export function writeCharlist(input: unknown, context: Context): unknown {
  if (!isText(input)) return MISMATCH;
  context.spend(PUSHED_ARRAY_BYTES + input.length * GROWING_SLOT_BYTES);
  return charlist(input);
}

export function writeAtom(input: unknown, context: Context): unknown {
  if (typeof input !== "string") return MISMATCH;
  const fault = atomNameFault(input);
  if (fault !== undefined) return new Failure(fault);
  const known = atomsInterned();
  const written = atom(input);
  context.atoms?.add(input);
  // A new atom stays in memory even if a union abandons this member, so it is never refunded.
  if (atomsInterned() > known) context.budget.spend(ATOM_BYTES + 2 * input.length);
  return written;
}

/** Accepts only the first term of each pair, and returns the second term of that pair. */
export function lookUp(pairs: readonly (readonly [Term, Term])[]): Convert {
  const table = new Map<unknown, Term>(pairs);
  return (input) => {
    const output = table.get(input);
    return output === undefined ? MISMATCH : output;
  };
}

/** Accepts a `number` or a `bigint` in `range`, and returns it in the form that `decode` would. */
export function integerBetween(range: IntegerRange): Convert {
  const [least, most] = boundsOf(range);
  return (input) => {
    if (!isInteger(input) || input < least || input > most) return MISMATCH;
    return typeof input === "bigint" ? narrowInteger(input) : input;
  };
}
