// Works out the types of a schema's JavaScript values, and whether two schemas have a value in
// common. A union needs to know, because it has to choose a member for a value when it writes.

import { termTypeOf } from "../terms/kind.js";
import { strictEqual } from "../terms/order.js";
import type { Term, TermType } from "../terms/term.js";
import {
  type Description,
  type Field,
  type ObjectDescription,
  writtenFields,
} from "./description.js";

/**
 * The structural type of some of a schema's JavaScript values. A schema has a list of these types:
 * a nullable string, for example, has one type for `null` and one for strings.
 */
export type ValueType =
  /** Values that are terms: only `value` if it is given, else terms of `types`, else any term. */
  | { readonly form: "term"; readonly types?: readonly TermType[]; readonly value?: Term }
  /** Objects with these fields. If `rest` is given, other properties may hold its values. */
  | { readonly form: "record"; readonly fields: ReadonlyMap<unknown, Part>; readonly rest?: Part }
  | {
      readonly form: "list" | "set" | "map" | "tuple";
      readonly parts: readonly Description[];
      /** The kind of term that an array stands for, if the term is not a list. */
      readonly term?: "map" | "MapSet";
    }
  /** The plain object that JSON or `structuredClone` makes of an instance. See `copies.ts`. */
  | { readonly form: "copy" }
  /** The unknown values that a codec makes from the values of `inner`. */
  | { readonly form: "codec"; readonly inner: Description };

/** What a property holds: the values of a schema, or the one value of a tag. */
export type Part = Description | { readonly kind: "constant"; readonly value: Term };

/** A `NotLoaded` counts as the struct inside it, which is written back whole and needs no mark. */
const NOT_LOADED: ValueType = { form: "term", types: ["map"] };

const SECRET = /* @__PURE__ */ Symbol("secret");

export const COPY_TYPE: ValueType = { form: "copy" };

/**
 * The plain object that `structuredClone` makes of a `Float`. `areLookAlikes` ignores this type,
 * because otherwise every object in a union of JSON's values would carry a mark. Instead, writing
 * refuses the rare object that has exactly the properties of such a clone.
 */
export const FLOAT_COPY_TYPE: ValueType = { form: "copy" };

/** Schemas that overlap down to this depth are assumed to overlap, since they may be recursive. */
const COMPARED_DEPTH = 5;

const known = /* @__PURE__ */ new WeakMap<Description, readonly ValueType[]>();

function valueTypesOf(description: Part): readonly ValueType[] {
  if (description.kind === "constant") return [constantType(description.value)];
  let valueTypes = known.get(description);
  if (valueTypes === undefined) {
    valueTypes = derive(description, new Set());
    known.set(description, valueTypes);
  }
  return valueTypes;
}

function derive(description: Description, seen: Set<Description>): readonly ValueType[] {
  if (seen.has(description)) return [];
  seen.add(description);
  switch (description.kind) {
    case "leaf":
      return description.valueTypes();
    case "list":
      return [{ form: "list", parts: [description.element] }];
    case "tuple":
      return [{ form: "tuple", parts: description.elements }];
    case "map":
      return description.form.valueTypes(description.key, description.value);
    case "mapSet": {
      const parts = [description.member];
      if (description.as === "array") return [{ form: "list", parts, term: "MapSet" }];
      return [{ form: "set", parts }, COPY_TYPE];
    }
    case "object":
      return [objectType(description)];
    case "keyword":
    case "pattern":
      return [recordType(description.fields)];
    case "tagged": {
      const { name, value } = description.discriminant;
      return [recordType(description.fields, [name, value])];
    }
    case "case":
      return [recordType([{ name: "value", value: description.inner }], ["tag", description.tag])];
    case "optional":
    case "marked":
      return derive(description.inner, seen);
    case "nullable":
      return [constantType(null), ...derive(description.inner, seen)];
    case "association":
      return [NOT_LOADED, COPY_TYPE, ...derive(description.inner, seen)];
    case "redacted":
      // A `Redacted` counts as an object with a single property that no other kind of schema has.
      return [{ form: "record", fields: new Map([[SECRET, description.inner]]) }, COPY_TYPE];
    case "union":
      return description.members.flatMap((member) => derive(member, seen));
    case "lazy":
      return derive(description.resolve(), seen);
    case "codec":
      return [{ form: "codec", inner: description.inner }];
  }
}

function objectType(description: ObjectDescription): ValueType {
  const type = recordType(writtenFields(description));
  const rest = description.attrs?.others?.value;
  return rest === undefined ? type : { ...type, rest };
}

export function constantType(value: Term): ValueType {
  return { form: "term", types: [termTypeOf(value)!], value };
}

/** The type of objects with these fields. `tag` adds a property that has a fixed value. */
export function recordType(
  fields: readonly Field[],
  tag?: [name: string, value: Term],
): RecordType {
  const parts = new Map<unknown, Part>(fields.map(({ name, value }) => [name, value]));
  if (tag !== undefined) parts.set(tag[0], { kind: "constant", value: tag[1] });
  return { form: "record", fields: parts };
}

/**
 * Whether two schemas are look-alikes: one of them could write an object that the other read, with
 * nothing dropped. Only a mark can then tell which schema the object came from. A codec is compared
 * as the schema inside it, except that any two codecs over primitives are look-alikes.
 */
export function areLookAlikes(a: Description, b: Description): boolean {
  const others = objectTypes(b);
  return objectTypes(a).some((type) => others.some((other) => overlap(type, other, 0)));
}

/** The types of the objects, arrays, Maps and Sets among a schema's values. */
function objectTypes(description: Part, seen = new Set<ValueType>()): ValueType[] {
  return valueTypesOf(description).flatMap((type) => {
    if (type.form === "term" || type === FLOAT_COPY_TYPE || seen.has(type)) return [];
    seen.add(type);
    const inner = type.form === "codec" ? objectTypes(type.inner, seen) : [];
    return inner.some(({ form }) => form !== "copy") ? inner : [type, ...inner];
  });
}

/** Whether every value of a schema is a term, as opposed to an object or array that it builds. */
export function isPrimitive(description: Description): boolean {
  return valueTypesOf(description).every(({ form }) => form === "term" || form === "copy");
}

/** Whether two schemas may both write some value with nothing dropped. Returns true when unsure. */
export function mayShareValue(a: Description, b: Description): boolean {
  return shareValue(a, b, 0);
}

function shareValue(a: Part, b: Part, depth: number): boolean {
  if (a === b || depth === COMPARED_DEPTH) return true;
  const others = valueTypesOf(b);
  return valueTypesOf(a).some((type) => others.some((other) => overlap(type, other, depth + 1)));
}

/**
 * Whether some value may have both types. Returns true when unsure: a needless mark is harmless.
 */
function overlap(a: ValueType, b: ValueType, depth: number): boolean {
  if (a.form === "codec" || b.form === "codec") return depth > 0 || a.form === b.form;
  if (a.form === "copy") return b.form === "record" && requiredIn(b).length === 0;
  if (b.form === "copy") return overlap(b, a, depth);
  if (a.form === "term") return b.form === "term" ? termsOverlap(a, b) : takesArray(a, b);
  if (b.form === "term") return takesArray(b, a);
  if (a.form === "record" || b.form === "record") {
    return a.form === "record" && b.form === "record" && fieldsOverlap(a, b, depth);
  }
  if (a.form === "tuple" && b.form === "list") return overlap(b, a, depth);
  if (a.form === "list" && b.form === "tuple") {
    return b.parts.every((part) => shareValue(a.parts[0]!, part, depth));
  }
  if (a.form !== b.form || a.parts.length !== b.parts.length) return false;
  // Any two list schemas share the value `[]`. At the top level that needs no mark, provided both
  // schemas write `[]` as the same term. But an object that holds `[]` may be written differently
  // in other ways, so nested lists always overlap. The same applies to Maps and Sets.
  if (a.form !== "tuple" && (depth > 0 || a.term !== b.term)) return true;
  return a.parts.every((part, i) => shareValue(part, b.parts[i]!, depth));
}

type TermValueType = Extract<ValueType, { form: "term" }>;

function termsOverlap(a: TermValueType, b: TermValueType): boolean {
  if (a.value !== undefined && b.value !== undefined) return strictEqual(a.value, b.value);
  return a.types?.some((type) => b.types?.includes(type) ?? true) ?? true;
}

function takesArray({ types }: TermValueType, { form }: ValueType): boolean {
  return (form === "list" || form === "tuple") && (types?.includes("list") ?? true);
}

type RecordType = Extract<ValueType, { form: "record" }>;

/** The properties that every value has, even a copy from which JSON has left out hidden values. */
function requiredIn({ fields }: RecordType): unknown[] {
  const mayBeAbsent = ["optional", "association", "redacted"];
  return [...fields].filter(([, { kind }]) => !mayBeAbsent.includes(kind)).map(([name]) => name);
}

function fieldsOverlap(a: RecordType, b: RecordType, depth: number): boolean {
  const partOf = ({ fields, rest }: RecordType, name: unknown): Part | undefined =>
    fields.get(name) ?? (name === SECRET ? undefined : rest);
  const required = [...new Set([...requiredIn(a), ...requiredIn(b)])];
  return (
    required.every((name) => partOf(a, name) && partOf(b, name)) &&
    required.every((name) => shareValue(partOf(a, name)!, partOf(b, name)!, depth))
  );
}

/** The schemas that `description` applies to the property or element `step` of a value. */
export function partsAt(description: Part, step: unknown): Part[] {
  if (valueTypesOf(description).some((type) => type.form === "term" && type.types === undefined)) {
    return [description];
  }
  return objectTypes(description).flatMap((type): Part | readonly Part[] => {
    if (type.form === "copy") return [];
    if (type.form === "record") return type.fields.get(step) ?? type.rest ?? [];
    if (type.form === "tuple") return type.parts[step as number] ?? [];
    return "parts" in type ? type.parts : description;
  });
}
