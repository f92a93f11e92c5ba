// `Keyword`.

import type { Library, Rule } from "../interpreter/context.js";
import { escapes, lose } from "../values/input.js";
import { across, join } from "../values/join.js";
import { acrossTuples, elementsOf, itemsOf, prepended, sharingTail } from "../values/lists.js";
import { lookUpKeyword, REQUIRED } from "../values/maps.js";
import {
  BOOLEAN,
  isAtomKey,
  type Key,
  list,
  listOf,
  type Member,
  NIL,
  onlyKey,
  tuple,
  unknown,
  type Value,
  valueOfKey,
} from "../values/value.js";
import { fetched, keepingTail, orElse, perhapsApplied } from "./common.js";

/** A list of some pairs of these lists. An argument escapes, as later reads of the copy are not seen. */
function someOf(...lists: Value[]): Value {
  const pairsOf = (member: Member): Value =>
    member.kind === "input" ? lose(member, "a pair of an argument") : elementsOf([member]);
  return listOf(across(lists.flat(), pairsOf));
}

/** The atoms that the items of a list are, if each is known. */
function atomKeys(items: readonly Value[] | undefined): Key[] | undefined {
  const keys = (items ?? []).flatMap((item) => onlyKey(item) ?? []).filter(isAtomKey);
  return keys.length > 0 && keys.length === items?.length ? keys : undefined;
}

/**
 * What `change` makes of keyword lists, where it touches only the keys `names`. An argument's other
 * options are still read from the argument, so that they keep their types.
 */
function changing(
  keywords: Value,
  names: readonly Value[] | undefined,
  change: (keywords: Value) => Value,
): Value {
  const keys = atomKeys(names);
  if (keys === undefined || !keywords.some(({ kind }) => kind === "input")) return change(keywords);
  return across(keywords, (member) =>
    member.kind === "input" ? join(member.copyWithout(keys), change(list([]))) : change([member]),
  );
}

function merge(left: Value, right: Value): Value {
  const names = itemsOf(right)?.map((pair) => acrossTuples(pair, 2, (key) => key));
  return changing(left, names, (old) => sharingTail(join(old, right), someOf(old, right)));
}

function take(keywords: Value, names: Value): Value {
  escapes(names);
  const keys = atomKeys(itemsOf(names));
  return across(keywords, (member) => {
    if (member.kind !== "input" || keys === undefined) return someOf([member]);
    const pairs = keys.map((key) => tuple(valueOfKey(key), member.read(key, "taken", ["keyword"])));
    return listOf(join(...pairs));
  });
}

/** These specs promise a keyword list, but the functions pass on whatever else a list holds. */
export function byLooseSpec(module: string, name: string): Rule {
  return (cx, ...args) => withoutKeywords(cx.bySpec(module, name, args));
}

function withoutKeywords(value: Value): Value {
  return across(value, (member) => {
    if (member.kind === "tuple") return tuple(...member.elements.map(withoutKeywords));
    const hasPairs = member.kind === "list" && member.rest.some(({ kind }) => kind === "tuple");
    return hasPairs ? unknown("a keyword list that a library has changed") : [member];
  });
}

export const KEYWORD: Library = {
  rules: {
    "Elixir.Keyword": {
      "get/2 get/3": (_, keywords, key, fallback = NIL) =>
        orElse(lookUpKeyword(keywords, key), fallback),
      "get_lazy/3": (cx, keywords, key, fun) =>
        orElse(lookUpKeyword(keywords, key), perhapsApplied(cx, fun)),
      "fetch/2": (_, keywords, key) => fetched(lookUpKeyword(keywords, key)),
      "fetch!/2": (_, keywords, key) => lookUpKeyword(keywords, key, REQUIRED).value,
      "has_key?/2"(_, keywords, key) {
        lookUpKeyword(keywords, key);
        return BOOLEAN;
      },
      "pop/2 pop/3": (_, keywords, key, fallback = NIL) =>
        tuple(orElse(lookUpKeyword(keywords, key), fallback), someOf(keywords)),
      "put/3": (_, keywords, key, value) =>
        changing(keywords, [key], (old) => prepended([tuple(key, value)], someOf(old))),
      "put_new/3": keepingTail((_, keywords, key, value) =>
        someOf(keywords, listOf(tuple(key, value))),
      ),
      "merge/2": (_, left, right) => merge(left, right),
      "new/1": (_, pairs) => someOf(pairs),
      "take/2": (_, keywords, keys) => take(keywords, keys),
      "drop/2"(_, keywords, keys) {
        escapes(keys);
        return changing(keywords, itemsOf(keys), someOf);
      },
      "delete/2"(_, keywords, key) {
        escapes(key);
        return changing(keywords, [key], someOf);
      },
    },
  },
  otherwise: {
    "Elixir.Keyword": (name) => byLooseSpec("Elixir.Keyword", name),
  },
  pure: ["Elixir.Keyword"],
};
