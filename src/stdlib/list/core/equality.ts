// The functions that match whole elements. They do so strictly, as `=:=` does: `1` is not `1.0`.

import { termArgument } from "../../../terms/arguments.js";
import { KeyIndex } from "../../../terms/map/key-index.js";
import { compareKnown } from "../../../terms/order.js";
import type { Term } from "../../../terms/term.js";
import { assertProper, type Cells, cellsOf, indexWhere, properList, spliced } from "./cells.js";

export function elementTerm(caller: string, element: unknown): Term {
  return termArgument(caller, "an element", element);
}

function areIdentical(caller: string, a: unknown, b: unknown): boolean {
  return compareKnown(elementTerm(caller, a), elementTerm(caller, b)) === 0;
}

/** The index of the first element that is `sought`, or -1. */
export function indexOf(caller: string, cells: Cells, sought: unknown): number {
  const term = termArgument(caller, "the element to look for", sought);
  const isSought = (element: unknown) => compareKnown(elementTerm(caller, element), term) === 0;
  return indexWhere(caller, cells, isSought);
}

export function withoutFirst(caller: string, list: unknown, unwanted: unknown): unknown {
  const cells = cellsOf(caller, list);
  const index = indexOf(caller, cells, unwanted);
  return index < 0 ? cells.elements.slice() : spliced(cells, index, 1);
}

export function hasPrefix(caller: string, list: unknown, prefix: unknown): boolean {
  const whole = cellsOf(caller, list);
  const start = cellsOf(caller, prefix, "the prefix");
  const most = Math.min(whole.elements.length, start.elements.length);
  let same = 0;
  while (same < most && areIdentical(caller, whole.elements[same], start.elements[same])) same++;
  if (same === whole.elements.length) assertProper(caller, whole);
  if (same < start.elements.length) return false;
  assertProper(caller, start, "the prefix");
  return true;
}

export function hasSuffix(caller: string, list: unknown, suffix: unknown): boolean {
  const whole = properList(caller, list);
  const end = properList(caller, suffix, "the suffix");
  const start = whole.length - end.length;
  if (start < 0) return false;
  return end.findIndex((element, i) => !areIdentical(caller, whole[start + i], element)) < 0;
}

/** Erlang's `--`. Counting the unwanted elements in a hash table keeps it from being quadratic. */
export function subtracted(caller: string, left: unknown, right: unknown): unknown[] {
  const list = properList(caller, left, "the first list");
  const unwanted = Array.from(properList(caller, right, "the second list"), (element) =>
    elementTerm(caller, element),
  );
  const index = new KeyIndex(unwanted, unwanted.length);
  // Each element is counted at the position of its first occurrence.
  const counts = new Uint32Array(unwanted.length);
  unwanted.forEach((term, position) => {
    const first = index.add(term, position);
    counts[first < 0 ? position : first]!++;
  });
  const kept: unknown[] = [];
  for (const element of list) {
    const position = index.find(elementTerm(caller, element));
    if (position >= 0 && counts[position]! > 0) counts[position]!--;
    else kept.push(element);
  }
  return kept;
}
