// The schema of values that are like a given one, for where the spec says only `term()`.

import { list, map, mapSet, tuple } from "../../schema/collections.js";
import { union } from "../../schema/combinators.js";
import * as s from "../../schema/leaves.js";
import { object } from "../../schema/objects.js";
import type { Schema } from "../../schema/schema.js";
import { atomName, STRUCT_KEY } from "../../terms/atom.js";
import { isAtom, isFloat, isInteger, isMap, isStruct, isTuple } from "../../terms/guards.js";
import type { TermMap } from "../../terms/map/term-map.js";
import { readMapSet } from "../../terms/structs/collections.js";
import type { Term } from "../../terms/term.js";
import { isKnown, UNKNOWN } from "./constants.js";

type AnySchema = Schema<unknown>;

export const ANY_ATOM: AnySchema = /* @__PURE__ */ s.atom();

/** The structs that have a schema of their own, by their modules. */
export const STRUCT_SCHEMAS: ReadonlyMap<string, () => AnySchema> = /* @__PURE__ */ new Map<
  string,
  () => AnySchema
>([
  ["Elixir.Date", () => s.date],
  ["Elixir.Time", s.time],
  ["Elixir.NaiveDateTime", s.naiveDateTime],
  ["Elixir.DateTime", s.dateTime],
  ["Elixir.Decimal", () => s.decimal],
]);

export function schemaLike(term: Term): AnySchema {
  if (term === UNKNOWN) return s.term;
  if (isInteger(term)) return s.bigint;
  if (isFloat(term)) return s.float;
  if (typeof term === "string") return s.string;
  if (typeof term === "boolean") return s.boolean;
  if (isAtom(term) && term !== null) return ANY_ATOM;
  if (Array.isArray(term)) return list(schemaLikeAny(term));
  if (isTuple(term)) return tuple(...term.elements.map(schemaLike));
  return isMap(term) ? mapLike(term) : s.literal(term);
}

function schemaLikeAny(terms: readonly Term[]): AnySchema {
  const schemas = [...new Set(terms.map(schemaLike))];
  return schemas.length > 1 ? union(...schemas) : (schemas[0] ?? s.term);
}

function mapLike(term: TermMap): AnySchema {
  if (isStruct(term)) return structLike(term, atomName(term.get(STRUCT_KEY) as never));
  const keys = [...term.keys()];
  const isRecord = keys.length > 0 && (keys.every(isAtom) || keys.every(isText));
  if (!isRecord) return map(schemaLikeAny(keys), schemaLikeAny([...term.values()]));
  return object(fieldsLike(term), { keys: isText(keys[0]) ? "string" : "atom" });
}

/** The fields of any other struct may depend on each other, as a range's do, so it stays whole. */
function structLike(term: TermMap, module: string): AnySchema {
  const own = STRUCT_SCHEMAS.get(module);
  if (own !== undefined) return own();
  const members = isStruct(term, "MapSet") ? readMapSet(term) : undefined;
  if (members !== undefined) return mapSet(schemaLikeAny([...members.keys()]));
  return isKnown(term) ? s.literal(term) : s.term;
}

function fieldsLike(term: TermMap): Record<string, AnySchema> {
  const nameOf = (key: Term): string => (isText(key) ? key : atomName(key as never));
  return Object.fromEntries(term.toList().map(([key, value]) => [nameOf(key), schemaLike(value)]));
}

function isText(term: unknown): term is string {
  return typeof term === "string";
}
