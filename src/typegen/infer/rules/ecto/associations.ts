// Following a row's associations, as joins and the functions of `Ecto` itself do.

import type { Context, Rules } from "../../interpreter/context.js";
import { escapes } from "../../values/input.js";
import { across } from "../../values/join.js";
import { allOf, itemsOf } from "../../values/lists.js";
import { EMPTY_MAP, put } from "../../values/maps.js";
import {
  atoms,
  BOOLEAN,
  list,
  listOf,
  NOTHING,
  onlyAtom,
  struct,
  type Value,
} from "../../values/value.js";
import { gives, same } from "../common.js";
import { rowsWith, wantOwners } from "./candidates.js";
import { withParts } from "./queryable.js";
import { acrossRows, associationOf, isAssociation, isRow, loadedRow } from "./rows.js";

/** The rows that the association `name` leads to, from each of `rows`. */
export function relatedTo(cx: Context, rows: Value, name: Value): Value {
  return across(rows, (row) => {
    if (row.kind === "atom") return NOTHING;
    const owners = row.kind === "input" ? rowsWith(cx, name, isAssociation) : undefined;
    if (row.kind === "input" && owners !== undefined) return relatedTo(cx, row.is(owners), name);
    if (!isRow(row)) return cx.lost("an association of a row that is not known", [row], name);
    return across(name, (one) => {
      const association = associationOf(row, onlyAtom([one]));
      return association
        ? loadedRow(cx, association.module)
        : cx.lost("an association whose name is computed", [one]);
    });
  });
}

/** Any number of inner joins. They move each later join to a position that is not known. */
const SOME_JOINS = listOf(put(EMPTY_MAP, atoms("qual"), atoms("inner")));

/** Whether Ecto finds an association's rows by a key of their own, and so with no join. */
function isDirect(owners: Value, name: Value): boolean {
  return owners.filter(isRow).every((row) => {
    const association = associationOf(row, onlyAtom(name));
    return association !== undefined && !association.isThrough && !association.isManyToMany;
  });
}

/** `Ecto.assoc`: the query for the rows at the end of a path of associations. */
function assoc(cx: Context, subject: Value, path: Value, options: Value = NOTHING): Value {
  escapes(options);
  const names = itemsOf(path) ?? [path];
  const owners = across(wantOwners(cx, subject, names[0] ?? NOTHING), (member) =>
    member.kind === "list" ? allOf(member) : [member],
  );
  const joins = names.length === 1 && isDirect(owners, names[0]!) ? list([]) : SOME_JOINS;
  const related = names.reduce((rows, name) => relatedTo(cx, rows, name), owners);
  return acrossRows(related, (row) =>
    withParts(cx, atoms(row.shape.module), () => [["joins", joins]]),
  );
}

function buildAssoc(cx: Context, owner: Value, name: Value, fields: Value = list([])): Value {
  return across(relatedTo(cx, owner, name), (row) => {
    if (isRow(row)) return cx.call("Elixir.Kernel", "struct", [struct(row.shape), fields]);
    escapes(fields);
    return [row];
  });
}

export const ASSOCIATION_RULES: Rules = {
  "assoc/2 assoc/3": assoc,
  "build_assoc/2 build_assoc/3": buildAssoc,
  "assoc_loaded?/1": gives(BOOLEAN),
  "put_meta/2": same,
};
