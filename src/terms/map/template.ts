import { Atom } from "../atom.js";
import { compareKnown } from "../order.js";
import type { Term } from "../term.js";
import { asTerm } from "../term-like.js";
import { sameItems, sortedPositions } from "./entries.js";
import { Shape } from "./shape.js";

/** The layout that small maps share if they are built from the same keys in the same sequence. */
export interface Template {
  readonly given: readonly Term[];
  readonly shape: Shape;
  /** For each key of `shape`, the place of its value among those given. */
  readonly places: readonly number[];
}

/** Enough for a loop that builds a few kinds of map, and few enough to search one by one. */
const RECENT_TEMPLATES = 8;
const MAX_KEPT_KEY_LENGTH = 128;

const recent: Template[] = [];
let oldest = 0;

/** The template for `keys`, of which equal ones keep their first spelling and last value. */
export function templateOf(keys: readonly Term[]): Template {
  for (const template of recent) if (sameItems(template.given, keys)) return template;
  const template = newTemplate(keys);
  if (keys.every(isWorthKeeping)) {
    recent[oldest] = template;
    oldest = (oldest + 1) % RECENT_TEMPLATES;
  }
  return template;
}

function newTemplate(unchecked: readonly Term[]): Template {
  const given = Array.from(unchecked, asTerm);
  const keys: Term[] = [];
  const places: number[] = [];
  for (const place of sortedPositions(given)) {
    const key = given[place] as Term;
    if (keys.length === 0 || compareKnown(keys.at(-1) as Term, key) !== 0) keys.push(key);
    places[keys.length - 1] = place;
  }
  return { given, shape: new Shape(keys), places };
}

/** The cache must hold little memory, and nothing that its owner could change. */
function isWorthKeeping(key: Term): boolean {
  return typeof key === "string" ? key.length <= MAX_KEPT_KEY_LENGTH : key instanceof Atom;
}
