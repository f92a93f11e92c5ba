// What the generated file says, before it has names and a layout. Each `Type` stands for one schema
// and for its TypeScript type.

import type { LeafName } from "./leaves.js";
import type { Default, Doc, Named } from "./reflection.js";

export type Type =
  /** Any term, as the spec says; or no term at all, as a function that always raises returns. */
  | { readonly kind: "term" | "never" }
  /** An argument, or a part of one, that is not known. It takes whatever `encode` does. */
  | { readonly kind: "anything" }
  | Fallback
  | { readonly kind: "leaf"; readonly name: LeafName; readonly size?: Size | undefined }
  | IntegerType
  | AtomsType
  | { readonly kind: "list"; readonly inner: Type; readonly size?: Size | undefined }
  | { readonly kind: "mapSet" | "nullable" | "association"; readonly inner: Type }
  /** Its inner type is that of its `data`. */
  | { readonly kind: "changeset"; readonly inner: Type }
  | { readonly kind: "tuple"; readonly elements: readonly Type[] }
  | MapType
  | ObjectType
  | ExtensionType
  | { readonly kind: "record"; readonly tag: string; readonly fields: readonly Field[] }
  | { readonly kind: "result"; readonly value: Type; readonly error: Type }
  | UnionType
  | Reference
  | { readonly kind: "parameter"; readonly position: number };

/** What no schema describes, and so becomes `s.term`. */
export interface Fallback {
  readonly kind: "fallback";
  /** Its tag in a variant. */
  readonly tag: string;
  /** Words for it, such as "a function". */
  readonly what: string;
}

/** The least and the most elements of a list or a charlist, or bytes of a binary. */
export interface Size {
  readonly min: number;
  readonly max?: number | undefined;
}

export interface IntegerType {
  readonly kind: "integer";
  readonly min?: bigint | undefined;
  readonly max?: bigint | undefined;
}

export interface AtomsType {
  readonly kind: "atoms";
  readonly names: readonly string[];
  /** An open enum takes any atom, and its names only serve TypeScript's completion. */
  readonly isOpen?: boolean;
  /** Whether the names are sent as binaries, as an `Ecto.Enum` among attributes is. */
  readonly isText?: boolean;
}

/** A map whose keys are not named one by one. */
export interface MapType {
  readonly kind: "map";
  readonly key: Type;
  readonly value: Type;
  /** Whether Ecto stores it as JSON, in which every key is text. */
  readonly isColumn?: boolean;
}

export interface Field extends Named<Type> {
  readonly isOptional?: boolean;
  /** Whether its value is a `Redacted`. */
  readonly isHidden?: boolean;
  /** What Ecto says of a field whose `type` comes from a spec. */
  readonly column?: Type;
}

/** The option `row` of `s.struct`. */
export interface Row {
  readonly primaryKey: readonly string[];
  readonly generated: readonly string[];
  readonly initial: readonly Default[];
}

/** A map with named keys, a struct or a keyword list. */
export interface ObjectType {
  readonly kind: "object";
  readonly struct?: string;
  readonly fields: readonly Field[];
  readonly defaults?: readonly Default[];
  readonly row?: Row;
  /** The keys are atoms unless this is given. */
  readonly keys?: "string";
  readonly isKeyword?: boolean;
  /**
   * What becomes of keys that are not named, if they are not kept. With string keys, `"reject"` and
   * `"params"` make it a changeset's attributes, and `"params"` sends the others as `encode` would.
   */
  readonly others?: "strip" | "reject" | "params";
}

/** A declared struct with other types for some of its fields. */
export interface ExtensionType {
  readonly kind: "extension";
  /** Its target's body is a struct or another extension. */
  readonly base: Reference;
  /** Each takes the place of the base's field of that name, with all that the base says of it. */
  readonly fields: readonly Field[];
}

/** An object, an extension or a record. */
export type WithFields = Extract<Type, { fields: unknown }>;

export interface UnionType {
  readonly kind: "union";
  readonly members: readonly Type[];
}

export interface Reference {
  readonly kind: "reference";
  readonly target: Declaration;
  readonly args: readonly Type[];
}

/** A type or a record that is exported under a name of its own. */
export interface Declaration {
  readonly module: string;
  readonly name: string;
  readonly isRecord: boolean;
  /** Whether inference made it up, so that the project has no type of this name. */
  readonly isInferred?: boolean;
  readonly parameters: readonly string[];
  readonly doc: Doc;
  /** Set once it has been translated, since the body may refer back to its declaration. */
  body: Type;
}

export interface Signature {
  readonly args: readonly Type[];
  readonly result: Type;
  readonly doc: Doc;
}

/** A function, with a signature for each arity. */
export interface RemoteFunction {
  readonly name: string;
  readonly signatures: readonly Signature[];
  /** Whether it is a callback that an implementation may leave out, in all its arities. */
  readonly isOptional: boolean;
  /** Whether its only effect is to subscribe its caller to messages. */
  readonly subscribes?: boolean;
}

/** An object of remotes: a module's functions, or its callbacks. */
export interface Api {
  /** How the object's name ends. */
  readonly kind: "Api" | "Callbacks";
  readonly module: string;
  readonly doc: Doc;
  readonly functions: readonly RemoteFunction[];
}

export const TERM: Type = { kind: "term" };
export const ANYTHING: Type = { kind: "anything" };
export const NEVER: Type = { kind: "never" };

const MAX_SAFE = 2n ** 53n - 1n;
/** The integers that a `number` holds exactly. */
export const SAFE_INTEGER: IntegerType = { kind: "integer", min: -MAX_SAFE, max: MAX_SAFE };

export function leaf(name: LeafName): Type {
  return { kind: "leaf", name };
}

export function fallback(tag: string, what: string): Fallback {
  return { kind: "fallback", tag, what };
}

export function listOf(inner: Type): Type {
  return { kind: "list", inner };
}

/** A list, a charlist or a binary with another size. Without one it can have any. */
export function withSize(type: Type, size: Size | undefined): Type {
  return type.kind === "list" || type.kind === "leaf" ? { ...type, size } : type;
}

export function tupleOf(...elements: Type[]): Type {
  return { kind: "tuple", elements };
}

export function atomType(name: string): Type {
  const isConstant = name === "nil" || name === "true" || name === "false";
  return isConstant ? leaf(name) : { kind: "atoms", names: [name] };
}

export function isLeaf(type: Type, name: LeafName): boolean {
  return type.kind === "leaf" && type.name === name;
}

/** The types directly inside `type`. It does not look into a reference's target. */
export function partsOf(type: Type): readonly Type[] {
  if ("inner" in type) return [type.inner];
  if (type.kind === "extension") return [type.base, ...type.fields.map((field) => field.type)];
  if ("fields" in type) return type.fields.map((field) => field.type);
  switch (type.kind) {
    case "tuple":
      return type.elements;
    case "map":
      return [type.key, type.value];
    case "result":
      return [type.value, type.error];
    case "union":
      return type.members;
    case "reference":
      return type.args;
    default:
      return [];
  }
}

/** `type` and every type inside it. */
export function allIn(type: Type): Type[] {
  return [type, ...partsOf(type).flatMap(allIn)];
}

/** `declarations`, and all that they or `types` refer to. */
export function withReferred(
  declarations: readonly Declaration[],
  types: readonly Type[],
): Declaration[] {
  const all = new Set(declarations);
  const addFrom = (type: Type): void => {
    for (const part of allIn(type)) if (part.kind === "reference") all.add(part.target);
  };
  types.forEach(addFrom);
  // A set's iterator also visits what is added on the way.
  for (const { body } of all) addFrom(body);
  return [...all];
}

export function typesOf({ signatures }: RemoteFunction): Type[] {
  return signatures.flatMap(({ args, result }) => [...args, result]);
}
