// What the two syntaxes share in printing binaries, bitstrings and charlists.

import { decodeUtf8, encodeUtf8 } from "../../base/utf8.js";
import { ellipsis, type Printer } from "./printer.js";
import { assertRoom, TextBuffer } from "./text-buffer.js";

/** The fewest characters that a byte takes, with its comma. */
const MIN_BYTE_LENGTH = 2;

/** `<<1, 2, 3>>`, for any binary. */
export function printBytes(printer: Printer, binary: string | Uint8Array): undefined {
  const { budget, itemsLeft } = printer;
  assertRoom(budget, MIN_BYTE_LENGTH * Math.min(binary.length, itemsLeft));
  // A character has at least one byte, and one byte past the limit shows that there is more.
  const bytes = typeof binary === "string" ? encodeUtf8(binary.slice(0, itemsLeft + 1)) : binary;
  printBits(printer, bytes, 8 * bytes.length, String);
}

/** `<<1, 2, 3>>`. `size` writes what follows the value of a last, partial byte. */
export function printBits(
  printer: Printer,
  bytes: Uint8Array,
  bitLength: number,
  size: (bits: number) => string,
): undefined {
  const { writer, budget, itemsLeft } = printer;
  const shown = Math.min(bytes.length, itemsLeft);
  assertRoom(budget, MIN_BYTE_LENGTH * shown);
  writer.open("<<", "fill");
  const last = bytes.length - 1;
  writer.bytes(bytes, Math.min(shown, last));
  if (shown < bytes.length) {
    ellipsis(printer);
  } else {
    const bits = bitLength - 8 * last;
    writer.token("number", String(bytes[last]! >> (8 - bits)));
    if (bits < 8) writer.plain(size(bits));
  }
  writer.close(">>");
  printer.itemsLeft -= shown;
}

/** The part of a text that is shown, and whether there is more. */
export type Excerpt = readonly [text: string, cut: boolean];

const MAX_UTF8_LENGTH = 4;

/** The characters of a binary that the limit shows, or `undefined` if those are not valid UTF-8. */
export function binaryExcerpt(printer: Printer, binary: string | Uint8Array): Excerpt | undefined {
  const limit = printer.textLimit;
  assertRoom(printer.budget, Math.min(binary.length, limit));
  if (typeof binary === "string") {
    if (binary.length <= limit) return [binary, false];
    let end = 0;
    for (let count = 0; count < limit && end < binary.length; count++) {
      end += binary.codePointAt(end)! > 0xffff ? 2 : 1;
    }
    return [binary.slice(0, end), end < binary.length];
  }
  let end = Math.min(binary.length, limit);
  if (end < binary.length) {
    end = 0;
    for (let count = 0; count < limit && end < binary.length; count++) {
      end += Math.min(Math.max(Math.clz32(~(binary[end]! << 24)), 1), MAX_UTF8_LENGTH);
    }
  }
  const text = decodeUtf8(binary.subarray(0, end));
  return text === undefined ? undefined : [text, end < binary.length];
}

const ESCAPE = 27;
/** The lowest character of a charlist that Elixir prints as text. */
export const BELL = 7;

/** The characters of a list that the limit shows, if they are printable ASCII from `lowest` up. */
export function charlistExcerpt(
  printer: Printer,
  list: readonly unknown[],
  lowest: number,
): Excerpt | undefined {
  const length = Math.min(list.length, printer.textLimit);
  if (length === 0) return undefined;
  for (let i = 0; i < length; i++) if (!isPrintable(list[i], lowest)) return undefined;
  const text = new TextBuffer(printer.budget);
  for (let i = 0; i < length; i++) text.add(String.fromCharCode(Number(list[i])));
  return [text.finish(false), length < list.length];
}

export function isPrintable(element: unknown, lowest: number): boolean {
  const code = typeof element === "bigint" ? Number(element) : element;
  if (typeof code !== "number" || !Number.isInteger(code)) return false;
  return code < 32 ? (code >= lowest && code <= 13) || code === ESCAPE : code < 127;
}
