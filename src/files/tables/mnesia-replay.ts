// Applies a Mnesia table's logged changes to the rows of its file, as those stream past. Only the
// changes are held in memory. They are sorted by key, and each row looks for its own.

import { compare, compareStrict } from "../../terms/order.js";
import type { Term } from "../../terms/term.js";
import type { Tuple } from "../../terms/tuple.js";
import type { Batches, Reading } from "../reading.js";
import { type Change, keyOf } from "./mnesia-change.js";
import { BagKey, type ChangedKey, SetKey } from "./mnesia-keys.js";
import { Matcher, WideDeletions } from "./mnesia-patterns.js";

export type TableType = "set" | "ordered_set" | "bag";
type KeyOrder = (a: Term, b: Term) => number;

/** The rows of the table, given those of its file and the changes in each of its logs. */
export async function* replayed(
  stored: Batches<Tuple>,
  logs: readonly Change[][],
  { type, isDets }: { readonly type: TableType; readonly isDets: boolean },
  { maxCollisions }: Reading,
): Batches<Tuple> {
  const logged = (isDets ? logs.map(withoutAppliedCounts) : logs).flat();
  const cleared = logged.findLastIndex(
    ({ operation }) => operation === "clear_table" || operation === "recreate",
  );
  const changes = logged.slice(cleared + 1);
  // In an ordered set, as in term order, 1 and 1.0 are one key.
  const order = type === "ordered_set" ? compare : compareStrict;
  const matcher = new Matcher(maxCollisions);
  // DETS looks up a pattern's key as it is.
  const wide = new WideDeletions(isDets ? [] : changes, matcher);
  const inLogOrder = sorterFor(changes);
  function changedKey(key: Term, own: Change[]): ChangedKey | undefined {
    const others = wide.reaching(key);
    const all = others.length === 0 ? own : inLogOrder([...own, ...others]);
    if (all.length === 0) return undefined;
    return type === "bag" ? new BagKey(key, all, matcher) : new SetKey(key, all, matcher, isDets);
  }
  const keys = groupedByKey(changes, order).map((group) => changedKey(group[0]!.key, group)!);
  let finished = 0;
  /** The rows that are left to give, of the keys before the one at `end`. */
  function* finish(end: number): Generator<Tuple> {
    while (finished < end) yield* keys[finished++]!.finish();
  }
  function* changed(rows: Iterable<Tuple>): Generator<Tuple> {
    for (const row of rows) {
      const index = lowerBound(keys, keyOf(row), order);
      if (type === "ordered_set") yield* finish(index);
      const isListed = index < keys.length && order(keys[index]!.key, keyOf(row)) === 0;
      const key = isListed ? keys[index] : changedKey(keyOf(row), []);
      const present = key ? key.apply(row) : row;
      if (present !== undefined) yield present;
    }
  }
  if (cleared === -1) for await (const rows of stored) yield changed(rows);
  yield finish(keys.length);
}

/**
 * A DETS table is changed at once, so its file already has the increments that are in a log. Mnesia
 * repeats an increment only after it has repeated a write or a delete that undid the increment.
 */
function withoutAppliedCounts(changes: readonly Change[]): Change[] {
  const cleared = changes.findIndex(({ operation }) => operation === "clear_table");
  const applied = new Set<Change>();
  for (const group of groupedByKey(cleared === -1 ? changes : changes.slice(0, cleared), compare)) {
    for (const change of group) {
      if (change.operation === "update_counter") applied.add(change);
      else if (change.operation !== "recreate") break;
    }
  }
  return changes.filter((change) => !applied.has(change));
}

/** A function that sorts some of the `changes` back into their order. It is seldom needed. */
function sorterFor(changes: readonly Change[]): (some: Change[]) => Change[] {
  let positions: Map<Change, number> | undefined;
  return (some) => {
    positions ??= new Map(changes.map((change, i) => [change, i]));
    return some.sort((a, b) => positions!.get(a)! - positions!.get(b)!);
  };
}

/** A list for each key, in the order of the keys. The changes of one key keep their order. */
function groupedByKey(changes: readonly Change[], order: KeyOrder): Change[][] {
  const groups: Change[][] = [];
  for (const change of changes.toSorted((a, b) => order(a.key, b.key))) {
    const last = groups.at(-1);
    if (last !== undefined && order(last[0]!.key, change.key) === 0) last.push(change);
    else groups.push([change]);
  }
  return groups;
}

/** The index of the first of the sorted `keys` that is not before `key`. */
function lowerBound(keys: readonly ChangedKey[], key: Term, order: KeyOrder): number {
  let [low, high] = [0, keys.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (order(keys[middle]!.key, key) < 0) low = middle + 1;
    else high = middle;
  }
  return low;
}
