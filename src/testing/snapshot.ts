// A function on the BEAM cannot change its arguments, so its callers count on that. A port that sorts
// its argument in place gives the right result, and is still wrong.

import { isPlainObject } from "../base/properties.js";
import { isBytes, isInstance } from "../terms/kind.js";

/** Notes what is in each argument, and gives a function that finds the first one to have changed. */
export function watchArguments(args: readonly unknown[]): () => number | undefined {
  const before = new Map<
    object,
    { readonly index: number; readonly contents: readonly unknown[] }
  >();
  for (const [index, arg] of args.entries()) {
    const waiting = [arg];
    while (waiting.length > 0) {
      const value = waiting.pop();
      if (typeof value !== "object" || value === null || before.has(value)) continue;
      const contents = contentsOf(value);
      if (contents !== undefined) before.set(value, { index, contents });
      for (const part of contents ?? partsOfTerm(value)) waiting.push(part);
    }
  }
  return () => {
    for (const [value, { index, contents }] of before) {
      const now = contentsOf(value) ?? [];
      if (now.length !== contents.length || now.some((part, i) => !Object.is(part, contents[i])))
        return index;
    }
    return undefined;
  };
}

/** A copy of what a changeable value holds. An instance of the user's own class is left alone. */
function contentsOf(value: object): readonly unknown[] | undefined {
  if (Array.isArray(value) || value instanceof Set) return [...value];
  if (isInstance(value)) return undefined;
  if (isBytes(value)) return [Buffer.from(value).toString("latin1")];
  if (value instanceof Map) return [...value].flat();
  if (value instanceof Date) return [value.getTime()];
  return isPlainObject(value) ? Object.entries(value).flat() : undefined;
}

/** A term cannot be changed, but a list in it can. */
function partsOfTerm(value: object): readonly unknown[] {
  if (!isInstance(value)) return [];
  if (value.termType === "tuple") return [value.elements];
  if (value.termType === "improperList") return [value.elements, value.tail];
  return value.termType === "map" ? value.unordered().values : [];
}
