// `Keyword`.

import type { Library, Rule } from "../interpreter/context.js";
import { escapes, lose } from "../values/input.js";
import { across, join } from "../values/join.js";
import { elementsOf, prepended, sharingTail } from "../values/lists.js";
import { lookUpKeyword, REQUIRED } from "../values/maps.js";
import { BOOLEAN, listOf, type Member, NIL, tuple, unknown, type Value } from "../values/value.js";
import { fetched, keepingTail, orElse, perhapsApplied } from "./common.js";

/** A list of some pairs of these lists. An argument escapes, as later reads of the copy are not seen. */
function someOf(...lists: Value[]): Value {
  const pairsOf = (member: Member): Value =>
    member.kind === "input" ? lose(member, "a pair of an argument") : elementsOf([member]);
  return listOf(across(lists.flat(), pairsOf));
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
  },
  otherwise: {
    "Elixir.Keyword": (name) => byLooseSpec("Elixir.Keyword", name),
  },
  pure: ["Elixir.Keyword"],
};
