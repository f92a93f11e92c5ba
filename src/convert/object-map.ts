import { atom, atomNameFault } from "../terms/atom.js";
import { pick, sortedPositions } from "../terms/map/entries.js";
import { MAX_SMALL_SIZE, Shape } from "../terms/map/shape.js";
import { mapOfAny, TermMap } from "../terms/map/term-map.js";
import type { Term } from "../terms/term.js";
import { Refusal, refuseNonTerm } from "./refusal.js";

/** What a plain object's property names become. */
export type KeyStyle = "string" | "atom";

/** What objects with the same properties, in the same order, share. */
interface Template {
  readonly names: readonly string[];
  readonly style: KeyStyle;
  readonly shape: Shape;
  /** For each key of `shape`, its place among `names`. */
  readonly places: readonly number[];
}

const MAX_FIRST_NAMES = 1024;
const MAX_TEMPLATES_PER_NAME = 8;
const MAX_NAME_LENGTH = 128;

/** Recent templates by their first name. */
const templates = /* @__PURE__ */ new Map<string | undefined, Template[]>();

/** The map of a plain object's properties, whose values are not yet converted. */
export function mapOfObject(object: object, style: KeyStyle): TermMap<Term, unknown> {
  let names = Object.keys(object);
  let values = Object.values(object);
  if (values.length !== names.length || values.includes(undefined)) {
    const entries = Object.entries(object).filter(([, value]) => value !== undefined);
    names = entries.map(([name]) => name);
    values = entries.map(([, value]) => value);
  }
  if (names.length > MAX_SMALL_SIZE) return mapOfAny({ keys: keysOf(names, style), values });
  const { shape, places } = findTemplate(names, style) ?? addTemplate(names, style);
  return new TermMap(shape, pick(values, places));
}

function findTemplate(names: readonly string[], style: KeyStyle): Template | undefined {
  for (const template of templates.get(names[0]) ?? []) {
    if (template.style === style && sameNames(template.names, names)) return template;
  }
  return undefined;
}

function sameNames(a: readonly string[], b: readonly string[]): boolean {
  if (a.length !== b.length) return false;
  for (let i = 1; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

function addTemplate(names: readonly string[], style: KeyStyle): Template {
  const keys = keysOf(names, style);
  const places = sortedPositions(keys);
  const template = { names, style, shape: new Shape(pick(keys, places)), places };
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
