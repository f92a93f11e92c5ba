import type { TermMap } from "../terms/map/term-map.js";
import type { AnyAtom, Term } from "../terms/term.js";
import type { Pattern } from "../text/elixir/pattern/tree.js";
import type { Context } from "./context.js";
import type { Leaf, LeafName } from "./leaf/leaf.js";
import type { MapForm } from "./map-forms.js";

/**
 * A schema as data. Constructors only check their arguments and make one of these. All that a
 * schema does is derived from it, in `read.ts`, `write.ts`, `expected.ts`, `looks.ts` and `direct/`.
 *
 * For example, `s.list(s.integer)` is `{ kind: "list", element: INTEGER }`, where `INTEGER` is a row
 * of `leaf/table.ts`.
 */
export type Description =
  | Leaf
  | { readonly kind: "list"; readonly element: Description }
  | { readonly kind: "tuple"; readonly elements: readonly Description[] }
  | MapDescription
  | MapSetDescription
  | ObjectDescription
  | KeywordDescription
  | TaggedDescription
  | PatternDescription
  | OptionalDescription
  | { readonly kind: "nullable"; readonly inner: Description; readonly absent: AnyAtom }
  | AssociationDescription
  | { readonly kind: "redacted"; readonly inner: Description }
  | { readonly kind: "union"; readonly members: readonly Description[] }
  | CaseDescription
  | MarkedDescription
  | { readonly kind: "lazy"; readonly resolve: () => Description }
  | CodecDescription;

/** A walk of a schema follows this many `lazy` schemas inside one another, as they may have no end. */
export const FOLLOWED_LAZIES = 4;

export interface MapDescription {
  readonly kind: "map";
  readonly key: Description;
  readonly value: Description;
  readonly form: MapForm;
}

export interface MapSetDescription {
  readonly kind: "mapSet";
  readonly member: Description;
  readonly as: "Set" | "array";
}

export interface AssociationDescription {
  readonly kind: "association";
  readonly inner: Description;
  /** What the field holds until it is loaded, if that is a struct other than Ecto's. */
  readonly placeholder?: TermMap;
}

export interface Field {
  /** The property's name in JavaScript. */
  readonly name: string;
  readonly value: Description;
}

/** What becomes of the fields that a schema does not name. */
export type UnknownFields = "keep" | "strip" | "reject";

/** A map with known keys, or a struct. */
export interface ObjectDescription {
  readonly kind: "object";
  /** `undefined` unless it is a struct. */
  readonly module: AnyAtom | undefined;
  readonly fields: readonly Field[];
  /** Each field's key in the map: an atom or a string. */
  readonly keys: readonly Term[];
  readonly unknown: UnknownFields;
  /** By name, the terms that are written for fields that a value lacks. Only a struct has any. */
  readonly defaults: ReadonlyMap<string, Term>;
  /** `undefined` unless it is a struct that was given the option `row`. */
  readonly row: Row | undefined;
  /** Present if `attrs` made it. `others` is the record of what an open one does not name. */
  readonly attrs?: { readonly others: MapDescription | undefined };
}

/** The field in which Ecto keeps a row's table, its tenant's prefix, and whether it is stored. */
export const META = "__meta__";

/** What the option `row` says of a struct. Every name is that of one of its fields. */
export interface Row {
  readonly primaryKey: readonly string[];
  readonly generated: readonly string[];
  readonly initial: ReadonlyMap<string, Term>;
}

export interface KeywordDescription {
  readonly kind: "keyword";
  readonly fields: readonly Field[];
  /** Each field's atom. */
  readonly keys: readonly Term[];
  readonly unknown: UnknownFields;
}

/** A tuple of `tag` and the fields, or with no fields the bare `tag`. */
export interface TaggedDescription {
  readonly kind: "tagged";
  readonly tag: AnyAtom;
  readonly fields: readonly Field[];
  /** The property that stands for the tag in JavaScript, as in `tag: "point"` or `ok: true`. */
  readonly discriminant: { readonly name: string; readonly value: string | boolean };
}

/** An Elixir pattern, whose value is an object of its variables. It only reads. */
export interface PatternDescription {
  readonly kind: "pattern";
  readonly text: string;
  readonly fields: readonly Field[];
  readonly root: Pattern;
  /** The `index` of each field's variable in `root`. */
  readonly indexes: readonly number[];
  /** The term that each field is bound to, or `undefined` if `input` does not match. */
  bind(input: unknown, context: Context): readonly Term[] | undefined;
}

/** A field that may be absent. It occurs only as the value of a `Field`. */
export interface OptionalDescription {
  readonly kind: "optional";
  readonly inner: Description;
  /** Gives the term that is read in place of an absent one. */
  readonly fallback: (() => Term) | undefined;
}

/** One member of a variant, as `{ tag, value }`. A variant is a union of these. */
export interface CaseDescription {
  readonly kind: "case";
  readonly tag: string;
  readonly inner: Description;
}

/** A schema whose values remember it. No constructor makes one: unions do, in `marks.ts`. */
export interface MarkedDescription {
  readonly kind: "marked";
  readonly inner: Description;
  readonly mark: Mark;
}

/** Stands for one schema, by its identity. It holds nothing of the values that carry it. */
export interface Mark {
  /** The struct's module, the tuple's tag, or the kind of term. */
  readonly name: string;
}

/** The marks of one union's members, and the names of those. */
export type Marks = ReadonlySet<Mark | string>;

export interface CodecDescription {
  readonly kind: "codec";
  readonly inner: Description;
  readonly decode: (value: never) => unknown;
  readonly encode: (value: never) => unknown;
  /** The user's words for what it takes. */
  readonly expected: string | undefined;
  /** What its functions check, if `sized` made it. */
  readonly size?: SizeBounds;
}

/** The least and the most elements of a list, or bytes of a binary. */
export interface SizeBounds {
  readonly min: number;
  readonly max: number;
}

/** A function that gives what `make` gave at its first call. */
export function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => {
    if (made === undefined) made = make();
    return made;
  };
}

/** The fields as writing sees them: one that has a default may be absent. */
export function writtenFields({ fields, defaults }: ObjectDescription): Field[] {
  return fields.map(({ name, value }) =>
    defaults.has(name) && value.kind !== "optional"
      ? { name, value: { kind: "optional", inner: value, fallback: undefined } }
      : { name, value },
  );
}

/** Whether `description` is the leaf of that name, with any settings. */
export function isLeaf(description: Description, name: LeafName): boolean {
  return description.kind === "leaf" && description.name === name;
}

export function namesOf(fields: readonly Field[]): string[] {
  return fields.map(({ name }) => name);
}

/** The descriptions directly inside this one. A `lazy` is not followed. */
export function childrenOf(description: Description): readonly Description[] {
  switch (description.kind) {
    case "leaf":
    case "lazy":
      return [];
    case "list":
      return [description.element];
    case "tuple":
      return description.elements;
    case "map":
      return [description.key, description.value];
    case "mapSet":
      return [description.member];
    case "union":
      return description.members;
    case "object":
    case "keyword":
    case "tagged":
    case "pattern":
      return description.fields.map(({ value }) => value);
    case "optional":
    case "nullable":
    case "association":
    case "redacted":
    case "case":
    case "marked":
    case "codec":
      return [description.inner];
  }
}
