// What comes before a term: the value that holds the bytes, and the version byte that starts them.

import { ArgumentError, DecodeError } from "../base/errors.js";
import { encodeUtf8 } from "../base/utf8.js";
import { show } from "../terms/print/flat.js";
import { VERSION } from "./tags.js";

/** An `ArrayBuffer`, a `SharedArrayBuffer` or a view such as a `Uint8Array`, from any realm. */
export type BinaryInput = ArrayBufferLike | ArrayBufferView;

export function isBinaryInput(value: unknown): value is BinaryInput {
  return ArrayBuffer.isView(value) || /ArrayBuffer]$/.test(Object.prototype.toString.call(value));
}

/** The input as bytes, without a copy. */
export function asBytes(input: BinaryInput): Uint8Array {
  if (input instanceof Uint8Array) return input;
  if (typeof input === "string") throw notBytes(input);
  if (!isBinaryInput(input)) {
    throw new ArgumentError(`expected an ArrayBuffer or a view of one, got ${show(input)}`);
  }
  const isView = ArrayBuffer.isView(input);
  const buffer = isView ? input.buffer : input;
  // Memory that was transferred away is empty, and refuses new views.
  if (buffer.byteLength === 0) return new Uint8Array(0);
  if (!isView) return new Uint8Array(buffer);
  try {
    return new Uint8Array(buffer, input.byteOffset, input.byteLength);
  } catch {
    // Its buffer has shrunk. A typed array is then empty, but a `DataView` throws, or starts too far.
    return new Uint8Array(0);
  }
}

const SAMPLE_BYTES = 64;

/** Each pattern is tried on the first bytes, read as Latin-1. The first that matches wins. */
const LOOKALIKES: readonly (readonly [RegExp, string])[] = [
  // biome-ignore lint/suspicious/noControlCharactersInRegex: gzip's magic number
  [/^\x1f\x8b/, "gzip data; gunzip it first"],
  [/^(\xc2\x83|\xef\xbf\xbd)/, "ETF that was damaged by being handled as text; keep it as bytes"],
  [/^(\xff\xfe|\xfe\xff)/, "UTF-16 text"],
  [/^\0?(?:[ -~]\0){4}/, "UTF-16 text with no byte order mark; save it as UTF-8"],
  [/^(\xef\xbb\xbf)?\s*["']?g[0-3][\w+/=-]{2,}["']?(\r?\n|\s*$)/, "base64 text; decode it first"],
  [/^(\xef\xbb\xbf)?\s*["']?(0x|\\x)?83[\s\\x\da-f]{2,}["']?\s*$/i, "hex text; decode it first"],
  [/^(\xef\xbb\xbf)?\s*(<<|\[)\s*131\s*,/, "a printed list of bytes; pass the bytes themselves"],
  [/^(\xef\xbb\xbf)?\s*(\{\s*["}]|\[\s*([-\d"[\]]|\{\s*["}]|true|false|null)|")/, "JSON"],
  [/^[\t\n\r -~\x80-\xff]+$/, "text"],
];

/** The error for input that does not start with the version byte. It says what the input may be. */
export function notEtf(bytes: Uint8Array): DecodeError {
  if (bytes.length === 0) return new DecodeError("truncated", 0, "the input is empty");
  const guess = guessFormat(bytes);
  const fact = `it starts with byte ${bytes[0]}, not ${VERSION}`;
  const reason = guess === undefined ? fact : `${fact}, and looks like ${guess}`;
  return new DecodeError("not_etf", 0, `the input is not External Term Format: ${reason}`);
}

/** The error for a string where bytes belong. */
function notBytes(text: string): DecodeError {
  const guess = guessFormat(encodeUtf8(text.slice(0, SAMPLE_BYTES).toWellFormed()));
  const reason = guess === undefined ? "" : `, and looks like ${guess}`;
  return new DecodeError("not_etf", 0, `the input is a string, not bytes${reason}`);
}

function guessFormat(bytes: Uint8Array): string | undefined {
  const packet = [4, 3, 2, 1].find((size) => isFrame(bytes, size));
  if (packet !== undefined)
    return `a frame with a ${packet}-byte length prefix; see the option packet`;
  const sample = String.fromCharCode(...bytes.subarray(0, SAMPLE_BYTES));
  return LOOKALIKES.find(([pattern]) => pattern.test(sample))?.[1];
}

function isFrame(bytes: Uint8Array, size: number): boolean {
  const length = bytes.subarray(0, size).reduce((sum, byte) => sum * 256 + byte, 0);
  // 194 then 131 is also the UTF-8 of a version byte that was read as Latin-1.
  const fits = bytes[0] === 0xc2 ? length + size === bytes.length : length + size <= bytes.length;
  return bytes[size] === VERSION && length > 1 && (fits || (size >= 3 && bytes[0] === 0));
}
