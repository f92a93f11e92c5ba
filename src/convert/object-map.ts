import { atom, atomNameFault } from "../terms/atom.js";
import { sameItems } from "../terms/map/entries.js";
import { MapBuilder } from "../terms/map/fields.js";
import { mapOfAny, type TermMap } from "../terms/map/term-map.js";
import type { Term } from "../terms/term.js";
import { Refusal, refuseNonTerm } from "./refusal.js";

/** What a plain object's property names become. */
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
  const names: string[] = [];
  const values: unknown[] = [];
  // This is the fastest way to walk an object in V8, which reads the values by position and
  // optimises the test away, but only if both are spelled exactly like this.
  for (const name in object) {
    // biome-ignore lint/suspicious/noPrototypeBuiltins: as above
    if (!Object.prototype.hasOwnProperty.call(object, name)) continue;
    const value = (object as Record<string, unknown>)[name];
    if (value === undefined) continue;
    names.push(name);
    values.push(value);
  }
  return mapOfProperties(names, values, style);
}

/** As `mapOfObject`, for properties that have been collected. */
export function mapOfProperties(
  names: readonly string[],
  values: readonly unknown[],
  style: KeyStyle,
): TermMap<Term, unknown> {
  if (names.length > MAX_NAMES) return mapOfAny({ keys: keysOf(names, style), values });
  return (findTemplate(names, style) ?? addTemplate(names, style)).builder.build(values);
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
