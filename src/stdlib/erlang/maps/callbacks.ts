// The functions that visit each entry of a map, in key order, or of an iterator, in its order.

import { assertFunction, passed } from "../../../terms/arguments.js";
import { type Atom, atom } from "../../../terms/atom.js";
import { mapOfAny, mapOfOrdered, type TermMap } from "../../../terms/map/term-map.js";
import type { Term } from "../../../terms/term.js";
import { Tuple } from "../../../terms/tuple.js";
import { type Kept, keptBy, type Verdict } from "../replies.js";
import { type KeyOf, type ValueOf, valueArgument } from "./arguments.js";
import { entriesOf, type MapIn, type Source } from "./iterators.js";

type Key<S> = KeyOf<MapIn<S>>;
type Value<S> = ValueOf<MapIn<S>>;
type OnEntry<S, Result> = (key: Key<S>, value: Value<S>) => Result;
type Callback = (key: never, value: never) => unknown;

/** The entries as `{key, value}` tuples. */
export function toList<S>(source: Source<S>): Tuple<readonly [Key<S>, Value<S>]>[];
export function toList(source: unknown): unknown[] {
  const { keys, values } = entriesOf("maps.toList", source);
  return keys.map((key, i) => new Tuple([key, values[i]]));
}

/** Folds the entries with `step(key, value, acc)`. */
export function fold<S, Acc>(
  step: (key: Key<S>, value: Value<S>, acc: Acc) => Acc,
  initial: Acc,
  source: Source<S>,
): Acc {
  assertFunction(step, "the callback", "maps.fold");
  const { keys, values } = entriesOf("maps.fold", source);
  return keys.reduce((acc, key, i) => step(key as Key<S>, values[i] as Value<S>, acc), initial);
}

/** Calls `visit(key, value)` on each entry, and returns the atom `ok`. */
export function foreach<S>(visit: OnEntry<S, unknown>, source: Source<S>): Atom<"ok"> {
  assertFunction(visit, "the callback", "maps.foreach");
  const { keys, values } = entriesOf("maps.foreach", source);
  for (let i = 0; i < keys.length; i++) visit(keys[i] as Key<S>, values[i] as Value<S>);
  return atom("ok");
}

/**
 * A map of the values that `keep` makes of each answer of `callback`: a list of one, or of none.
 */
function remade(
  caller: string,
  callback: Callback,
  source: unknown,
  keep: (answer: unknown, value: unknown) => unknown[],
): unknown {
  assertFunction(callback, "the callback", caller);
  const entries = entriesOf(caller, source);
  const keys: Term[] = [];
  const values: unknown[] = [];
  entries.keys.forEach((key, i) => {
    const old = entries.values[i];
    for (const value of keep(callback(key as never, old as never), old)) {
      keys.push(key);
      values.push(valueArgument(caller, value));
    }
  });
  const result = (entries.map === source ? mapOfOrdered : mapOfAny)({ keys, values });
  return entries.map?.hidesFields() ? result.withHiddenFields() : result;
}

/** A map of the same keys, each with the value that `change(key, value)` gives. */
export function map<S, V>(change: OnEntry<S, V>, source: Source<S>): TermMap<Key<S>, V>;
export function map(change: Callback, source: unknown): unknown {
  return remade("maps.map", change, source, (changed) => [changed]);
}

/** A map of the entries that pass `test(key, value)`. */
export function filter<S>(test: OnEntry<S, boolean>, source: Source<S>): TermMap<Key<S>, Value<S>>;
export function filter(test: Callback, source: unknown): unknown {
  const caller = "maps.filter";
  return remade(caller, test, source, (answer, value) => (passed(caller, answer) ? [value] : []));
}

/**
 * Filters and maps at once. `judge(key, value)` returns `false` to drop an entry, `true` to keep
 * it, or `[true, value]`, as an array or a tuple, to keep it with that value.
 *
 * @example
 * inspect(maps.filtermap((_, n) => n > 1 && [true, -n], ex`%{a: 1, b: 2}`)); // => "%{b: -2}"
 */
export function filtermap<S, R extends Verdict>(
  judge: OnEntry<S, R>,
  source: Source<S>,
): TermMap<Key<S>, Kept<Value<S>, R>>;
export function filtermap(judge: Callback, source: unknown): unknown {
  const caller = "maps.filtermap";
  return remade(caller, judge, source, (verdict, value) => keptBy(caller, verdict, value));
}
