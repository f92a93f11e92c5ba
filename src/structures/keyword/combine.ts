import { assertFunction } from "../../terms/arguments.js";
import type { AnyAtom } from "../../terms/term.js";
import { type Changed, checkedPairs, entry, type KeywordList, type ValueOf } from "./entries.js";

type Resolver<E, F, W> = (key: AnyAtom, ours: ValueOf<E>, theirs: ValueOf<F>) => W;

/**
 * The entries of `list` whose keys `other` lacks, then those of `other`. For a shared key the value
 * is what `resolve` returns, by default that of `other`. Repeated keys are paired in order: the
 * first in `list` with the first in `other`, and so on.
 */
export function merge<E, F, W = never>(
  list: readonly E[],
  other: readonly F[],
  resolve: Resolver<E, F, W> = theirs as Resolver<E, F, never>,
): Changed<E, ValueOf<F> | NoInfer<W>> {
  assertFunction(resolve);
  const unpaired = valueStacks(list);
  const added = checkedPairs(other).map(([key, value]) => {
    const ours = unpaired.get(key)?.pop();
    return entry(key, ours === undefined ? value : resolve(key, ours, value));
  });
  const addedKeys = new Set(added.map((item) => item.elements[0]));
  const kept = (list as Changed<E>).filter((item) => !addedKeys.has(item.elements[0]));
  return [...kept, ...added];
}

/**
 * The entries of `list` whose keys `other` has too. `resolve` gets each one's value and the first
 * value under its key in `other`, and returns the value to keep, by default the latter.
 */
export function intersect<E, F, W = ValueOf<F>>(
  list: readonly E[],
  other: readonly F[],
  resolve: Resolver<E, F, W> = theirs as Resolver<E, F, never>,
): KeywordList<NoInfer<W>> {
  assertFunction(resolve);
  const stacks = valueStacks(other);
  return checkedPairs(list).flatMap(([key, value]) => {
    const first = stacks.get(key)?.at(-1);
    return first === undefined ? [] : [entry(key, resolve(key, value, first))];
  });
}

function theirs(_key: unknown, _ours: unknown, value: unknown): unknown {
  return value;
}

/** A stack of values for each key. They are reversed, so that `pop` gives the first. */
function valueStacks<E>(list: readonly E[]): Map<AnyAtom, ValueOf<E>[]> {
  const stacks = new Map<AnyAtom, ValueOf<E>[]>();
  for (const [key, value] of checkedPairs(list).reverse()) {
    const stack = stacks.get(key);
    if (stack === undefined) stacks.set(key, [value]);
    else stack.push(value);
  }
  return stacks;
}
