// The functions of this folder work on JavaScript strings, even for a binary that is not UTF-8.
// Such a binary becomes *escaped text*, in which each *stray byte*, one that is part of no
// character, is the lone surrogate U+DC00 plus that byte. No valid text has a lone surrogate, so
// nothing is lost. Python reads file names in the same way.

import { narrowBinary } from "../../base/utf8.js";
import { utf8Byte, utf8Size } from "../../terms/binaries.js";

/** A binary, as `decode` spells it or as any bytes. */
export type Binary = string | Uint8Array;

const ESCAPE = 0xdc00;
/** So many units are few enough to be the arguments of one call. */
const UNITS_A_CALL = 4096;

/** Whether a code point of escaped text stands for a stray byte. */
export function isStray(code: number): boolean {
  return code >= ESCAPE && code <= ESCAPE + 0xff;
}

/** The code point at `index`, where a lone surrogate counts as one. `unitAt` explains the `call`. */
export function codeAt(text: string, index: number): number {
  return String.prototype.codePointAt.call(text, index)!;
}

/** How many UTF-16 units a code point takes. */
export function widthOf(code: number): number {
  return code > 0xffff ? 2 : 1;
}

/** Whether `index` is between the two halves of a surrogate pair. */
export function splitsPair(text: string, index: number): boolean {
  return index > 0 && index < text.length && codeAt(text, index - 1) > 0xffff;
}

export function isContinuation(byte: number | undefined): boolean {
  return byte !== undefined && byte >> 6 === 0b10;
}

/** How many bytes a character has that starts with `lead`, or 0 if none does. */
export function announcedSize(lead: number): number {
  if (lead < 0xc2) return lead < 0x80 ? 1 : 0;
  return lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : lead < 0xf5 ? 4 : 0;
}

/** How many bytes from `start` are a character, or the beginning of one. It is at least 1. */
export function fittingSize(bytes: Uint8Array, start: number): number {
  const lead = bytes[start]!;
  const size = announcedSize(lead);
  const second = bytes[start + 1] ?? 0;
  // These bounds rule out overlong forms, surrogates, and what lies past the last code point.
  const least = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const most = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  if (size < 2 || second < least || second > most) return 1;
  let count = 2;
  while (count < size && isContinuation(bytes[start + count])) count++;
  return count;
}

/** The size of the character at `start`, or 0 if none starts there. */
export function characterSize(bytes: Uint8Array, start: number): number {
  const size = fittingSize(bytes, start);
  return size === announcedSize(bytes[start]!) ? size : 0;
}

/** Where the first stray byte from `start` on is, or else the length. */
export function nextStray(bytes: Uint8Array, start: number): number {
  let at = start;
  while (at < bytes.length) {
    const size = characterSize(bytes, at);
    if (size === 0) break;
    at += size;
  }
  return at;
}

/** The text of any number of code points. */
export function textOf(codes: readonly number[]): string {
  let text = "";
  for (let at = 0; at < codes.length; at += UNITS_A_CALL) {
    text += String.fromCodePoint(...codes.slice(at, at + UNITS_A_CALL));
  }
  return text;
}

/** A binary as escaped text. */
export function escaped(binary: Binary): string {
  if (typeof binary === "string") return binary;
  let text = "";
  for (let at = 0; at < binary.length; ) {
    const codes: number[] = [];
    while (at < binary.length && codes.length < UNITS_A_CALL) {
      const size = characterSize(binary, at);
      codes.push(size === 0 ? ESCAPE + binary[at]! : decodedAt(binary, at, size));
      at += size || 1;
    }
    text += String.fromCodePoint(...codes);
  }
  return text;
}

function decodedAt(bytes: Uint8Array, start: number, size: number): number {
  let code = size === 1 ? bytes[start]! : bytes[start]! & (0x7f >> size);
  for (let i = 1; i < size; i++) code = (code << 6) | (bytes[start + i]! & 0x3f);
  return code;
}

/** A string with one unit for each byte. A byte beyond ASCII has `shift` added. */
export function unitsOfBytes(bytes: Uint8Array, shift: number): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += UNITS_A_CALL) {
    const units: number[] = [];
    for (const byte of bytes.subarray(at, at + UNITS_A_CALL)) {
      units.push(byte < 0x80 ? byte : shift + byte);
    }
    text += String.fromCharCode(...units);
  }
  return text;
}

/** Escaped text in which every byte is apart, so that a match can end inside a character. */
export function escapedByteByByte(bytes: Uint8Array): string {
  return unitsOfBytes(bytes, ESCAPE);
}

/** How many bytes escaped text stands for. */
export function byteSize(text: string): number {
  let size = 0;
  for (let at = 0; at < text.length; ) {
    const code = codeAt(text, at);
    size += isStray(code) ? 1 : utf8Size(code);
    at += widthOf(code);
  }
  return size;
}

/** The bytes that escaped text stands for. */
export function unescapedBytes(text: string): Uint8Array {
  const bytes = new Uint8Array(byteSize(text));
  for (let at = 0, end = 0; at < text.length; ) {
    const code = codeAt(text, at);
    const size = isStray(code) ? 1 : utf8Size(code);
    // A byte's place keeps only the low bits of its escape.
    for (let i = 0; i < size; i++) bytes[end++] = utf8Byte(code, size, i);
    at += widthOf(code);
  }
  return bytes;
}

/** The binary that escaped text stands for. Stray bytes that were brought together may be text. */
export function unescaped(text: string): Binary {
  return text.isWellFormed() ? text : narrowBinary(unescapedBytes(text));
}
