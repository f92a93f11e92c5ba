import { ArgumentError } from "../errors.js";
import { show } from "../print/flat.js";

/** The items of an iterable. Text is refused: it is one binary, not its characters. */
export function itemsOf<T>(items: Iterable<T>, role: string): readonly T[] {
  if (Array.isArray(items)) return items;
  if (typeof items === "object" && typeof items?.[Symbol.iterator] === "function") {
    return [...items];
  }
  throw new ArgumentError(`expected an array or other iterable of ${role}, got ${show(items)}`);
}

/** Checks a callback up front, so that a mistake shows whether or not it would be called. */
export function assertFunction(callback: unknown, role = ""): void {
  if (typeof callback !== "function") {
    throw new ArgumentError(`expected a function${role && ` as ${role}`}, got ${show(callback)}`);
  }
}
