import { platform } from "./platform.js";
import { TextDecoder, TextEncoder } from "./text-codecs.js";

const encoder = /* @__PURE__ */ new TextEncoder();

/** The UTF-8 of well-formed text. */
export function encodeUtf8(text: string): Uint8Array<ArrayBuffer> {
  const bytes: ArrayBufferView = encoder.encode(text);
  if (bytes instanceof Uint8Array) return bytes as Uint8Array<ArrayBuffer>;
  // In a test runner's sandbox the encoder can be of another realm, whose arrays equal none here.
  return new Uint8Array(bytes.buffer as ArrayBuffer, bytes.byteOffset, bytes.byteLength);
}

/** The text of `bytes`, with any BOM kept, or `undefined` if they are not valid UTF-8. */
export function decodeUtf8(bytes: Uint8Array): string | undefined {
  const view = platform.view(bytes.buffer, bytes.byteOffset, bytes.length);
  return platform.readUtf8(view, 0, view.length);
}

/** A binary's bytes, whichever way it is spelled. Bytes are not copied. */
export function binaryBytes(binary: string | Uint8Array): Uint8Array {
  return typeof binary === "string" ? encodeUtf8(binary) : binary;
}

/** A binary as `decode` spells it: text if it is valid UTF-8. */
export function narrowBinary(bytes: Uint8Array): string | Uint8Array {
  return decodeUtf8(bytes) ?? bytes;
}

export function isCodePoint(value: number): boolean {
  return value >= 0 && value <= 0x10ffff && (value < 0xd800 || value > 0xdfff);
}

/**
 * `text.charCodeAt(index)`, for hot loops. V8 has many kinds of string, and a call site that has
 * met more than four looks the method up again for each character.
 */
export function unitAt(text: string, index: number): number {
  return String.prototype.charCodeAt.call(text, index);
}

const lenientDecoder = /* @__PURE__ */ new TextDecoder("utf-8", { ignoreBOM: true });

/** The text of any bytes, with any BOM kept, and U+FFFD for what is not valid UTF-8. */
export function decodeLeniently(bytes: Uint8Array): string {
  return lenientDecoder.decode(bytes);
}
