// The values of Ecto's types, and what is asked of an argument that goes to a field.

import { COLUMNS } from "../../../ecto.js";
import type { Context } from "../../interpreter/context.js";
import { escapes, want } from "../../values/input.js";
import { across, join } from "../../values/join.js";
import { leafOf, widerLeaves } from "../../values/kinds.js";
import {
  isData,
  isKnown,
  isNothing,
  listOf,
  type Member,
  NIL,
  onlyAtom,
  type StructMember,
  scalar,
  type Value,
  withoutAtoms,
} from "../../values/value.js";
import { declaredField, isNotLoaded, isRow } from "./rows.js";

/** The value of one of Ecto's primitive types, such as `:string` or `{:array, :integer}`. */
export function primitive(cx: Context, type: Value): Value {
  return across(type, (member) => {
    if (member.kind === "tuple" && onlyAtom(member.elements[0]) === "array")
      return listOf(join(primitive(cx, member.elements[1]!), NIL));
    const column = COLUMNS.get(onlyAtom([member]) ?? "");
    return column === undefined
      ? cx.lost("a value of a type that Ecto does not define")
      : cx.project.read(column, "a value of any type");
  });
}

/** What a query takes to compare a column with. Ecto refuses `nil` there. */
export function comparable(column: Value): Value {
  return across(withoutAtoms(column, "nil"), (member) =>
    member.kind === "list" ? listOf(comparable(member.rest)) : withAnyPrecision(member),
  );
}

/** What Ecto casts to a column's value with no change of meaning. */
export function castable(column: Value): Value {
  return across(column, withAnyPrecision);
}

/** Ecto casts a time that is given to a query or a changeset, so the time need not have its column's precision. */
function withAnyPrecision(member: Member): Value {
  const leaf = leafOf(member);
  const hasPrecision = leaf !== undefined && /time\d$/i.test(leaf);
  return hasPrecision ? scalar(widerLeaves(leaf)[1]!) : [member];
}

/** Notes that the arguments in `value` are meant for a field, if its type is known. */
export function wantAs(value: Value, field: Value): void {
  const type = field.filter((member) => !isNotLoaded(member));
  if (isKnown(type) && !isNothing(withoutAtoms(type, "nil"))) want(value, type);
  else escapes(value);
}

/** The same, for a value that is put in a row. The arguments in a struct were noted when that was built. */
export function wantInField(value: Value, field: Value): void {
  const given = value.filter((member) => member.kind !== "struct" && !isData(member));
  if (!isNothing(given)) wantAs(given, field);
}

/** In `%Post{title: title}`, the argument `title` is of that field's type. */
export function wantFields(built: StructMember): void {
  if (built.isData || !isRow(built)) return;
  for (const [name, value] of built.fields) wantInField(value, declaredField(built, name));
}

/** `value`, with each argument that it may be as an unknown value, for a rule that cannot follow one. */
export function withoutInputs(cx: Context, value: Value, cause: string): Value {
  return across(value, (member) => (member.kind === "input" ? cx.lost(cause, [member]) : [member]));
}
