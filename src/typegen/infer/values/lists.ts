// Taking lists and tuples apart, and putting them together.

import { escapes, lose } from "./input.js";
import { across, join } from "./join.js";
import { leafOf, mayBe } from "./kinds.js";
import {
  INTEGER,
  isNothing,
  isStructOf,
  type Key,
  type ListMember,
  list,
  listOf,
  type MapMember,
  type Member,
  NIL,
  NOTHING,
  onlyKey,
  onlyMember,
  sourcesOf,
  tuple,
  type Value,
  valueOfKey,
} from "./value.js";

/** Past this many, a list's items are no longer told apart by their position. */
const MAX_ITEMS = 64;

/** The union of a list's elements, at any position. */
export function allOf({ items, rest }: ListMember): Value {
  return join(...items, rest);
}

/** The items of the one list that `value` is, if its length is known. */
export function itemsOf(value: Value): readonly Value[] | undefined {
  const only = onlyMember(value);
  return only?.kind === "list" && isNothing(only.rest) ? only.items : undefined;
}

/** What `Enum` finds in an enumerable. An argument is taken for a list. */
export function elementsOf(value: Value): Value {
  return across(value, (member) => {
    switch (member.kind) {
      case "list":
        return allOf(member);
      case "set":
        return member.element;
      case "map":
        return mayBeStruct(member) ? lose(member, "an element of a struct") : pairsOf(member);
      case "input": {
        const element = member.part();
        member.is(listOf(element), "should");
        return element;
      }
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

/** Notes that the arguments in a value are lists. */
export function wantList(value: Value): void {
  for (const member of value)
    if (member.kind === "input") member.is(listOf(member.part()), "should");
}

/** Whether a map may be a struct, whose `Enumerable` can give anything. */
export function mayBeStruct({ entries, others }: MapMember): boolean {
  return entries.has(":__struct__") || others.key.some(({ kind }) => kind === "unknown");
}

/** Each pair of a map, as a tuple. Unlike `Enum`, this also looks into a struct. */
export function pairsOf({ entries, others }: MapMember): Value {
  escapes(sourcesOf(others));
  const named = [...entries].map(([key, entry]) => tuple(valueOfKey(key), entry.value));
  return join(...named, tuple(others.key, others.value));
}

/** The result of a function that can give back the tail of `subject` unread, even an improper one. */
export function sharingTail(subject: Value, result: Value): Value {
  const unread = subject.find(({ kind }) => kind === "unknown");
  if (unread === undefined) return result;
  escapes(result);
  return [unread];
}

/** `[...items | tail]`. A tail that may be no list could make it improper, which no schema takes. */
export function prepended(items: readonly Value[], tail: Value): Value {
  return across(tail, (member) => {
    if (member.kind === "input") return prepended(items, listOf(elementsOf([member])));
    if (member.kind !== "list") {
      escapes(...items);
      return lose(member, "a list that may be improper");
    }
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
    return across(prepended([], right), (tail) => {
      if (tail.kind === "list") return list(items, join(rest, allOf(tail)));
      escapes(...items, rest);
      return [tail];
    });
  });
}

/** `left -- right`. Of two lists of constants, such as the names of fields, it is known exactly. */
export function subtracted(left: Value, right: Value): Value {
  const [all, unwanted] = [constantsIn(left), constantsIn(right)];
  if (all === undefined || unwanted === undefined) return listOf(elementsOf(left));
  const withoutFirst = (keys: Key[], key: Key): Key[] =>
    keys.includes(key) ? keys.toSpliced(keys.indexOf(key), 1) : keys;
  return list(unwanted.reduce(withoutFirst, all).map(valueOfKey));
}

function constantsIn(value: Value): Key[] | undefined {
  const keys = itemsOf(value)?.map(onlyKey);
  return keys?.every((key) => key !== undefined) ? keys : undefined;
}

/** `List.wrap/1` */
export function wrapped(value: Value): Value {
  return across(value, (member) => {
    if (member.kind === "list") return [member];
    if (member.kind === "atom" && member.name === "nil") return list([]);
    if (leafOf(member) === "atom") return listOf([member]);
    if (member.kind === "input") {
      const element = member.part();
      member.is([...listOf(element), ...element, ...NIL], "should");
      return listOf(element);
    }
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
