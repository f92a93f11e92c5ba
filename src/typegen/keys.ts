// A map is a record if its keys can be the names of properties, and otherwise an array of pairs.

import type { LeafName } from "./leaves.js";
import type { MapType, Type } from "./model.js";
import { unionOf } from "./unions.js";

/** `binary()` is not among these, as some binaries are not text. */
const NAMES: readonly LeafName[] = ["string", "atom", "uuid"];

/** The type of a record's keys, with no reference in it; or nothing, if the map is no record. */
export function recordKey({ key }: MapType): Type | undefined {
  const type = withoutAliases(key);
  const isName = type.kind === "atoms" || (type.kind === "leaf" && NAMES.includes(type.name));
  return isName ? type : undefined;
}

function withoutAliases(type: Type): Type {
  if (type.kind === "union") return unionOf(type.members.map(withoutAliases));
  const isAlias = type.kind === "reference" && type.args.length === 0;
  return isAlias ? withoutAliases(type.target.body) : type;
}
