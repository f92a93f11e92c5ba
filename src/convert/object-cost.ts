// The heap that V8 takes for a plain object, which depends on the names of its properties. The
// stress suite checks these figures against the real heap.

import { ENTRY_BYTES, OBJECT_BYTES, SLOT_BYTES } from "../base/heap-sizes.js";
import { isIndex } from "../base/properties.js";

/** `{}` has room for four properties. */
export const EMPTY_OBJECT_BYTES = OBJECT_BYTES + 4 * SLOT_BYTES;
/** An object that is given more properties than this, one by one, can become a hash table. */
const MAX_SLOTTED_NAMES = 16;
/** A name that V8 has not seen gets a copy of its own and a hidden class. This omits its text. */
export const NEW_NAME_BYTES = 64;
/** Up to this index, V8 makes room for every lower one too, and half as many again. */
const MAX_UNCHECKED_INDEX = 5000;
const ELEMENTS_BYTES = 144;
/** Past 2^23 properties, V8 numbers them all again for each one that is added. */
export const MAX_PROPERTIES = 8_000_000;

/** What each object with these names takes, without its values. */
export function objectBytes(names: readonly string[]): number {
  const each = names.length > MAX_SLOTTED_NAMES ? ENTRY_BYTES / 2 : 2 * SLOT_BYTES;
  let gaps = 0;
  let indexes = 0;
  for (const name of names) {
    if (!isIndex(name)) continue;
    indexes++;
    gaps = Math.max(gaps, gapBytes(name));
  }
  return EMPTY_OBJECT_BYTES + each * names.length + ENTRY_BYTES * indexes + gaps;
}

/** What an object can take for the elements below `index`, which it does not have. */
export function gapBytes(index: string): number {
  return ELEMENTS_BYTES + 1.5 * SLOT_BYTES * Math.min(Number(index), MAX_UNCHECKED_INDEX);
}

export function tooManyProperties(count: number): string {
  return `a map of ${count} keys cannot become an object, which holds at most ${MAX_PROPERTIES}`;
}
