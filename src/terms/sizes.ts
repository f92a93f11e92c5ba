// The heap that terms take, in bytes, without their parts. The stress suite checks these
// against the real heap.

import { ARRAY_BYTES, NUMBER_BYTES, OBJECT_BYTES, SLOT_BYTES } from "../base/heap-sizes.js";

/** The most keys that a small map has. The BEAM changes its representation at the same size. */
export const MAX_SMALL_SIZE = 32;

/** `[]` has no store for elements. It cannot be shared, because its owner could add to it. */
export const EMPTY_LIST_BYTES = OBJECT_BYTES + SLOT_BYTES;
/** A term's object with its `termType` and one or two fields. */
export const INSTANCE_BYTES = OBJECT_BYTES + 3 * SLOT_BYTES;
export const FLOAT_BYTES = OBJECT_BYTES + 2 * SLOT_BYTES + NUMBER_BYTES;
export const TUPLE_BYTES = OBJECT_BYTES + 2 * SLOT_BYTES + ARRAY_BYTES;
/** A small map with the array of its values. */
export const SMALL_MAP_BYTES = OBJECT_BYTES + 4 * SLOT_BYTES + ARRAY_BYTES;
/** The keys of a small map that shares them with no other. */
export const SHAPE_BYTES = OBJECT_BYTES + 7 * SLOT_BYTES + ARRAY_BYTES;
/** A large map with its store, two arrays, and an index or a sorted copy. */
export const LARGE_MAP_BYTES = 640;
/** A new atom with its name's header, its weak reference and its places in tables. */
export const NEW_ATOM_BYTES = 360;
/** A pid, a port or an external fun. */
export const IDENTIFIER_BYTES = 96;
export const REFERENCE_BYTES = 256;
/** A local fun or a native record, without its fields' slots. */
export const DEFINITION_BYTES = 256;
