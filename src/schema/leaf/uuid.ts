// UUIDs as text. The term is either the same text or, in a database's raw form, 16 bytes.

import { BYTE_ARRAY_BYTES, STRING_BYTES } from "../../base/heap-sizes.js";
import { decodeUtf8, encodeUtf8 } from "../../base/utf8.js";
import { isBytes } from "../../terms/kind.js";
import type { Context } from "../context.js";
import { isText } from "../converter.js";
import { Failure, MISMATCH } from "../failure.js";

const TEXT_LENGTH = 36;
const RAW_LENGTH = 16;
const UUID_TEXT = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;
/** The offset in the text of each byte's two digits. The other characters are hyphens. */
const DIGITS_AT = [0, 2, 4, 6, 9, 11, 14, 16, 19, 21, 24, 26, 28, 30, 32, 34];
const HEX_DIGITS = "0123456789abcdef";
const HYPHEN = 45;

const UPPER_CASE = /* @__PURE__ */ new Failure(
  "it has upper-case digits, so it would not go back as it came; see string",
);

export function readUuid(input: unknown, context: Context): string | Failure {
  const text = isBytes(input) && input.length === TEXT_LENGTH ? decodeUtf8(input) : input;
  if (!isUuid(text)) return MISMATCH;
  if (text !== input) context.spend(STRING_BYTES + TEXT_LENGTH);
  return text === text.toLowerCase() ? text : UPPER_CASE;
}

export function writeUuid(input: unknown, context: Context): string | Failure {
  if (!isUuid(input)) return MISMATCH;
  const text = input.toLowerCase();
  if (text === input) return input;
  context.spend(STRING_BYTES + TEXT_LENGTH);
  return text;
}

export function readRawUuid(input: unknown, context: Context): string | Failure {
  // `decode` gives a string for bytes that happen to be UTF-8.
  const mayFit = typeof input === "string" && input.length <= RAW_LENGTH && isText(input);
  const bytes = mayFit ? encodeUtf8(input) : input;
  if (!isBytes(bytes) || bytes.length !== RAW_LENGTH) return MISMATCH;
  context.spend(STRING_BYTES + TEXT_LENGTH);
  // A string that is joined from pieces would keep all the pieces, at several times its own size.
  const codes = new Array<number>(TEXT_LENGTH).fill(HYPHEN);
  DIGITS_AT.forEach((at, i) => {
    codes[at] = HEX_DIGITS.charCodeAt(bytes[i]! >> 4);
    codes[at + 1] = HEX_DIGITS.charCodeAt(bytes[i]! & 15);
  });
  return String.fromCharCode(...codes);
}

export function writeRawUuid(input: unknown, context: Context): Uint8Array | Failure {
  if (!isUuid(input)) return MISMATCH;
  context.spend(BYTE_ARRAY_BYTES + RAW_LENGTH);
  return new Uint8Array(DIGITS_AT.map((at) => Number.parseInt(input.slice(at, at + 2), 16)));
}

function isUuid(value: unknown): value is string {
  return typeof value === "string" && value.length === TEXT_LENGTH && UUID_TEXT.test(value);
}
