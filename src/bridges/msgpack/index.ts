export { type FromMsgpackOptions, fromMsgpack } from "./from-msgpack.js";
export { type ToMsgpackOptions, toMsgpack } from "./to-msgpack.js";
