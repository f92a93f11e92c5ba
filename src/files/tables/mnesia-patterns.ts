// Mnesia hands the object of a `delete_object` to ETS as a pattern. In a pattern, a map also matches
// any map with more keys. Inside a map, `:_` matches anything and `:"$1"` is a variable. So an object
// that holds a map can delete rows other than itself.

import { Budget, isOverBudget } from "../../base/budget.js";
import { DecodeError } from "../../base/errors.js";
import { isMap, isTuple } from "../../terms/guards.js";
import { ImproperList } from "../../terms/improper-list.js";
import { atomNameOf } from "../../terms/kind.js";
import { strictEqual } from "../../terms/order.js";
import { everyPart } from "../../terms/parts.js";
import type { Term } from "../../terms/term.js";
import type { Tuple } from "../../terms/tuple.js";
import type { Change } from "./mnesia-change.js";

const VARIABLE = /^\$(0|[1-9]\d*)$/;

export function holdsMap(term: Term): boolean {
  return !everyPart(term, (part) => !isMap(part));
}

/** Matches objects with rows. That takes quadratic time, as it does in Mnesia, so it has a limit. */
export class Matcher {
  readonly #budget: Budget;

  constructor(maxCollisions: number | undefined) {
    this.#budget = new Budget({ maxCollisions });
  }

  matches(object: Term, row: Term): boolean {
    try {
      this.#budget.spendCollisions(1);
    } catch (error) {
      throw isOverBudget(error) ? new DecodeError(error.code, 0, error.message) : error;
    }
    return matches(object, row);
  }
}

type Deletion = Change & { readonly row: Tuple };

/** The deletions that can reach other keys than their own, because their keys hold maps. */
export class WideDeletions {
  readonly #matcher: Matcher;
  readonly #deletions: readonly Deletion[];
  /** A key with no more map entries than this matches no deletion but those of that same key. */
  readonly #fewestEntries: number;

  constructor(changes: readonly Change[], matcher: Matcher) {
    this.#matcher = matcher;
    this.#deletions = changes.filter(
      (change): change is Deletion => change.operation === "delete_object" && holdsMap(change.key),
    );
    this.#fewestEntries = this.#deletions.reduce(
      (fewest, { key }) => Math.min(fewest, holdsVariable(key) ? 0 : mapEntriesIn(key)),
      Number.POSITIVE_INFINITY,
    );
  }

  /** The deletions of other keys that reach this key too. */
  reaching(key: Term): Deletion[] {
    if (this.#deletions.length === 0 || mapEntriesIn(key) <= this.#fewestEntries) return [];
    return this.#deletions.filter(
      (other) => this.#matcher.matches(other.key, key) && !strictEqual(other.key, key),
    );
  }
}

function mapEntriesIn(term: Term): number {
  let count = 0;
  everyPart(term, (part) => {
    if (isMap(part)) count += part.size;
    return true;
  });
  return count;
}

function holdsVariable(term: Term): boolean {
  return !everyPart(
    term,
    (part) => atomNameOf(part) !== "_" && !VARIABLE.test(atomNameOf(part) ?? ""),
  );
}

function matches(object: Term, row: Term): boolean {
  const pairs: [pattern: Term, term: Term | undefined][] = [[object, row]];
  let variables: Map<string, Term> | undefined;
  for (let pair = pairs.pop(); pair !== undefined; pair = pairs.pop()) {
    const [pattern, term] = pair;
    if (term === undefined) return false;
    const name = atomNameOf(pattern) ?? "";
    const parts = partsOf(pattern);
    if (VARIABLE.test(name)) {
      variables ??= new Map();
      if (!variables.has(name)) variables.set(name, term);
      if (!strictEqual(variables.get(name) as Term, term)) return false;
    } else if (isMap(pattern) && isMap(term)) {
      for (const [key, value] of pattern) pairs.push([value, term.fetch(key)]);
    } else if (parts !== undefined && pattern!.constructor === term?.constructor) {
      const others = partsOf(term)!;
      if (parts.length !== others.length) return false;
      for (const [i, part] of parts.entries()) pairs.push([part, others[i]]);
    } else if (name !== "_" && !strictEqual(pattern, term)) return false;
  }
  return true;
}

function partsOf(term: Term): readonly Term[] | undefined {
  if (Array.isArray(term)) return term;
  if (term instanceof ImproperList) return [...term.elements, term.tail];
  return isTuple(term) ? term.elements : undefined;
}
