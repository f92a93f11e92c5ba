// The value that is packed for the exact form. A part is written as ordinary ("native") MessagePack
// only if it would survive being decoded and encoded again with @msgpack/msgpack's defaults. Any
// other part becomes an extension that holds its ETF.

import { ExtData } from "@msgpack/msgpack";
import type { Budget } from "../../base/budget.js";
import { ARRAY_BYTES, BYTE_ARRAY_BYTES, NUMBER_BYTES, SLOT_BYTES } from "../../base/heap-sizes.js";
import { narrowInteger } from "../../base/integer.js";
import type { Properties } from "../../base/properties.js";
import { keyFacts } from "../../convert/key-facts.js";
import { objectBytes } from "../../convert/object-cost.js";
import { propertyNames } from "../../convert/property-names.js";
import { refusalOf } from "../../convert/refusal.js";
import { encodePooled } from "../../etf/pooled.js";
import { Float } from "../../terms/float.js";
import { isBytes } from "../../terms/kind.js";
import { TermMap } from "../../terms/map/term-map.js";
import type { Term } from "../../terms/term.js";

/** The default limit of @msgpack/msgpack's encoder, which counts a leaf as a level. */
const MAX_NATIVE_DEPTH = 100;

/** What stays the same through one call. */
interface Walk {
  readonly extensionType: number;
  readonly budget: Budget;
}

export function exactView(term: Term, extensionType: number, budget: Budget): unknown {
  try {
    return view(term, { extensionType, budget }, 1);
  } catch (error) {
    throw refusalOf(error).at([]);
  }
}

function view(term: Term, walk: Walk, depth: number): unknown {
  const leaf = nativeLeaf(term, walk.budget);
  if (leaf !== undefined) return leaf;
  if (depth < MAX_NATIVE_DEPTH) {
    if (Array.isArray(term)) return viewList(term, walk, depth + 1);
    if (term instanceof TermMap && term.unordered().keys.every(isNativeKey)) {
      return viewMap(term, walk, depth + 1);
    }
  }
  const bytes = encodePooled(term, { deterministic: true });
  // The bytes lie outside the heap. Half of them count, for the time of writing and copying them.
  walk.budget.spend(BYTE_ARRAY_BYTES + (bytes.length >>> 1));
  return new ExtData(walk.extensionType, bytes);
}

function viewList(list: readonly Term[], walk: Walk, depth: number): unknown[] {
  walk.budget.spend(ARRAY_BYTES + SLOT_BYTES * list.length);
  return list.map((element, i) => viewPart(element, i, walk, depth));
}

function viewMap(map: TermMap, walk: Walk, depth: number): Properties {
  const { budget } = walk;
  const facts = keyFacts.get(map);
  const names = facts
    ? (facts.names ?? facts.learnNames(budget))
    : propertyNames(map.unordered().keys, budget);
  budget.spend(objectBytes(names));
  const { keys, values } = map.ordered();
  const pairs = keys.map((key, i) => [key, viewPart(values[i]!, key as string, walk, depth)]);
  return Object.fromEntries(pairs);
}

function viewPart(part: Term, step: string | number, walk: Walk, depth: number): unknown {
  try {
    return view(part, walk, depth);
  } catch (error) {
    throw refusalOf(error).under(step);
  }
}

function nativeLeaf(term: Term, budget: Budget): unknown {
  if (typeof term === "string") return isNativeText(term) ? term : undefined;
  if (typeof term === "bigint")
    return typeof narrowInteger(term) === "number" ? Number(term) : undefined;
  if (term instanceof Float) {
    budget.spend(NUMBER_BYTES);
    return Number.isSafeInteger(term.value) ? undefined : term.value;
  }
  return typeof term !== "object" || term === null || isBytes(term) ? term : undefined;
}

/** Readers that use `TextDecoder` drop a leading byte order mark. */
function isNativeText(text: string): boolean {
  return !text.startsWith("\ufeff");
}

function isNativeKey(key: Term): boolean {
  return typeof key === "string" && key !== "__proto__" && isNativeText(key);
}
