// The order in which a map's entries are printed.

import { SLOT_BYTES } from "../../base/heap-sizes.js";
import type { Entries } from "../map/entries.js";
import type { TermMap } from "../map/term-map.js";
import { compare, compareKnown } from "../order.js";
import type { Term } from "../term.js";
import { type Container, container, type Printer, spendSteps } from "./printer.js";

type Pairs = Entries<Term, Term>;
/** Compares the entries at two positions. */
type Comparator = (pairs: Pairs, a: number, b: number) => number;

/** What a sort needs for each entry: positions and digits, and then the sorted key and value. */
const SORT_BYTES = 6 * SLOT_BYTES;
/** The map keeps its sorted keys and values. */
const KEPT_BYTES = 2 * SLOT_BYTES;
const SORT_STEPS = 3;
/** A map is not sorted if it has over this many entries for each that can be shown. */
const SELECT_FROM = 4;

/** `%{key => value}`, from the first `entries` of a map of `size`. */
export function arrowContainer(open: string, entries: Pairs, size: number): Container {
  const map = container(open, "}", "lines", entries.values);
  map.keys = entries.keys;
  map.count = size;
  return map;
}

/** A map's entries in key order: all, or under a limit at least one more than can be shown. */
export function inKeyOrder(printer: Printer, map: TermMap): Pairs {
  if (map.smallKeys) return map.ordered();
  return selected(printer, map, byKey) ?? sorting(printer, map.size, () => map.ordered());
}

/** The same as `Enum.sort` orders them: `0.5` before `1`, and `1` and `1.0` by their values. */
export function inEnumOrder(printer: Printer, map: TermMap): Pairs {
  const few = map.smallKeys ? undefined : selected(printer, map, byPair);
  if (few !== undefined) return few;
  // The two orders differ only where there are floats, in the keys or inside them.
  const pairs = inKeyOrder(printer, map);
  if (pairs.keys.every((key) => typeof key === "string" || Number.isSafeInteger(key))) return pairs;
  if (pairs.keys.every((_, i) => i === 0 || byPair(pairs, i - 1, i) < 0)) return pairs;
  return sorting(printer, map.size, () => first(pairs, map.size, byPair));
}

function sorting(printer: Printer, size: number, sort: () => Pairs): Pairs {
  spendSteps(printer, SORT_STEPS * size);
  printer.budget.spend(SORT_BYTES * size);
  const sorted = sort();
  printer.budget.refund((SORT_BYTES - KEPT_BYTES) * size);
  return sorted;
}

/** The first entries, if the limit shows so few that finding them is cheaper than a sort. */
function selected(printer: Printer, map: TermMap, order: Comparator): Pairs | undefined {
  const count = printer.itemsLeft + 1;
  if (map.size <= SELECT_FROM * count) return undefined;
  return sorting(printer, count, () => first(map.unordered(), count, order));
}

/** The first `count` entries in `order`, found in one pass that keeps at most twice as many. */
function first(pairs: Pairs, count: number, order: Comparator): Pairs {
  const kept: number[] = [];
  const trim = (): number => {
    kept.sort((a, b) => order(pairs, a, b)).length = count;
    return kept[count - 1]!;
  };
  let greatest: number | undefined;
  for (let i = 0; i < pairs.keys.length; i++) {
    const isCandidate = greatest === undefined || order(pairs, i, greatest) < 0;
    if (isCandidate && kept.push(i) > 2 * count) greatest = trim();
  }
  trim();
  return { keys: kept.map((i) => pairs.keys[i]!), values: kept.map((i) => pairs.values[i]!) };
}

function byKey({ keys }: Pairs, a: number, b: number): number {
  return compareKnown(keys[a]!, keys[b]!);
}

function byPair(pairs: Pairs, a: number, b: number): number {
  const { keys, values } = pairs;
  return compare(keys[a]!, keys[b]!) || compareValues(values[a]!, values[b]!) || byKey(pairs, a, b);
}

function compareValues(a: Term, b: Term): number {
  try {
    return compare(a, b);
  } catch {
    // A map's values need not be terms, and those that are not have no order.
    return 0;
  }
}
