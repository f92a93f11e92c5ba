// Writing a `Map` as a map's bytes. Its keys become terms, which decide the order and show whether
// one repeats. The values go straight to bytes.

import { ENTRY_BYTES } from "../../base/heap-sizes.js";
import { giveUp } from "../../etf/read/direct.js";
import { MAP_EXT } from "../../etf/tags.js";
import { putHeader } from "../../etf/write/output.js";
import type { Entries } from "../../terms/map/entries.js";
import { mapOfAny } from "../../terms/map/term-map.js";
import { MAX_SMALL_SIZE } from "../../terms/sizes.js";
import type { Term } from "../../terms/term.js";
import { arrayBytes, convertAll } from "../converter.js";
import { type Description, isLeaf } from "../description.js";
import { countNestedKeys, LONE_MAP_BYTES, writerOf } from "../write.js";
import { orGiveUp } from "./deferred.js";
import type { Writer } from "./engine.js";
import { putTerm } from "./write-leaves.js";

export function mapWriter(key: Description, writeValue: Writer): Writer {
  const keyWriter = writerOf(key);
  const hasTextKeys = isLeaf(key, "string");
  return (map, start, call) => {
    if (!(map instanceof Map)) giveUp();
    const { output, context, deterministic } = call;
    const { size } = map;
    context.budget.spend(LONE_MAP_BYTES + size * ENTRY_BYTES + arrayBytes(size));
    const terms = orGiveUp(convertAll([...map.keys()], keyWriter, context)) as Term[];
    countNestedKeys(terms, context);
    const given = { keys: terms, values: [...map.values()] };
    // A large map is written in the order that it has, and distinct strings are distinct terms.
    const isReady = hasTextKeys && size > MAX_SMALL_SIZE && !deterministic;
    const { keys, values } = isReady ? given : inWireOrder(given, deterministic);
    let at = putHeader(output.viewAt(start), start, MAP_EXT, keys.length);
    for (let i = 0; i < keys.length; i++)
      at = writeValue(values[i], putTerm(keys[i], at, call), call);
    return at;
  };
}

/** The entries as `encode` would order them. It gives up if a key repeats. */
function inWireOrder(entries: Entries, deterministic: boolean): Entries {
  const map = mapOfAny<Term, unknown>(entries);
  if (map.size < entries.keys.length) giveUp();
  return deterministic ? map.ordered() : map.unordered();
}
