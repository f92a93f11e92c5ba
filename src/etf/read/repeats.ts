// Every row of an Ecto table has the same `__meta__` map, and the same placeholder map for an
// association that is not loaded. Decoding those maps can take a third of a read. So a direct read
// remembers the last map at each place in the schema, and returns the same term again if the next
// map there has the same bytes. The `Input` holds the remembered maps, so no part of a message
// outlives the call.

import { ENTRY_BYTES, OBJECT_BYTES, SLOT_BYTES, STRING_BYTES } from "../../base/heap-sizes.js";
import { FLOAT_WIDTH } from "../../base/wire-bytes.js";
import { isAtom } from "../../terms/guards.js";
import { TermMap } from "../../terms/map/term-map.js";
import { MAX_SMALL_SIZE } from "../../terms/sizes.js";
import type { Term } from "../../terms/term.js";
import { MAP_EXT } from "../tags.js";
import { enter, mapBytes, readPart } from "./direct.js";
import type { Input } from "./input.js";

/** A remembered map, and the position of its bytes in the input. */
export interface Repeat {
  readonly map: TermMap;
  readonly start: number;
  readonly length: number;
  /** The number of the map's keys plus the number of its values. */
  readonly count: number;
  /** The most that decoding the map again would charge to the budget. */
  readonly bytes: number;
}

const REPEAT_BYTES = ENTRY_BYTES + OBJECT_BYTES + 5 * SLOT_BYTES;
/**
 * Each byte of text takes up to two bytes of heap in its string, and one more in the text window.
 */
const HEAP_A_TEXT_BYTE = 3;

/**
 * If the next part has the bytes of the map that is remembered for `place`, steps over the part and
 * returns that map. `place` is any object that identifies one place in a schema.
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

/** Like `readPart`, but may return a map that was returned before for `place`. */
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

/**
 * Whether rows can share `term`: a small map of strings, numbers and atoms. A list or a
 * `Uint8Array` inside a shared map could be mutated through any of the rows.
 */
function canBeShared(term: Term): term is TermMap {
  if (!(term instanceof TermMap) || term.size === 0 || term.size > MAX_SMALL_SIZE) return false;
  return term.smallKeys.every(isImmutable) && term.smallValues.every(isImmutable);
}

function isImmutable(term: Term): boolean {
  return typeof term === "string" || typeof term === "number" || isAtom(term);
}

/**
 * Compares eight bytes at a time, as floats. Every remembered map is longer than eight bytes. The
 * only equal floats with different bits are 0 and -0, so a zero counts as a difference.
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
