import { atomNameOf } from "../kind.js";
import type { TermMap } from "../map/term-map.js";
import { CALENDAR_STRUCTS, readCalendar } from "./calendar.js";
import { MAP_SET, RANGE, readMapSet, readRange } from "./collections.js";
import { DECIMAL, readDecimal } from "./decimal.js";
import { DURATION, readDuration } from "./duration.js";
import { fieldNamed, type KnownStruct } from "./known-struct.js";

const VALUE_STRUCTS = [...CALENDAR_STRUCTS, DURATION, DECIMAL, RANGE, MAP_SET];

/**
 * Whether `map` is a struct that may have a secret field. Any struct may, except a well-formed
 * calendar struct, Decimal, Range or MapSet, each of which is one value.
 */
export function isOpaqueStruct(map: TermMap): boolean {
  if (!map.isStruct()) return false;
  const name = atomNameOf(fieldNamed(map, "__struct__"));
  for (const known of VALUE_STRUCTS) {
    if (known.module === name) return !(known.isExact(map) && isWellFormed(known, map));
  }
  return true;
}

function isWellFormed(known: KnownStruct, map: TermMap): boolean {
  if (known === MAP_SET) return readMapSet(map) !== undefined;
  if (known === RANGE) return readRange(map) !== undefined;
  if (known === DURATION) return readDuration(map) !== undefined;
  if (known === DECIMAL) return Number.isInteger(readDecimal(map)?.exponent);
  const value = readCalendar(known, map);
  if (value?.zone === undefined) return value !== undefined;
  return typeof value.zone.name === "string" && typeof value.zone.abbreviation === "string";
}
