import { atom, atomNameFault } from "../terms/atom.js";
import { pick } from "../terms/map/entries.js";
import { MAX_SMALL_SIZE } from "../terms/map/shape.js";
import { sameItems, type Template, templateOf } from "../terms/map/template.js";
import { mapOfAny, TermMap } from "../terms/map/term-map.js";
import type { Term } from "../terms/term.js";
import { Refusal, refuseNonTerm } from "./refusal.js";

/** What a plain object's property names become. */
export type KeyStyle = "string" | "atom";

/** What objects with the same properties, in the same order, share. */
interface Named extends Template {
  readonly names: readonly string[];
  readonly style: KeyStyle;
}

const MAX_FIRST_NAMES = 1024;
const MAX_TEMPLATES_PER_NAME = 8;
const MAX_NAME_LENGTH = 128;

/** Recent templates by their first name. */
const templates = /* @__PURE__ */ new Map<string | undefined, Named[]>();

/** The map of a plain object's properties, whose values are not yet converted. */
export function mapOfObject(object: object, style: KeyStyle): TermMap<Term, unknown> {
  const names: string[] = [];
  const values: unknown[] = [];
  // V8 reads properties by position in this form of loop, and knows this form of the test.
  for (const name in object) {
    // biome-ignore lint/suspicious/noPrototypeBuiltins: as above
    if (!Object.prototype.hasOwnProperty.call(object, name)) continue;
    const value = (object as Record<string, unknown>)[name];
    if (value === undefined) continue;
    names.push(name);
    values.push(value);
  }
  if (names.length > MAX_SMALL_SIZE) return mapOfAny({ keys: keysOf(names, style), values });
  const { shape, places } = findTemplate(names, style) ?? addTemplate(names, style);
  return new TermMap(shape, pick(values, places));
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
  const template = { ...templateOf(keysOf(names, style)), names, style };
  if (names.some((name) => name.length > MAX_NAME_LENGTH)) return template;
  if (templates.size >= MAX_FIRST_NAMES) templates.clear();
  const others = templates.get(names[0])?.slice(0, MAX_TEMPLATES_PER_NAME - 1) ?? [];
  templates.set(names[0], [template, ...others]);
  return template;
}

function keysOf(names: readonly string[], style: KeyStyle): Term[] {
  return names.map((name) => {
    if (!name.isWellFormed()) throw refuseNonTerm(name).under(name);
    if (style === "string") return name;
    const fault = atomNameFault(name);
    if (fault !== undefined) throw new Refusal("bad_atom", fault).under(name);
    return atom(name);
  });
}
