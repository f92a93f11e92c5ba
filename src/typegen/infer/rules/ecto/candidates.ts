// Which schemas an argument can be a row of, going by the fields that the code names. The argument's
// own name is never looked at. Callers are held to the answer, so results stay right in any case.

import type { EctoField } from "../../../reflection.js";
import type { Context } from "../../interpreter/context.js";
import type { Project } from "../../project.js";
import { across } from "../../values/join.js";
import { allOf } from "../../values/lists.js";
import { isNothing, listOf, type Member, onlyAtom, type Value } from "../../values/value.js";
import { anyRow, isAssociation } from "./rows.js";

/** An argument could be a row of this many schemas. With more, its type would say too little. */
const MAX_CANDIDATES = 3;

/** Whether a call takes a field of this kind. It must raise on any other. */
export type IsTaken = (field: EctoField) => boolean;

function isSchemaWith(project: Project, module: string, names: Value, isTaken: IsTaken): boolean {
  const fields = project.facts(module)?.ecto?.fields;
  if (fields === undefined) return false;
  return names.every((name) =>
    fields.some((field) => field.name === onlyAtom([name]) && isTaken(field)),
  );
}

/** The project's schemas that have all of these fields, or none unless that leaves only a few. */
export function schemasWith(project: Project, names: Value, isTaken: IsTaken): string[] {
  if (isNothing(names)) return [];
  const modules = project.ownModules().filter((one) => isSchemaWith(project, one, names, isTaken));
  return modules.length <= MAX_CANDIDATES ? modules : [];
}

/** The rows of those schemas. */
export function rowsWith(cx: Context, names: Value, isTaken: IsTaken): Value | undefined {
  const modules = schemasWith(cx.project, names, isTaken);
  return modules.length > 0 ? modules.flatMap((module) => anyRow(cx, module)) : undefined;
}

/** The same, but where a schema's own module changes the schema's fields, it means its own rows. */
export function rowsToChange(cx: Context, names: Value, isTaken: IsTaken): Value | undefined {
  return isSchemaWith(cx.project, cx.module, names, isTaken)
    ? anyRow(cx, cx.module)
    : rowsWith(cx, names, isTaken);
}

/**
 * Notes that an argument which is given as `rows` is a row that has these associations, or a list of
 * such. It gives `rows` with those in the argument's place.
 */
export function wantOwners(cx: Context, rows: Value, names: Value): Value {
  const asOwners = (member: Member, typeOf: (owners: Value) => Value): Value => {
    if (member.kind !== "input") return [member];
    const owners = rowsWith(cx, names, isAssociation);
    if (owners === undefined) return cx.lost("a row that is not known", [member]);
    return member.is(typeOf(owners), "should");
  };
  return across(rows, (member) =>
    member.kind === "list"
      ? listOf(across(allOf(member), (element) => asOwners(element, (owners) => owners)))
      : asOwners(member, (owners) => [...owners, ...listOf(owners)]),
  );
}
