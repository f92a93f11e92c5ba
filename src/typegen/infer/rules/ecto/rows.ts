// Rows: the structs of Ecto schemas.

import type { EctoField, EctoType } from "../../../reflection.js";
import { NOT_LOADED_MODULE } from "../../from-type.js";
import type { Context } from "../../interpreter/context.js";
import { across } from "../../values/join.js";
import {
  isNothing,
  isStructOf,
  type Layout,
  type Member,
  NOTHING,
  type Shape,
  type StructMember,
  struct,
  type Value,
  withFields,
  withoutAtoms,
} from "../../values/value.js";

export type Association = Extract<EctoType, { form: "association" }>;

/** A field that holds other rows: an association, or an embedded schema. */
export type Relation = Extract<EctoType, { isMany: boolean }>;

/** A struct that is a row, with what is known of its schema. */
export interface Row extends StructMember {
  readonly shape: Shape & {
    readonly layout: Layout & { readonly ecto: NonNullable<Layout["ecto"]> };
  };
}

export function isRow(member: Member): member is Row {
  return member.kind === "struct" && Boolean(member.shape.layout?.ecto);
}

/** The union of what `each` gives for the rows of `value`. Its other members stay as they are. */
export function acrossRows(value: Value, each: (row: Row) => Value): Value {
  return across(value, (member) => (isRow(member) ? each(member) : [member]));
}

export function isRelation(type: EctoType): type is Relation {
  return type.form === "association" || type.form === "embed";
}

export function isAssociation({ type }: EctoField): boolean {
  return type.form === "association";
}

export function fieldsOf({ shape }: Row): readonly EctoField[] {
  return shape.layout.ecto.fields;
}

/** The fields that the database holds, less those of embedded schemas. */
export function columnsOf(row: Row): EctoField[] {
  return fieldsOf(row).filter(({ type, isVirtual }) => !isVirtual && !isRelation(type));
}

export function typeOf(row: Row, name: string | undefined): EctoType | undefined {
  return fieldsOf(row).find((field) => field.name === name)?.type;
}

export function associationOf(row: Row, name: string | undefined): Association | undefined {
  const type = typeOf(row, name);
  return type?.form === "association" ? type : undefined;
}

export function associationsOf(row: Row): string[] {
  return fieldsOf(row)
    .filter(isAssociation)
    .map(({ name }) => name);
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
  if (module === null) return cx.lost("an association that leads to no schema");
  const row = struct(cx.project.shape(module));
  return row.every(isRow) ? row : cx.lost(`${cx.project.label(module)}, which is no schema`);
}

/** Any row of a schema that has its primary key. */
export function storedRow(cx: Context, module: string | null): Value {
  return acrossRows(anyRow(cx, module), (row) => withFields(row, primaryKeyOf(row)));
}

/** A row as the database gives it: with its primary key, and with no association loaded. */
export function loadedRow(cx: Context, module: string | null): Value {
  return acrossRows(storedRow(cx, module), (row) => {
    const placeholders = associationsOf(row).map(
      (name) => [name, declaredField(row, name).filter(isNotLoaded)] as const,
    );
    // An association that is any term has no placeholder to narrow it to.
    return withFields(
      row,
      placeholders.filter(([, placeholder]) => !isNothing(placeholder)),
    );
  });
}
