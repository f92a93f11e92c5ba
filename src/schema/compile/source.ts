// Builds the source text of generated functions. Only two things from a schema enter the text:
// numbers, and names as escaped string literals. Everything else is passed in as a value.

import { WIRE_OVERRUN, type WireBytes } from "../../base/wire-bytes.js";
import type { AnyAtom } from "../../terms/term.js";
import type { IntegerRange, Leaf } from "../leaf/leaf.js";

let functionsMade = 0;

/** The values that one generated function refers to. */
export class Scope {
  readonly #values: unknown[] = [];

  /** Returns the variable name by which the generated code can refer to `value`. */
  name(value: unknown): string {
    const known = this.#values.indexOf(value);
    return `$${known === -1 ? this.#values.push(value) - 1 : known}`;
  }

  /**
   * Returns the function whose text is `source`. Throws `EvalError` if the runtime forbids that.
   */
  evaluate<F>(source: string): F {
    const constants = this.#values.map((_, i) => `const $${i} = values[${i}];`);
    // V8 shares one profile among functions with the same text, so each text gets a unique number.
    return new Function(
      "values",
      `"use strict"; // ${functionsMade++}\n${constants.join("\n")}\nreturn ${source};`,
    )(this.#values);
  }
}

/**
 * A string literal for `text`, with every character escaped except ASCII letters, digits and `_`.
 */
export function literal(text: string): string {
  const escaped = (unit: string): string =>
    `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return `"${text.replace(/\W/g, escaped)}"`;
}

/**
 * The code to append to a condition, so that it also checks that the 32-bit `integer` is in range.
 */
export function andInRange(integer: string, { min, max }: IntegerRange): string {
  const bound = (operator: string, limit: IntegerRange["min"]): string =>
    limit === undefined ? "" : ` && ${integer} ${operator} ${Number(limit)}`;
  return bound(">=", min) + bound("<=", max);
}

/** If a leaf has more atoms than this, looking an atom up is faster than comparing it with each. */
const MAX_COMPARED_ATOMS = 6;

/** The atoms of a leaf that generated code compares one by one, each with its JavaScript value. */
export function comparedAtoms(leaf: Leaf): readonly (readonly [AnyAtom, unknown])[] {
  const constants = leaf.constants?.() ?? [];
  return constants.length > MAX_COMPARED_ATOMS ? [] : constants;
}

/** Four or eight bytes at `offset`, as the little-endian number of `type` that `DataView` reads. */
export interface Piece {
  readonly offset: number;
  readonly type: "Int32" | "Float64";
  readonly value: number;
}

const WORD = 4;

/**
 * Splits `wire` into pieces that generated code can compare or store as numbers.
 *
 * - The first piece is a 32-bit word, so that a test that fails on it has read little.
 * - A later piece is a float where possible. A float holds eight bytes exactly, unless it is NaN or
 *   a zero.
 * - The last piece overlaps the previous piece, so as not to pass the end.
 * - Fewer than four bytes become one word, padded with zeros.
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
