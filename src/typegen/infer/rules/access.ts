import type { Context, Library } from "../interpreter/context.js";
import { across } from "../values/join.js";
import { isSurely } from "../values/kinds.js";
import { itemsOf } from "../values/lists.js";
import type { Reading } from "../values/maps.js";
import { entryIn, lookUp, lookUpKeyword } from "../values/maps.js";
import { isAtomKey, NIL, onlyKey, type Value } from "../values/value.js";
import { orElse } from "./common.js";
import { byLooseSpec } from "./keyword.js";

/** `argument[:key]` works on a keyword list and on a map alike. */
const BY_ATOM: Reading = { how: "optional", containers: ["keyword", "map"] };

function access(cx: Context, container: Value, key: Value, fallback: Value): Value {
  const named = onlyKey(key);
  return across(container, (member) => {
    // `nil[key]` gives the fallback, and any other atom raises.
    if (isSurely([member], "atom")) return fallback;
    if (member.kind === "list") return orElse(lookUpKeyword([member], key), fallback);
    if (member.kind === "input" && named !== undefined && isAtomKey(named)) {
      return orElse(entryIn(member, named, BY_ATOM), fallback);
    }
    // A struct's own `fetch/2` can give anything.
    if (member.kind === "struct")
      return cx.lost("what a struct gives for [key]", [member], key, fallback);
    return orElse(lookUp([member], key), fallback);
  });
}

export const ACCESS: Library = {
  rules: {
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
  otherwise: { "Elixir.Access": (name) => byLooseSpec("Elixir.Access", name) },
  pure: ["Elixir.Access"],
};
