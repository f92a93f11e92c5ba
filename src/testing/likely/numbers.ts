// Numbers that a function is likely to treat in a way of their own.

import { narrowInteger } from "../../base/integer.js";
import type { IntegerRange } from "../../schema/leaf/leaf.js";
import type { DecimalValue } from "../../terms/structs/decimal.js";
import { byWeight, from, type Material } from "./material.js";

const SHORT_RANGE = 60;

export function likelyInteger(material: Material): bigint {
  const { rng, integers, sizes } = material;
  return byWeight(rng, [
    [4, () => ordinaryInteger(material)],
    [material.isHuge ? 30 : 0, () => beside(material, 2n ** 53n + BigInt(rng.between(-1, 4)))],
    [4, () => from(material.literalInteger(), (literal) => beside(material, literal))],
    [2, () => from(material.literalInteger(), (literal) => derived(material, literal))],
    [2, () => from(material.any(integers), (other) => nearInteger(material, other))],
    [1, () => material.any(integers)],
    [1, () => from(material.any(sizes), (size) => beside(material, BigInt(size)))],
  ]);
}

/** Each member of a short range, such as the squares of a board, matters as much as any other. */
export function likelyIntegerIn(material: Material, { min, max }: IntegerRange): bigint {
  const isShort = typeof min === "number" && typeof max === "number" && max - min <= SHORT_RANGE;
  if (!isShort || material.rng.oneIn(4)) return likelyInteger(material);
  return BigInt(min + material.rng.between(0, max - min));
}

function ordinaryInteger({ rng, scale, isSigned }: Material): bigint {
  return BigInt(rng.between(isSigned ? -scale : 0, scale));
}

/** A threshold has three sides. */
function beside({ rng, isSigned }: Material, integer: bigint): bigint {
  const value = integer + rng.pick([-1n, 0n, 0n, 1n]);
  return isSigned && rng.oneIn(3) ? -value : value;
}

/** What a literal makes special if it is a unit, such as 60: its multiples, and their halves. */
function derived(material: Material, literal: bigint): bigint {
  const { rng } = material;
  const multiple = literal * BigInt(rng.between(1, 12));
  const other = material.literalInteger()!;
  const within = (literal * BigInt(rng.between(0, 2000))) / 1000n;
  const value = rng.pick([
    multiple,
    multiple - literal / 2n,
    literal * other,
    literal + other,
    multiple + other,
    within,
  ]);
  return beside(material, value);
}

export function nearInteger(material: Material, integer: bigint): bigint {
  const { rng } = material;
  const sign = rng.pick([1n, 1n, -1n]);
  const apart = (distance: bigint): bigint => integer + sign * beside(material, distance);
  return byWeight(rng, [
    [5, () => integer + rng.pick([1n, -1n])],
    [2, () => integer + BigInt(rng.between(-9, 9))],
    [2, () => from(material.literalInteger(), apart)],
    [2, () => from(material.any(material.integers), apart)],
    [1, () => integer * BigInt(rng.between(2, 10))],
    [1, () => integer / BigInt(rng.between(2, 4))],
    [1, () => -integer],
  ]);
}

export function likelyFloat(material: Material): number {
  const { rng, literals } = material;
  const integer = (): number => rng.between(rng.oneIn(3) ? 0 : -material.scale, material.scale);
  const literal = (): number | undefined =>
    from(literals.floats.pick(rng) ?? material.literalInteger(), Number);
  const near = (float: number): number => (rng.oneIn(2) ? float : nearFloat(material, float));
  return byWeight(rng, [
    [2, () => (integer() * 100 + rng.between(0, 99)) / 100],
    // Rounding to any number of places has its own halves, and only some are exact in binary.
    [3, () => (integer() * 10 + 5) / 10 ** rng.between(1, 4)],
    [2, () => integer() + 0.5],
    [2, () => integer() + rng.between(-7, 7) / 8],
    [1, () => rng.between(0, 1000) / 1000],
    [2, () => Number(likelyInteger(material))],
    [3, () => from(literal(), near)],
    [2, () => from(material.any(material.floats), near)],
  ]);
}

export function nearFloat({ rng }: Material, float: number): number {
  const step = rng.pick([1, 0.5, 0.1, 0.01, 0.005, 0.001, float * Number.EPSILON]);
  return rng.pick([float + step, float - step, float + step, float - step, -float, float / 2]);
}

/** An amount with a few places, whose last digit is often a half. */
export function likelyDecimal(material: Material): DecimalValue {
  const { rng } = material;
  const digits = rng.oneIn(3) ? ordinaryInteger(material) * 10n + 5n : likelyInteger(material);
  return decimalOf(digits, -rng.between(0, 3));
}

/** The exponent changes by one at most, since a huge one makes arithmetic take minutes. */
export function nearDecimal(material: Material, decimal: DecimalValue): DecimalValue {
  const { sign, coefficient, exponent } = decimal;
  if (typeof coefficient === "string") return likelyDecimal(material);
  const digits = BigInt(sign) * BigInt(coefficient);
  if (!material.rng.oneIn(3)) return decimalOf(nearInteger(material, digits), exponent);
  return decimalOf(digits * 10n + material.rng.pick([0n, 5n]), exponent - 1);
}

function decimalOf(digits: bigint, exponent: number): DecimalValue {
  const coefficient = narrowInteger(digits < 0n ? -digits : digits);
  return { sign: digits < 0n ? -1 : 1, coefficient, exponent: exponent || 0 };
}
