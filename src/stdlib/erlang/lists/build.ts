// The functions that make a list with no callback.

import { narrowInteger } from "../../../base/integer.js";
import { Progression } from "../../../structures/progression.js";
import { integerArgument, refusal, wrongKind } from "../../../terms/arguments.js";
import { charlist } from "../../../terms/builders.js";
import { atomNameOf, termTypeOf } from "../../../terms/kind.js";
import { show } from "../../../terms/print/flat.js";
import { scientificText } from "../../../terms/print/numbers.js";
import type { Term } from "../../../terms/term.js";
import { Tuple } from "../../../terms/tuple.js";
import { extend, refuseThirdArgument } from "../../enum/enumerable.js";
import { separated } from "../../enum/transform.js";
import {
  concatenated,
  duplicated,
  endingIn,
  flatLength,
  flattened,
  joined,
  type Leaf,
} from "../../list/core/build.js";
import { type AnyList, type Edited, type ItemOf, properList } from "../../list/core/cells.js";

type Integer = number | bigint;

/**
 * Joins two lists, as `++` does, or all those in a list of them. The last can be any value, and
 * makes the result improper if it is no list.
 */
export function append<L>(lists: AnyList<L>): Edited<ItemOf<L>>;
export function append<L, R>(left: AnyList<L>, right: R): Edited<R, ItemOf<L>>;
export function append(...args: unknown[]): unknown {
  const caller = "lists.append";
  refuseThirdArgument(caller, args[2]);
  if (args.length > 1) return concatenated(caller, args[0], args[1]);
  const lists = properList(caller, args[0]);
  const role = "each part but the last";
  if (lists.length === 0 || Array.isArray(lists.at(-1))) return joined(caller, lists, role);
  return endingIn(caller, joined(caller, lists.slice(0, -1), role), lists.at(-1));
}

/** The elements from the last to the first, followed by `tail`. */
export function reverse<L>(list: AnyList<L>): ItemOf<L>[];
export function reverse<L, Tail>(list: AnyList<L>, tail: Tail): Edited<Tail, ItemOf<L>>;
export function reverse(list: unknown, ...tail: unknown[]): unknown {
  refuseThirdArgument("lists.reverse", tail[1]);
  const reversed = properList("lists.reverse", list).toReversed();
  return tail.length === 0 ? reversed : endingIn("lists.reverse", reversed, tail[0]);
}

/** The elements of a list and of the lists in it, at any depth, and then `tail` as it is. */
export function flatten<L>(list: AnyList<L>): Leaf<L>[];
export function flatten<L, Tail>(list: AnyList<L>, tail: AnyList<Tail>): Edited<Tail, Leaf<L>>;
export function flatten(list: unknown, tail?: unknown): unknown {
  return flattened("lists.flatten", list, tail);
}

/** How many elements `flatten` would give. */
export function flatlength<L>(list: AnyList<L>): number {
  return flatLength("lists.flatlength", list);
}

/** A list that holds `element` `count` times. */
export function duplicate<T>(count: Integer, element: T): T[] {
  return duplicated("lists.duplicate", element, count);
}

/**
 * The elements with `separator` between each two. The result is a list, and not text.
 *
 * @example
 * lists.join(", ", ["a", "b"]); // => ["a", ", ", "b"]
 */
export function join<S, L>(separator: S, list: AnyList<L>): (ItemOf<L> | S)[] {
  return separated("lists.join", properList("lists.join", list), separator);
}

/**
 * The integers from `from` up to `to`, or by `step` for as long as they do not pass it. If `to`
 * lies up to one step behind `from` there are none, and if it lies further behind this throws.
 *
 * @example
 * lists.seq(10, 1, -4); // => [10, 6, 2]
 * lists.seq(1, 0); // => []
 * lists.seq(1, -1); // throws ArgumentError
 */
export function seq(from: number, to: number, step?: Integer): number[];
export function seq(from: Integer, to: Integer, step?: Integer): Integer[];
export function seq(from: Integer, to: Integer, step: Integer = 1): Integer[] {
  const caller = "lists.seq";
  const first = integerArgument(caller, "the start", from);
  const distance = integerArgument(caller, "the end", to) - first;
  const stride = integerArgument(caller, "the step", step);
  if (stride === 0n && distance === 0n) return [narrowInteger(first)];
  const span = distance + stride;
  if (stride === 0n || (stride > 0n ? span < 0n : span > 0n)) {
    throw refusal(caller, `steps of ${show(step)} do not lead from ${show(from)} to ${show(to)}`);
  }
  return new Progression(first, stride, span / stride).toList(caller);
}

/**
 * Each element as `{index, element}`. The indexes count from `start` by `step`, both 1 unless
 * given.
 *
 * @example
 * lists.enumerate(["a", "b"]); // => [tuple(1, "a"), tuple(2, "b")]
 */
export function enumerate<L>(list: AnyList<L>): Tuple<readonly [number, ItemOf<L>]>[];
export function enumerate<L>(
  start: Integer,
  list: AnyList<L>,
): Tuple<readonly [Integer, ItemOf<L>]>[];
export function enumerate<L>(
  start: Integer,
  step: Integer,
  list: AnyList<L>,
): Tuple<readonly [Integer, ItemOf<L>]>[];
export function enumerate(...args: unknown[]): unknown[] {
  const caller = "lists.enumerate";
  const elements = properList(caller, args.pop());
  const [start = 1, step = 1] = args;
  const indexes = new Progression(
    integerArgument(caller, "the start", start),
    integerArgument(caller, "the step", step),
    BigInt(elements.length),
  );
  return Array.from(indexes, (index, i) => new Tuple([index, elements[i]]));
}

/**
 * One list of code points for the atoms, numbers and lists of code points in a list. A float gets
 * 21 digits and an exponent. A string is a binary, which Erlang does not take here.
 *
 * @example
 * toText(lists.concat([atom("v"), 1, [46], 2])); // => "v1.2"
 */
export function concat<L>(things: AnyList<L>): (number | ItemOf<ItemOf<L>>)[];
export function concat(things: unknown): unknown[] {
  const result: unknown[] = [];
  for (const thing of properList("lists.concat", things)) {
    extend("lists.concat", result, Array.isArray(thing) ? thing : charlist(textOf(thing)));
  }
  return result;
}

function textOf(thing: Term): string {
  const type = termTypeOf(thing);
  if (type === "atom") return atomNameOf(thing)!;
  if (type === "integer") return String(thing);
  if (type === "float") return scientificText(Number(thing));
  const wanted = "an atom, a number or a proper list (charlist(text) makes one)";
  throw wrongKind("lists.concat", "an element", wanted, thing);
}
