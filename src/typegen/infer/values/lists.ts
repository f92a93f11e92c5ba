// Taking lists and tuples apart, and putting them together.

import { lose } from "./input.js";
import { across, join } from "./join.js";
import { leafOf, mayBe } from "./kinds.js";
import {
  INTEGER,
  isNothing,
  isStructOf,
  type ListMember,
  list,
  listOf,
  type Member,
  NOTHING,
  tuple,
  type Value,
  valueOfKey,
} from "./value.js";

/** Past this many, a list's items are no longer told apart by their position. */
const MAX_ITEMS = 64;

export function allOf({ items, rest }: ListMember): Value {
  return join(...items, rest);
}

/** The items of the one list that `value` is, if its length is known. */
export function itemsOf(value: Value): readonly Value[] | undefined {
  const [only] = value;
  return value.length === 1 && only?.kind === "list" && isNothing(only.rest)
    ? only.items
    : undefined;
}

/** What `Enum` finds in an enumerable. An argument is taken for a list. */
export function elementsOf(value: Value): Value {
  return across(value, (member) => {
    switch (member.kind) {
      case "list":
        return allOf(member);
      case "set":
        return member.element;
      case "map": {
        const { key, value, sources = NOTHING } = member.others;
        const pairs = [...member.entries].map(([key, entry]) =>
          tuple(valueOfKey(key), entry.value),
        );
        // With unknown keys it may be a struct, which can enumerate anything.
        const others = key.some(({ kind }) => kind === "unknown") ? key : tuple(key, value);
        return join(
          ...pairs,
          others,
          across(sources, (source) => lose(source, "a map's pair")),
        );
      }
      case "input":
        return allOf(member.is(listOf(member.part()), "should")[0] as ListMember);
      case "atom":
      case "tuple":
        return NOTHING;
      default:
        if (isStructOf(member, "Elixir.Range")) return INTEGER;
        if (member.kind === "struct" && member.shape.layout?.isNoEnumerable) return NOTHING;
        if (member.kind === "scalar" && !mayBe(member, "map")) return NOTHING;
        return lose(member, "an element of an enumerable that is not known");
    }
  });
}

/** `[...items | tail]`. A tail that may be no list could make it improper, which no schema takes. */
export function prepended(items: readonly Value[], tail: Value): Value {
  return across(tail, (member) => {
    if (member.kind === "input") return prepended(items, listOf(elementsOf([member])));
    if (member.kind !== "list") return lose(member, "a list that may be improper");
    const all = [...items, ...member.items];
    return list(all.slice(0, MAX_ITEMS), join(...all.slice(MAX_ITEMS), member.rest));
  });
}

/** `left ++ right` */
export function concatenated(left: Value, right: Value): Value {
  return across(left, (member) => {
    if (!mayBe(member, "list")) return NOTHING;
    const { items, rest } =
      member.kind === "list" ? member : { items: [], rest: elementsOf([member]) };
    if (isNothing(rest)) return prepended(items, right);
    return across(prepended([], right), (tail) =>
      tail.kind === "list" ? list(items, join(rest, allOf(tail))) : [tail],
    );
  });
}

/** `List.wrap/1` */
export function wrapped(value: Value): Value {
  return across(value, (member) => {
    if (member.kind === "list") return [member];
    if (member.kind === "atom" && member.name === "nil") return list([]);
    if (leafOf(member) === "atom") return listOf([member]);
    if (member.kind === "input") return listOf(elementsOf([member]));
    return mayBe(member, "list") ? lose(member, "a list that may be improper") : list([[member]]);
  });
}

/** The elements of a member as a tuple of this size, or `undefined` if it cannot be one. */
export function asTuple(member: Member, size: number): readonly Value[] | undefined {
  if (member.kind === "tuple") return member.elements.length === size ? member.elements : undefined;
  if (!mayBe(member, "tuple")) return undefined;
  if (member.kind !== "input") return new Array(size).fill(lose(member, "an element of a tuple"));
  const elements = Array.from({ length: size }, () => member.part());
  member.is(tuple(...elements));
  return elements;
}

/** The union of what `each` gives for the elements of each tuple of this size in `value`. */
export function acrossTuples(
  value: Value,
  size: number,
  each: (...parts: Value[]) => Value,
): Value {
  return across(value, (member) => {
    const elements = asTuple(member, size);
    return elements === undefined ? NOTHING : each(...elements);
  });
}

/** Calls `visit` on the key and the value of each pair in an enumerable. */
export function forEachPair(pairs: Value, visit: (key: Value, value: Value) => void): void {
  for (const member of elementsOf(pairs)) {
    const elements = asTuple(member, 2);
    if (elements !== undefined) visit(elements[0]!, elements[1]!);
  }
}
