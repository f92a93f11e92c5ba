// The types and checks of the arguments that many of these functions take.

import { binaryBytes, narrowBinary } from "../../base/utf8.js";
import { integerArgument, refusal, wrongKind } from "../../terms/arguments.js";
import { isBytes } from "../../terms/kind.js";
import type { Term } from "../../terms/term.js";
import { tagName } from "../common/names.js";
import { type Binary, escaped, escapedByteByByte } from "./escapes.js";

/** An argument of the type `T`, which must be a `Wanted` unless it is known only as a `Term`. */
export type Given<T, Wanted = Binary> = Term extends T ? T : T & Wanted;

/** The bound of an optional argument's type `T`. From an optional `Given`, no union is inferred. */
export type Optional<T, Wanted = Binary> = Term extends T ? unknown : Wanted | undefined;

type Textual = string | readonly string[] | RegExp | undefined;

/** A result that is made from arguments of the types `T`: a string, unless one may be bytes. */
export type BinaryFrom<T> = string | (T extends Textual ? string : Uint8Array);

/** What the first argument is called in messages. */
export const SUBJECT = "the string";

/** A string or bytes, as they were given. Nothing in them has been read. */
export function unreadBinary(caller: string, role: string, value: unknown): Binary {
  if (typeof value === "string" || isBytes(value)) return value;
  throw wrongKind(caller, role, "a string or bytes", value);
}

export function assertWellFormed(caller: string, role: string, text: string): void {
  if (text.isWellFormed()) return;
  throw refusal(caller, `${role} has a lone surrogate, which UTF-8 cannot hold`, "not_a_term");
}

/** A binary as `decode` would spell it, so that bytes are never valid UTF-8. */
export function binaryArgument(caller: string, role: string, value: unknown): Binary {
  const binary = unreadBinary(caller, role, value);
  if (typeof binary !== "string") return narrowBinary(binary);
  assertWellFormed(caller, role, binary);
  return binary;
}

/** A binary, or each of a list of them. */
export function binariesArgument(caller: string, role: string, value: unknown): Binary[] {
  if (Array.isArray(value)) {
    return Array.from(value, (one) => binaryArgument(caller, `an element of ${role}`, one));
  }
  if (typeof value === "string" || isBytes(value)) return [binaryArgument(caller, role, value)];
  throw wrongKind(caller, role, "a string, bytes or a list of those", value);
}

/** A binary as escaped text. */
export function textArgument(caller: string, value: unknown, role: string = SUBJECT): string {
  return escaped(binaryArgument(caller, role, value));
}

/** A binary that must be valid UTF-8. */
export function validText(caller: string, role: string, binary: Binary): string {
  if (typeof binary === "string") return binary;
  throw wrongKind(caller, role, "valid UTF-8", binary);
}

/** An integer that counts within a text. One too large to be exact is past any text's end. */
export function countArgument(caller: string, role: string, value: unknown, min?: number): number {
  const count = Number(integerArgument(caller, role, value, min));
  return Math.max(-Number.MAX_SAFE_INTEGER, Math.min(count, Number.MAX_SAFE_INTEGER));
}

/** As `countArgument`, but it may also be `:infinity`, by that name or as JavaScript's own. */
export function limitArgument(caller: string, role: string, value: unknown, min: number): number {
  const isEndless = value === Infinity || tagName(value) === "infinity";
  return isEndless ? Infinity : countArgument(caller, role, value, min);
}

export function booleanOption(caller: string, name: string, value: unknown): boolean | undefined {
  if (value === undefined || typeof value === "boolean") return value;
  throw wrongKind(caller, `the option ${name}`, "a boolean", value);
}

export function areStrings(binaries: readonly Binary[]): binaries is string[] {
  return binaries.every((binary) => typeof binary === "string");
}

/**
 * Binaries as escaped texts that match each other wherever their bytes do. Valid texts do so as they
 * are, but other bytes can match a part of a character.
 */
export function comparable(binaries: readonly Binary[]): string[] {
  if (areStrings(binaries)) return binaries;
  return binaries.map((binary) => escapedByteByByte(binaryBytes(binary)));
}
