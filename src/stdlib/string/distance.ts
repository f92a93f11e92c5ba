// The functions that tell how two strings differ, grapheme by grapheme.

import type { Atom } from "../../terms/atom.js";
import { Float } from "../../terms/float.js";
import { Tuple } from "../../terms/tuple.js";
import { myersDifference as differenceOfLists } from "../list/myers.js";
import { type BinaryFrom, type Given, textArgument, validText } from "./arguments.js";
import { unescaped } from "./escapes.js";
import { graphemesOf } from "./segment.js";

const FIRST = "the first string";
const SECOND = "the second string";

function textsOf(caller: string, a: unknown, b: unknown): [string, string] {
  return [textArgument(caller, a, FIRST), textArgument(caller, b, SECOND)];
}

/** Each grapheme's positions, from the last to the first. */
function positionsOf(graphemes: readonly string[]): Map<string, number[]> {
  const positions = new Map<string, number[]>();
  for (let i = graphemes.length - 1; i >= 0; i--) {
    const list = positions.get(graphemes[i]!);
    if (list === undefined) positions.set(graphemes[i]!, [i]);
    else list.push(i);
  }
  return positions;
}

/**
 * How many graphemes two strings share, in any order, as a float from 0 for none to 1 for all. It is
 * 0 if either is empty.
 *
 * @example
 * String.bagDistance("abc", "cbad"); // => float(0.75)
 */
export function bagDistance<A, B>(a: Given<A>, b: Given<B>): Float {
  const caller = "String.bagDistance";
  const [first, second] = textsOf(caller, a, b);
  if (first === "" || second === "") return new Float(0);
  const [left, right] = [graphemesOf(caller, first), graphemesOf(caller, second)];
  const unused = positionsOf(right);
  const shared = left.filter((grapheme) => unused.get(grapheme)?.pop() !== undefined).length;
  const longest = Math.max(left.length, right.length);
  return new Float(1 - (longest - shared) / longest);
}

/**
 * Jaro's similarity of two strings, as a float from 0 for none to 1 for equal ones. Bytes that are
 * not UTF-8 throw `ArgumentError`, unless the two are equal or one is empty.
 *
 * @example
 * String.jaroDistance("Dwayne", "Duane"); // => float(0.8222222222222223)
 */
export function jaroDistance<A, B>(a: Given<A>, b: Given<B>): Float {
  const caller = "String.jaroDistance";
  const [first, second] = textsOf(caller, a, b);
  if (first === second) return new Float(1);
  if (first === "" || second === "") return new Float(0);
  const left = graphemesOf(caller, validText(caller, FIRST, unescaped(first)));
  const right = graphemesOf(caller, validText(caller, SECOND, unescaped(second)));
  return new Float(jaroSimilarity(left, right));
}

function jaroSimilarity(left: readonly string[], right: readonly string[]): number {
  const reach = Math.max(left.length, right.length) >> 1;
  const unused = positionsOf(right);
  const isMatched = new Uint8Array(right.length);
  // Each grapheme is matched with the first unused one of its kind that is less than `reach` away.
  const matched = left.filter((grapheme, i) => {
    const positions = unused.get(grapheme) ?? [];
    while (positions.length > 0 && positions.at(-1)! <= i - reach) positions.pop();
    if (positions.length === 0 || positions.at(-1)! >= i + reach) return false;
    isMatched[positions.pop()!] = 1;
    return true;
  });
  const count = matched.length;
  if (count === 0) return 0;
  const partners = right.filter((_, j) => isMatched[j] === 1);
  const misplaced = matched.filter((grapheme, i) => grapheme !== partners[i]).length;
  return (count / left.length + count / right.length + (count - misplaced / 2) / count) / 3;
}

/**
 * The shortest edits that turn `a` into `b`, as a keyword list of the texts that are kept (`eq`),
 * deleted (`del`) and inserted (`ins`).
 *
 * @example
 * inspect(String.myersDifference("fox", "fax")); // => '[eq: "f", del: "o", ins: "a", eq: "x"]'
 */
export function myersDifference<A, B>(
  a: Given<A>,
  b: Given<B>,
): Tuple<readonly [Atom<"eq"> | Atom<"ins"> | Atom<"del">, BinaryFrom<A | B>]>[] {
  const caller = "String.myersDifference";
  const [left, right] = textsOf(caller, a, b).map((text) => graphemesOf(caller, text));
  return differenceOfLists(caller, left!, right!, (x, y) => x === y).map(
    ({ elements: [kind, part] }) => new Tuple([kind, unescaped(part.join("")) as string] as const),
  );
}
