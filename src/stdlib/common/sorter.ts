// The argument that tells a function of `Enum` or `List` how to order.

import { signOfComparison, termArgument, wrongKind } from "../../terms/arguments.js";
import type { Atom } from "../../terms/atom.js";
import { isNumber } from "../../terms/guards.js";
import { pairElements } from "../../terms/kind.js";
import { compare } from "../../terms/order.js";
import type { Term } from "../../terms/term.js";
import type { Tuple } from "../../terms/tuple.js";
import { type Tag, tagName } from "./names.js";

/** What the `compare` of a module such as `Date` or `Decimal` gives. */
export type Comparison = Atom<"lt"> | Atom<"eq"> | Atom<"gt">;

type Direction = Tag<"asc" | "desc">;
/** Negative or `:lt` if `a` comes first, positive or `:gt` if `b` does, and else zero or `:eq`. */
type Comparator<T> = (a: T, b: T) => number | Comparison;
/** A module that has a `compare`, such as `Date`. */
type Comparing<T> = {
  /** Tells which of two values comes first. */
  readonly compare: Comparator<T>;
};
type Directed<T> = readonly [Direction, Comparing<T>];

export type Sorter<T> = Direction | Comparator<T> | Comparing<T> | Directed<T> | Tuple<Directed<T>>;

/** A sorter, checked. */
export interface Order {
  /** What `compare` takes in place of an element or a key. */
  readonly prepare: (key: unknown) => unknown;
  readonly compare: (a: unknown, b: unknown) => number;
}

export function orderOf(caller: string, sorter: unknown): Order {
  const order = directedOrder(caller, sorter);
  if (order !== undefined) return order;
  const wanted = '"asc", "desc", a comparator, or a module that has a compare';
  throw wrongKind(caller, "the sorter", wanted, sorter);
}

function directedOrder(caller: string, sorter: unknown): Order | undefined {
  const pair = Array.isArray(sorter) && sorter.length === 2 ? sorter : pairElements(sorter);
  if (pair !== undefined) return directed(pair[0], comparatorOrder(caller, pair[1]));
  return comparatorOrder(caller, sorter) ?? directed(sorter, termOrder(caller));
}

function directed(direction: unknown, order: Order | undefined): Order | undefined {
  const name = tagName(direction);
  if (name === "asc") return order;
  return name === "desc" && order
    ? { ...order, compare: (a, b) => order.compare(b, a) }
    : undefined;
}

function termOrder(caller: string): Order {
  return {
    prepare: (key): Term => termArgument(caller, "an element or its key", key),
    compare: compare as Order["compare"],
  };
}

function comparatorOrder(caller: string, sorter: unknown): Order | undefined {
  const comparator = typeof sorter === "function" ? sorter : (sorter as Comparing<never>)?.compare;
  if (typeof comparator !== "function") return undefined;
  return {
    prepare: (key) => key,
    compare: (a, b) => checkedOrder(caller, comparator.call(sorter, a, b)),
  };
}

/** Elixir's sorters give a boolean, which `sort` would take for 0 or 1 and so sort wrongly. */
function checkedOrder(caller: string, order: unknown): number {
  if (typeof order === "number" && !Number.isNaN(order)) return order;
  const sign = signOfComparison(order);
  if (sign !== undefined) return sign;
  // A message shows a `bigint` or a `Float` just as it shows a number.
  const hint =
    typeof order !== "number" && isNumber(order) ? " (Number converts a bigint or a Float)" : "";
  const wanted = `a number as for an array's sort${hint}, or :lt, :eq or :gt`;
  throw wrongKind(caller, "the comparator's result", wanted, order, "bad_comparator");
}

/** The elements in the order of their keys. Ties keep their order. */
export function sortedByKeys<T>(list: readonly T[], keys: readonly unknown[], order: Order): T[] {
  const prepared = Array.from(keys, (key) => order.prepare(key));
  const positions = prepared.map((_, i) => i);
  positions.sort((i, j) => order.compare(prepared[i], prepared[j]));
  return positions.map((i) => list[i] as T);
}
