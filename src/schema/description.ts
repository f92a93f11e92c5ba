import type { TermMap } from "../terms/map/term-map.js";
import type { AnyAtom, Term } from "../terms/term.js";
import type { Pattern } from "../text/elixir/pattern/tree.js";
import type { Context } from "./context.js";
import type { Leaf, LeafName } from "./leaf/leaf.js";
import type { MapForm } from "./map-forms.js";

/**
 * A schema as data. A schema's constructor only checks its arguments and makes a description. All
 * of the schema's behaviour is derived from the description, in `read.ts`, `write.ts`,
 * `expected.ts`, `value-types.ts` and `direct/`.
 *
 * For example, `s.list(s.integer)` is `{ kind: "list", element: INTEGER }`, where `INTEGER` is
 * defined in `leaf/table.ts`.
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

/**
 * Code that walks a schema follows at most this many nested `lazy` schemas, because a recursive
 * schema may have no end.
 */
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
  /** What the field holds until it is loaded, if that is a struct other than Ecto's `NotLoaded`. */
  readonly placeholder?: TermMap;
}

export interface Field {
  /** The property's name in JavaScript. */
  readonly name: string;
  readonly value: Description;
}

/**
 * What happens to the fields that a schema does not name. With `"keep"`, the object carries them as
 * "kept fields", under the symbol `KEPT`, and writing puts them back.
 */
export type UnknownFields = "keep" | "strip" | "reject";

/** A map with known keys, or a struct. */
export interface ObjectDescription {
  readonly kind: "object";
  /** The struct's module, or `undefined` for a map that is not a struct. */
  readonly module: AnyAtom | undefined;
  readonly fields: readonly Field[];
  /** Each field's key in the map: an atom or a string. */
  readonly keys: readonly Term[];
  readonly unknown: UnknownFields;
  /**
   * The terms to write for fields that a value lacks, by field name. Only a struct has defaults.
   */
  readonly defaults: ReadonlyMap<string, Term>;
  /** The option `row` of a struct, or `undefined` if the option was not given. */
  readonly row: Row | undefined;
  /**
   * Present if `s.attrs` made the schema. `others` describes the entries that the schema does not
   * name, and is `undefined` if the schema refuses such entries.
   */
  readonly attrs?: { readonly others: MapDescription | undefined };
}

/**
 * The field in which Ecto keeps a row's table, its tenant's prefix, and whether the row is stored.
 */
export const META = "__meta__";

/**
 * The contents of a struct's option `row`. Every name in it is the name of a field of the struct.
 */
export interface Row {
  readonly primaryKey: readonly string[];
  readonly generated: readonly string[];
  readonly initial: ReadonlyMap<string, Term>;
}

export interface KeywordDescription {
  readonly kind: "keyword";
  readonly fields: readonly Field[];
  /** Each field's key, which is an atom. */
  readonly keys: readonly Term[];
  readonly unknown: UnknownFields;
}

/** A tuple of `tag` and the fields, or the bare atom `tag` if there are no fields. */
export interface TaggedDescription {
  readonly kind: "tagged";
  readonly tag: AnyAtom;
  readonly fields: readonly Field[];
  /** The property that stands for the tag in JavaScript, as in `tag: "point"` or `ok: true`. */
  readonly discriminant: { readonly name: string; readonly value: string | boolean };
}

/** An Elixir pattern, whose value is an object of its variables. A pattern cannot write. */
export interface PatternDescription {
  readonly kind: "pattern";
  readonly text: string;
  readonly fields: readonly Field[];
  readonly root: Pattern;
  /** The `index` of each field's variable in `root`. */
  readonly indexes: readonly number[];
  /** Returns the term that is bound to each field, or `undefined` if `input` does not match. */
  bind(input: unknown, context: Context): readonly Term[] | undefined;
}

/** A field that may be absent. This description occurs only as the value of a `Field`. */
export interface OptionalDescription {
  readonly kind: "optional";
  readonly inner: Description;
  /** Returns the term that is read when the field is absent. */
  readonly fallback: (() => Term) | undefined;
}

/** One member of a variant, whose values are `{ tag, value }`. A variant is a union of cases. */
export interface CaseDescription {
  readonly kind: "case";
  readonly tag: string;
  readonly inner: Description;
}

/**
 * A schema that puts `mark` on the values that it reads. No public constructor makes this
 * description: a union makes it for its members, in `marks.ts`.
 */
export interface MarkedDescription {
  readonly kind: "marked";
  readonly inner: Description;
  readonly mark: Mark;
}

/**
 * A mark is a token that is stored on a JavaScript value, under a symbol key, to record which
 * member of a union read the value. Writing uses the mark to choose the same member again. Each
 * marked schema has one `Mark` object, which holds no data from the values.
 */
export interface Mark {
  /** The struct's module, the tuple's tag, or the kind of term. */
  readonly name: string;
}

/** The marks of one union's members, together with the names of those marks. */
export type Marks = ReadonlySet<Mark | string>;

export interface CodecDescription {
  readonly kind: "codec";
  readonly inner: Description;
  readonly decode: (value: never) => unknown;
  readonly encode: (value: never) => unknown;
  /** The user's words for what the codec accepts, for an issue's message. */
  readonly expected: string | undefined;
  /** The bounds that `decode` and `encode` check, if `s.sized` made the codec. */
  readonly size?: SizeBounds;
}

/** The minimum and maximum number of elements in a list, or of bytes in a binary. */
export interface SizeBounds {
  readonly min: number;
  readonly max: number;
}

/**
 * Returns a function that calls `make` on first use, and then returns the same result each time.
 */
export function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => {
    if (made === undefined) made = make();
    return made;
  };
}

/** The fields as writing sees them: a field that has a default is optional. */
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

/** The descriptions directly inside `description`. A `lazy` schema is not followed. */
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
