// Sorting and merging by Erlang's kind of order, which says whether one element may come before
// another. Of two that tie, the earlier one comes first, or is the one that is kept.

import { assertFunction, termArgument, wrongKind } from "../../terms/arguments.js";
import { compare } from "../../terms/order.js";
import type { Term } from "../../terms/term.js";

/** An ordering function: whether `a` is less than or equal to `b`. */
export type AtMost<T> = (a: T, b: T) => boolean;

export interface Ordering {
  /** What `atMost` takes in place of an element. */
  readonly keyOf: (element: unknown) => unknown;
  readonly atMost: AtMost<unknown>;
}

/** Term order, of the elements or of what `keyOf` gives for them. */
export function termOrdering(caller: string, keyOf?: (element: unknown) => unknown): Ordering {
  return {
    keyOf: (element) =>
      termArgument(caller, "an element or its key", keyOf ? keyOf(element) : element),
    atMost: (a, b) => compare(a as Term, b as Term) <= 0,
  };
}

export function customOrdering(caller: string, atMost: unknown): Ordering {
  assertFunction(atMost, "the ordering function", caller);
  return {
    keyOf: (element) => element,
    atMost(a, b) {
      const answer: unknown = (atMost as AtMost<unknown>)(a, b);
      if (typeof answer === "boolean") return answer;
      const wanted = "a boolean, which is true if a <= b";
      throw wrongKind(caller, "the ordering function's result", wanted, answer, "bad_comparator");
    },
  };
}

/** The elements in order. With `unique`, only the first of those that tie is kept. */
export function sorted<T>(list: readonly T[], { keyOf, atMost }: Ordering, unique = false): T[] {
  if (list.length < 2) return list.slice();
  const keys = Array.from(list, keyOf);
  // As in Erlang, the earlier element is the first argument. So `<` for `<=` reverses ties here
  // too.
  const comesFirst = (i: number, j: number): boolean =>
    i < j ? atMost(keys[i], keys[j]) : !atMost(keys[j], keys[i]);
  const positions = keys.map((_, i) => i).sort((i, j) => (comesFirst(i, j) ? -1 : 1));
  const isNew = (i: number, at: number): boolean =>
    at === 0 || !atMost(keys[i], keys[positions[at - 1]!]);
  return (unique ? positions.filter(isNew) : positions).map((i) => list[i] as T);
}

/**
 * Takes the lesser of the two lists' next elements, until one list ends. With `unique`, it drops an
 * element of `right` that ties with the one of `left` that has just been taken.
 */
export function merged(
  left: readonly unknown[],
  right: readonly unknown[],
  ordering: Ordering,
  unique: boolean,
): unknown[] {
  const [leftKey, rightKey] = [lazyKeys(left, ordering), lazyKeys(right, ordering)];
  const result: unknown[] = [];
  let i = 0;
  for (let j = 0; j < right.length; j++) {
    const start = i;
    while (i < left.length && ordering.atMost(leftKey(i), rightKey(j))) result.push(left[i++]);
    const isRepeat = unique && i > start && ordering.atMost(rightKey(j), leftKey(i - 1));
    if (!isRepeat) result.push(right[j]);
  }
  while (i < left.length) result.push(left[i++]);
  return result;
}

/** Erlang reads no key of the elements that are left when the other list has ended. */
function lazyKeys(list: readonly unknown[], { keyOf }: Ordering): (index: number) => unknown {
  const keys: unknown[] = [];
  return (index) => (keys[index] ??= keyOf(list[index]));
}

/** Merges any number of lists. Halving them copies each element only once for each level. */
export function mergedAll(
  lists: readonly (readonly unknown[])[],
  ordering: Ordering,
  unique: boolean,
): unknown[] {
  if (lists.length < 2) return lists[0]?.slice() ?? [];
  const half = Math.ceil(lists.length / 2);
  const left = mergedAll(lists.slice(0, half), ordering, unique);
  return merged(left, mergedAll(lists.slice(half), ordering, unique), ordering, unique);
}
