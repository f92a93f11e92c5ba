import type { Properties } from "../base/properties.js";
import { atom, atomNameFault } from "../terms/atom.js";
import { sameItems } from "../terms/map/entries.js";
import { MapBuilder } from "../terms/map/fields.js";
import { mapOfAny, type TermMap } from "../terms/map/term-map.js";
import type { Term } from "../terms/term.js";
import { Refusal, refuseNonTerm } from "./refusal.js";

/** The type of key that a plain object's property names become: binaries or atoms. */
export type KeyStyle = "string" | "atom";

/** How to build the map of an object that has these properties, in this order. */
interface Template {
  readonly names: readonly string[];
  readonly style: KeyStyle;
  readonly builder: MapBuilder;
}

// The bounds of the cache of templates. An object with more properties is a table, not a record.
const MAX_NAMES = 32;
const MAX_FIRST_NAMES = 1024;
const MAX_TEMPLATES_PER_NAME = 8;
const MAX_NAME_LENGTH = 128;

/** Recent templates by their first name. */
const templates = /* @__PURE__ */ new Map<string | undefined, Template[]>();

/** The map of a plain object's properties, whose values are not yet converted. */
export function mapOfObject(object: object, style: KeyStyle): TermMap<Term, unknown> {
  const names = Object.keys(object);
  const values = definedValues(object as Properties, names);
  if (names.length > MAX_NAMES) return mapOfAny({ keys: keysOf(names, style), values });
  return (findTemplate(names, style) ?? addTemplate(names, style)).builder.build(values);
}

/**
 * The values of an object's own `names`. Those that are `undefined` are left out, and so are their
 * names. A `for…in` would be faster, but only until it had met one object that is a hash table.
 */
export function definedValues(object: Properties, names: string[]): unknown[] {
  const count = names.length;
  // A large object is a hash table, which `Object.values` would sort again.
  const values = count > MAX_NAMES ? undefined : Object.values(object);
  // A getter can remove a property.
  return withoutUndefined(
    names,
    values?.length === count ? values : names.map((name) => object[name]),
  );
}

function withoutUndefined(names: string[], values: unknown[]): unknown[] {
  let kept = 0;
  for (let i = 0; i < values.length; i++) {
    if (values[i] === undefined) continue;
    if (kept < i) [names[kept], values[kept]] = [names[i]!, values[i]];
    kept++;
  }
  if (kept < values.length) [names.length, values.length] = [kept, kept];
  return values;
}

function findTemplate(names: readonly string[], style: KeyStyle): Template | undefined {
  const candidates = templates.get(names[0]);
  if (candidates === undefined) return undefined;
  for (const template of candidates) {
    if (template.style === style && sameItems(template.names, names)) return template;
  }
  return undefined;
}

function addTemplate(names: readonly string[], style: KeyStyle): Template {
  const template = { names, style, builder: new MapBuilder(keysOf(names, style)) };
  if (names.some((name) => name.length > MAX_NAME_LENGTH)) return template;
  if (templates.size >= MAX_FIRST_NAMES) templates.clear();
  const others = templates.get(names[0])?.slice(0, MAX_TEMPLATES_PER_NAME - 1) ?? [];
  templates.set(names[0], [template, ...others]);
  return template;
}

/** The key for each property's name. Throws a `Refusal`. */
export function keysOf(names: readonly string[], style: KeyStyle): Term[] {
  return names.map((name) => {
    if (!name.isWellFormed()) throw refuseNonTerm(name).under(name);
    if (style === "string") return name;
    const fault = atomNameFault(name);
    if (fault !== undefined) throw new Refusal("bad_atom", fault).under(name);
    return atom(name);
  });
}
