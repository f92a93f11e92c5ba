// Building the text of a function. Of a schema, only two things enter it: numbers, and names as
// escaped string literals. Everything else is passed in as a value.

import type { WireBytes } from "../../base/wire-bytes.js";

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

const WORD = 4;

/**
 * The `[offset, value]` of little-endian words that cover `wire`. The last overlaps the one before
 * it, so as not to pass the end. Under four bytes, there is one word with zeros after them.
 */
export function wordsOf(wire: WireBytes): [offset: number, word: number][] {
  const view = new DataView(new ArrayBuffer(wire.length + 3 * WORD));
  wire.write(view, 0);
  const words: [number, number][] = [];
  for (let at = 0; at < wire.length; at += WORD) {
    const offset = Math.max(Math.min(at, wire.length - WORD), 0);
    words.push([offset, view.getInt32(offset, true)]);
  }
  return words;
}
