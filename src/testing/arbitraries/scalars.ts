// Generators of the terms that contain no other terms. They favour values that JavaScript and the
// BEAM treat differently, and values at which the external format changes its encoding.

import { narrowInteger } from "../../base/integer.js";
import { isCodePoint, narrowBinary } from "../../base/utf8.js";
import { atom, MAX_ATOM_CHARACTERS } from "../../terms/atom.js";
import { type Bitstring, bitstring } from "../../terms/bitstring.js";
import { Float } from "../../terms/float.js";
import { ExternalFun, MAX_ARITY } from "../../terms/funs.js";
import { MAX_REFERENCE_WORDS, Pid, Port, Reference } from "../../terms/identifiers.js";
import type { AnyAtom } from "../../terms/term.js";
import { type Rng, times } from "./rng.js";

/** Powers of two at which an integer changes its tag, its hash, or its JavaScript type. */
const INTEGER_EDGES = [7, 8, 16, 27, 31, 31, 32, 32, 53, 53, 53, 59, 63, 64, 64, 128];
/**
 * Powers of two at which an integer exceeds the largest float, and the 255 bytes of SMALL_BIG_EXT.
 */
const HUGE_INTEGER_EDGES = [1024, 2040];

export function drawInteger(rng: Rng): number | bigint {
  const choice = rng.between(0, 9);
  if (choice < 3) return rng.between(-4, 9);
  if (choice < 5) return rng.between(-300, 300);
  const magnitude =
    choice < 8
      ? (1n << BigInt(rng.pick(rng.oneIn(40) ? HUGE_INTEGER_EDGES : INTEGER_EDGES))) +
        BigInt(rng.between(-2, 2))
      : rng.bits(rng.pick([16, 31, 32, 53, 64, 130]));
  return narrowInteger(rng.oneIn(2) ? -magnitude : magnitude);
}

const FLOAT_EDGES = [
  0, 0, 1, 1, 0.1, 0.5, 1.5, 2.5, 0.30000000000000004, 1e-7, 1e-4, 1000, 1e15, 1e16, 1e21, 1e23,
  2147483648, 4294967296, 9007199254740991, 9007199254740992, 9007199254740994,
  18446744073709552000, 5e-324, 2.2250738585072014e-308, 1.7976931348623157e308,
];

export function drawFloat(rng: Rng): Float {
  const magnitude = floatMagnitude(rng);
  return new Float(rng.oneIn(3) ? -magnitude : magnitude);
}

function floatMagnitude(rng: Rng): number {
  const choice = rng.between(0, 9);
  if (choice < 3) return rng.between(0, 9);
  if (choice < 6) return rng.pick(FLOAT_EDGES);
  if (choice < 8) return rng.between(0, 99_999) / 100;
  const view = new DataView(new ArrayBuffer(8));
  // An exponent of all ones would be an infinity or NaN.
  view.setBigUint64(0, (BigInt(rng.between(0, 0x7fe)) << 52n) | rng.bits(52));
  return view.getFloat64(0);
}

const ESCAPED = "\0\t\n\r\x1b\x7f \"'\\#{}%:.";
/** Latin-1, letters whose case changes their length, combining and invisible marks, a BOM. */
const SURPRISING =
  "\x80\x85\xa0\xdf\xe9\xff\u0100\u0130\u0301\u03a3\u07ff\u0800\u200d\u2028\u202e\u65e5\ufeff";
/**
 * Code points on either side of the surrogates. UTF-16 order puts those above U+FFFF before U+E000
 * to U+FFFF, and the BEAM's order puts them after.
 */
const AROUND_SURROGATES = [0xd7ff, 0xe000, 0xfffd, 0xffff, 0x10000, 0x1f600, 0x1f600, 0x10ffff];
const WORDS = ["", "a", "b", "ok", "nil", "1", "1.0", "__proto__", "constructor", "length", "#{x}"];

function drawCharacter(rng: Rng, plain: boolean): string {
  const choice = plain ? rng.between(0, 3) : rng.between(0, 11);
  if (choice < 3) return String.fromCharCode(rng.between(0x61, 0x7a));
  if (choice < 5) return String.fromCharCode(rng.between(0x20, 0x7e));
  if (choice < 6) return ESCAPED[rng.between(0, ESCAPED.length - 1)]!;
  if (choice < 8) return SURPRISING[rng.between(0, SURPRISING.length - 1)]!;
  if (choice < 11) return String.fromCodePoint(rng.pick(AROUND_SURROGATES));
  const point = rng.between(0, rng.pick([0xff, 0xffff, 0x10ffff]));
  return isCodePoint(point) ? String.fromCodePoint(point) : "\ufffd";
}

export function drawCharacters(rng: Rng, length: number): string {
  const plain = rng.oneIn(3);
  return times(length, () => drawCharacter(rng, plain)).join("");
}

/**
 * Lengths worth testing: multiples of phash2's 12-byte block, and the 64 bytes above which the BEAM
 * stores a binary off the process heap.
 */
const BINARY_EDGES = [12, 12, 24, 64];

export function drawText(rng: Rng): string {
  if (rng.oneIn(6)) return rng.pick(WORDS);
  return drawCharacters(rng, rng.length(5, BINARY_EDGES, 12));
}

/** Almost UTF-8: overlong, a surrogate, cut short, past U+10FFFF, a stray continuation. */
const BROKEN_UTF8 = [
  [0xc0, 0x80],
  [0xed, 0xa0, 0x80],
  [0xe2, 0x82],
  [0xf4, 0x90, 0x80, 0x80],
  [0x80],
];

export function drawByte(rng: Rng): number {
  return rng.oneIn(3) ? rng.pick([0, 1, 127, 128, 255]) : rng.between(0, 255);
}

export function drawBytes(rng: Rng): number[] {
  return times(rng.length(5, BINARY_EDGES, 12), () => drawByte(rng));
}

export function drawBinary(rng: Rng): string | Uint8Array {
  if (!rng.oneIn(3)) return drawText(rng);
  if (!rng.oneIn(3)) return narrowBinary(Uint8Array.from(drawBytes(rng)));
  return Uint8Array.of(...Buffer.from(drawText(rng)), ...rng.pick(BROKEN_UTF8));
}

export function drawBitstring(rng: Rng): Bitstring {
  const bytes = Uint8Array.of(...drawBytes(rng), drawByte(rng));
  return bitstring(bytes, 8 * bytes.length - rng.between(1, 7)) as Bitstring;
}

/** The simplest come first, as shrinking tries them in order. */
export const COMMON_ATOMS = ["a", "b", "c", "ok", "error", "nil", "true", "false", "undefined"];
const ODD_ATOMS = [
  "",
  "a b",
  "a?",
  "a@b",
  "Foo",
  "Elixir",
  "Elixir.Foo",
  "Elixir.Foo.Bar",
  "Elixir.foo",
  "+",
  "=>",
  "end",
  "null",
  "__proto__",
  "toString",
  "é",
  "ÿ",
  "Ā",
  "日本",
  "\uffff",
  "😀",
];

export function drawAtom(rng: Rng, names: readonly string[] | undefined): AnyAtom {
  if (names !== undefined) return atom(rng.pick(names));
  const choice = rng.between(0, 9);
  if (choice < 5) return atom(rng.pick(COMMON_ATOMS));
  if (choice < 8) return atom(rng.pick(ODD_ATOMS));
  return atom(drawCharacters(rng, rng.length(5, [MAX_ATOM_CHARACTERS - 1], 60)));
}

/**
 * Node names for pids, ports and references. None is the name of the VM under test, which checks
 * the fields of its own identifiers more strictly.
 */
export const NODES = ["a@host", "b@host", "é@host", "日本@host"];

function drawWord(rng: Rng): number {
  if (rng.oneIn(2)) return rng.between(0, 2);
  return rng.oneIn(2) ? rng.pick([0x7fff, 0x8000, 0x1000_0000, 0xffff_ffff]) : Number(rng.bits(32));
}

export function drawPid(rng: Rng): Pid {
  return new Pid(rng.pick(NODES), drawWord(rng), drawWord(rng), drawWord(rng));
}

export function drawPort(rng: Rng): Port {
  const id = rng.oneIn(4) ? narrowInteger(rng.bits(64)) : drawWord(rng);
  return new Port(rng.pick(NODES), id, drawWord(rng));
}

export function drawReference(rng: Rng): Reference {
  const words = times(rng.between(0, MAX_REFERENCE_WORDS - 1), () => drawWord(rng));
  // The last word is never zero, because the BEAM is inconsistent about whether references that
  // differ only in trailing zero words are equal.
  return new Reference(rng.pick(NODES), drawWord(rng), [...words, drawWord(rng) || 1]);
}

export function drawExternalFun(rng: Rng): ExternalFun {
  // The names are few because every external fun that a VM decodes stays in its export table.
  const module = rng.pick(["lists", "erlang", "Elixir.Enum", "Elixir.My.App", "a b"]);
  const name = rng.pick(["a", "map", "empty?", "+", "a b", "é"]);
  return new ExternalFun(module, name, rng.pick([0, 1, 2, 3, MAX_ARITY]));
}
