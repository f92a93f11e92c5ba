// `MapSet`.

import type { Library, Rules } from "../interpreter/context.js";
import { across, join } from "../values/join.js";
import { acrossTuples, elementsOf } from "../values/lists.js";
import { fieldOf, listOf, NOTHING, setOf, type Value } from "../values/value.js";
import { mapped, visited } from "./enum.js";

/** The members of a set. An argument is taken for a MapSet, where `Enum` would take it for a list. */
function membersOf(set: Value): Value {
  return across(set, (member) => {
    if (member.kind !== "input") return member.kind === "list" ? NOTHING : elementsOf([member]);
    const element = member.part();
    member.is(setOf(element));
    return element;
  });
}

const RULES: Rules = {
  "new/0": () => setOf(NOTHING),
  "new/1": (_, enumerable) => setOf(elementsOf(enumerable)),
  "new/2": (cx, enumerable, fun) => setOf(mapped(cx, enumerable, fun)),
  "put/2": (_, set, member) => setOf(join(membersOf(set), member)),
  "union/2 symmetric_difference/2": (_, a, b) => setOf(join(membersOf(a), membersOf(b))),
  "delete/2 difference/2 intersection/2 filter/2 reject/2": (cx, set, other) =>
    setOf(visited(cx, listOf(membersOf(set)), [other])),
  "to_list/1": (_, set) => listOf(membersOf(set)),
  "size/1"(cx, set) {
    return cx.call("Elixir.Enum", "count", [setOf(membersOf(set))]);
  },
};

export const MAP_SET: Library = {
  rules: { "Elixir.MapSet": RULES },
  pure: ["Elixir.MapSet"],
  onStruct(_, built) {
    if (built.shape.module !== "Elixir.MapSet") return undefined;
    // This is how a set in a module attribute is compiled.
    return setOf(acrossTuples(elementsOf(fieldOf(built, "map")), 2, (member) => member));
  },
};
