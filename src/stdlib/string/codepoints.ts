// The functions that take a text as code points or as bytes. None needs a table.

import { binaryBytes, narrowBinary } from "../../base/utf8.js";
import { refusal } from "../../terms/arguments.js";
import { atom, atomNameFault } from "../../terms/atom.js";
import { charlist } from "../../terms/builders.js";
import type { AnyAtom } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import { choiceOf, type Tag } from "../common/names.js";
import {
  type BinaryFrom,
  binaryArgument,
  countArgument,
  type Given,
  limitArgument,
  type Optional,
  SUBJECT,
  textArgument,
  unreadBinary,
  validText,
} from "./arguments.js";
import { checkedPart, readStart, restAfter } from "./edges.js";
import {
  type Binary,
  codeAt,
  escaped,
  fittingSize,
  isContinuation,
  isStray,
  nextStray,
  unescaped,
  widthOf,
} from "./escapes.js";
import { assertListable, listOf, Output } from "./limits.js";

/** Each code point as a string, and each byte that is not UTF-8 by itself. */
export function codepoints<S>(string: Given<S>): BinaryFrom<S>[] {
  const text = textArgument("String.codepoints", string);
  assertListable("String.codepoints", text);
  return (typeof string === "string" ? [...text] : Array.from(text, unescaped)) as BinaryFrom<S>[];
}

/** Where the run of at most `limit` code points from `start` ends that all pass `test`. */
function runEnd(text: string, start: number, test: (code: number) => boolean, limit = Infinity) {
  let end = start;
  for (let count = 0; count < limit && end < text.length && test(codeAt(text, end)); count++) {
    end += widthOf(codeAt(text, end));
  }
  return end;
}

/** `{codepoint, rest}`, with the first code point as a string, or `null` if the string is empty. */
export function nextCodepoint<S>(
  string: Given<S>,
): Tuple<readonly [BinaryFrom<S>, BinaryFrom<S>]> | null {
  const start = readStart("String.nextCodepoint", string, (text) => runEnd(text, 0, () => true, 1));
  if (start === "") return null;
  return new Tuple([unescaped(start) as string, restAfter(string, start) as string] as const);
}

/** The code points as integers. Throws `ArgumentError` for bytes that are not UTF-8. */
export function toCharlist<S>(string: Given<S>): number[] {
  const caller = "String.toCharlist";
  return charlistOf(caller, validText(caller, SUBJECT, binaryArgument(caller, SUBJECT, string)));
}

/** `toCharlist` of valid text, on behalf of any function. */
export function charlistOf(caller: string, text: string): number[] {
  assertListable(caller, text);
  return charlist(text) as number[];
}

/**
 * The atom with this name. Throws `ArgumentError` (`bad_atom`) past 255 code points.
 *
 * @example
 * String.toAtom("ok"); // => atom("ok")
 * String.toAtom("nil"); // => null
 */
export function toAtom<S>(string: Given<S>): AnyAtom {
  const caller = "String.toAtom";
  const name = validText(caller, SUBJECT, binaryArgument(caller, SUBJECT, string));
  return namedAtom(caller, SUBJECT, name);
}

/** `toAtom` of valid text, on behalf of any function. */
export function namedAtom(caller: string, role: string, name: string): AnyAtom {
  const fault = atomNameFault(name);
  if (fault !== undefined) throw refusal(caller, `${role} is no name: ${fault}`, "bad_atom");
  return atom(name);
}

/** Whether a binary is valid UTF-8. Both of Elixir's algorithms give the same answer. */
export function isValid<S>(
  string: Given<S>,
  algorithm: Tag<"default" | "fast_ascii"> = "default",
): boolean {
  choiceOf("String.isValid", "the algorithm", algorithm, ["default", "fast_ascii"]);
  return typeof binaryArgument("String.isValid", SUBJECT, string) === "string";
}

/** Of the control characters, those with an escape of their own are printable, from `\a` to `\d`. */
function isPrintableCode(code: number): boolean {
  if (code < 0xa0) return (code >= 7 && code <= 13) || code === 27 || (code >= 32 && code <= 127);
  return !isStray(code) && code !== 0xfffe && code !== 0xffff;
}

/**
 * Whether the first `limit` code points, or all, are printable: valid UTF-8, and no control
 * character other than the usual ones, such as `\n` and `\t`. A third argument is refused, since an
 * array's `filter` or `every` would give its index as the limit.
 *
 * @example
 * String.isPrintable("ab\0"); // => false
 * String.isPrintable("ab\0", 2); // => true
 */
export function isPrintable<S>(
  string: Given<S>,
  limit: number | bigint | Tag<"infinity"> = "infinity",
  ...none: never[]
): boolean {
  const caller = "String.isPrintable";
  if (none.length > 0)
    throw refusal(caller, "it takes two arguments; wrap it to use it as a callback");
  const most = limitArgument(caller, "the limit", limit, 0);
  let answer = true;
  readStart(caller, string, (text) => {
    answer = true;
    return runEnd(text, 0, (code) => (answer = isPrintableCode(code)), most);
  });
  return answer;
}

/**
 * Cuts a binary wherever its code points begin or cease to be `"valid"` UTF-8, or `"printable"`.
 *
 * @example
 * String.chunk("ab\0\0c", "printable"); // => ["ab", "\0\0", "c"]
 */
export function chunk<S>(string: Given<S>, trait: Tag<"valid" | "printable">): BinaryFrom<S>[] {
  const caller = "String.chunk";
  const text = textArgument(caller, string);
  const name = choiceOf(caller, "the trait", trait, ["valid", "printable"]);
  const sideOf = name === "valid" ? isStray : isPrintableCode;
  return listOf(caller, () => runsOf(text, sideOf)) as BinaryFrom<S>[];
}

function* runsOf(text: string, sideOf: (code: number) => boolean): Generator<Binary> {
  for (let start = 0; start < text.length; ) {
    const side = sideOf(codeAt(text, start));
    const end = runEnd(text, start, (code) => sideOf(code) === side);
    yield unescaped(text.slice(start, end));
    start = end;
  }
}

/**
 * Replaces each character that is cut short, and each other byte that is not UTF-8, with
 * `replacement`, which is U+FFFD unless given.
 *
 * @example
 * String.replaceInvalid(Uint8Array.of(97, 0xe2, 0x82, 0xff), "?"); // => "a??"
 */
export function replaceInvalid<S, R extends Optional<R> = string>(
  string: Given<S>,
  replacement?: R,
): BinaryFrom<R> {
  const caller = "String.replaceInvalid";
  const binary = binaryArgument(caller, SUBJECT, string);
  const filler =
    replacement === undefined ? "\ufffd" : textArgument(caller, replacement, "the replacement");
  if (typeof binary === "string") return binary;
  const output = new Output(caller);
  for (let start = 0; start < binary.length; ) {
    const stray = nextStray(binary, start);
    output.write(escaped(binary.subarray(start, stray)));
    if (stray === binary.length) break;
    output.write(filler);
    start = stray + fittingSize(binary, stray);
  }
  return output.finish() as BinaryFrom<R>;
}

/**
 * At most `size` bytes from the byte at `start`, which if negative is from the end. A character that
 * would be cut at either end is left out, but a grapheme can be cut.
 *
 * @example
 * String.byteSlice("héllo", 0, 2); // => "h"
 * String.byteSlice("héllo", 2, 2); // => "ll"
 */
export function byteSlice<S>(
  string: Given<S>,
  start: number | bigint,
  size: number | bigint,
): BinaryFrom<S> {
  const caller = "String.byteSlice";
  let binary = unreadBinary(caller, SUBJECT, string);
  const offset = countArgument(caller, "the start", start);
  const most = countArgument(caller, "the size", size, 0);
  if (typeof binary === "string") {
    // Each unit has at least one byte, so these units have all the bytes that are wanted.
    const [from, to] = offset < 0 ? [binary.length + offset, binary.length] : [0, offset + most];
    binary = checkedPart(caller, binary, from, to);
  }
  const bytes = binaryBytes(binary).subarray(offset);
  let first = 0;
  while (isContinuation(bytes[first])) first++;
  const part = bytes.subarray(first, first + most);
  return narrowBinary(new Uint8Array(part.subarray(0, wholeSize(part)))) as BinaryFrom<S>;
}

/** How many bytes are left without a last character that has too few bytes, or too many. */
function wholeSize(bytes: Uint8Array): number {
  const last = bytes.findLastIndex((byte) => !isContinuation(byte));
  const lead = bytes[last] ?? 0;
  if (lead < 0x80 || lead >= 0xf8) return last + 1;
  // Elixir goes by the count of the lead's high bits, even where no character starts so.
  const size = Math.clz32(~lead << 24);
  return last + size === bytes.length ? bytes.length : last;
}
