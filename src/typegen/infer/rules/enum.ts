// `Enum`, and the ways of going through an enumerable that other libraries share with it.

import type { Context, Library, Rule, Rules } from "../interpreter/context.js";
import { escapes, lose, want } from "../values/input.js";
import { across, join } from "../values/join.js";
import { mayBe } from "../values/kinds.js";
import {
  acrossTuples,
  concatenated,
  elementsOf,
  itemsOf,
  mayBeStruct,
  sharingTail,
} from "../values/lists.js";
import { EMPTY_MAP, put, putAll } from "../values/maps.js";
import {
  atoms,
  BOOLEAN,
  COUNT,
  FALSY,
  hasAtom,
  INTEGER,
  list,
  listOf,
  type Member,
  NIL,
  NOTHING,
  NUMBER,
  onlyAtom,
  setOf,
  tagged,
  tuple,
  type Value,
  withoutAtoms,
} from "../values/value.js";
import { keepingTail, perhapsApplied } from "./common.js";
import { joined } from "./text.js";

/** What a function gives for the elements of an enumerable, which may have none. */
export function mapped(cx: Context, enumerable: Value, fun: Value, ...more: Value[]): Value {
  const elements = elementsOf(enumerable);
  return perhapsApplied(cx, fun, elements, ...more);
}

/** The elements, once each function among the other arguments has been run on them. */
export function visited(cx: Context, enumerable: Value, others: readonly Value[]): Value {
  const elements = elementsOf(enumerable);
  for (const member of others.flat()) {
    // A key function takes one element, and a sorter takes two.
    const args = new Array<Value>(member.kind === "fun" ? member.arity : 1).fill(elements);
    escapes(mayBe(member, "function") ? perhapsApplied(cx, [member], ...args) : [member]);
  }
  return elements;
}

/** A rule for a function that looks at the elements, and gives `result` of them. */
function ofElements(result: (elements: Value) => Value): Rule {
  return (cx, enumerable, ...others) => result(visited(cx, enumerable, others));
}

/** A rule for a function that takes a count or a position, and perhaps a fallback. */
function counting(result: (elements: Value, fallback: Value) => Value): Rule {
  return (_, enumerable, count, fallback = NIL) => {
    want(count, INTEGER);
    return result(elementsOf(enumerable), fallback);
  };
}

/** The elements for which a predicate may be truthy. Each is tried alone, so `nil` can drop out. */
function accepted(cx: Context, enumerable: Value, fun: Value): Value {
  return elementsOf(enumerable).filter((member) =>
    perhapsApplied(cx, fun, [member]).some(mayBeTruthy),
  );
}

/** The elements for which a predicate may be falsy. */
function refused(cx: Context, enumerable: Value, fun: Value): Value {
  return elementsOf(enumerable).filter((member) =>
    perhapsApplied(cx, fun, [member]).some(mayBeFalsy),
  );
}

function mayBeTruthy(member: Member): boolean {
  return member.kind !== "atom" || !hasAtom(FALSY, member.name);
}

function mayBeFalsy(member: Member): boolean {
  return member.kind === "atom" ? hasAtom(FALSY, member.name) : mayBe(member, "atom");
}

/** Applies a step to each item of a short list in turn, and otherwise until nothing new comes of it. */
export function reduced(
  cx: Context,
  enumerable: Value,
  initial: Value,
  step: (element: Value, accumulator: Value) => Value,
): Value {
  const items = itemsOf(enumerable);
  if (items !== undefined)
    return items.reduce((accumulator, item) => step(item, accumulator), initial);
  const elements = elementsOf(enumerable);
  return cx.repeat(initial, (accumulator) => step(elements, accumulator));
}

/** `Enum.into/2` */
function collected(cx: Context, elements: Value, collectable: Value): Value {
  return across(collectable, (member) => {
    if (member.kind === "list")
      return sharingTail(elements, concatenated([member], listOf(elementsOf(elements))));
    if (member.kind === "set") return setOf(join(member.element, elementsOf(elements)));
    if (member.kind === "map" && !mayBeStruct(member)) return putAll([member], elements);
    if (member.kind === "input") return putAll([member], elements);
    return cx.lost("what is collected into a value that is not known", [member], elements);
  });
}

/** A map that may have any of `keys`, or none. */
function grouped(keys: Value, values: Value): Value {
  return put(EMPTY_MAP, keys, values, true);
}

const ENUM_RULES: Rules = {
  "map/2"(cx, enumerable, fun) {
    const items = itemsOf(enumerable);
    return items
      ? list(items.map((item) => cx.apply(fun, item)))
      : listOf(mapped(cx, enumerable, fun));
  },
  "flat_map/2": (cx, enumerable, fun) => listOf(elementsOf(mapped(cx, enumerable, fun))),
  "each/2"(cx, enumerable, fun) {
    mapped(cx, enumerable, fun);
    return atoms("ok");
  },
  "filter/2 take_while/2": (cx, enumerable, fun) => listOf(accepted(cx, enumerable, fun)),
  "reject/2": (cx, enumerable, fun) => listOf(refused(cx, enumerable, fun)),
  "find/2": (cx, enumerable, fun) => join(accepted(cx, enumerable, fun), NIL),
  "find/3": (cx, enumerable, fallback, fun) => join(accepted(cx, enumerable, fun), fallback),
  "find_value/2": (cx, enumerable, fun) =>
    join(withoutAtoms(mapped(cx, enumerable, fun), "false"), NIL),
  "find_value/3": (cx, enumerable, fallback, fun) =>
    join(withoutAtoms(mapped(cx, enumerable, fun), "false", "nil"), fallback),
  "find_index/2": ofElements(() => join(COUNT, NIL)),
  "reverse/1 shuffle/1 uniq/1 uniq_by/2 dedup/1 dedup_by/2 sort/1 sort/2": ofElements(listOf),
  "to_list/1 drop_while/2 slice/2": keepingTail(ofElements(listOf)),
  "sort_by/2 sort_by/3"(cx, enumerable, fun, sorter = NOTHING) {
    escapes(mapped(cx, enumerable, fun), sorter);
    return listOf(elementsOf(enumerable));
  },
  "take/2 take_random/2": counting(listOf),
  "drop/2 slice/3 take_every/2 drop_every/2": keepingTail(counting(listOf)),
  "at/2 at/3": counting(join),
  "fetch!/2": counting((elements) => elements),
  "fetch/2": counting((elements) => join(tagged("ok", elements), atoms("error"))),
  "split/2": keepingTail(counting(twoLists)),
  "chunk_every/2": counting((elements) => listOf(listOf(elements))),
  "chunk_by/2": ofElements((elements) => listOf(listOf(elements))),
  "split_with/2": ofElements(twoLists),
  "split_while/2": keepingTail(ofElements(twoLists)),
  "any?/1 any?/2 all?/1 all?/2 empty?/1": ofElements(() => BOOLEAN),
  "member?/2"(cx, enumerable, element) {
    // A call with an empty value never returns, so `nil` stands in for the elements of `[]`.
    return cx.call("erlang", "=:=", [element, join(elementsOf(enumerable), NIL)]);
  },
  "count/1 count/2": ofElements(() => COUNT),
  "random/1 min/1 max/1 min_by/2 max_by/2": ofElements((elements) => elements),
  "min/2 max/2 min/3 max/3": (cx, enumerable, ...options) =>
    extreme(cx, elementsOf(enumerable), options),
  "min_by/3 max_by/3 min_by/4 max_by/4": (cx, enumerable, fun, ...options) =>
    extreme(cx, visited(cx, enumerable, [fun]), options),
  "sum/1 product/1": (_, enumerable) => total(elementsOf(enumerable)),
  "sum_by/2 product_by/2": (cx, enumerable, fun) => total(mapped(cx, enumerable, fun)),
  "join/1 join/2": (_, enumerable, separator = NOTHING) =>
    joined(join(elementsOf(enumerable), separator)),
  "map_join/2": (cx, enumerable, fun) => joined(mapped(cx, enumerable, fun)),
  "map_join/3": (cx, enumerable, separator, fun) =>
    joined(join(mapped(cx, enumerable, fun), separator)),
  "concat/1": (_, enumerables) => listOf(elementsOf(elementsOf(enumerables))),
  "concat/2 reverse/2": (_, left, right) =>
    sharingTail(right, listOf(join(elementsOf(left), elementsOf(right)))),
  "intersperse/2": (_, enumerable, separator) => listOf(join(elementsOf(enumerable), separator)),
  "with_index/1": ofElements((elements) => listOf(tuple(elements, COUNT))),
  "with_index/2": (cx, enumerable, start) => listOf(withIndex(cx, enumerable, start)),
  "zip/2": (_, left, right) => listOf(tuple(elementsOf(left), elementsOf(right))),
  "unzip/1"(_, pairs) {
    const elements = elementsOf(pairs);
    const side = (i: number): Value => listOf(acrossTuples(elements, 2, (...both) => both[i]!));
    return tuple(side(0), side(1));
  },
  "reduce/2"(cx, enumerable, fun) {
    const elements = elementsOf(enumerable);
    return cx.repeat(elements, (accumulator) => cx.apply(fun, elements, accumulator));
  },
  "reduce/3": (cx, enumerable, initial, fun) =>
    reduced(cx, enumerable, initial, (...args) => cx.apply(fun, ...args)),
  "reduce_while/3": reduceWhile,
  "map_reduce/3": mapReduce,
  "into/2": collected,
  "into/3": (cx, enumerable, collectable, fun) =>
    collected(cx, listOf(mapped(cx, enumerable, fun)), collectable),
  "group_by/2": (cx, enumerable, toKey) =>
    grouped(mapped(cx, enumerable, toKey), listOf(elementsOf(enumerable))),
  "group_by/3": (cx, enumerable, toKey, toValue) =>
    grouped(mapped(cx, enumerable, toKey), listOf(mapped(cx, enumerable, toValue))),
  "frequencies/1": (_, enumerable) => grouped(elementsOf(enumerable), COUNT),
  "frequencies_by/2": (cx, enumerable, fun) => grouped(mapped(cx, enumerable, fun), COUNT),
};

function reduceWhile(cx: Context, enumerable: Value, initial: Value, fun: Value): Value {
  const elements = elementsOf(enumerable);
  let halted = NOTHING;
  const last = cx.repeat(initial, (accumulator) =>
    acrossTuples(cx.apply(fun, elements, accumulator), 2, (tag, value) => {
      if (onlyAtom(tag) !== "cont") halted = join(halted, value);
      return onlyAtom(tag) === "halt" ? NOTHING : value;
    }),
  );
  return join(last, halted);
}

function mapReduce(cx: Context, enumerable: Value, initial: Value, fun: Value): Value {
  let results = NOTHING;
  const last = reduced(cx, enumerable, initial, (...args) =>
    acrossTuples(cx.apply(fun, ...args), 2, (result, accumulator) => {
      results = join(results, result);
      return accumulator;
    }),
  );
  return tuple(listOf(results), last);
}

function twoLists(elements: Value): Value {
  return tuple(listOf(elements), listOf(elements));
}

/** The second argument is a function of each element and its index, or else the first index. */
function withIndex(cx: Context, enumerable: Value, start: Value): Value {
  return across(start, (member) => {
    if (member.kind === "fun") return mapped(cx, enumerable, [member], COUNT);
    if (mayBe(member, "function"))
      return cx.unfollowed("an index or a function that is not known", [member], enumerable);
    return tuple(elementsOf(enumerable), INTEGER);
  });
}

/** A function of no arguments among the options gives the result for an empty enumerable. */
function extreme(cx: Context, elements: Value, options: readonly Value[]): Value {
  const fallbacks = across(options.flat(), (member) => {
    if (member.kind === "fun" && member.arity === 0) return cx.perhaps(() => member.apply([]));
    if (member.kind === "unknown" || member.kind === "input") return lose(member, "a fallback");
    escapes([member]);
    return NOTHING;
  });
  return join(elements, fallbacks);
}

function total(elements: Value): Value {
  want(elements, NUMBER);
  return elements.some((member) => mayBe(member, "float")) ? NUMBER : INTEGER;
}

export const ENUM: Library = {
  rules: { "Elixir.Enum": ENUM_RULES },
  pure: ["Elixir.Enum"],
};
