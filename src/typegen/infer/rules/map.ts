// `Map`, and the functions of `:maps` that some of it compiles to.

import type { Context, Library, Rule, Rules } from "../interpreter/context.js";
import { escapes } from "../values/input.js";
import { across, join } from "../values/join.js";
import { acrossTuples, elementsOf, itemsOf, pairsOf } from "../values/lists.js";
import {
  acrossMaps,
  EMPTY_MAP,
  lookUp,
  mapOf,
  merge,
  put,
  putAll,
  REQUIRED,
  remove,
} from "../values/maps.js";
import {
  atoms,
  BOOLEAN,
  type Entry,
  isNothing,
  listOf,
  NIL,
  NOTHING,
  tuple,
  unknown,
  type Value,
} from "../values/value.js";
import { fetched, orElse, perhapsApplied } from "./common.js";
import { mapped } from "./enum.js";
import { asStructs } from "./kernel.js";

const ANY_KEY: Value = unknown("any key");

/** Each key in a list of keys, and whether the list may lack that key. */
function eachKey(keys: Value): [key: Value, isOptional: boolean][] {
  const items = itemsOf(keys);
  return items ? items.map((item) => [item, item.length > 1]) : [[elementsOf(keys), true]];
}

function take(cx: Context, given: Value, keys: Value): Value {
  // To note each key that may be taken from an argument would be slow, and would type none of them.
  const map = itemsOf(keys) ? given : withoutArguments(cx, given);
  const pairs: [Value, Entry][] = [];
  for (const [key, mayBeLeftOut] of eachKey(keys)) {
    for (const one of key) {
      const { value, isOptional } = lookUp(map, [one], { how: "taken" });
      if (!isNothing(value)) pairs.push([[one], { value, isOptional: isOptional || mayBeLeftOut }]);
    }
  }
  return mapOf(pairs);
}

function withoutArguments(cx: Context, map: Value): Value {
  return across(map, (member) => (member.kind === "input" ? cx.lost("a map", [member]) : [member]));
}

function drop(map: Value, keys: Value): Value {
  escapes(keys);
  const unwanted = eachKey(keys);
  // With no key to remove, the result must still be a map.
  let left = acrossMaps(map, (one) => [one]);
  for (const [key, isOptional] of unwanted) left = remove(left, key, isOptional);
  return left;
}

/** Each key of a map with its value, as a tuple. */
function pairsIn(map: Value): Value {
  return acrossMaps(map, pairsOf);
}

/** Puts `fresh` under a key that is missing, and `change` of the old value under one that is not. */
function upsert(map: Value, key: Value, fresh: Value, change: (old: Value) => Value): Value {
  const { value, isOptional } = lookUp(map, key);
  const changed = isNothing(value) ? NOTHING : change(value);
  return put(map, key, isOptional ? join(fresh, changed) : changed);
}

const RULES: Rules = {
  "new/0": () => EMPTY_MAP,
  // A map comes back as it is, with keys of any kind.
  "new/1": (_, pairs) =>
    across(pairs, (member) => (member.kind === "unknown" ? [member] : putAll(EMPTY_MAP, [member]))),
  "new/2": (cx, enumerable, fun) => putAll(EMPTY_MAP, listOf(mapped(cx, enumerable, fun))),
  "get/2 get/3": (_, map, key, fallback = NIL) => orElse(lookUp(map, key), fallback),
  "get_lazy/3": (cx, map, key, fun) => orElse(lookUp(map, key), perhapsApplied(cx, fun)),
  "fetch/2": (_, map, key) => fetched(lookUp(map, key)),
  "fetch!/2": (_, map, key) => lookUp(map, key, REQUIRED).value,
  "has_key?/2": (_, map, key) => (isNothing(lookUp(map, key).value) ? atoms("false") : BOOLEAN),
  "put/3 replace!/3": (_, map, key, value) => put(map, key, value),
  "replace/3": (_, map, key, value) => put(map, key, value, true),
  "put_new/3": (_, map, key, value) => upsert(map, key, value, (old) => old),
  "put_new_lazy/3": (cx, map, key, fun) => upsert(map, key, perhapsApplied(cx, fun), (old) => old),
  "update/4": (cx, map, key, fresh, fun) =>
    upsert(map, key, fresh, (old) => perhapsApplied(cx, fun, old)),
  "update!/3": (cx, map, key, fun) =>
    put(map, key, cx.apply(fun, lookUp(map, key, REQUIRED).value)),
  "delete/2": (_, map, key) => remove(map, key),
  "pop/2 pop/3": (_, map, key, fallback = NIL) =>
    tuple(orElse(lookUp(map, key), fallback), remove(map, key)),
  "pop!/2": (_, map, key) => tuple(lookUp(map, key, REQUIRED).value, remove(map, key)),
  "take/2": take,
  "drop/2": (_, map, keys) => drop(map, keys),
  "split/2": (cx, map, keys) => tuple(take(cx, map, keys), drop(map, keys)),
  "merge/2": (_, left, right) => merge(left, right),
  "keys/1": (_, map) => listOf(acrossTuples(pairsIn(map), 2, (key) => key)),
  "values/1": (_, map) => listOf(acrossTuples(pairsIn(map), 2, (_key, value) => value)),
  "to_list/1": (_, map) => listOf(pairsIn(map)),
  "filter/2 reject/2"(cx, map, fun) {
    mapped(cx, listOf(pairsIn(map)), fun);
    return remove(map, ANY_KEY, true);
  },
  "from_struct/1": (cx, struct) => remove(asStructs(cx, struct), atoms("__struct__")),
};

/** A function of `:maps`, which takes its map last, as the one of `Map` that it stands for. */
function asElixir(name: string): Rule {
  return (cx: Context, ...args) =>
    cx.call("Elixir.Map", name, [args.at(-1)!, ...args.slice(0, -1)]);
}

export const MAP: Library = {
  rules: {
    "Elixir.Map": RULES,
    maps: {
      "get/2": asElixir("fetch!"),
      "find/2": asElixir("fetch"),
      "is_key/2": asElixir("has_key?"),
      "put/3 update/3": asElixir("put"),
      "remove/2": asElixir("delete"),
      "keys/1": asElixir("keys"),
      "values/1": asElixir("values"),
      "to_list/1": asElixir("to_list"),
      "from_list/1": asElixir("new"),
      "merge/2": (_, left, right) => merge(left, right),
    },
  },
  pure: ["Elixir.Map", "maps"],
};
