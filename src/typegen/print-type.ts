// A type of the model as a TypeScript type.

import { array, arrayType, type Code, generic, key, objectType, quote, unionType } from "./code.js";
import { recordKey } from "./keys.js";
import { LEAVES } from "./leaves.js";
import type {
  Api,
  Declaration,
  Field,
  IntegerType,
  MapType,
  ObjectType,
  Type,
  UnionType,
  WithFields,
} from "./model.js";
import { casesOf } from "./tags.js";

/** What printing a type needs to know of the file around it. */
export interface Surroundings {
  readonly names: ReadonlyMap<Declaration | Api, string>;
  readonly variants: ReadonlySet<UnionType>;
  /** The parameters of the declaration that is being printed. */
  readonly parameters: readonly { readonly value: string; readonly type: string }[];
}

/** Any string. Unlike a plain `string`, it leaves the names beside it for an editor to offer. */
const ANY_NAME = "(string & {})";

export function printType(type: Type, around: Surroundings): Code {
  return unionType(alternativesOf(type, around));
}

function alternativesOf(type: Type, around: Surroundings): Code[] {
  const print = (part: Type): Code => printType(part, around);
  switch (type.kind) {
    case "term":
    case "never":
    case "fallback":
      return ["s.Term"];
    case "anything":
      return ["s.Anything"];
    case "leaf":
      return LEAVES[type.name].type.split(" | ");
    case "integer":
      return fitsNumber(type) ? ["number"] : ["number", "bigint"];
    case "atoms":
      return [...type.names.map(quote), ...(type.isOpen ? [ANY_NAME] : [])];
    case "list":
    case "mapSet":
      return [arrayType(print(type.inner))];
    case "changeset":
      return ["s.Changeset"];
    case "map":
      return [printMap(type, around)];
    case "tuple":
      return [array(type.elements.map(print))];
    case "object":
      return [printObject(type, around)];
    case "extension":
      return [generic("s.Extended", [print(type.base), objectType(printMembers(type, around))])];
    case "record":
      return [objectType(printMembers(type, around))];
    case "result":
      return [
        objectType(["ok: true", ["value: ", print(type.value)]]),
        objectType(["ok: false", ["error: ", print(type.error)]]),
      ];
    case "nullable":
      return [...alternativesOf(type.inner, around), "null"];
    case "association":
      return [...alternativesOf(type.inner, around), "s.NotLoaded"];
    case "union":
      if (!around.variants.has(type)) {
        return [...new Set(type.members.flatMap((member) => alternativesOf(member, around)))];
      }
      return casesOf(type).map(([tag, member]) =>
        objectType([`tag: ${quote(tag)}`, ["value: ", print(member)]]),
      );
    case "reference":
      return [generic(around.names.get(type.target)!, type.args.map(print))];
    case "parameter":
      return [around.parameters[type.position]!.type];
  }
}

/** A record is spelled out, since `Record<K, V>` cannot be recursive and `Partial` may be shadowed. */
function printMap(type: MapType, around: Surroundings): Code {
  const names = recordKey(type);
  const value = printType(type.value, around);
  if (names === undefined) return arrayType(array([printType(type.key, around), value]));
  if (names.kind !== "atoms" || names.isOpen) return objectType([["[key: string]: ", value]]);
  return objectType([["[key in ", printType(names, around), "]?: ", value]]);
}

function printObject(type: ObjectType, around: Surroundings): Code {
  const members = printMembers(type, around);
  if (members.length > 0) return objectType(members);
  return type.others === undefined ? "s.Kept" : "object";
}

/** The properties of an object or a record, or those that an extension replaces. */
export function printMembers(type: WithFields, around: Surroundings): Code[] {
  const property = ({ name, type, isOptional, isHidden }: Field): Code => {
    const alternatives = isHidden
      ? [generic("s.Redacted", [printType(type, around)])]
      : alternativesOf(type, around);
    if (!isOptional) return [`${key(name)}: `, unionType(alternatives)];
    return [`${key(name)}?: `, unionType([...alternatives, "undefined"])];
  };
  const properties = type.fields.map(property);
  if (type.kind === "record") return [`tag: ${quote(type.tag)}`, ...properties];
  if (type.kind === "extension") return properties;
  if (type.others === "params" && properties.length > 0) {
    return [...properties, "[key: string]: unknown"];
  }
  // TypeScript lets `{}` have any property.
  return type.others === "reject" && properties.length === 0
    ? ["[key: string]: never"]
    : properties;
}

export function fitsNumber({ min, max }: IntegerType): boolean {
  return [min, max].every((bound) => Number.isSafeInteger(Number(bound)));
}
