// Building the text of a function. Of a schema, only two things enter it: numbers, and names as
// escaped string literals. Everything else is passed in as a value.

import { WIRE_OVERRUN, type WireBytes } from "../../base/wire-bytes.js";
import { boundsOf, type Description } from "../description.js";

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
    return new Function("values", `"use strict";\n${constants.join("\n")}\nreturn ${source};`)(
      this.#values,
    );
  }
}

/** A string literal in which all but ASCII letters, digits and `_` is escaped. */
export function literal(text: string): string {
  const escaped = (unit: string): string =>
    `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return `"${text.replace(/\W/g, escaped)}"`;
}

/** What to add to a test, so that it also asks whether the 32-bit `integer` fits its schema. */
export function andInBounds(integer: string, description: Description): string {
  if (description.kind !== "integerIn") return "";
  const [min, max] = boundsOf(description).map(Number);
  return ` && ${integer} >= ${min} && ${integer} <= ${max}`;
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
