// `List`, and the functions of `:lists` that Elixir's own compile to.

import type { Library } from "../interpreter/context.js";
import { escapes, lose, want } from "../values/input.js";
import { across, join } from "../values/join.js";
import { allOf, elementsOf, sharingTail, wrapped } from "../values/lists.js";
import { INTEGER, listOf, NIL, NOTHING, type Value } from "../values/value.js";
import { reduced } from "./enum.js";

export const LIST: Library = {
  rules: {
    "Elixir.List": {
      "first/1 first/2 last/1 last/2": (_, items, fallback = NIL) => {
        const mayBeEmpty = items.some(
          (member) => member.kind !== "list" || member.items.length === 0,
        );
        return join(elementsOf(items), mayBeEmpty ? fallback : NOTHING);
      },
      "wrap/1": (_, value) => wrapped(value),
      "flatten/1": (_, items) => listOf(leavesOf(elementsOf(items))),
      "delete/2 delete_at/2 keydelete/3 keysort/2"(_, items, ...others) {
        escapes(...others);
        return sharingTail(items, listOf(elementsOf(items)));
      },
      "insert_at/3 replace_at/3"(_, items, position, item) {
        want(position, INTEGER);
        return sharingTail(items, listOf(join(elementsOf(items), item)));
      },
      "duplicate/2"(_, item, count) {
        want(count, INTEGER);
        return listOf(item);
      },
      "keyfind/3 keyfind/4"(_, items, key, position, fallback = NIL) {
        escapes(key, position);
        return join(elementsOf(items), fallback);
      },
      "foldl/3": (cx, items, initial, fun) =>
        reduced(cx, items, initial, (...args) => cx.apply(fun, ...args)),
    },
    lists: {
      "member/2": (cx, item, items) => cx.call("Elixir.Enum", "member?", [items, item]),
      "reverse/1": (_, items) => listOf(elementsOf(items)),
    },
  },
  pure: ["Elixir.List", "lists"],
};

function leavesOf(elements: Value): Value {
  return across(elements, (member) => {
    // An argument may be nested to any depth, which no later use of its leaves would show.
    if (member.kind === "input") return lose(member, "a leaf of a nested list");
    return member.kind === "list" ? leavesOf(allOf(member)) : [member];
  });
}
