// A type that crosses as a TypeScript type.

import { array, arrayType, type Code, key, objectType, quote, unionType } from "../typegen/code.js";
import { fitsNumber } from "../typegen/print-type.js";
import { type Choice, mayBeAbsent, type Part, type Row, type Wire } from "./wire.js";

export function printType(type: Wire): Code {
  return unionType(alternativesOf(type));
}

function alternativesOf(type: Wire): Code[] {
  switch (type.kind) {
    case "leaf":
      return type.leaf.type.split(" | ");
    case "integer":
      return fitsNumber(type) ? ["number"] : ["number", "bigint"];
    case "constant":
      return [String(type.value)];
    case "enum":
      return type.names.map(quote);
    case "nullable":
      return [...new Set([...alternativesOf(type.inner), "null"])];
    case "sized":
      return alternativesOf(type.inner);
    case "list":
    case "set":
    case "pairs":
      return [arrayType(printType(type.inner))];
    case "record": {
      const index =
        type.key.kind === "enum" ? ["[key in ", printType(type.key), "]?: "] : "[key: string]: ";
      return [objectType([[index, printType(type.value)]])];
    }
    case "tuple":
      return [array(type.elements.map(printType))];
    case "row":
      return [objectType(printProperties(type))];
    case "union":
      return type.members.length === 0
        ? ["never"]
        : [...new Set(type.members.flatMap((member) => alternativesOf(member.type)))];
    case "variant":
    case "result":
      return type.members.map((member) => objectType(caseOf(type, member, printType(member.type))));
    case "named":
      return [type.name];
    case "refused":
      return ["never"];
  }
}

export function printProperties({ fields }: Row): Code[] {
  // TypeScript lets `{}` have any property.
  if (fields.length === 0) return ["[key: string]: never"];
  return fields.map((field) =>
    mayBeAbsent(field)
      ? [`${key(field.name)}?: `, unionType([...alternativesOf(field.type), "undefined"])]
      : [`${key(field.name)}: `, printType(field.type)],
  );
}

/** The properties of a variant's or a result's member, which are spelled alike in a type and in a value. */
export function caseOf({ kind }: Choice, { name }: Part, value: Code): Code[] {
  if (kind === "result") return [`ok: ${name === "value"}`, [`${name}: `, value]];
  return [`tag: ${quote(name)}`, ["value: ", value]];
}
