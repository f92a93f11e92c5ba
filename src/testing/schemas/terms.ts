// Joins drawn parts into the terms that a schema reads, and asks the schema whether it does.

import { Context } from "../../schema/context.js";
import type {
  Description,
  KeywordDescription,
  ObjectDescription,
} from "../../schema/description.js";
import { Failure } from "../../schema/failure.js";
import { readerOf } from "../../schema/read.js";
import { attempt } from "../../schema/schema.js";
import { writerOf } from "../../schema/write.js";
import { atom, STRUCT_KEY } from "../../terms/atom.js";
import { isTuple } from "../../terms/guards.js";
import { TermMap } from "../../terms/map/term-map.js";
import { strictEqual } from "../../terms/order.js";
import type { Term } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import { withEntry } from "../arbitraries/generate.js";

/** Stands for a field that is absent. */
export const ABSENT = /* @__PURE__ */ Symbol("absent");

/** Whether a schema reads `term`, and for a codec also writes the value that it read. */
export function accepts(description: Description, term: unknown): boolean {
  const value = attempt(readerOf(description).convert, term, new Context(undefined, term));
  if (value instanceof Failure) return false;
  if (description.kind !== "codec") return true;
  return !(
    attempt(writerOf(description).convert, value, new Context(undefined)) instanceof Failure
  );
}

/** Whether a schema reads `term`, and writes the value that it read as the same term. */
export function goesBack(description: Description, term: Term): boolean {
  const value = attempt(readerOf(description).convert, term, new Context(undefined, term));
  if (value instanceof Failure) return false;
  const written = attempt(writerOf(description).convert, value, new Context(undefined));
  return !(written instanceof Failure) && strictEqual(written as Term, term);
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

/** The key and the value of a tuple of two. */
export function pairOf(term: Term): [key: Term, value: Term] | undefined {
  return isTuple(term) && term.elements.length === 2
    ? ([...term.elements] as [Term, Term])
    : undefined;
}
