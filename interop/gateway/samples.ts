// Terms and values of a random type, and some that are nearly so.

import * as b from "beamterms";
import type { Schema } from "beamterms/schema";
import { arbitraryOf } from "beamterms/testing";
import fc from "fast-check";
import { nearby } from "../nearby.js";
import { drawer, NO_TERM } from "../typegen/draw.js";
import type { Deploy } from "./deploy.js";
import { isObject } from "./model.js";
import { type Random, UNLISTED } from "./random-types.js";

export function termsOfSchema(schema: Schema<unknown>, count: number, random: Random): b.Term[] {
  const values = fc.sample(arbitraryOf(schema), { seed: random(2 ** 31), numRuns: count });
  return values.map((value) => schema.toTerm(value));
}

/** Half come straight from the typespec, and half from `gen`'s schema, whose draws lean to edges. */
export async function termsOf(deploy: Deploy, index: number, count: number, random: Random) {
  const terms = termsOfSchema(deploy.schemasOf(`give${index}`).result, count / 2, random);
  const draw = drawer(deploy.reflection, random);
  for (let i = 0; i < count / 2; i++) {
    try {
      terms.push(await draw(deploy.module, `case${index}`));
    } catch (error) {
      if (error !== NO_TERM) throw error;
    }
  }
  return terms.filter(hasOneOrder);
}

/** The same term with `text` in the unlisted field of each of the drawn structs. */
export function withUnlisted(text: string, term: b.Term): b.Term {
  const inner = (part: b.Term) => withUnlisted(text, part);
  if (Array.isArray(term)) return term.map(inner);
  if (term instanceof b.Tuple) return b.tuple(...term.elements.map(inner));
  if (!(term instanceof b.TermMap)) return term;
  const map = b.TermMap.from([...term].map(([key, value]) => [inner(key), inner(value)]));
  const isDrawn = b.inspect(map.get(b.atom("__struct__")) ?? null).startsWith("Drawn.");
  return isDrawn ? map.put(b.atom(UNLISTED.name), text) : map;
}

/**
 * Whether no map has keys that `Enum.sort` puts in another order than a map has them, as it does `2`
 * and `1.0`. A set's or a map's order means nothing, and only there does a gateway's differ.
 */
export function hasOneOrder(term: b.Term): boolean {
  if (Array.isArray(term)) return term.every(hasOneOrder);
  if (term instanceof b.Tuple) return term.elements.every(hasOneOrder);
  if (!(term instanceof b.TermMap)) return true;
  const keys = [...term.keys()];
  const isSorted = keys.every((key, i) => i === 0 || b.compare(keys[i - 1], key) < 0);
  return isSorted && [...term].flat().every(hasOneOrder);
}

const OTHER_TERMS = [null, true, 0, 256, b.float(1), "a", b.atom("a"), [], b.tuple(), b.ex`%{}`];

/** A term that differs from `term` in one place, if at all. Only Ecto makes changesets, so those stay. */
export function nearTerm(term: b.Term, random: Random): b.Term {
  if (b.inspect(term).includes("%Ecto.Changeset{")) return term;
  const choose = <T>(...options: readonly T[]): T => options[random(options.length)];
  return nearby(term, choose(...OTHER_TERMS), choose);
}

/** A term that differs from a row in one value. Its maps keep their keys, and `spared` fields stay. */
export function nearRow(term: b.Term, spared: readonly string[], random: Random): b.Term {
  const near = (part: b.Term) => nearRow(part, spared, random);
  const items = term instanceof b.Tuple ? term.elements : term;
  if (Array.isArray(items) && items.length > 0) {
    const i = random(items.length);
    const changed = items.with(i, near(items[i]));
    return items === term ? changed : b.tuple(...changed);
  }
  if (!(term instanceof b.TermMap)) return nearTerm(term, random);
  const keys = [...term.keys()].filter(
    (key) => !b.isAtom(key) || !spared.includes(b.atomName(key)),
  );
  const key = keys[random(keys.length)];
  return key === undefined ? term : term.put(key, near(term.get(key)));
}

/** Bytes that are text, and a small bigint, cross as a string and a number do, and so are not here. */
const OTHER_VALUES = [
  ...[null, undefined, true, 0, -0, -1, 0.5, 256, 2 ** 53, 1e300, NaN, Infinity, 2n ** 64n],
  ...["", "a", "ok", "nil", "\ud800", "1.50", "2024-02-30", "24:00:00", "2024-02-29T01:02:03Z"],
  ...[[], [null], {}, Uint8Array.of(255, 255)],
];

/** A value that differs from `value` in one place, if at all. It has no new property. */
export function nearValue(value: unknown, random: Random): unknown {
  const pick = <T>(items: readonly T[]): T => items[random(items.length)];
  if (Array.isArray(value) && value.length > 0 && random(8) > 0) {
    const i = random(value.length);
    const changed = value.with(i, nearValue(value[i], random));
    return pick([changed, changed, changed, value.slice(1), [...value, value[i]]]);
  }
  const names = isObject(value) ? Object.keys(value).filter((it) => it !== UNLISTED.name) : [];
  if (names.length > 0 && random(8) > 0) {
    const name = pick(names);
    return { ...(value as object), [name]: nearValue(value[name], random) };
  }
  if (typeof value === "string" && random(2) === 0) {
    const i = random(value.length + 1);
    return value.slice(0, i) + pick(["", "0", "9", "A", " ", "é"]) + value.slice(i + random(2));
  }
  if (typeof value === "number" && random(2) === 0) return value + pick([1, -1]);
  return pick(OTHER_VALUES);
}
