// Makes a type from another, part by part.

import type { Reference, Type } from "./model.js";
import { unionOf } from "./unions.js";

/** The body of a reference's target, with the reference's arguments in place of its parameters. */
export function expand({ target, args }: Reference): Type {
  return args.length === 0 ? target.body : withArguments(target.body, args);
}

function withArguments(type: Type, args: readonly Type[]): Type {
  if (type.kind === "parameter") return args[type.position]!;
  return mapParts(type, (part) => withArguments(part, args));
}

/** `type` with `change` applied to each type directly inside it. */
export function mapParts(type: Type, change: (part: Type) => Type): Type {
  if ("inner" in type) return { ...type, inner: change(type.inner) };
  if ("fields" in type) {
    return {
      ...type,
      fields: type.fields.map((field) => ({ ...field, type: change(field.type) })),
    };
  }
  switch (type.kind) {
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
