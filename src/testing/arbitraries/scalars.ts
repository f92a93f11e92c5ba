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
import { type Dice, times } from "./dice.js";

/** Powers of two at which an integer changes its tag, its hash, or its JavaScript type. */
const INTEGER_EDGES = [7, 8, 16, 27, 31, 31, 32, 32, 53, 53, 53, 59, 63, 64, 64, 128];
/**
 * Powers of two at which an integer exceeds the largest float, and the 255 bytes of SMALL_BIG_EXT.
 */
const HUGE_INTEGER_EDGES = [1024, 2040];

export function drawInteger(dice: Dice): number | bigint {
  const sort = dice.between(0, 9);
  if (sort < 3) return dice.between(-4, 9);
  if (sort < 5) return dice.between(-300, 300);
  const magnitude =
    sort < 8
      ? (1n << BigInt(dice.pick(dice.oneIn(40) ? HUGE_INTEGER_EDGES : INTEGER_EDGES))) +
        BigInt(dice.between(-2, 2))
      : dice.bits(dice.pick([16, 31, 32, 53, 64, 130]));
  return narrowInteger(dice.oneIn(2) ? -magnitude : magnitude);
}

const FLOAT_EDGES = [
  0, 0, 1, 1, 0.1, 0.5, 1.5, 2.5, 0.30000000000000004, 1e-7, 1e-4, 1000, 1e15, 1e16, 1e21, 1e23,
  2147483648, 4294967296, 9007199254740991, 9007199254740992, 9007199254740994,
  18446744073709552000, 5e-324, 2.2250738585072014e-308, 1.7976931348623157e308,
];

export function drawFloat(dice: Dice): Float {
  const magnitude = floatMagnitude(dice);
  return new Float(dice.oneIn(3) ? -magnitude : magnitude);
}

function floatMagnitude(dice: Dice): number {
  const sort = dice.between(0, 9);
  if (sort < 3) return dice.between(0, 9);
  if (sort < 6) return dice.pick(FLOAT_EDGES);
  if (sort < 8) return dice.between(0, 99_999) / 100;
  const view = new DataView(new ArrayBuffer(8));
  // An exponent of all ones would be an infinity or NaN.
  view.setBigUint64(0, (BigInt(dice.between(0, 0x7fe)) << 52n) | dice.bits(52));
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

function drawCharacter(dice: Dice, plain: boolean): string {
  const sort = plain ? dice.between(0, 3) : dice.between(0, 11);
  if (sort < 3) return String.fromCharCode(dice.between(0x61, 0x7a));
  if (sort < 5) return String.fromCharCode(dice.between(0x20, 0x7e));
  if (sort < 6) return ESCAPED[dice.between(0, ESCAPED.length - 1)]!;
  if (sort < 8) return SURPRISING[dice.between(0, SURPRISING.length - 1)]!;
  if (sort < 11) return String.fromCodePoint(dice.pick(AROUND_SURROGATES));
  const point = dice.between(0, dice.pick([0xff, 0xffff, 0x10ffff]));
  return isCodePoint(point) ? String.fromCodePoint(point) : "\ufffd";
}

function drawCharacters(dice: Dice, length: number): string {
  const plain = dice.oneIn(3);
  return times(length, () => drawCharacter(dice, plain)).join("");
}

/**
 * Lengths worth testing: multiples of phash2's 12-byte block, and the 64 bytes above which the BEAM
 * stores a binary off the process heap.
 */
const BINARY_EDGES = [12, 12, 24, 64];

export function drawText(dice: Dice): string {
  if (dice.oneIn(6)) return dice.pick(WORDS);
  return drawCharacters(dice, dice.length(5, BINARY_EDGES, 12));
}

/** Almost UTF-8: overlong, a surrogate, cut short, past U+10FFFF, a stray continuation. */
const BROKEN_UTF8 = [
  [0xc0, 0x80],
  [0xed, 0xa0, 0x80],
  [0xe2, 0x82],
  [0xf4, 0x90, 0x80, 0x80],
  [0x80],
];

function drawByte(dice: Dice): number {
  return dice.oneIn(3) ? dice.pick([0, 1, 127, 128, 255]) : dice.between(0, 255);
}

export function drawBytes(dice: Dice): number[] {
  return times(dice.length(5, BINARY_EDGES, 12), () => drawByte(dice));
}

export function drawBinary(dice: Dice): string | Uint8Array {
  if (!dice.oneIn(3)) return drawText(dice);
  if (!dice.oneIn(3)) return narrowBinary(Uint8Array.from(drawBytes(dice)));
  return Uint8Array.of(...Buffer.from(drawText(dice)), ...dice.pick(BROKEN_UTF8));
}

export function drawBitstring(dice: Dice): Bitstring {
  const bytes = Uint8Array.of(...drawBytes(dice), drawByte(dice));
  return bitstring(bytes, 8 * bytes.length - dice.between(1, 7)) as Bitstring;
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

export function drawAtom(dice: Dice, names: readonly string[] | undefined): AnyAtom {
  if (names !== undefined) return atom(dice.pick(names));
  const sort = dice.between(0, 9);
  if (sort < 5) return atom(dice.pick(COMMON_ATOMS));
  if (sort < 8) return atom(dice.pick(ODD_ATOMS));
  return atom(drawCharacters(dice, dice.length(5, [MAX_ATOM_CHARACTERS - 1], 60)));
}

/**
 * Node names for pids, ports and references. None is the name of the VM under test, which checks
 * the fields of its own identifiers more strictly.
 */
export const NODES = ["a@host", "b@host", "é@host", "日本@host"];

function drawWord(dice: Dice): number {
  if (dice.oneIn(2)) return dice.between(0, 2);
  return dice.oneIn(2)
    ? dice.pick([0x7fff, 0x8000, 0x1000_0000, 0xffff_ffff])
    : Number(dice.bits(32));
}

export function drawPid(dice: Dice): Pid {
  return new Pid(dice.pick(NODES), drawWord(dice), drawWord(dice), drawWord(dice));
}

export function drawPort(dice: Dice): Port {
  const id = dice.oneIn(4) ? narrowInteger(dice.bits(64)) : drawWord(dice);
  return new Port(dice.pick(NODES), id, drawWord(dice));
}

export function drawReference(dice: Dice): Reference {
  const words = times(dice.between(0, MAX_REFERENCE_WORDS - 1), () => drawWord(dice));
  // The last word is never zero, because the BEAM is inconsistent about whether references that
  // differ only in trailing zero words are equal.
  return new Reference(dice.pick(NODES), drawWord(dice), [...words, drawWord(dice) || 1]);
}

export function drawExternalFun(dice: Dice): ExternalFun {
  // The names are few because every external fun that a VM decodes stays in its export table.
  const module = dice.pick(["lists", "erlang", "Elixir.Enum", "Elixir.My.App", "a b"]);
  const name = dice.pick(["a", "map", "empty?", "+", "a b", "é"]);
  return new ExternalFun(module, name, dice.pick([0, 1, 2, 3, MAX_ARITY]));
}
