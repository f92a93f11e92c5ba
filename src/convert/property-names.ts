import { ArgumentError, EncodeError } from "../base/errors.js";
import { atomName } from "../terms/atom.js";
import { isAtom, isBinary, isFloat, isList } from "../terms/guards.js";
import { toText } from "../terms/iodata.js";
import { TermMap } from "../terms/map/term-map.js";
import { printFlat, show } from "../terms/print/flat.js";
import { erlangFloat } from "../terms/print/numbers.js";
import type { Term } from "../terms/term.js";
import { structString } from "./struct-text.js";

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
  if (key instanceof TermMap) return structString(key) ?? printFlat(key);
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
