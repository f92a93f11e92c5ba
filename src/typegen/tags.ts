// The order in which a union tries its members, and their tags if it is a variant.

import { LEAVES } from "./leaves.js";
import { isLeaf, type Type, type UnionType } from "./model.js";
import { numbered, structName } from "./names.js";
import { tagOfTuple } from "./unions.js";

/** A member that would also read the terms of others comes after them. */
export function inReadingOrder({ members }: UnionType): Type[] {
  return members.toSorted((a, b) => breadth(a) - breadth(b));
}

/** 0 for most types, and up to 3 for one that takes any term. */
function breadth(type: Type): number {
  switch (type.kind) {
    case "term":
    case "anything":
    case "fallback":
    case "parameter":
      return 3;
    case "map":
      return 2;
    case "atoms":
      return type.isOpen ? 2 : 0;
    case "leaf":
      return isLeaf(type, "atom") ? 2 : 0;
    case "object": {
      // A map with fewer required keys would keep the others' keys out of sight.
      const required = type.fields.filter(({ isOptional }) => !isOptional).length;
      return type.struct === undefined ? 1 / (1 + required) : 0;
    }
    case "extension":
      return breadth(type.base);
    case "nullable":
    case "association":
      return breadth(type.inner);
    case "union":
      return Math.max(...type.members.map(breadth));
    case "reference":
      return breadth(type.target.body);
    default:
      return 0;
  }
}

/** Each member under its tag. A tag that is taken gets a number: `list`, `list_2`. */
export function casesOf(union: UnionType): [tag: string, member: Type][] {
  const members = inReadingOrder(union);
  const tags = numbered(members.map(tagOf));
  return members.map((member, i) => [tags[i]!, member]);
}

function tagOf(type: Type): string {
  switch (type.kind) {
    case "leaf":
      return LEAVES[type.name].tag;
    case "fallback":
    case "record":
      return type.tag;
    case "atoms":
      return type.isText ? "string" : "atom";
    case "tuple":
      return tagOfTuple(type) ?? "tuple";
    case "object":
      if (type.isKeyword) return "keyword";
      return type.struct === undefined ? "map" : structName(type.struct);
    case "extension":
      return tagOf(type.base);
    case "mapSet":
      return "MapSet";
    case "changeset":
      return "Ecto.Changeset";
    case "parameter":
      return "value";
    case "nullable":
    case "association":
      return tagOf(type.inner);
    case "reference": {
      // A type of several kinds has no better tag than its name.
      const { body, name, module } = type.target;
      const inner = "inner" in body && body.kind === "nullable" ? body.inner : body;
      if (inner.kind !== "union" && inner.kind !== "term") return tagOf(inner);
      return name === "t" ? structName(module) : name;
    }
    default:
      return type.kind;
  }
}
