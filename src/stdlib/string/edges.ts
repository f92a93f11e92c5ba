// Reads one end of a binary without work on the rest, so that a loop which takes a text apart from
// the front takes linear time. Even the search for lone surrogates would be such work, so it covers
// only what is read and a margin.

import { narrowBinary } from "../../base/utf8.js";
import { assertWellFormed, binaryArgument, SUBJECT, unreadBinary } from "./arguments.js";
import {
  type Binary,
  byteSize,
  characterSize,
  escaped,
  isContinuation,
  nextStray,
  splitsPair,
} from "./escapes.js";

/** In UTF-16 units. A text that is no longer than this is always checked whole. */
const MARGIN = 64;
/** No scan looks at more than this many units past the place where it stops. */
const LOOKAHEAD = 4;
const MAX_CONTINUATIONS = 3;

/** The part of a string from `start` to `end`, with a margin on each side, checked. */
export function checkedPart(caller: string, text: string, start: number, end: number): string {
  const [from, to] = [Math.max(start - MARGIN, 0), end + MARGIN];
  const part = text.slice(
    splitsPair(text, from) ? from - 1 : from,
    splitsPair(text, to) ? to + 1 : to,
  );
  assertWellFormed(caller, SUBJECT, part);
  return part;
}

/** As `binaryArgument`, but the caller checks as much of a string as it reads. */
export function uncheckedSubject(caller: string, string: unknown): Binary {
  return typeof string === "string" ? string : binaryArgument(caller, SUBJECT, string);
}

/** The start of a binary as escaped text, up to the index that `scan` finds in such text. */
export function readStart(caller: string, string: unknown, scan: (text: string) => number): string {
  const binary = unreadBinary(caller, SUBJECT, string);
  if (typeof binary === "string") {
    const end = scan(binary);
    checkedPart(caller, binary, 0, end);
    return binary.slice(0, end);
  }
  for (let size = 4 * LOOKAHEAD; ; size *= 4) {
    const text = escaped(binary.subarray(0, characterStart(binary, size)));
    const end = scan(text);
    if (end + LOOKAHEAD <= text.length || size >= binary.length) return text.slice(0, end);
  }
}

/** Where the character that has the byte at `index` starts, or `index` if there is none. */
function characterStart(bytes: Uint8Array, index: number): number {
  let start = index;
  while (start > 0 && index - start < MAX_CONTINUATIONS && isContinuation(bytes[start])) start--;
  return start < bytes.length && start + characterSize(bytes, start) > index ? start : index;
}

/**
 * For bytes that `restAfter` gave, how far from their end a stray byte was. While that is still
 * there, the next rest is known to be no text without a search.
 */
const knownStrays = /* @__PURE__ */ new WeakMap<Uint8Array, number>();

/** What follows the `start` that `readStart` gave. Bytes are a view of the same memory. */
export function restAfter(string: unknown, start: string): Binary {
  if (typeof string === "string") return string.slice(start.length);
  const bytes = string as Uint8Array;
  const skipped = byteSize(start);
  const rest = new Uint8Array(bytes.buffer, bytes.byteOffset + skipped, bytes.length - skipped);
  const known = rest.length - (knownStrays.get(bytes) ?? rest.length);
  const stray = nextStray(rest, known > 0 ? characterStart(rest, known) : 0);
  if (stray === rest.length) return narrowBinary(rest);
  knownStrays.set(rest, rest.length - stray);
  return rest;
}
