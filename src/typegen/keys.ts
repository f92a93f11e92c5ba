// The JavaScript form of a map, which depends on its keys. A map is a record if its keys can be the
// names of properties, and otherwise an array of pairs.

import type { LeafName } from "./leaves.js";
import { isLeaf, type MapType, TERM, type Type } from "./model.js";
import { unionOf } from "./unions.js";

/** `binary()` is not among these, as some binaries are not text. */
const NAMES: readonly LeafName[] = ["string", "atom", "uuid"];

/** The type of a record's keys, with no reference in it; or nothing, if the map is no record. */
export function recordKey({ key }: MapType): Type | undefined {
  const type = withoutAliases(key);
  const isName = type.kind === "atoms" || (type.kind === "leaf" && NAMES.includes(type.name));
  return isName ? type : undefined;
}

/**
 * The type of a map with these keys and values. In `%{(String.t() | atom()) => term()}` the keys
 * stay terms: as a variant, the JSON of a request's body could name atoms for the BEAM to create.
 */
export function mapOf(key: Type, value: Type): MapType {
  const members = key.kind === "union" ? key.members : [];
  const isMixed = members.some(takesText) && members.some((member) => isLeaf(member, "atom"));
  return { kind: "map", key: isMixed && value.kind === "term" ? TERM : key, value };
}

/** Whether a type takes any map with string keys, as the `attrs :: map()` of a Phoenix context does. */
export function takesParams(type: Type): boolean {
  const body = withoutAliases(type);
  if (body.kind === "nullable") return takesParams(body.inner);
  if (body.kind !== "map" || withoutAliases(body.value).kind !== "term") return false;
  return takesText(withoutAliases(body.key));
}

function takesText(type: Type): boolean {
  return type.kind === "term" || isLeaf(type, "string") || isLeaf(type, "binary");
}

function withoutAliases(type: Type): Type {
  if (type.kind === "union") return unionOf(type.members.map(withoutAliases));
  const isAlias = type.kind === "reference" && type.args.length === 0;
  return isAlias ? withoutAliases(type.target.body) : type;
}
