import { ArgumentError, EncodeError } from "../base/errors.js";
import { atomName, STRUCT_KEY } from "../terms/atom.js";
import { isAtom, isBinary, isFloat, isList } from "../terms/guards.js";
import { toText } from "../terms/iodata.js";
import { TermMap } from "../terms/map/term-map.js";
import { printFlat, show } from "../terms/print/flat.js";
import { erlangFloat } from "../terms/print/numbers.js";
import type { Term } from "../terms/term.js";
import { DATE_TIME, NAIVE_DATE_TIME, ZONE_AT } from "./structs/calendar.js";
import { DURATION } from "./structs/duration.js";
import { structText } from "./structs/text.js";

/** The property name for each of a map's keys. Throws if two are the same. */
export function propertyNames(keys: readonly Term[]): readonly string[] {
  // Distinct binaries have distinct names, and so have distinct atoms.
  if (keys.every((key) => typeof key === "string")) return keys;
  if (keys.every(isAtom)) return keys.map(atomName);
  const owners = new Map<string, Term>();
  for (const key of keys) {
    const name = propertyName(key);
    const owner = owners.get(name);
    if (owner !== undefined) {
      const reason = `the keys ${show(owner)} and ${show(key)} would both become ${show(name)}`;
      throw new EncodeError("key_collision", reason);
    }
    owners.set(name, key);
  }
  return [...owners.keys()];
}

/** A key's `to_string`, as in Elixir's JSON, or its `inspect` if it has none. */
function propertyName(key: Term): string {
  if (isAtom(key)) return atomName(key);
  if (isBinary(key) || isList(key)) return chardataText(key) ?? printFlat(key);
  if (key instanceof TermMap) return structName(key) ?? printFlat(key);
  return isFloat(key) ? erlangFloat(Number(key)) : printFlat(key);
}

function chardataText(key: Term): string | undefined {
  try {
    return toText(key);
  } catch (error) {
    if (error instanceof ArgumentError) return undefined;
    throw error;
  }
}

function structName(key: TermMap): string | undefined {
  const module = key.fetch(STRUCT_KEY);
  const text = module === DURATION.module ? undefined : structText(key, module);
  if (text === undefined) return undefined;
  if (module !== DATE_TIME.module && module !== NAIVE_DATE_TIME.module) return text;
  const spaced = text.replace("T", " ");
  if (module === NAIVE_DATE_TIME.module || text.endsWith("Z")) return spaced;
  const [zone, abbreviation] = DATE_TIME.read(key)!.slice(ZONE_AT);
  if (!isBinary(zone) || !isBinary(abbreviation)) return undefined;
  return chardataText([spaced, " ", abbreviation, " ", zone]);
}
