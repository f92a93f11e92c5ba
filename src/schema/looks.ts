// What a schema's JavaScript values look like, and whether two schemas have a value in common.

import { termTypeOf } from "../terms/kind.js";
import { strictEqual } from "../terms/order.js";
import type { Term, TermType } from "../terms/term.js";
import {
  type Description,
  type Field,
  type ObjectDescription,
  writtenFields,
} from "./description.js";

/** One of the forms that a schema's values take. */
export type Look =
  /** Values that are terms of these types; of any type without `types`; or only `value`. */
  | { readonly form: "term"; readonly types?: readonly TermType[]; readonly value?: Term }
  /** Objects with these fields, and with any others that hold values of `rest`. */
  | { readonly form: "record"; readonly fields: ReadonlyMap<unknown, Part>; readonly rest?: Part }
  | {
      readonly form: "list" | "set" | "map" | "tuple";
      readonly parts: readonly Description[];
      /** The term that an array stands for, if that is no list. */
      readonly term?: "map" | "MapSet";
    }
  /** The plain object that a copy of an instance can be; see `copies.ts`. */
  | { readonly form: "copy" }
  /** Whatever a codec makes of the values of `inner`. */
  | { readonly form: "codec"; readonly inner: Description };

/** What a property holds: the values of a schema, or the one value of a tag. */
export type Part = Description | { readonly kind: "constant"; readonly value: Term };

/** A `NotLoaded` is like the struct that it holds: it goes back whole, and needs no mark. */
const NOT_LOADED: Look = { form: "term", types: ["map"] };

const SECRET = /* @__PURE__ */ Symbol("secret");

export const COPY_LOOK: Look = { form: "copy" };

/**
 * The clone of a `Float`. It makes no look-alikes, or every object in a union for JSON's values
 * would carry a mark. The rare map that has a clone's very properties is refused instead.
 */
export const FLOAT_COPY_LOOK: Look = { form: "copy" };

/** Schemas that are alike down to this depth are taken to be alike, as they may have no end. */
const COMPARED_DEPTH = 5;

const known = /* @__PURE__ */ new WeakMap<Description, readonly Look[]>();

function looksOf(description: Part): readonly Look[] {
  if (description.kind === "constant") return [constantLook(description.value)];
  let looks = known.get(description);
  if (looks === undefined) {
    looks = derive(description, new Set());
    known.set(description, looks);
  }
  return looks;
}

function derive(description: Description, seen: Set<Description>): readonly Look[] {
  if (seen.has(description)) return [];
  seen.add(description);
  switch (description.kind) {
    case "leaf":
      return description.looks();
    case "list":
      return [{ form: "list", parts: [description.element] }];
    case "tuple":
      return [{ form: "tuple", parts: description.elements }];
    case "map":
      return description.form.looks(description.key, description.value);
    case "mapSet": {
      const parts = [description.member];
      if (description.as === "array") return [{ form: "list", parts, term: "MapSet" }];
      return [{ form: "set", parts }, COPY_LOOK];
    }
    case "object":
      return [objectLook(description)];
    case "keyword":
    case "pattern":
      return [recordLook(description.fields)];
    case "tagged": {
      const { name, value } = description.discriminant;
      return [recordLook(description.fields, [name, value])];
    }
    case "case":
      return [recordLook([{ name: "value", value: description.inner }], ["tag", description.tag])];
    case "optional":
    case "marked":
      return derive(description.inner, seen);
    case "nullable":
      return [constantLook(null), ...derive(description.inner, seen)];
    case "association":
      return [NOT_LOADED, COPY_LOOK, ...derive(description.inner, seen)];
    case "redacted":
      // It is like an object whose one property no other schema has.
      return [{ form: "record", fields: new Map([[SECRET, description.inner]]) }, COPY_LOOK];
    case "union":
      return description.members.flatMap((member) => derive(member, seen));
    case "lazy":
      return derive(description.resolve(), seen);
    case "codec":
      return [{ form: "codec", inner: description.inner }];
  }
}

function objectLook(description: ObjectDescription): Look {
  const look = recordLook(writtenFields(description));
  const rest = description.attrs?.others?.value;
  return rest === undefined ? look : { ...look, rest };
}

export function constantLook(value: Term): Look {
  return { form: "term", types: [termTypeOf(value)!], value };
}

/** The look of objects with these fields, and with a property of a fixed value if one is given. */
export function recordLook(
  fields: readonly Field[],
  tag?: [name: string, value: Term],
): RecordLook {
  const parts = new Map<unknown, Part>(fields.map(({ name, value }) => [name, value]));
  if (tag !== undefined) parts.set(tag[0], { kind: "constant", value: tag[1] });
  return { form: "record", fields: parts };
}

/**
 * Whether an object that one schema reads could be written by the other with nothing dropped, so
 * that only a mark can tell which it came from. A codec counts as the schema inside it, except that
 * any two which make their values of primitives look alike.
 */
export function areLookAlikes(a: Description, b: Description): boolean {
  const others = objectLooks(b);
  return objectLooks(a).some((look) => others.some((other) => overlap(look, other, 0)));
}

/** The looks of the objects, arrays, Maps and Sets among a schema's values. */
function objectLooks(description: Part, seen = new Set<Look>()): Look[] {
  return looksOf(description).flatMap((look) => {
    if (look.form === "term" || look === FLOAT_COPY_LOOK || seen.has(look)) return [];
    seen.add(look);
    const inner = look.form === "codec" ? objectLooks(look.inner, seen) : [];
    return inner.some(({ form }) => form !== "copy") ? inner : [look, ...inner];
  });
}

/** Whether all the values of a schema are terms that it takes whole. */
export function isPrimitive(description: Description): boolean {
  return looksOf(description).every(({ form }) => form === "term" || form === "copy");
}

/** Whether two schemas may both write some value with nothing dropped. In doubt they may. */
export function mayShareValue(a: Description, b: Description): boolean {
  return shareValue(a, b, 0);
}

function shareValue(a: Part, b: Part, depth: number): boolean {
  if (a === b || depth === COMPARED_DEPTH) return true;
  const others = looksOf(b);
  return looksOf(a).some((look) => others.some((other) => overlap(look, other, depth + 1)));
}

/** Whether some value may have both looks. In doubt it may, since a needless mark does no harm. */
function overlap(a: Look, b: Look, depth: number): boolean {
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
  // Any two lists share `[]`. By itself that needs no mark, if both write it alike; but an object
  // that holds it may differ in other ways. So it is with maps and sets.
  if (a.form !== "tuple" && (depth > 0 || a.term !== b.term)) return true;
  return a.parts.every((part, i) => shareValue(part, b.parts[i]!, depth));
}

type TermLook = Extract<Look, { form: "term" }>;

function termsOverlap(a: TermLook, b: TermLook): boolean {
  if (a.value !== undefined && b.value !== undefined) return strictEqual(a.value, b.value);
  return a.types?.some((type) => b.types?.includes(type) ?? true) ?? true;
}

function takesArray({ types }: TermLook, { form }: Look): boolean {
  return (form === "list" || form === "tuple") && (types?.includes("list") ?? true);
}

type RecordLook = Extract<Look, { form: "record" }>;

/** The properties that each value has, even after JSON has left out what it does not show. */
function requiredIn({ fields }: RecordLook): unknown[] {
  const mayBeAbsent = ["optional", "association", "redacted"];
  return [...fields].filter(([, { kind }]) => !mayBeAbsent.includes(kind)).map(([name]) => name);
}

function fieldsOverlap(a: RecordLook, b: RecordLook, depth: number): boolean {
  const partOf = ({ fields, rest }: RecordLook, name: unknown): Part | undefined =>
    fields.get(name) ?? (name === SECRET ? undefined : rest);
  const required = [...new Set([...requiredIn(a), ...requiredIn(b)])];
  return (
    required.every((name) => partOf(a, name) && partOf(b, name)) &&
    required.every((name) => shareValue(partOf(a, name)!, partOf(b, name)!, depth))
  );
}

/** The schemas that `description` applies to the part of a value at `step`. */
export function partsAt(description: Part, step: unknown): Part[] {
  if (looksOf(description).some((look) => look.form === "term" && look.types === undefined)) {
    return [description];
  }
  return objectLooks(description).flatMap((look): Part | readonly Part[] => {
    if (look.form === "copy") return [];
    if (look.form === "record") return look.fields.get(step) ?? look.rest ?? [];
    if (look.form === "tuple") return look.parts[step as number] ?? [];
    return "parts" in look ? look.parts : description;
  });
}
