// Rows: the structs of Ecto schemas.

import { COLUMNS } from "../../../ecto.js";
import type { EctoField, EctoType } from "../../../reflection.js";
import { NOT_LOADED_MODULE } from "../../from-type.js";
import type { Context, Rules } from "../../interpreter/context.js";
import { escapes, want } from "../../values/input.js";
import { across } from "../../values/join.js";
import { leafOf, widerLeaves } from "../../values/kinds.js";
import { elementsOf } from "../../values/lists.js";
import {
  BOOLEAN,
  isKnown,
  isNothing,
  isStructOf,
  type Layout,
  list,
  listOf,
  type Member,
  NOTHING,
  onlyAtom,
  type Shape,
  type StructMember,
  scalar,
  struct,
  type Value,
  withoutAtoms,
} from "../../values/value.js";
import { gives } from "../common.js";

export type Association = Extract<EctoType, { form: "association" }>;

/** A struct that is a row, with what is known of its schema. */
export interface Row extends StructMember {
  readonly shape: Shape & {
    readonly layout: Layout & { readonly ecto: NonNullable<Layout["ecto"]> };
  };
}

export function isRow(member: Member): member is Row {
  return member.kind === "struct" && Boolean(member.shape.layout?.ecto);
}

export function columnOf(row: Row, name: string): EctoField | undefined {
  return row.shape.layout.ecto.fields.find((field) => field.name === name);
}

export function associationOf(row: Row, name: string): Association | undefined {
  const type = columnOf(row, name)?.type;
  return type?.form === "association" ? type : undefined;
}

export function associationsOf({ shape }: Row): string[] {
  return shape.layout.ecto.fields.flatMap(({ name, type }) =>
    type.form === "association" ? name : [],
  );
}

/** What the schema's type says of a field, whatever this row holds there. */
export function declaredField({ shape }: Row, name: string): Value {
  return shape.layout.fields.get(name) ?? NOTHING;
}

export function isNotLoaded(member: Member): boolean {
  return isStructOf(member, NOT_LOADED_MODULE);
}

/** The fields of a row that is stored: its primary key, which is not `nil`. */
export function primaryKeyOf(row: Row): [string, Value][] {
  return row.shape.layout.ecto.primaryKey.map((name) => [
    name,
    withoutAtoms(declaredField(row, name), "nil"),
  ]);
}

/** Any row of a schema, or an unknown value if the module is no schema. */
export function anyRow(cx: Context, module: string | null): Value {
  const [member] = module === null ? [] : struct(cx.project.shape(module));
  if (member !== undefined && isRow(member)) return [member];
  return cx.lost(
    module === null
      ? "an association that leads to no schema"
      : `${cx.project.label(module)}, which is no schema`,
  );
}

/** A row as the database gives it: with its primary key, and with no association loaded. */
export function loadedRow(cx: Context, module: string | null): Value {
  return across(anyRow(cx, module), (row) => {
    if (!isRow(row)) return [row];
    const unloaded = associationsOf(row).flatMap((name) => {
      const placeholder = declaredField(row, name).filter(isNotLoaded);
      return isNothing(placeholder) ? [] : [[name, placeholder] as const];
    });
    return struct(row.shape, [...primaryKeyOf(row), ...unloaded]);
  });
}

/** The value of one of Ecto's primitive types, such as `:string` or `{:array, :integer}`. */
export function primitive(cx: Context, type: Value): Value {
  return across(type, (member) => {
    if (member.kind === "tuple" && /^(array|in)$/.test(onlyAtom(member.elements[0]) ?? ""))
      return listOf(primitive(cx, member.elements[1]!));
    const column = COLUMNS.get(onlyAtom([member]) ?? "");
    return column === undefined
      ? cx.lost("a value of a type that Ecto does not define")
      : cx.project.read(column, "a value of any type");
  });
}

/** What a query takes to compare a column with. Ecto casts that, so a time's precision does not matter. */
export function comparable(column: Value): Value {
  return across(withoutAtoms(column, "nil"), (member) => {
    if (member.kind === "list") return listOf(comparable(member.rest));
    return /\d$/.test(leafOf(member) ?? "") ? scalar(widerLeaves(leafOf(member))[1]!) : [member];
  });
}

/** Notes that the arguments in `value` are meant for a field, if its type is known. */
export function wantAs(value: Value, field: Value): void {
  const type = field.filter((member) => !isNotLoaded(member));
  if (isKnown(type) && !isNothing(withoutAtoms(type, "nil"))) want(value, type);
  else escapes(value);
}

/** In `%Post{title: title}`, the argument `title` is of that field's type. */
export function onRow(_: Context, built: StructMember): Value | undefined {
  const hasInputs = [...built.fields.values()].some((value) =>
    value.some(({ kind }) => kind === "input"),
  );
  if (!hasInputs || !isRow(built)) return undefined;
  const fields = [...built.fields].map(([name, value]) => {
    const inputs = value.filter(({ kind }) => kind === "input");
    wantAs(inputs, declaredField(built, name));
    return [name, value] as const;
  });
  return struct(built.shape, fields);
}

/** An argument could be a row of this many schemas. With more, its type would say too little. */
const MAX_CANDIDATES = 3;

/**
 * The rows of the project's schemas that have all of these fields, for a call that raises on any
 * other. It gives `undefined` unless the names are known and leave only a few.
 */
export function rowsWith(
  cx: Context,
  names: Value,
  isWanted: (field: EctoField) => boolean,
): Value | undefined {
  const has = (fields: readonly EctoField[]) => (name: Member) =>
    fields.some((field) => field.name === onlyAtom([name]) && isWanted(field));
  if (isNothing(names)) return undefined;
  const modules = cx.project.ownModules().filter((module) => {
    const fields = cx.project.facts(module)?.ecto?.fields;
    return fields !== undefined && names.every(has(fields));
  });
  const isFew = modules.length > 0 && modules.length <= MAX_CANDIDATES;
  return isFew ? modules.flatMap((module) => anyRow(cx, module)) : undefined;
}

export function isAssociation({ type }: EctoField): boolean {
  return type.form === "association";
}

/** The schemas at the end of a path of associations, from each row of `rows`. */
export function relatedTo(cx: Context, rows: Value, name: Value): Value {
  return across(rows, (row) => {
    if (row.kind === "atom") return NOTHING;
    const owners = row.kind === "input" ? rowsWith(cx, name, isAssociation) : undefined;
    if (row.kind === "input" && owners !== undefined) return relatedTo(cx, row.is(owners), name);
    if (!isRow(row)) return cx.lost("an association of a row that is not known", [row]);
    return across(name, (one) => {
      const association = associationOf(row, onlyAtom([one]) ?? "");
      return association
        ? loadedRow(cx, association.module)
        : cx.lost("an association whose name is computed", [one]);
    });
  });
}

export const ROW_RULES: Rules = {
  "assoc/2 assoc/3"(cx, owners, path) {
    const rows = across(owners, (member) =>
      member.kind === "list" ? elementsOf([member]) : [member],
    );
    const [steps] = path;
    const names =
      path.length === 1 && steps?.kind === "list" && isNothing(steps.rest) ? steps.items : [path];
    const related = names.reduce((from, name) => relatedTo(cx, from, name), rows);
    // The module of a schema is a query for its rows.
    return across(related, (row) =>
      isRow(row) ? [{ kind: "atom", name: row.shape.module }] : [row],
    );
  },
  "build_assoc/2 build_assoc/3"(cx, owner, name, fields = list([])) {
    return across(relatedTo(cx, owner, name), (row) =>
      isRow(row)
        ? cx.call("Elixir.Kernel", "struct", [struct(row.shape), fields])
        : cx.lost("", [row], fields) && [row],
    );
  },
  "assoc_loaded?/1": gives(BOOLEAN),
  "put_meta/2"(_, row, options) {
    escapes(options);
    return row;
  },
};
