import { MAP_SET, mapSetMembers } from "../convert/structs/map-set.js";
import type { Entries } from "../terms/map/entries.js";
import { firstRepeat, sortedPositions } from "../terms/map/entries.js";
import { mapOfAny, TermMap } from "../terms/map/term-map.js";
import { keyStep } from "../terms/paths.js";
import { show } from "../terms/print/flat.js";
import type { Term } from "../terms/term.js";
import { Tuple } from "../terms/tuple.js";
import { MISMATCH, Miss, withPart } from "./miss.js";
import { type Infer, type Schema, schema, sidesOf, symmetric } from "./schema.js";
import { convertAll, convertEach } from "./sequence.js";
import { type Run, type Side, side } from "./side.js";

/**
 * A proper list, as an array.
 *
 * @example
 * s.list(s.float).fromTerm([float(1), 2.5]); // => [1, 2.5]
 */
export function list<T>(element: Schema<T>): Schema<T[]> {
  const sides = sidesOf(element, "a list's element");
  return symmetric((direction) => {
    const inner = sides[direction];
    return side(direction === "read" ? "a list" : "an array", (input, run) =>
      Array.isArray(input) ? convertAll(input, inner, run) : MISMATCH,
    );
  });
}

/**
 * A tuple, as an array of the same length.
 *
 * @example
 * s.tuple(s.atom("ok"), s.integer).toTerm(["ok", 1]); // => tuple(atom("ok"), 1)
 */
export function tuple<Elements extends readonly Schema<unknown>[]>(
  ...elements: Elements
): Schema<{ -readonly [I in keyof Elements]: Infer<Elements[I]> }> {
  const sides = elements.map((element) => sidesOf(element, "a tuple's element"));
  const reads = sides.map(({ read }) => read);
  const writes = sides.map(({ write }) => write);
  const pattern = (parts: readonly Side[]): string =>
    parts.map((part) => (part.isTag ? part.expected() : "_")).join(", ");
  return schema(
    side(
      () => `a tuple {${pattern(reads)}}`,
      (input, run) =>
        input instanceof Tuple && input.elements.length === reads.length
          ? convertEach(input.elements, reads, run)
          : MISMATCH,
    ),
    side(
      () => `an array [${pattern(writes)}]`,
      (input, run) => {
        if (!Array.isArray(input) || input.length !== writes.length) return MISMATCH;
        const terms = convertEach(input, writes, run);
        return terms instanceof Miss ? terms : new Tuple(terms);
      },
    ),
  );
}

/**
 * A map with keys of one schema and values of another, as a `Map` in key order.
 *
 * @example
 * s.map(s.atom(), s.integer).fromTerm(TermMap.from([[atom("a"), 1]])); // => new Map([["a", 1]])
 */
export function map<K, V>(key: Schema<K>, value: Schema<V>): Schema<Map<K, V>> {
  const keySides = sidesOf(key, "a map's key");
  const valueSides = sidesOf(value, "a map's value");
  const readKey = asKey(keySides.read);
  const writeKey = asKey(keySides.write);
  return schema(
    side("a map", (input, run) => {
      if (!(input instanceof TermMap)) return MISMATCH;
      const entries = convertEntries(input.ordered(), readKey, valueSides.read, run);
      if (entries instanceof Miss) return entries;
      const output = new Map(entries.keys.map((key, i) => [key, entries.values[i]]));
      return output.size === input.size && !entries.keys.some(isNegativeZero)
        ? output
        : new Miss("a Map cannot keep its keys apart");
    }),
    side("a Map", (input, run) => {
      if (!(input instanceof Map)) return MISMATCH;
      const given = { keys: [...input.keys()], values: [...input.values()] };
      const entries = convertEntries(given, writeKey, valueSides.write, run);
      return entries instanceof Miss ? entries : distinctMap(entries as Entries);
    }),
  );
}

/**
 * A `MapSet`, as a `Set` in key order.
 *
 * @example
 * s.mapSet(s.integer).fromTerm(fromJS(new Set([2, 1]))); // => new Set([1, 2])
 */
export function mapSet<T>(member: Schema<T>): Schema<Set<T>> {
  const { read, write } = sidesOf(member, "a set's member");
  return schema(
    side("a MapSet", (input, run) => {
      const terms = input instanceof TermMap ? mapSetMembers(input) : undefined;
      const members = terms === undefined ? MISMATCH : convertAll(terms, read, run);
      if (members instanceof Miss) return members;
      const output = new Set(members);
      return output.size === members.length && !members.some(isNegativeZero)
        ? output
        : new Miss("a Set cannot keep its members apart");
    }),
    side("a Set", (input, run) => {
      const keys = input instanceof Set ? convertAll([...input], write, run) : MISMATCH;
      if (keys instanceof Miss) return keys;
      const members = distinctMap({ keys: keys as Term[], values: keys.map(() => []) });
      return members instanceof Miss ? members : MAP_SET.build([members]);
    }),
  );
}

/** A key's issue has the same path as its value's, so its words must tell them apart. */
function asKey(inner: Side): Side {
  return side(() => `${inner.expected()} as a key`, inner.convert);
}

function convertEntries(
  given: Entries<unknown>,
  keySide: Side,
  valueSide: Side,
  run: Run,
): Entries<unknown> | Miss {
  const keys = convertAll(given.keys, keySide, run);
  if (keys instanceof Miss && keys.isFull) return byKey(given.keys, [keys]);
  const values = convertAll(given.values, valueSide, run);
  if (keys instanceof Miss || values instanceof Miss) return byKey(given.keys, [keys, values]);
  return { keys, values };
}

/** Joins the misses among `results`, with keys in place of positions. */
function byKey(keys: readonly unknown[], results: readonly unknown[]): Miss {
  let whole: Miss | undefined;
  for (const part of results.flatMap((result) => (result instanceof Miss ? result.parts : []))) {
    whole = withPart(whole, { ...part, step: keyStep(keys[part.step as number]) });
  }
  return whole!;
}

/** `Map` and `Set` turn it into zero. */
function isNegativeZero(value: unknown): boolean {
  return Object.is(value, -0);
}

/** Keys that JavaScript holds apart, such as two equal arrays, can be one term. */
function distinctMap(entries: Entries): TermMap | Miss {
  const made = mapOfAny<Term, Term>(entries);
  const { keys } = entries;
  if (made.size === keys.length) return made;
  return new Miss(`${show(keys[firstRepeat(keys, sortedPositions(keys))])} would be in it twice`);
}
