// Building the text of a function. Of a schema, only two things enter it: numbers, and names as
// escaped string literals. Everything else is passed in as a value.

import { WIRE_OVERRUN, type WireBytes } from "../../base/wire-bytes.js";
import type { AnyAtom } from "../../terms/term.js";
import type { IntegerRange, Leaf } from "../leaf/leaf.js";

let functionsMade = 0;

/** The values that one generated function refers to. */
export class Scope {
  readonly #values: unknown[] = [];

  /** The name under which the code can refer to `value`. */
  name(value: unknown): string {
    const known = this.#values.indexOf(value);
    return `$${known === -1 ? this.#values.push(value) - 1 : known}`;
  }

  /** The function whose text is `source`. Throws `EvalError` where code cannot be generated. */
  evaluate<F>(source: string): F {
    const constants = this.#values.map((_, i) => `const $${i} = values[${i}];`);
    // V8 gives functions with the same text one profile, so each text gets a number of its own.
    return new Function(
      "values",
      `"use strict"; // ${functionsMade++}\n${constants.join("\n")}\nreturn ${source};`,
    )(this.#values);
  }
}

/** A string literal in which all but ASCII letters, digits and `_` is escaped. */
export function literal(text: string): string {
  const escaped = (unit: string): string =>
    `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return `"${text.replace(/\W/g, escaped)}"`;
}

/** What to add to a test, so that it also asks whether the 32-bit `integer` is in its range. */
export function andInRange(integer: string, { min, max }: IntegerRange): string {
  const bound = (operator: string, limit: IntegerRange["min"]): string =>
    limit === undefined ? "" : ` && ${integer} ${operator} ${Number(limit)}`;
  return bound(">=", min) + bound("<=", max);
}

/** Among more atoms than this, looking one up is quicker than trying each. */
const MAX_COMPARED_ATOMS = 6;

/** The atoms of a leaf that are worth trying one by one, each with its value. */
export function comparedAtoms(leaf: Leaf): readonly (readonly [AnyAtom, unknown])[] {
  const constants = leaf.constants?.() ?? [];
  return constants.length > MAX_COMPARED_ATOMS ? [] : constants;
}

/** Some bytes of a run, as the number that `DataView` reads there, little-endian, as `type`. */
export interface Piece {
  readonly offset: number;
  readonly type: "Int32" | "Float64";
  readonly value: number;
}

const WORD = 4;

/**
 * Pieces that cover `wire`. The last overlaps the one before it, so as not to pass the end, but
 * under four bytes there is one word with zeros after them. The first is a word, so that a test of
 * it reads little. A float holds eight bytes exactly, unless it is NaN or a zero.
 */
export function piecesOf(wire: WireBytes): Piece[] {
  const { length } = wire;
  const view = new DataView(new ArrayBuffer(length + WIRE_OVERRUN));
  wire.write(view, 0);
  const pieces: Piece[] = [];
  for (let at = 0; at < length; ) {
    const floatAt = Math.min(at, length - 2 * WORD);
    const float = at > 0 && floatAt >= 0 && length - at > WORD && view.getFloat64(floatAt, true);
    if (float) pieces.push({ offset: floatAt, type: "Float64", value: float });
    else {
      const offset = Math.max(Math.min(at, length - WORD), 0);
      pieces.push({ offset, type: "Int32", value: view.getInt32(offset, true) });
    }
    at += float ? 2 * WORD : WORD;
  }
  return pieces;
}
