// Typespecs as they are in a module's debug information, for the functions that have no typed call
// at hand: the constructors of an opaque type.

import { substituted } from "../../beam/syntax/module.js";
import type { CodeReader } from "../../beam/syntax/reader.js";
import { atomIn, type Call, call, form, type Syntax } from "../../beam/syntax/tree.js";
import { list, map, mapSet, tuple } from "../../schema/collections.js";
import { union } from "../../schema/combinators.js";
import * as s from "../../schema/leaves.js";
import { object, struct } from "../../schema/objects.js";
import type { Schema } from "../../schema/schema.js";
import { sized } from "../../schema/sized.js";
import { STRUCT_KEY } from "../../terms/atom.js";
import { isInteger } from "../../terms/guards.js";
import { constantOf } from "./constants.js";
import { ANY_ATOM, STRUCT_SCHEMAS } from "./shapes.js";

type AnySchema = Schema<unknown>;

/** A type may refer to itself, so only this many names inside one another are looked up. */
const MAX_DEPTH = 4;

/**
 * A type with each name replaced by its definition, as the module `scope` means it. An opaque type
 * becomes the form `"opaque"` of its name and its body, and the body is left as it is.
 */
export async function expanded(
  reader: CodeReader,
  type: Syntax,
  scope: string,
  depth = MAX_DEPTH,
): Promise<Syntax> {
  if (type.kind !== "call") return type;
  const args: Syntax[] = [];
  for (const arg of type.args) args.push(await expanded(reader, arg, scope, depth));
  const module = type.module ?? scope;
  const named = call(module, type.name, args);
  if (["erlang", "elixir"].includes(module) || depth === 0) return named;
  // Elixir's own types have schemas, while Erlang's include `queue` and `gb_trees`.
  const code = await (module.startsWith("Elixir.")
    ? reader.dependency(module)
    : reader.module(module));
  const found = code?.type(type.name, args.length);
  if (found === undefined) return named;
  if (found.isOpaque) return form("opaque", [named, found.body]);
  const bounds = new Map(found.parameters.map((name, i) => [name, args[i]!]));
  return substituted(await expanded(reader, found.body, module, depth - 1), bounds);
}

/** The module of the struct that a type describes, if it does. */
export function structIn(type: Syntax): string | undefined {
  const fields = type.kind === "call" && type.name === "map" ? (type.args as Call[]) : [];
  return atomIn(fields.find(({ args }) => atomIn(args[0]) === STRUCT_KEY.name)?.args[1]);
}

/** The schema of an expanded type, or `undefined` if it has no values that could be drawn. */
export function schemaOfType(type: Syntax): AnySchema | undefined {
  if (type.kind === "variable") return s.term;
  const constant = constantOf(type);
  if (type.kind === "literal" || isInteger(constant)) return s.literal(constant);
  if (type.kind !== "call") return undefined;
  if (type.module === "erlang" && type.name === "range") {
    const [min, max] = type.args.map((bound) => constantOf(bound));
    return isInteger(min) && isInteger(max) ? s.integerIn({ min, max }) : undefined;
  }
  if (type.module === "erlang" && type.name === "map") return mapOfType(type);
  const parts = type.args.map(schemaOfType);
  const usable = parts.filter((part) => part !== undefined);
  if (type.name === "union") return usable.length > 1 ? union(...usable) : usable[0];
  return usable.length < parts.length ? undefined : namedSchema(type, usable);
}

function namedSchema({ module, name }: Call, parts: readonly AnySchema[]): AnySchema | undefined {
  const [first = s.term] = parts;
  switch (module === "erlang" || module === "elixir" ? name : `${module}.${name}`) {
    case "any":
    case "term":
      return s.term;
    case "atom":
      return ANY_ATOM;
    case "boolean":
      return s.boolean;
    case "integer":
      return s.bigint;
    case "pos_integer":
      return s.integerIn({ min: 1 });
    case "non_neg_integer":
      return s.integerIn({ min: 0 });
    case "neg_integer":
      return s.integerIn({ max: -1 });
    case "byte":
      return s.integerIn({ min: 0, max: 255 });
    case "float":
      return s.float;
    case "number":
      return s.number;
    case "binary":
    case "iodata":
    case "Elixir.String.t":
      return s.string;
    case "string":
    case "charlist":
      return s.charlist;
    case "nil":
      return s.literal([]);
    case "list":
    case "Elixir.Enum.t":
    case "Elixir.Enumerable.t":
      return list(first);
    case "nonempty_list":
      return sized(list(first), { min: 1 });
    case "keyword":
    case "Elixir.Keyword.t":
      return list(tuple(ANY_ATOM, first));
    case "tuple":
      return tuple(...parts);
    case "Elixir.MapSet.t":
      return mapSet(first);
    default:
      return name === "t" ? STRUCT_SCHEMAS.get(module!)?.() : undefined;
  }
}

function mapOfType(type: Call): AnySchema | undefined {
  const pairs = (type.args as Call[]).map(({ args: [key, value] }) => ({
    name: atomIn(key),
    key: schemaOfType(key!),
    value: schemaOfType(value!),
  }));
  if (pairs.some(({ key, value }) => key === undefined || value === undefined)) return undefined;
  if (pairs.length === 0 || pairs.some(({ name }) => name === undefined)) {
    return map(pairs[0]?.key ?? s.term, pairs[0]?.value ?? s.term);
  }
  const named = pairs.filter(({ name }) => name !== STRUCT_KEY.name);
  const fields = Object.fromEntries(named.map(({ name, value }) => [name!, value!]));
  const module = structIn(type);
  return module === undefined ? object(fields) : struct(module, fields);
}
