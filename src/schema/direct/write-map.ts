// Writes a `Map`, pairs or a record as a map's bytes. The keys are converted to terms, which decide
// the order and reveal any duplicate. The values are written directly.

import { ENTRY_BYTES } from "../../base/heap-sizes.js";
import { giveUp } from "../../etf/read/direct.js";
import { MAP_EXT } from "../../etf/tags.js";
import { putHeader } from "../../etf/write/output.js";
import { STRUCT_KEY } from "../../terms/atom.js";
import type { Entries } from "../../terms/map/entries.js";
import { mapOfAny } from "../../terms/map/term-map.js";
import { MAX_SMALL_SIZE } from "../../terms/sizes.js";
import type { Term } from "../../terms/term.js";
import { arrayBytes, convertAll } from "../converter.js";
import { isLeaf, type MapDescription } from "../description.js";
import { countNestedKeys, LONE_MAP_BYTES, writerOf } from "../write.js";
import { orGiveUp } from "./deferred.js";
import type { Writer } from "./engine.js";
import { putTerm } from "./write-leaves.js";

export function mapWriter({ key, form }: MapDescription, writeValue: Writer): Writer {
  const keyWriter = writerOf(key);
  // Only an array of pairs can have the same string as a key twice.
  const hasDistinctKeys = isLeaf(key, "string") && form.name !== "pairs";
  return (map, start, call) => {
    const { output, context, deterministic } = call;
    const entries = orGiveUp(form.entriesOf(map, context)) as Entries<unknown>;
    const size = entries.keys.length;
    context.budget.spend(LONE_MAP_BYTES + size * ENTRY_BYTES + arrayBytes(size));
    const terms = orGiveUp(convertAll(entries.keys, keyWriter, context)) as Term[];
    if (terms[0] === STRUCT_KEY && form.wrapsStructs) giveUp();
    countNestedKeys(terms, context);
    const given = { keys: terms, values: entries.values };
    // A large map is written in its existing order, provided that no key can be a duplicate.
    const isReady = hasDistinctKeys && size > MAX_SMALL_SIZE && !deterministic;
    const { keys, values } = isReady ? given : inWireOrder(given, deterministic);
    let at = putHeader(output.viewAt(start), start, MAP_EXT, keys.length);
    for (let i = 0; i < keys.length; i++)
      at = writeValue(values[i], putTerm(keys[i], at, call), call);
    return at;
  };
}

/**
 * Returns the entries in the order in which `encode` would write them. Gives up on a duplicate key.
 */
function inWireOrder(entries: Entries, deterministic: boolean): Entries {
  const map = mapOfAny<Term, unknown>(entries);
  if (map.size < entries.keys.length) giveUp();
  return deterministic ? map.ordered() : map.unordered();
}
