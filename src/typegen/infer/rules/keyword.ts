// `Keyword`, and `Access`, which `container[key]` compiles to.

import type { Context, Library, Rule } from "../interpreter/context.js";
import { escapes, lose } from "../values/input.js";
import { across, join } from "../values/join.js";
import { isSurely } from "../values/kinds.js";
import { elementsOf, itemsOf, prepended, sharingTail } from "../values/lists.js";
import { entryIn, lookUp, lookUpKeyword, REQUIRED } from "../values/maps.js";
import {
  BOOLEAN,
  isAtomKey,
  listOf,
  type Member,
  NIL,
  onlyKey,
  tuple,
  unknown,
  type Value,
} from "../values/value.js";
import { fetched, keepingTail, orElse } from "./common.js";

function access(cx: Context, container: Value, key: Value, fallback: Value): Value {
  const inMember = (member: Member): Value => {
    // Of the atoms only `nil` does not raise.
    if (isSurely([member], "atom")) return fallback;
    if (member.kind === "list") return orElse(lookUpKeyword([member], key), fallback);
    const named = onlyKey(key);
    if (member.kind === "input" && named !== undefined && isAtomKey(named)) {
      return orElse(
        entryIn(member, named, { how: "optional", containers: ["keyword", "map"] }),
        fallback,
      );
    }
    // A struct can answer in any way that it likes.
    if (member.kind === "struct")
      return cx.lost("what a struct gives for [key]", [member], key, fallback);
    return orElse(lookUp([member], key), fallback);
  };
  return across(container, inMember);
}

/** A list of some of the pairs of others. What is read of it later is no longer seen in an argument. */
function someOf(...lists: Value[]): Value {
  const pairsOf = (member: Member): Value =>
    member.kind === "input" ? lose(member, "a pair of an argument") : elementsOf([member]);
  return listOf(across(lists.flat(), pairsOf));
}

/** These specs promise a keyword list, but the functions pass on whatever else a list holds. */
function byLooseSpec(module: string, name: string): Rule {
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
        orElse(
          lookUpKeyword(keywords, key),
          cx.perhaps(() => cx.apply(fun)),
        ),
      "fetch/2": (_, keywords, key) => fetched(lookUpKeyword(keywords, key)),
      "fetch!/2": (_, keywords, key) => lookUpKeyword(keywords, key, REQUIRED).value,
      "has_key?/2"(_, keywords, key) {
        lookUpKeyword(keywords, key);
        return BOOLEAN;
      },
      "pop/2 pop/3": (_, keywords, key, fallback = NIL) =>
        tuple(orElse(lookUpKeyword(keywords, key), fallback), someOf(keywords)),
      "put/3": (_, keywords, key, value) => prepended([tuple(key, value)], someOf(keywords)),
      "put_new/3": keepingTail((_, keywords, key, value) =>
        someOf(keywords, listOf(tuple(key, value))),
      ),
      "merge/2": (_, left, right) => sharingTail(join(left, right), someOf(left, right)),
      "new/1": (_, pairs) => someOf(pairs),
      "take/2 drop/2 delete/2"(_, keywords, keys) {
        escapes(keys);
        return someOf(keywords);
      },
    },
    "Elixir.Access": {
      "get/2 get/3": (cx, container, key, fallback = NIL) => access(cx, container, key, fallback),
    },
    "Elixir.Kernel": {
      "get_in/2"(cx, container, path) {
        const keys = itemsOf(path);
        if (!keys?.every((key) => onlyKey(key) !== undefined)) return undefined;
        return keys.reduce((inner, key) => access(cx, inner, key, NIL), container);
      },
      "put_in/3 update_in/3 pop_in/2 get_and_update_in/3": (cx, ...args) =>
        cx.lost("a container that is changed along a path", ...args),
    },
  },
  otherwise: {
    "Elixir.Keyword": (name) => byLooseSpec("Elixir.Keyword", name),
    "Elixir.Access": (name) => byLooseSpec("Elixir.Access", name),
  },
  pure: ["Elixir.Keyword", "Elixir.Access"],
};
