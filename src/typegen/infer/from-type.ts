// From a declared type to the value that has all its terms.

import { CHANGESET } from "../known-types.js";
import type { Declaration, Field, MapType, ObjectType, Reference, Type } from "../model.js";
import { expand } from "../rewrite.js";
import { join } from "./values/join.js";
import {
  atomKey,
  atoms,
  BOOLEAN,
  constant,
  type Entry,
  type Key,
  list,
  listOf,
  map,
  NIL,
  NO_OTHERS,
  NOTHING,
  NUMBER,
  type Others,
  type Shape,
  STRING,
  type StructMember,
  scalar,
  setOf,
  struct,
  tagged,
  textKey,
  tuple,
  unknown,
  type Value,
  withFields,
} from "./values/value.js";

export const NOT_LOADED_MODULE = "Elixir.Ecto.Association.NotLoaded";

/** How many named types are followed inside one another. */
const MAX_NESTING = 4;

const CODE_POINT: Value = [{ kind: "scalar", type: { kind: "integer", min: 0n, max: 0x10ffffn } }];

export class TypeReader {
  readonly #shapeOf: (module: string) => Shape;
  readonly #any: Value;
  readonly #open: Declaration[] = [];

  /** `cause` is what `--verbose` says of each part that is any term. */
  constructor(shapeOf: (module: string) => Shape, cause: string) {
    this.#shapeOf = shapeOf;
    this.#any = unknown(cause);
  }

  read(type: Type): Value {
    switch (type.kind) {
      case "never":
        return NOTHING;
      case "term":
      case "anything":
      case "fallback":
      case "parameter":
        return this.#any;
      case "leaf":
        return leafValue(type);
      case "integer":
        return [{ kind: "scalar", type }];
      case "atoms":
        return type.isText ? type.names.flatMap(constant) : atoms(...type.names);
      case "list": {
        const element = this.read(type.inner);
        return list(type.size?.min ? [element] : [], element);
      }
      case "mapSet":
        return setOf(this.read(type.inner));
      case "nullable":
        return join(this.read(type.inner), NIL);
      case "association":
        return join(this.read(type.inner), struct(this.#shapeOf(NOT_LOADED_MODULE)));
      case "changeset":
        return struct(this.#shapeOf(CHANGESET), [["data", this.read(type.inner)]]);
      case "tuple":
        return tuple(...type.elements.map((element) => this.read(element)));
      case "record":
        return declaredAs(
          type,
          tagged(type.tag, ...type.fields.map((field) => this.read(field.type))),
        );
      case "result":
        return join(tagged("ok", this.read(type.value)), tagged("error", this.read(type.error)));
      case "union":
        return join(...type.members.map((member) => this.read(member)));
      case "map":
        return declaredAs(type, map(new Map(), this.#others(type)));
      case "object":
        return this.#object(type);
      case "extension":
        return this.read(type.base).flatMap((base) =>
          withFields(base as StructMember, this.#fields(type.fields)),
        );
      case "reference":
        return this.#reference(type);
    }
  }

  #fields(fields: readonly Field[]): [string, Value][] {
    return fields.map(({ name, type }) => [name, this.read(type)]);
  }

  /** Until its row is loaded again, a JSON column can have the atoms as keys that it was given. */
  #others({ key, value, isColumn }: MapType): Others {
    return { key: isColumn ? scalar("json") : this.read(key), value: this.read(value) };
  }

  #object(type: ObjectType): Value {
    const fields = this.#fields(type.fields);
    if (type.struct !== undefined) return struct(this.#shapeOf(type.struct), fields);
    if (type.isKeyword) return listOf(join(...fields.map(([name, value]) => tagged(name, value))));
    const entries = fields.map(([name, value], i): [Key, Entry] => [
      type.keys === "string" ? textKey(name) : atomKey(name),
      { value, isOptional: type.fields[i]!.isOptional === true },
    ]);
    if (type.others === undefined) {
      // Such an object keeps the keys that it does not name, so a map of its type can have any.
      return declaredAs(type, map(new Map(entries), { key: this.#any, value: this.#any }));
    }
    const others = type.others === "params" ? { key: STRING, value: this.#any } : NO_OTHERS;
    return map(new Map(entries), others);
  }

  #reference(reference: Reference): Value {
    const { target, args } = reference;
    const { body, module, name } = target;
    const isStruct = body.kind === "object" && body.struct === module && name === "t";
    if (isStruct && args.length === 0) return struct(this.#shapeOf(module));
    if (this.#open.includes(target) || this.#open.length >= MAX_NESTING) return this.#any;
    this.#open.push(target);
    const value = this.read(expand(reference));
    this.#open.pop();
    return value;
  }
}

function leafValue(type: Extract<Type, { kind: "leaf" }>): Value {
  switch (type.name) {
    case "nil":
    case "true":
    case "false":
      return atoms(type.name);
    case "boolean":
      return BOOLEAN;
    case "number":
      return NUMBER;
    case "emptyList":
      return list([]);
    case "charlist":
      return declaredAs({ ...type, size: undefined }, listOf(CODE_POINT));
    default:
      return scalar(type.name);
  }
}

/** Marks containers with the type that they were read from, so that they are printed as that type. */
function declaredAs(declared: Type, value: Value): Value {
  return value.map((member) => ("weight" in member ? { ...member, declared } : member));
}
