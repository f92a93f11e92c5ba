// What becomes of a selected value when the database gives NULL for its columns.

import type { Context } from "../../interpreter/context.js";
import { across, join, mayEqual } from "../../values/join.js";
import {
  BOOLEAN,
  type Entry,
  fieldOf,
  isNothing,
  type Key,
  list,
  type MapMember,
  type Member,
  map,
  NIL,
  onlyAtom,
  tuple,
  type Value,
  withFields,
} from "../../values/value.js";
import { columnsOf, isRow } from "./rows.js";

function withEachEntry({ entries, others }: MapMember, change: (value: Value) => Value): Value {
  const changed = [...entries].map(([key, entry]): [Key, Entry] => [
    key,
    { ...entry, value: change(entry.value) },
  ]);
  return map(new Map(changed), others);
}

/** A row or a map, where each column may be NULL. */
export function withNulls(member: Member): Value {
  if (member.kind === "map") return withEachEntry(member, (value) => join(value, NIL));
  if (member.kind !== "struct") return [member];
  const names = isRow(member)
    ? columnsOf(member).map(({ name }) => name)
    : [...member.fields.keys()];
  return withFields(
    member,
    names.map((name) => [name, join(fieldOf(member, name), NIL)]),
  );
}

/** Whether each column of a row or a map may be NULL. A list of embedded schemas is `[]` for NULL. */
export function mayBeAllNull(member: Member): boolean {
  const mayBeNull = (value: Value): boolean =>
    mayEqual(value, NIL) || value.some(({ kind }) => kind === "list");
  if (isRow(member)) return columnsOf(member).every(({ name }) => mayBeNull(fieldOf(member, name)));
  return (
    member.kind === "map" && [...member.entries.values()].every(({ value }) => mayBeNull(value))
  );
}

/** What a select gives when its columns come from another query, and are only loaded as its own are. */
export function withAnyColumns(cx: Context, selected: Value): Value {
  const inner = (value: Value): Value => withAnyColumns(cx, value);
  if (onlyAtom(selected) === "nil") return cx.lost("a column of a union that has no type");
  return across(selected, (member) => {
    switch (member.kind) {
      case "tuple":
        return tuple(...member.elements.map(inner));
      case "list":
        // A list of any length is one column, and so is a map that has a declared type.
        return isNothing(member.rest) ? list(member.items.map(inner)) : join([member], NIL);
      case "map":
        return member.declared === undefined ? withEachEntry(member, inner) : join([member], NIL);
      case "struct":
        return join(withNulls(member), isRow(member) ? [] : NIL);
      case "scalar":
        return join([{ kind: "scalar", type: member.type }], NIL);
      default:
        return join(mayEqual([member], BOOLEAN) ? BOOLEAN : [], [member], NIL);
    }
  });
}
