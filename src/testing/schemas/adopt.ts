// Takes a given term, such as a doctest's argument, as if a schema had drawn it. It can then be
// varied and shrunk without leaving the schema. A part that does not fit is drawn anew.

import {
  type Description,
  type Field,
  isLeaf,
  type ObjectDescription,
} from "../../schema/description.js";
import { descriptionOf } from "../../schema/schema.js";
import { atomName, STRUCT_KEY } from "../../terms/atom.js";
import { isMap, isStruct, isTuple } from "../../terms/guards.js";
import { pairElements } from "../../terms/kind.js";
import { TermMap } from "../../terms/map/term-map.js";
import { readMapSet } from "../../terms/structs/collections.js";
import type { Term } from "../../terms/term.js";
import { compound, type Drawn, leaf, wrapped } from "../arbitraries/drawn.js";
import { UNKNOWN } from "../hints/constants.js";
import { schemaLike } from "../hints/shapes.js";
import { from } from "../likely/material.js";
import { adoptLeaf } from "./adopt-leaf.js";
import { checked, joined, listOf, tupleOf } from "./join.js";
import type { Source } from "./source.js";
import { ABSENT, accepts } from "./terms.js";

export function adopt(description: Description, term: Term, source: Source): Drawn {
  const isGiven = term !== UNKNOWN && !source.isSupplied(description);
  const drawn = isGiven ? follow(description, term, source) : undefined;
  return drawn === undefined ? source.any(description) : source.noted(description, drawn);
}

/** A term where any would do. It is varied only into terms of its own shape. */
function adoptAny(term: Term, source: Source): Drawn | undefined {
  const shape = descriptionOf(schemaLike(term), "a term's shape");
  return isLeaf(shape, "term") ? undefined : adopt(shape, term, source);
}

function follow(description: Description, term: Term, source: Source): Drawn | undefined {
  const inner = (part: Description, value: Term = term): Drawn => adopt(part, value, source);
  switch (description.kind) {
    case "leaf":
      if (description.name !== "term") return adoptLeaf(description, term);
      return from(adoptAny(term, source), (drawn) => wrapped(drawn));
    case "list":
      if (!Array.isArray(term)) return undefined;
      return listOf(term.map((one) => element(description.element, one, source)));
    case "tuple": {
      const { elements } = description;
      if (!isTuple(term) || term.elements.length !== elements.length) return undefined;
      return tupleOf(elements.map((part, i) => inner(part, term.elements[i])));
    }
    case "map": {
      if (!isMap(term)) return undefined;
      const entry = ([key, value]: readonly [Term, Term]): Drawn =>
        compound([inner(description.key, key), inner(description.value, value)], (pair) => pair);
      return checked(description, joined(description, term.toList().map(entry)));
    }
    case "mapSet": {
      const members = isStruct(term, "MapSet") ? readMapSet(term) : undefined;
      const parts = members?.toList().map(([member]) => inner(description.member, member));
      return parts && checked(description, joined(description, parts));
    }
    case "object":
      if (!isMap(term)) return undefined;
      return joined(description, fields(description, withDefaults(description, term), source));
    case "keyword": {
      if (!Array.isArray(term)) return undefined;
      const pairs = term.map(pairElements).filter((pair) => pair !== undefined) as [Term, Term][];
      return joined(description, fields(description, TermMap.from(pairs), source));
    }
    case "tagged": {
      const [tag, ...rest] = isTuple(term) ? term.elements : [term];
      if (tag !== description.tag || rest.length !== description.fields.length) return undefined;
      return joined(
        description,
        description.fields.map(({ value }, i) => inner(value, rest[i])),
      );
    }
    case "optional":
      return wrapped(inner(description.inner), leaf(ABSENT));
    case "nullable":
      if (term === description.absent) return leaf(term);
      return wrapped(inner(description.inner), leaf(description.absent));
    case "union": {
      const { members } = description;
      const member =
        members.find((one) => accepts(one, term)) ?? members.find((one) => resembles(one, term));
      return member && wrapped(inner(member));
    }
    case "association":
    case "redacted":
    case "case":
    case "marked":
      return wrapped(inner(description.inner));
    case "lazy":
      return wrapped(inner(description.resolve()));
    case "codec":
      return checked(description, inner(description.inner));
    case "pattern":
      return undefined;
  }
}

/** Whether it is the element of a `keyword()`: a pair of any atom and any term, with no generator. */
export function isOpenPair(element: Description, source: Source): boolean {
  const [key, value, ...rest] = element.kind === "tuple" ? element.elements : [];
  if (!key || !value || rest.length > 0 || !isLeaf(key, "anyAtom") || !isLeaf(value, "term"))
    return false;
  return ![element, key, value].some((one) => source.isSupplied(one));
}

/** An option keeps its key, and its value keeps the option's type. */
function element(description: Description, term: Term, source: Source): Drawn {
  const [key, value] = pairElements(term) ?? [];
  const option = source.hints.keywords.find((one) => one.key === key);
  const isOpen =
    isOpenPair(description, source) ||
    (isLeaf(description, "term") && !source.isSupplied(description));
  if (option === undefined || !isOpen) return adopt(description, term, source);
  const values = accepts(option.values, value)
    ? adopt(option.values, value as Term, source)
    : undefined;
  return tupleOf([
    leaf(key),
    values ?? adoptAny(value as Term, source) ?? source.any(option.values),
  ]);
}

function fields(
  { fields, keys }: { readonly fields: readonly Field[]; readonly keys: readonly Term[] },
  map: TermMap,
  source: Source,
): Drawn[] {
  return fields.map(({ value }, i) => {
    const term = map.fetch(keys[i] as Term);
    if (term === undefined && value.kind === "optional") return source.noted(value, leaf(ABSENT));
    return adopt(value, term ?? null, source);
  });
}

/** A struct in a doctest names only the fields that differ from its defaults. */
function withDefaults({ fields, keys, defaults, row }: ObjectDescription, map: TermMap): TermMap {
  return fields.reduce((filled, { name }, i) => {
    const initial = defaults.has(name) ? defaults.get(name) : row?.initial.get(name);
    return initial === undefined ? filled : filled.putNew(keys[i] as Term, initial);
  }, map);
}

/** Whether a term that a union's member does not take, as it lacks parts, is at least of its kind. */
function resembles(member: Description, term: Term): boolean {
  if (member.kind === "lazy") return resembles(member.resolve(), term);
  if (member.kind === "list") return Array.isArray(term);
  if (member.kind === "tuple")
    return isTuple(term) && term.elements.length === member.elements.length;
  if (member.kind !== "object" || member.module === undefined || !isStruct(term)) return false;
  const alias = atomName(term.get(STRUCT_KEY) as never).replace(/^Elixir/, "");
  return atomName(member.module).endsWith(alias);
}
