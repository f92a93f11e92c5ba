import { TermMap } from "../../terms/map/term-map.js";
import type { Term } from "../../terms/term.js";
import { KnownStruct } from "./known-struct.js";

export const MAP_SET = /* @__PURE__ */ new KnownStruct("MapSet", ["map"]);

/** A MapSet's members in key order, or `undefined` if `map` is no MapSet. */
export function mapSetMembers(map: TermMap): readonly Term[] | undefined {
  const members = MAP_SET.read(map)?.[0];
  return members instanceof TermMap ? members.ordered().keys : undefined;
}
