import { escapeControls } from "../../base/messages.js";
import { type Leaves, plainView } from "../../convert/to-js.js";
import { elixirFloat } from "../../terms/print/numbers.js";
import type { Term } from "../../terms/term.js";
import type { Paint } from "./colour.js";

/** A float's JSON, which has a point even when the float is whole. */
class FloatText {
  constructor(readonly text: string) {}
}

const LEAVES: Leaves = {
  integer: (value) => value,
  float: (value) => new FloatText(elixirFloat(value)),
  bytes: (value) => Buffer.from(value).toString("base64"),
};

/**
 * Writes a term as JSON, converted as `toJS` converts it. lossless-json's writer cannot be used,
 * because it takes any object with the key `isLosslessNumber` for a number.
 */
export function writeJson(term: Term, indented: boolean, paint: Paint): string {
  const [step, colon] = indented ? ["  ", ": "] : ["", ":"];
  const write = (value: unknown, outer: string): string => {
    if (value === null) return paint("nil", "null");
    if (typeof value === "string") return paint("string", quote(value));
    if (typeof value === "boolean") return paint("boolean", String(value));
    if (typeof value !== "object") return paint("number", String(value));
    if (value instanceof FloatText) return paint("number", value.text);
    const inner = outer + step;
    const isArray = Array.isArray(value);
    let body = "";
    for (const [key, item] of isArray ? value.entries() : Object.entries(value)) {
      const label = isArray ? "" : paint("key", quote(key as string)) + colon;
      body += (body === "" ? inner : `,${inner}`) + label + write(item, inner);
    }
    if (body !== "") body += outer;
    return isArray ? `[${body}]` : `{${body}}`;
  };
  return write(plainView(term, LEAVES), indented ? "\n" : "");
}

function quote(text: string): string {
  return escapeControls(JSON.stringify(text));
}
