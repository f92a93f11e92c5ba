// Applies a Mnesia table's logged changes to the rows of its file, as those stream past. Only the
// changes are held in memory. They are sorted by key, and each row looks for its own.

import { Budget, isOverBudget } from "../../base/budget.js";
import { DecodeError } from "../../base/errors.js";
import { isMap } from "../../terms/guards.js";
import { EMPTY_MAP, type TermMap } from "../../terms/map/term-map.js";
import { compare, compareStrict } from "../../terms/order.js";
import { everyPart } from "../../terms/parts.js";
import type { Term } from "../../terms/term.js";
import type { Tuple } from "../../terms/tuple.js";
import type { Batches, Reading } from "../reading.js";
import { type Change, incremented, keyOf, matches } from "./mnesia-change.js";
import { damaged } from "./rows.js";

export type TableType = "set" | "ordered_set" | "bag";
type KeyOrder = (a: Term, b: Term) => number;

/** The rows of the table, given those of its file and the changes in each of its logs. */
export async function* replayed(
  stored: Batches<Tuple>,
  logs: readonly Change[][],
  { type, isDets }: { readonly type: TableType; readonly isDets: boolean },
  { maxCollisions }: Reading,
): Batches<Tuple> {
  const changes = (isDets ? logs.map(withoutAppliedCounts) : logs).flat();
  const cleared = changes.findLastIndex(
    ({ operation }) => operation === "clear_table" || operation === "recreate",
  );
  // In an ordered set, as in term order, 1 and 1.0 are one key.
  const order = type === "ordered_set" ? compare : compareStrict;
  const budget = new Budget({ maxCollisions });
  const keys = groupedByKey(changes.slice(cleared + 1), order).map((group) =>
    type === "bag" ? new BagKey(group, budget) : new SetKey(group, isDets),
  );
  let finished = 0;
  /** The rows that are left to give, of the keys before the one at `end`. */
  function* finish(end: number): Generator<Tuple> {
    while (finished < end) yield* keys[finished++]!.finish();
  }
  function* changed(rows: Iterable<Tuple>): Generator<Tuple> {
    for (const row of rows) {
      const index = lowerBound(keys, keyOf(row), order);
      if (type === "ordered_set") yield* finish(index);
      const key = keys[index];
      const present = key && order(key.key, keyOf(row)) === 0 ? key.apply(row) : row;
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

/** A key that the logs change. */
interface ChangedKey {
  readonly key: Term;
  /** What becomes of a row of the file that has this key. */
  apply(stored: Tuple): Tuple | undefined;
  /** The rows with this key that only the logs have. No row of the file is applied after this. */
  finish(): Tuple[];
}

class SetKey implements ChangedKey {
  readonly key: Term;
  readonly #changes: readonly Change[];
  readonly #isDets: boolean;
  #isDone = false;

  constructor(changes: readonly Change[], isDets: boolean) {
    this.key = changes[0]!.key;
    this.#changes = changes;
    this.#isDets = isDets;
  }

  apply(stored: Tuple | undefined): Tuple | undefined {
    if (this.#isDone) throw damaged(0, "a key is repeated, or is out of order");
    this.#isDone = true;
    let row = stored;
    for (const change of this.#changes) {
      if (change.operation === "write") row = change.row;
      else if (change.operation === "update_counter") row = incremented(row, change, this.#isDets);
      else if (change.operation !== "delete_object" || (row && matches(change.row, row))) {
        row = undefined;
      }
    }
    return row;
  }

  finish(): Tuple[] {
    const row = this.#isDone ? undefined : this.apply(undefined);
    return row === undefined ? [] : [row];
  }
}

class BagKey implements ChangedKey {
  readonly key: Term;
  readonly #budget: Budget;
  /** Whether the key was deleted, with all the rows that the file has for it. */
  readonly #wasDeleted: boolean;
  /** The rows that were written, each with its position among the changes. */
  #written: TermMap = EMPTY_MAP;
  /** The objects that were deleted. */
  #deleted: TermMap = EMPTY_MAP;
  /** Those of the deleted objects that hold a map, and so can match rows other than themselves. */
  readonly #patterns: Tuple[] = [];

  constructor(changes: readonly Change[], budget: Budget) {
    this.key = changes[0]!.key;
    this.#budget = budget;
    const lastDelete = changes.findLastIndex(({ operation }) => operation === "delete");
    this.#wasDeleted = lastDelete !== -1;
    for (const [i, change] of changes.slice(lastDelete + 1).entries()) {
      if (change.operation === "write") this.#written = this.#written.putNew(change.row, i);
      else if (change.operation === "delete_object") this.#delete(change.row);
      else throw damaged(0, "its logs count a counter, which a bag cannot have");
    }
  }

  #delete(object: Tuple): void {
    this.#deleted = this.#deleted.put(object, true);
    this.#written = this.#written.delete(object);
    if (everyPart(object, (part) => !isMap(part))) return;
    this.#patterns.push(object);
    this.#compare(this.#written.size);
    for (const row of this.#written.unordered().keys) {
      if (matches(object, row)) this.#written = this.#written.delete(row);
    }
  }

  /** Matching patterns with rows takes quadratic time, as it does in Mnesia, so it has a limit. */
  #compare(count: number): void {
    try {
      this.#budget.spendCollisions(count);
    } catch (error) {
      throw isOverBudget(error) ? new DecodeError(error.code, 0, error.message) : error;
    }
  }

  apply(stored: Tuple): Tuple | undefined {
    if (this.#wasDeleted || this.#deleted.has(stored)) return undefined;
    this.#compare(this.#patterns.length);
    if (this.#patterns.some((object) => matches(object, stored))) return undefined;
    // A bag holds no row twice.
    this.#written = this.#written.delete(stored);
    return stored;
  }

  finish(): Tuple[] {
    const entries = [...this.#written] as [Tuple, number][];
    return entries.sort(([, a], [, b]) => a - b).map(([row]) => row);
  }
}
