// Selecting only some fields of a source, with `map(p, fields)`, `struct(p, fields)` or a plain list.
// Ecto keeps those beside the select's expression, in its `take`: `%{position => {kind, fields}}`.

import type { Context } from "../../interpreter/context.js";
import { join } from "../../values/join.js";
import { elementsOf, itemsOf } from "../../values/lists.js";
import { EMPTY_MAP, field, put } from "../../values/maps.js";
import { valueOfTerm } from "../../values/terms.js";
import { atoms, type Member, onlyAtom, type Value, withFields } from "../../values/value.js";
import { declaredField, fieldsOf, isAssociation, isRow, type Row } from "./rows.js";

/** `kind` is `"map"`, `"struct"`, or `"any"` for a plain list, which gives a struct where it can. */
export function onlyFields(
  cx: Context,
  row: Member,
  kind: string | undefined,
  fields: Value,
): Value {
  if (row.kind === "atom" || row.kind === "unknown") return [row];
  const names = namesIn(fields);
  if (isRow(row) && (kind === "any" || kind === "struct")) {
    // Fields that are listed for an association leave that with only some of its own.
    const isFlat = elementsOf(fields).every(({ kind }) => kind === "atom" || kind === "scalar");
    return isFlat ? withDefaults(row, names ?? []) : cx.lost("a select with nested fields");
  }
  if (names === undefined || kind !== "map")
    return cx.lost("a select of fields that are computed", fields);
  return names.reduce((all, name) => put(all, atoms(name), field([row], name)), EMPTY_MAP);
}

function namesIn(fields: Value): string[] | undefined {
  const names = itemsOf(fields)?.map(onlyAtom);
  return names?.every((name) => name !== undefined) ? names : undefined;
}

/** A struct keeps its defaults in the fields that are not selected, even in its primary key. */
function withDefaults(row: Row, selected: readonly string[]): Value {
  const left = fieldsOf(row).filter((one) => !selected.includes(one.name) && !isAssociation(one));
  const orDefault = (name: string): Value => {
    const given = valueOfTerm(row.shape.layout.defaults.get(name) ?? null);
    // A default that is too intricate to read is taken to be of its field's type.
    const known = given.filter(({ kind }) => kind !== "unknown");
    return join(declaredField(row, name), known);
  };
  return withFields(
    row,
    left.map(({ name }) => [name, orDefault(name)]),
  );
}

/** How one of a query's selects uses a source, other than for a single field. */
export interface SourceUse {
  /** Its place among the select and its merges. */
  readonly select: number;
  readonly position: number | undefined;
  readonly form: "whole" | "struct" | "map";
  /** Whether the source is all that this select has. */
  readonly isAlone: boolean;
}

/** Ecto has one `take` for a select and its merges, so each can change what the others give. */
export function changeEachOther(uses: readonly SourceUse[]): boolean {
  return uses.some((a) => uses.some((b) => a.select < b.select && clash(a, b)));
}

function clash(a: SourceUse, b: SourceUse): boolean {
  if (a.position !== b.position || (a.form === "whole" && b.form === "whole")) return false;
  const areOfOneKind = (a.form === "map") === (b.form === "map");
  return !(a.isAlone && b.isAlone && areOfOneKind);
}
