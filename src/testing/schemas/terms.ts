// Joins drawn parts into the terms that a schema reads, and asks the schema whether it does.

import { Context } from "../../schema/context.js";
import type {
  Description,
  KeywordDescription,
  ObjectDescription,
} from "../../schema/description.js";
import { Failure } from "../../schema/failure.js";
import type { Leaf, LeafSettings } from "../../schema/leaf/leaf.js";
import { readerOf } from "../../schema/read.js";
import { attempt } from "../../schema/schema.js";
import { writerOf } from "../../schema/write.js";
import { atom, STRUCT_KEY } from "../../terms/atom.js";
import { TermMap } from "../../terms/map/term-map.js";
import { strictEqual } from "../../terms/order.js";
import type { Term } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import { withEntry } from "../arbitraries/generate.js";

/** Stands for a field that is absent. */
export const ABSENT = /* @__PURE__ */ Symbol("absent");

/** Whether a schema reads `term`, and for a codec also writes the value that it read. */
export function accepts(description: Description, term: unknown): boolean {
  const result = (description.kind === "codec" ? writtenBack : read)(description, term);
  return !(result instanceof Failure);
}

/** Whether a schema reads `term`, and writes the value that it read as the same term. */
export function goesBack(description: Description, term: Term): boolean {
  const written = writtenBack(description, term);
  return !(written instanceof Failure) && strictEqual(written as Term, term);
}

function read(description: Description, term: unknown): unknown {
  return attempt(readerOf(description).convert, term, new Context(undefined, term));
}

function writtenBack(description: Description, term: unknown): unknown {
  const value = read(description, term);
  if (value instanceof Failure) return value;
  return attempt(writerOf(description).convert, value, new Context(undefined));
}

export function mapOfEntries(entries: readonly (readonly Term[])[]): TermMap {
  return entries.reduce((map, [key, value]) => withEntry(map, key!, value!), TermMap.from());
}

function presentPairs(keys: readonly Term[], row: readonly unknown[]): [Term, Term][] {
  return keys.flatMap((key, i) => (row[i] === ABSENT ? [] : [[key, row[i] as Term]]));
}

/** The map or the struct with a row of fields. It gets its defaults, as a value that is written does. */
export function mapOf(description: ObjectDescription, row: readonly unknown[]): TermMap {
  const { module, fields, keys, defaults, unknown } = description;
  // Nothing has checked the defaults, and the schema must be able to read this term.
  const isReadable = ([name, term]: [string, Term]): boolean => {
    const field = fields.find((one) => one.name === name);
    return field === undefined ? unknown !== "reject" : accepts(field.value, term);
  };
  const filled = [...defaults]
    .filter(isReadable)
    .map(([name, term]): [Term, Term] => [atom(name), term]);
  const map = TermMap.from([...filled, ...presentPairs(keys, row)]);
  return module === undefined ? map : map.put(STRUCT_KEY, module);
}

export function pairsOf({ keys }: KeywordDescription, row: readonly unknown[]): Term {
  return presentPairs(keys, row).map((pair) => new Tuple(pair));
}

/** All the terms of a leaf that has only a few, the simplest first. */
export function fixedTerms({ name, settings }: Leaf): Term[] | undefined {
  if (name === "boolean") return [false, true];
  if (name === "literal") return [(settings as LeafSettings["literal"]).value];
  if (name !== "atom") return undefined;
  return (settings as LeafSettings["atom"]).names.map((one) => atom(one));
}
