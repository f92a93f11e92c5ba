// Makes the simplest type that has the terms of several: `true | false` is a boolean, `t | nil` is
// nullable, and `{:ok, v} | {:error, e}` is a result.

import type { LeafName } from "./leaves.js";
import {
  ANYTHING,
  type AtomsType,
  atomType,
  type IntegerType,
  isLeaf,
  leaf,
  NEVER,
  TERM,
  type Type,
  tupleOf,
  withSize,
} from "./model.js";

/** An association of which nothing can be loaded. In a union, it takes the other members in. */
export const NOT_LOADED: Type = { kind: "association", inner: NEVER };

export function unionOf(types: readonly Type[]): Type {
  const members = distinct(withoutRivalSizes(distinct(types.flatMap(membersOf))));
  if (members.some(({ kind }) => kind === "anything")) return ANYTHING;
  if (members.some(({ kind }) => kind === "term")) return TERM;
  // Only the inside of a JSON column is `json`, and there it stands for every other member.
  if (members.some((type) => isLeaf(type, "json"))) return leaf("json");
  if (members.includes(NOT_LOADED)) {
    return { kind: "association", inner: unionOf(members.filter((type) => type !== NOT_LOADED)) };
  }
  const present = members.filter((type) => !isLeaf(type, "nil"));
  if (present.length > 0 && present.length < members.length) {
    const inner = unionOf(present);
    // `s.term` takes nil as it is.
    return inner.kind === "fallback" ? inner : { kind: "nullable", inner };
  }
  const merged = mergeFallbacks(withoutCovered(mergeLeaves(mergeRanges(mergeNames(members)))));
  if (merged.length <= 1) return merged[0] ?? NEVER;
  return asResult(merged) ?? { kind: "union", members: merged };
}

function membersOf(type: Type): readonly Type[] {
  switch (type.kind) {
    case "never":
      return [];
    case "union":
      return type.members;
    case "nullable":
      return [...membersOf(type.inner), leaf("nil")];
    case "association":
      return [...membersOf(type.inner), NOT_LOADED];
    case "result":
      return [tupleOf(atomType("ok"), type.value), tupleOf(atomType("error"), type.error)];
    default:
      return [type];
  }
}

function distinct(types: readonly Type[]): Type[] {
  return [...new Map(types.map((type) => [identityOf(type), type])).values()];
}

export function isSameType(a: Type, b: Type): boolean {
  return identityOf(a) === identityOf(b);
}

const identities = /* @__PURE__ */ new WeakMap<Type, string>();

function identityOf(type: Type): string {
  const identity = identities.get(type) ?? JSON.stringify(type, identifying);
  identities.set(type, identity);
  return identity;
}

/** A size stays only on a union's one list or one binary, so that `[] | [t, ...]` is just `[t]`. */
function withoutRivalSizes(members: readonly Type[]): Type[] {
  const familyOf = (type: Type): string | undefined => {
    if (isLeaf(type, "binary") || isLeaf(type, "string")) return "binary";
    const isList = type.kind === "list" || isLeaf(type, "charlist") || isLeaf(type, "emptyList");
    return isList ? "list" : undefined;
  };
  const hasRival = (type: Type): boolean =>
    members.some((other) => other !== type && familyOf(other) === familyOf(type));
  return members.map((type) =>
    "size" in type && hasRival(type) ? withSize(type, undefined) : type,
  );
}

/** Leaves out the body of a reference's target, which may lead back to the reference, and terms. */
function identifying(key: string, value: unknown): unknown {
  if (key === "body" || key === "doc" || key === "defaults" || key === "row") return undefined;
  return typeof value === "bigint" ? String(value) : value;
}

/** Puts `whole` in the place of the first of `parts`, and drops the others. */
function replace(members: readonly Type[], parts: readonly Type[], whole: Type): Type[] {
  return members.flatMap((type) => (type === parts[0] ? whole : parts.includes(type) ? [] : type));
}

/** Names that are atoms and names that are text are merged each among themselves. */
function mergeNames(members: readonly Type[]): Type[] {
  const all = members.filter((type) => type.kind === "atoms");
  const atoms = all.filter((type) => !type.isText);
  const texts = all.filter((type) => type.isText);
  return replace(replace(members, atoms, joined(atoms)), texts, { ...joined(texts), isText: true });
}

function joined(parts: readonly AtomsType[]): AtomsType {
  const names = [...new Set(parts.flatMap((type) => type.names))];
  const isOpen = parts.some((type) => type.isOpen);
  return { kind: "atoms", names, ...(isOpen && { isOpen }) };
}

function mergeFallbacks(members: readonly Type[]): Type[] {
  const [first, ...others] = members.filter((type) => type.kind === "fallback");
  if (first === undefined || others.length === 0) return [...members];
  const what = [first, ...others].map((type) => type.what).join(", or ");
  return replace(members, [first, ...others], { kind: "fallback", tag: "other", what });
}

function mergeRanges(members: readonly Type[]): readonly Type[] {
  const ranges = members.filter((type) => type.kind === "integer");
  for (const [i, a] of ranges.entries()) {
    const b = ranges.find(
      (other, j) => j > i && !liesBelow(a, other, 1n) && !liesBelow(other, a, 1n),
    );
    if (b === undefined) continue;
    const min = a.min === undefined || b.min === undefined ? undefined : least(a.min, b.min);
    const max = a.max === undefined || b.max === undefined ? undefined : -least(-a.max, -b.max);
    return mergeRanges(replace(members, [a, b], { kind: "integer", min, max }));
  }
  return members;
}

/** Whether `a` ends more than `gap` below the start of `b`. */
export function liesBelow(a: IntegerType, b: IntegerType, gap = 0n): boolean {
  return a.max !== undefined && b.min !== undefined && a.max + gap < b.min;
}

function least(a: bigint, b: bigint): bigint {
  return a < b ? a : b;
}

function mergeLeaves(members: readonly Type[]): readonly Type[] {
  const isAnyInteger = (type: Type): boolean =>
    type.kind === "integer" && type.min === undefined && type.max === undefined;
  const booleans = members.filter((type) => isLeaf(type, "true") || isLeaf(type, "false"));
  const merged = booleans.length === 2 ? replace(members, booleans, leaf("boolean")) : members;
  const numbers = merged.filter((type) => isAnyInteger(type) || isLeaf(type, "float"));
  return distinct(numbers.length === 2 ? replace(merged, numbers, leaf("number")) : merged);
}

/** Drops each member whose terms all belong to another. */
function withoutCovered(members: readonly Type[]): Type[] {
  const has = (name: LeafName): boolean => members.some((type) => isLeaf(type, name));
  const isCovered = (type: Type): boolean => {
    if (type.kind === "atoms") return has(type.isText ? "string" : "atom");
    if (type.kind === "integer" || isLeaf(type, "float")) return has("number");
    if (isLeaf(type, "true") || isLeaf(type, "false")) return has("boolean");
    if (isLeaf(type, "string")) return has("binary");
    if (!isLeaf(type, "emptyList")) return false;
    return has("charlist") || members.some(({ kind }) => kind === "list");
  };
  return members.filter((type) => !isCovered(type));
}

/** The one atom that a tuple starts with, if it has such. */
export function tagOfTuple(type: Type): string | undefined {
  const first = type.kind === "tuple" ? type.elements[0] : undefined;
  const isTag = first?.kind === "atoms" && !first.isText && first.names.length === 1;
  return isTag ? first.names[0] : undefined;
}

function asResult(members: readonly Type[]): Type | undefined {
  const payloads = (tag: string): Type[] =>
    members.flatMap((type) =>
      type.kind === "tuple" && type.elements.length === 2 && tagOfTuple(type) === tag
        ? type.elements[1]!
        : [],
    );
  const [values, errors] = [payloads("ok"), payloads("error")];
  if (values.length === 0 || errors.length === 0) return undefined;
  if (values.length + errors.length < members.length) return undefined;
  return { kind: "result", value: unionOf(values), error: unionOf(errors) };
}
