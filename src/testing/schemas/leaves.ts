// Terms of the schemas that have no other schema inside. They lean toward the edges of what each
// takes, and toward small values, which tie.

import { narrowInteger } from "../../base/integer.js";
import { binaryBytes, narrowBinary } from "../../base/utf8.js";
import { buildDecimal } from "../../elixir-structs/build.js";
import type { SizeBounds } from "../../schema/description.js";
import { charlist } from "../../terms/builders.js";
import { Float } from "../../terms/float.js";
import type { DecimalValue } from "../../terms/structs/decimal.js";
import type { Term } from "../../terms/term.js";
import { compound, type Drawn, leaf, sequence } from "../arbitraries/drawn.js";
import { USUAL_TYPES, Vocabulary } from "../arbitraries/generate.js";
import { type Rng, times } from "../arbitraries/rng.js";
import { drawByte, drawCharacters, drawInteger } from "../arbitraries/scalars.js";
import { shrinkInteger, shrinkWithinType } from "../arbitraries/shrink.js";

type Integer = number | bigint;

export const ANY_TERM: Vocabulary = /* @__PURE__ */ new Vocabulary(USUAL_TYPES, undefined);

/** How far past a bound, or past zero, a small integer lies. */
const NEAR = 9;
/** Where people put their thresholds, and what makes a percentage come out at a half. */
const ROUND_NUMBERS = [5, 10, 10, 25, 50, 50, 60, 100, 100, 500, 1000, 10_000, 100_000, 1_000_000];
const UUID_BYTES = 16;

/** A term that shrinks to any simpler one of its type. */
export function ofItsType(term: Term): Drawn<Term> {
  return leaf(term, (other) => shrinkWithinType(other, ANY_TERM));
}

/** One of `choices`, which shrinks to an earlier one. */
export function oneOfThese<T>(rng: Rng, choices: readonly T[]): Drawn<T> {
  return chosenFrom(choices, rng.pick(choices));
}

export function chosenFrom<T>(choices: readonly T[], choice: T): Drawn<T> {
  return leaf(choice, (chosen) => choices.slice(0, choices.indexOf(chosen)));
}

/** An integer that shrinks toward `target`, without passing it. */
export function toward(value: Integer, target: Integer): Drawn<Integer> {
  const base = BigInt(target);
  return leaf(value, function* (other) {
    const distance = BigInt(other) - base;
    const sign = distance < 0n ? -1n : 1n;
    for (const less of shrinkInteger(sign * distance))
      yield narrowInteger(base + sign * BigInt(less));
  });
}

/** An integer between two bounds, of which either can be absent. */
export function integerBetween(rng: Rng, min?: Integer, max?: Integer): Drawn<Integer> {
  const fits = (value: Integer): boolean => isBetween(value, min, max);
  const simplest = simplestBetween(min, max);
  const around = (centre: Integer, distance: Integer): bigint | undefined =>
    [BigInt(centre) + BigInt(distance), BigInt(centre) - BigInt(distance)].find(fits);
  const choice = rng.between(0, 11);
  const bounds = [min, max].filter((bound) => bound !== undefined);
  let value: bigint | undefined;
  if (choice < 2 && bounds.length > 0) value = around(rng.pick(bounds), rng.pick([0, 0, 1]));
  else if (choice < 4) value = around(simplest, rng.between(-NEAR, NEAR));
  else value = around(0, choice < 7 ? roundNumber(rng) : drawInteger(rng));
  value ??=
    bounds.length === 2
      ? rng.random.nextBigInt(BigInt(min!), BigInt(max!))
      : around(simplest, drawInteger(rng))!;
  return toward(narrowInteger(value), simplest);
}

export function isBetween(value: Integer, min?: Integer, max?: Integer): boolean {
  return (min === undefined || value >= min) && (max === undefined || value <= max);
}

export function simplestBetween(min?: Integer, max?: Integer): bigint {
  return isBetween(0, min, max) ? 0n : BigInt(min !== undefined && min > 0 ? min : max!);
}

/** A round number, or one beside it. */
function roundNumber(rng: Rng): number {
  return (rng.pick(ROUND_NUMBERS) + rng.pick([-1, 0, 0, 0, 1])) * rng.pick([1, -1]);
}

/** An integer or a float, which shrinks to the integer 0 as well as within its type. */
export function number(term: Term): Drawn<Term> {
  return leaf(term, function* (other) {
    if (other instanceof Float) yield 0;
    yield* shrinkWithinType(other, ANY_TERM);
  });
}

export function codePoints(text: string): Drawn<Term> {
  return compound([ofItsType(text)], ([simpler]) => charlist(simpler!));
}

/** A length within the bounds, at one of them or not far from the lower. */
export function lengthWithin(rng: Rng, { min, max }: SizeBounds, usual: number): number {
  const hasRealMax = max < Number.MAX_SAFE_INTEGER && max - min <= MAX_EDGE_LENGTH;
  return hasRealMax && rng.oneIn(5) ? max : Math.min(max, min + usual);
}

/** A greater bound than this is only a limit, and values of that size would be slow to test. */
const MAX_EDGE_LENGTH = 256;

/** Text of so many code points, or with `inBytes` of so many bytes. */
export function textOfSize(rng: Rng, size: SizeBounds, inBytes: boolean): Drawn<string> {
  const length = lengthWithin(rng, size, rng.between(0, 5));
  const characters = [...drawCharacters(rng, length)];
  const sizeOf = (text: string): number => (inBytes ? binaryBytes(text).length : 1);
  const parts: Drawn<string>[] = [];
  for (let left = length; left > 0; left -= sizeOf(parts.at(-1)!.value)) {
    const next = characters[parts.length]!;
    parts.push(leaf(sizeOf(next) > left ? "a" : next, (other) => (other === "a" ? [] : ["a"])));
  }
  return sequence(parts, (values) => values.join(""));
}

export function bytesOfSize(rng: Rng, size: SizeBounds): Drawn<Term> {
  const length = lengthWithin(rng, size, rng.between(0, 5));
  const bytes = times(length, () => toward(drawByte(rng), 0));
  return sequence(bytes, (values) => narrowBinary(Uint8Array.from(values)), size.min);
}

export function uuid(rng: Rng, isRaw: boolean): Drawn<Term> {
  const bits = rng.oneIn(8) ? rng.pick([0n, 2n ** 128n - 1n]) : rng.bits(8 * UUID_BYTES);
  return compound([leaf(bits, (other) => [0n, 1n].filter((less) => less < other))], ([value]) => {
    const hex = (value as unknown as bigint).toString(16).padStart(2 * UUID_BYTES, "0");
    if (isRaw) return narrowBinary(Uint8Array.from(Buffer.from(hex, "hex")));
    return hex.replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
  });
}

/** Mostly an amount with a few decimal places, and now and then NaN or an infinity. */
export function decimal(rng: Rng): Drawn<Term> {
  const special = rng.oneIn(30) ? rng.pick(["NaN", "inf"] as const) : undefined;
  const exponent = rng.oneIn(4) ? rng.between(-30, 30) : rng.pick([0, -1, -2, -2]);
  const sign = rng.pick([1, 1, -1]);
  if (special !== undefined) return decimalOf({ sign, coefficient: special, exponent: 0 });
  return decimalOf({ sign, coefficient: integerBetween(rng, 0).value, exponent });
}

export function decimalOf({ sign, coefficient, exponent }: DecimalValue): Drawn<Term> {
  const parts = [
    leaf(sign, (other) => (other === 1 ? [] : [1])),
    typeof coefficient === "string"
      ? leaf<unknown>(coefficient, (other) => (other === 0 ? [] : [0]))
      : toward(coefficient, 0),
    toward(exponent || 0, 0),
  ];
  return compound(parts, ([sign, coefficient, power]) =>
    buildDecimal({ sign: sign!, coefficient: coefficient!, exponent: power! }),
  );
}
