// Every row of an Ecto table has the same `__meta__`, and the same placeholder for an association
// that is not loaded. Decoding those maps can take a third of a read. So a direct read remembers
// where it last met such a map, and if the next one has the same bytes, it gives the same term again.
// What it remembers belongs to one input, so no part of a message outlives the call.

import { ENTRY_BYTES, OBJECT_BYTES, SLOT_BYTES, STRING_BYTES } from "../../base/heap-sizes.js";
import { FLOAT_WIDTH } from "../../base/wire-bytes.js";
import { isAtom } from "../../terms/guards.js";
import { TermMap } from "../../terms/map/term-map.js";
import { MAX_SMALL_SIZE } from "../../terms/sizes.js";
import type { Term } from "../../terms/term.js";
import { MAP_EXT } from "../tags.js";
import { enter, mapBytes, readPart } from "./direct.js";
import type { Input } from "./input.js";

/** A map, and where its bytes are in the input. */
export interface Repeat {
  readonly map: TermMap;
  readonly start: number;
  readonly length: number;
  /** How many keys and values it has. */
  readonly count: number;
  /** The most that decoding it again would spend. */
  readonly bytes: number;
}

const REPEAT_BYTES = ENTRY_BYTES + OBJECT_BYTES + 5 * SLOT_BYTES;
/** Text takes up to two bytes for each of its own, and one more in the window that it is cut from. */
const HEAP_A_TEXT_BYTE = 3;

/**
 * Steps over the next part and gives its term, if that is the map which was last read for `place`:
 * any object that stands for one place in a schema.
 */
export function takeRepeat(input: Input, depth: number, place: object): TermMap | undefined {
  const last = input.repeats?.get(place);
  const { pos } = input;
  if (last === undefined || pos + last.length > input.end) return undefined;
  if (!haveSameBytes(input.view, last.start, pos, last.length)) return undefined;
  enter(input, depth, last.count, last.bytes);
  input.pos = pos + last.length;
  return last.map;
}

/** As `readPart`, but it may give a map that it has given before for `place`. */
export function readRepeating(input: Input, depth: number, place: object): Term {
  if (input.peek() !== MAP_EXT) return readPart(input, depth);
  return takeRepeat(input, depth, place) ?? readAndRemember(input, depth, place);
}

export function readAndRemember(input: Input, depth: number, place: object): Term {
  const start = input.pos;
  const map = readPart(input, depth);
  if (!canBeShared(map)) return map;
  const length = input.pos - start;
  const count = 2 * map.size;
  const bytes = mapBytes(map.size) + count * STRING_BYTES + HEAP_A_TEXT_BYTE * length;
  input.budget.spend(REPEAT_BYTES);
  input.repeats ??= new Map();
  input.repeats.set(place, { map, start, length, count, bytes });
  return map;
}

/** A list or a `Uint8Array` can be changed by its owner, so a map that holds one is not shared. */
function canBeShared(term: Term): term is TermMap {
  if (!(term instanceof TermMap) || term.size === 0 || term.size > MAX_SMALL_SIZE) return false;
  return term.smallKeys.every(isImmutable) && term.smallValues.every(isImmutable);
}

function isImmutable(term: Term): boolean {
  return typeof term === "string" || typeof term === "number" || isAtom(term);
}

/**
 * Compares eight bytes at a time, as floats; a map that can be shared has more than eight. Two
 * floats with different bits are equal only as zeros, so a zero counts as a difference.
 */
function haveSameBytes(view: DataView, first: number, second: number, length: number): boolean {
  const last = length - FLOAT_WIDTH;
  for (let offset = 0; offset < last; offset += FLOAT_WIDTH) {
    const float = view.getFloat64(first + offset, true);
    if (float !== view.getFloat64(second + offset, true) || float === 0) return false;
  }
  const float = view.getFloat64(first + last, true);
  return float === view.getFloat64(second + last, true) && float !== 0;
}
