// The forms that a type's JavaScript values take, which is all that writing a union can go by.

import { recordKey } from "./keys.js";
import { AS_IS, LEAVES, type Leaf, type LeafName } from "./leaves.js";
import {
  type Field,
  type IntegerType,
  leaf,
  NEVER,
  type ObjectType,
  type Type,
  tupleOf,
  type UnionType,
} from "./model.js";
import { flatten } from "./rewrite.js";
import { casesOf } from "./tags.js";

export type Look =
  /** Any term as it is; or, for a parameter, JSON or an unknown argument, anything at all. */
  | { readonly form: "term" }
  | { readonly form: "unknown" }
  | Primitive
  | ArrayLook
  | { readonly form: "tuple"; readonly elements: readonly Type[] }
  | RecordLook
  | ObjectLook;

/** A value that is taken whole. */
export interface Primitive extends Pick<Leaf, "looks" | "encoding" | "copyKeys"> {
  readonly form: "primitive";
  /** The only values that it has. */
  readonly names?: readonly string[];
  readonly range?: IntegerType;
}

/** An array of any length. */
export interface ArrayLook {
  readonly form: "array";
  readonly encoding: "list" | "mapSet" | "pairs";
  readonly element: Type;
}

/** An object with any number of properties. */
export interface RecordLook {
  readonly form: "record";
  readonly key: Type;
  readonly value: Type;
}

export interface ObjectLook {
  readonly form: "object";
  readonly encoding: string;
  readonly fields: readonly Field[];
  /** Whether it refuses a value that has other properties. */
  readonly isClosed?: boolean;
}

const NOT_LOADED_LOOK: Look = { form: "primitive", looks: "object", encoding: "not loaded" };

const CHANGESET_LOOK: Look = {
  form: "object",
  encoding: "changeset",
  fields: [
    { name: "valid", type: leaf("boolean") },
    { name: "errors", type: leaf("json") },
  ],
};

/** Gives an object with only the fields that JavaScript sees. */
export type Shown = (type: ObjectType) => ObjectType;

/** The looks of types, given which unions are variants. A type always gets the same objects. */
export class Looks {
  readonly #variants: ReadonlySet<UnionType>;
  readonly #shown: Shown;
  readonly #known = new Map<Type, readonly Look[]>();

  constructor(variants: ReadonlySet<UnionType>, shown: Shown = (type) => type) {
    this.#variants = variants;
    this.#shown = shown;
  }

  of(type: Type): readonly Look[] {
    const looks = this.#known.get(type) ?? [...new Set(this.#derive(type))];
    this.#known.set(type, looks);
    return looks;
  }

  #derive(type: Type): readonly Look[] {
    switch (type.kind) {
      case "never":
        return [];
      case "term":
      case "fallback":
        return [{ form: "term" }];
      case "anything":
      case "parameter":
        return [{ form: "unknown" }];
      case "leaf":
        return [leafLook(type.name)];
      case "integer":
        return [{ form: "primitive", looks: "number", encoding: AS_IS, range: type }];
      case "atoms": {
        const names = type.isOpen ? {} : { names: type.names };
        return [{ ...LEAVES[type.isText ? "string" : "atom"], form: "primitive", ...names }];
      }
      case "list":
      case "mapSet":
        return [{ form: "array", encoding: type.kind, element: type.inner }];
      case "tuple":
        return [{ form: "tuple", elements: type.elements }];
      case "map": {
        const key = recordKey(type);
        if (key !== undefined) return [{ form: "record", key, value: type.value }];
        return [{ form: "array", encoding: "pairs", element: tupleOf(type.key, type.value) }];
      }
      case "object":
        return [objectLook(this.#shown(type))];
      case "extension":
        return [objectLook(this.#shown(flatten(type)))];
      case "record": {
        const encoding = JSON.stringify(type.fields.map(({ name }) => name));
        return [{ form: "object", encoding, fields: [tagField(type.tag), ...type.fields] }];
      }
      case "changeset":
        return [CHANGESET_LOOK];
      case "result":
        return [resultLook("true", "value", type.value), resultLook("false", "error", type.error)];
      case "nullable":
        return [leafLook("nil"), ...this.of(type.inner)];
      case "association":
        return [NOT_LOADED_LOOK, ...this.of(type.inner)];
      case "reference":
        return this.of(type.target.body);
      case "union":
        if (this.#variants.has(type)) return casesOf(type).map(caseLook);
        return type.members.flatMap((member) => this.of(member));
    }
  }

  /** Whether JSON may leave out a field that the value has. */
  isDroppedByJson({ isHidden, type }: Field): boolean {
    return isHidden === true || this.of(type).includes(NOT_LOADED_LOOK);
  }
}

function leafLook(name: LeafName): Look {
  if (name === "json") return { form: "unknown" };
  if (name === "emptyList") return { form: "array", encoding: "list", element: NEVER };
  const look = { ...LEAVES[name], form: "primitive" } as const;
  return name === "true" || name === "false" ? { ...look, names: [name] } : look;
}

function objectLook({ struct, keys, isKeyword, others, fields }: ObjectType): Look {
  // Open attributes also write the fields that only another member names, and in their own way.
  const names = others === "params" ? fields.map(({ name }) => name) : undefined;
  const encoding = JSON.stringify({ struct, keys, isKeyword: isKeyword === true, others, names });
  return { form: "object", encoding, fields, isClosed: others === "reject" };
}

function tagField(tag: string): Field {
  return { name: "tag", type: { kind: "atoms", names: [tag] } };
}

function caseLook([tag, type]: readonly [string, Type]): Look {
  return { form: "object", encoding: "case", fields: [tagField(tag), { name: "value", type }] };
}

function resultLook(ok: "true" | "false", name: string, type: Type): Look {
  const fields = [
    { name: "ok", type: leaf(ok) },
    { name, type },
  ];
  return { form: "object", encoding: "result", fields };
}
