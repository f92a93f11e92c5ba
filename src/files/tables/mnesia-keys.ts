// What the logged changes of one key of a Mnesia table do to the rows with that key.

import { EMPTY_MAP, type TermMap } from "../../terms/map/term-map.js";
import type { Term } from "../../terms/term.js";
import type { Tuple } from "../../terms/tuple.js";
import { type Change, incremented } from "./mnesia-change.js";
import { holdsMap, type Matcher } from "./mnesia-patterns.js";
import { damaged } from "./rows.js";

/** A key that the logs change. */
export interface ChangedKey {
  readonly key: Term;
  /** What becomes of a row of the file that has this key. */
  apply(stored: Tuple): Tuple | undefined;
  /** The rows with this key that only the logs have. No row of the file is applied after this. */
  finish(): Tuple[];
}

export class SetKey implements ChangedKey {
  readonly key: Term;
  readonly #changes: readonly Change[];
  readonly #matcher: Matcher;
  readonly #isDets: boolean;
  #isDone = false;

  constructor(key: Term, changes: readonly Change[], matcher: Matcher, isDets: boolean) {
    this.key = key;
    this.#matcher = matcher;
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
      else if (
        change.operation !== "delete_object" ||
        (row && this.#matcher.matches(change.row, row))
      ) {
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

export class BagKey implements ChangedKey {
  readonly key: Term;
  readonly #matcher: Matcher;
  /** Whether the key was deleted, with all the rows that the file has for it. */
  readonly #wasDeleted: boolean;
  /** The rows that were written, each with its position among the changes. */
  #written: TermMap = EMPTY_MAP;
  /** The objects that were deleted. */
  #deleted: TermMap = EMPTY_MAP;
  /** Those of the deleted objects that hold a map, and so can match rows other than themselves. */
  readonly #patterns: Tuple[] = [];

  constructor(key: Term, changes: readonly Change[], matcher: Matcher) {
    this.key = key;
    this.#matcher = matcher;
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
    if (!holdsMap(object)) return;
    this.#patterns.push(object);
    for (const row of this.#written.unordered().keys) {
      if (this.#matcher.matches(object, row)) this.#written = this.#written.delete(row);
    }
  }

  apply(stored: Tuple): Tuple | undefined {
    if (this.#wasDeleted || this.#deleted.has(stored)) return undefined;
    if (this.#patterns.some((object) => this.#matcher.matches(object, stored))) return undefined;
    // A bag holds no row twice.
    this.#written = this.#written.delete(stored);
    return stored;
  }

  finish(): Tuple[] {
    const entries = [...this.#written] as [Tuple, number][];
    return entries.sort(([, a], [, b]) => a - b).map(([row]) => row);
  }
}
