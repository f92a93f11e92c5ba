import { isInstance, termTypeOf } from "../kind.js";
import type { TermMap } from "../map/term-map.js";
import { KnownStruct, unorderedValues } from "./known-struct.js";

export const MAP_SET = /* @__PURE__ */ new KnownStruct("MapSet", ["map"]);

/**
 * The map whose keys are a MapSet's members, or `undefined` if `set` is no MapSet. The judge is
 * `MapSet.equal?`, which ignores other fields, such as the `version` of older releases, but needs
 * `[]` under every member.
 */
export function readMapSet(set: TermMap): TermMap | undefined {
  const members = MAP_SET.row(set)?.[0];
  const isMap = isInstance(members) && members.termType === "map";
  return isMap && unorderedValues(members).every(marksMember) ? members : undefined;
}

/** Whether `value` is what a MapSet holds under each member. */
export function marksMember(value: unknown): boolean {
  return Array.isArray(value) && value.length === 0;
}

export const RANGE = /* @__PURE__ */ new KnownStruct("Range", ["first", "last", "step"]);

export type RangeValue = readonly [first: Integer, last: Integer, step: Integer];
type Integer = number | bigint;

/** A Range's bounds and step, or `undefined` if `map` is none that Elixir would make. */
export function readRange(map: TermMap): RangeValue | undefined {
  const range = RANGE.row(map)?.slice(0, -1);
  return range && isRange(range) ? range : undefined;
}

export function isRange(parts: readonly unknown[]): parts is RangeValue {
  return parts.every((part) => termTypeOf(part) === "integer") && Number(parts[2]) !== 0;
}
