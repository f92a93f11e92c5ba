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
  isNothing,
  listOf,
  NIL,
  NOTHING,
  tuple,
  unknown,
  type Value,
} from "../values/value.js";
import { fetched, orElse } from "./common.js";
import { mapped } from "./enum.js";
import { newStruct } from "./kernel.js";

const ANY_KEY: Value = unknown("any key");

/** Each of the keys in a list, and whether it is surely there. */
function eachKey(keys: Value): [key: Value, isOptional: boolean][] {
  const items = itemsOf(keys);
  return items ? items.map((item) => [item, item.length > 1]) : [[elementsOf(keys), true]];
}

function take(cx: Context, given: Value, keys: Value): Value {
  // To note each key that may be taken from an argument would be slow, and would type none of them.
  const map = itemsOf(keys)
    ? given
    : across(given, (member) => (member.kind === "input" ? cx.lost("a map", [member]) : [member]));
  const pairs = eachKey(keys).flatMap(([key, isOptional]) =>
    key.map((one) => {
      const entry = lookUp(map, [one]);
      return [[one], { ...entry, isOptional: isOptional || entry.isOptional }] as const;
    }),
  );
  return mapOf(pairs.filter(([, { value }]) => !isNothing(value)));
}

function drop(map: Value, keys: Value): Value {
  escapes(keys);
  return eachKey(keys).reduce(
    (left, [key, isOptional]) => remove(left, key, isOptional),
    acrossMaps(map, (one) => [one]),
  );
}

/** Puts `fresh` under a key that is missing, and `change` of the old value under one that is not. */
function upsert(map: Value, key: Value, fresh: Value, change: (old: Value) => Value): Value {
  const { value, isOptional } = lookUp(map, key);
  return put(
    map,
    key,
    join(isOptional ? fresh : NOTHING, isNothing(value) ? NOTHING : change(value)),
  );
}

const RULES: Rules = {
  "new/0": () => EMPTY_MAP,
  // A map comes back as it is, with keys of any kind.
  "new/1": (_, pairs) =>
    across(pairs, (member) => (member.kind === "unknown" ? [member] : putAll(EMPTY_MAP, [member]))),
  "new/2": (cx, enumerable, fun) => putAll(EMPTY_MAP, listOf(mapped(cx, enumerable, fun))),
  "get/2 get/3": (_, map, key, fallback = NIL) => orElse(lookUp(map, key), fallback),
  "get_lazy/3": (cx, map, key, fun) =>
    orElse(
      lookUp(map, key),
      cx.perhaps(() => cx.apply(fun)),
    ),
  "fetch/2": (_, map, key) => fetched(lookUp(map, key)),
  "fetch!/2": (_, map, key) => lookUp(map, key, REQUIRED).value,
  "has_key?/2": (_, map, key) => (isNothing(lookUp(map, key).value) ? atoms("false") : BOOLEAN),
  "put/3 replace!/3": (_, map, key, value) => put(map, key, value),
  "replace/3": (_, map, key, value) => put(map, key, value, true),
  "put_new/3": (_, map, key, value) => upsert(map, key, value, (old) => old),
  "put_new_lazy/3": (cx, map, key, fun) =>
    upsert(
      map,
      key,
      cx.perhaps(() => cx.apply(fun)),
      (old) => old,
    ),
  "update/4": (cx, map, key, fresh, fun) =>
    upsert(map, key, fresh, (old) => cx.perhaps(() => cx.apply(fun, old))),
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
  "keys/1": (_, map) => listOf(acrossTuples(acrossMaps(map, pairsOf), 2, (key) => key)),
  "values/1": (_, map) => listOf(acrossTuples(acrossMaps(map, pairsOf), 2, (_key, value) => value)),
  "to_list/1": (_, map) => listOf(acrossMaps(map, pairsOf)),
  "filter/2 reject/2"(cx, map, fun) {
    mapped(cx, listOf(acrossMaps(map, pairsOf)), fun);
    return remove(map, ANY_KEY, true);
  },
  "from_struct/1": (cx, struct) =>
    remove(
      across(struct, (member) => (member.kind === "atom" ? newStruct(cx, member.name) : [member])),
      atoms("__struct__"),
    ),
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
