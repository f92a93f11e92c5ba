// Makes a type from another, part by part.

import type { ExtensionType, Field, ObjectType, Reference, Type } from "./model.js";
import { unionOf } from "./unions.js";

/** The body of a reference's target, with the reference's arguments in place of its parameters. */
export function expand({ target, args }: Reference): Type {
  return args.length === 0 ? target.body : withArguments(target.body, args);
}

function withArguments(type: Type, args: readonly Type[]): Type {
  if (type.kind === "parameter") return args[type.position]!;
  return mapParts(type, (part) => withArguments(part, args));
}

/** The struct that an extension describes: its base, with the extension's fields in their places. */
export function flatten({ base, fields }: ExtensionType): ObjectType {
  const body = expand(base) as ObjectType | ExtensionType;
  const struct = body.kind === "extension" ? flatten(body) : body;
  const byName = new Map([...struct.fields, ...fields].map((field) => [field.name, field]));
  return { ...struct, fields: [...byName.values()] };
}

/** `type` with `change` applied to each type directly inside it. */
export function mapParts(type: Type, change: (part: Type) => Type): Type {
  if ("inner" in type) return { ...type, inner: change(type.inner) };
  const changeField = (field: Field): Field => ({ ...field, type: change(field.type) });
  switch (type.kind) {
    case "object":
    case "record":
      return { ...type, fields: type.fields.map(changeField) };
    case "extension": {
      // Only a declared struct can be extended, so the base stays a reference.
      const changed = change(type.base);
      const base = changed.kind === "reference" ? changed : type.base;
      return { ...type, base, fields: type.fields.map(changeField) };
    }
    case "tuple":
      return { ...type, elements: type.elements.map(change) };
    case "map":
      return { ...type, key: change(type.key), value: change(type.value) };
    case "result":
      return { ...type, value: change(type.value), error: change(type.error) };
    case "union":
      return unionOf(type.members.map(change));
    case "reference":
      return type.args.length === 0 ? type : { ...type, args: type.args.map(change) };
    default:
      return type;
  }
}
