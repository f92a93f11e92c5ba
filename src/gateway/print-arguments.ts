// An argument's type as the data that priv/gateway/arguments.ex checks a request against.

import { atomLiteral, type Entry, enclosed, entries, literal, nameLiteral } from "./elixir.js";
import { isSafeInteger } from "./signatures.js";
import { mayBeAbsent, type Part, type Row, type Wire } from "./wire.js";

export function printArgument(type: Wire): string {
  const tagged = (...parts: string[]): string => enclosed("{", [`:${type.kind}`, ...parts], "}");
  switch (type.kind) {
    case "leaf":
      if (typeof type.leaf.argument === "string") return type.leaf.argument;
      throw new TypeError(type.leaf.argument.refusal);
    case "integer":
      return isSafeInteger(type) ? ":integer" : tagged(literal(type.min), literal(type.max));
    case "constant":
      return tagged(literal(type.value));
    case "enum":
      return tagged(byName(type.names.map((name) => [name, nameLiteral(name, type.isText)])));
    case "nullable":
    case "list":
    case "set":
    case "pairs":
      return tagged(printArgument(type.inner));
    case "sized":
      return tagged(printArgument(type.inner), literal(type.size.min), literal(type.size.max));
    case "record":
      return tagged(printArgument(type.key), printArgument(type.value));
    case "tuple":
      return tagged(printArguments(type.elements));
    case "row":
      return printRow(type);
    case "result":
      return tagged(...type.members.map((member) => printArgument(member.type)));
    case "union":
      return tagged(printArguments(type.members.map((member) => member.type)));
    case "variant":
      return tagged(
        byName(type.members.map((member) => [member.name, printArgument(member.type)])),
      );
    case "named":
      return tagged(literal(type.name));
    case "refused":
      throw new TypeError(type.reason);
  }
}

export function printArguments(types: readonly Wire[]): string {
  return enclosed("[", types.map(printArgument), "]");
}

function byName(all: readonly (readonly [name: string, value: string])[]): string {
  const items = all.map(([name, value]) => `${literal(name)} => ${value}`);
  return enclosed("%{", items, "}");
}

function printRow({ form, fields, struct, hasTextKeys, ignoresOthers }: Row): string {
  const entry = (field: Part): Entry => {
    const type = printArgument(field.type);
    return [
      nameLiteral(field.name, hasTextKeys),
      mayBeAbsent(field) ? `{:optional, ${type}}` : type,
    ];
  };
  const kind = ignoresOthers ? ":pick" : `:${form}`;
  const module = struct === undefined ? [] : [atomLiteral(struct.module)];
  const list = enclosed("[", entries(fields.map(entry), "list"), "]");
  return enclosed("{", [kind, ...module, list], "}");
}
