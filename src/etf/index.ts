export { decode, decodeFirst } from "./decode.js";
export { type EncodeOptions, encode } from "./encode.js";
export type { DecodeOptions } from "./options.js";
export { decodeStream, StreamDecoder, type StreamOptions } from "./stream.js";
