/**
 * Converts between terms and MessagePack. The plain form suits any MessagePack library, and the
 * exact form keeps atoms, tuples and every other term as they are.
 *
 * @packageDocumentation
 */

export { type FromMsgpackOptions, fromMsgpack } from "./from-msgpack.js";
export { type ToMsgpackOptions, toMsgpack } from "./to-msgpack.js";
