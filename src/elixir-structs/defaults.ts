import { atom, STRUCT_KEY } from "../terms/atom.js";
import { atomNameOf } from "../terms/kind.js";
import { mapOfAny, type TermMap } from "../terms/map/term-map.js";
import { isPartialStruct } from "../terms/structs/partial.js";
import type { Term } from "../terms/term.js";
import { defaultsOf, REQUIRED } from "./default-table.js";

const ALIAS_PREFIX = "Elixir.";

/**
 * The map that `%Module{...}` stands for, given the fields that are written and `__struct__`. One
 * of Elixir's own structs gets the defaults of its other fields. If Elixir would refuse the
 * literal, because a field is unknown or a required one is missing, it may come from another
 * release of Elixir, and it stays as it is written.
 */
export function withDefaults(module: Term, written: TermMap): TermMap {
  const moduleName = atomNameOf(module) ?? "";
  const name = moduleName.slice(ALIAS_PREFIX.length);
  if (!moduleName.startsWith(ALIAS_PREFIX) || !isPartialStruct(name, written)) return written;
  const keys: Term[] = [STRUCT_KEY];
  const values: Term[] = [module];
  let unknownFields = written.size - 1;
  for (const [field, fallback] of Object.entries(defaultsOf(name))) {
    const key = atom(field);
    const given = written.fetch(key);
    const value = given === undefined ? fallback : given;
    if (value === REQUIRED) return written;
    if (given !== undefined) unknownFields--;
    keys.push(key);
    values.push(value);
  }
  return unknownFields === 0 ? mapOfAny({ keys, values }) : written;
}
