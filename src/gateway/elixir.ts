// Pieces of Elixir. Whatever text comes from a project enters the server's file through these, which
// keep it text. Elixir's own formatter lays the file out.

import { atom } from "../terms/atom.js";
import { printFlat } from "../terms/print/flat.js";

/** The only alias that the generated functions use. */
export const RESULTS = "Results";

export function atomLiteral(name: string): string {
  const literal = printFlat(atom(name));
  return literal.split(".")[0] === RESULTS ? `Elixir.${literal}` : literal;
}

/** Strings, integers, booleans, `null` and arrays of those. */
export function literal(data: unknown): string {
  if (Array.isArray(data)) return `[${data.map(literal).join(", ")}]`;
  return typeof data === "string" ? printFlat(data) : String(data ?? "nil");
}

/** The formatter keeps one item to a line if a line ends after the opening bracket. */
export function enclosed(
  open: string,
  items: readonly string[],
  close: string,
  isTall = false,
): string {
  const gap = isTall && items.length > 0 ? "\n" : "";
  return `${open}${gap}${items.join(`,${gap || " "}`)}${gap}${close}`;
}

/** The key of a map or a keyword list, as a literal, and its value. */
export type Entry = readonly [key: string, value: string];

const PLAIN_KEY = /^:[a-z_]\w*[?!]?$/;

/** The items of a map or a keyword list, as `key: value` if each key allows that. */
export function entries(all: readonly Entry[], container: "map" | "list"): string[] {
  if (all.every(([key]) => PLAIN_KEY.test(key)))
    return all.map(([key, value]) => `${key.slice(1)}: ${value}`);
  return all.map(([key, value]) =>
    container === "map" ? `${key} => ${value}` : `{${key}, ${value}}`,
  );
}

/** The atom or the binary that a name stands for. */
export function nameLiteral(name: string, isText: boolean | undefined): string {
  return isText ? literal(name) : atomLiteral(name);
}
