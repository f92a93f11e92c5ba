// What V8 allocates, in bytes, on a 64-bit machine. Other engines take about as much, or less.
//
// This file imports nothing, which lets the build put each number in place of its name. V8 would
// otherwise load an imported constant at every use, in the codec's hottest loops.

/** An element of an array, or a property of an object whose names other objects share. */
export const SLOT_BYTES = 8;
/** An element that is pushed on an array, which grows by copying itself into one half again as long. */
export const GROWING_SLOT_BYTES = 20;
/** An object, without its properties. */
export const OBJECT_BYTES = 24;
/** An array, without its elements. */
export const ARRAY_BYTES = 48;
/** An array that was empty and has been pushed to, which gives it room for 17 elements. */
export const PUSHED_ARRAY_BYTES = 184;
/** A number that is not a 32-bit integer, or a `bigint` without its digits. */
export const NUMBER_BYTES = 16;
/** A string without its characters, or a slice or concatenation of other strings. */
export const STRING_BYTES = 32;
/** A `Uint8Array` with a buffer of its own, without its bytes. */
export const BYTE_ARRAY_BYTES = 208;
/** V8 keeps the bytes of a `Uint8Array` up to this long in its heap, and longer ones outside. */
export const MAX_HEAP_ARRAY_BYTES = 64;
/** An entry of a `Map`, a `Set` or an object with names of its own, while its table grows. */
export const ENTRY_BYTES = 96;
