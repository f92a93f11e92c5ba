// The decimal digits of a `bigint` that is not negative.

/** Below this, printing an integer is the quickest way to count its digits. */
const SHORT = 0x1_0000_0000_0000_0000_0000_0000_0000_0000_0000_0000_0000_0000_0000_0000_0000_0000n;
/** A little less than the logarithm of 16, so that an estimate is never too high. */
const DIGITS_PER_HEX_DIGIT = 1.204_119_98;

export function powerOfTen(exponent: number): bigint {
  return 10n ** BigInt(exponent);
}

/** `integer` times ten to the power `places`. Negative `places` cut digits off. */
export function shifted(integer: bigint, places: number): bigint {
  if (places === 0 || integer === 0n) return integer;
  return places > 0 ? integer * powerOfTen(places) : integer / powerOfTen(-places);
}

/** Zero has one digit. */
export function digitCount(integer: bigint): number {
  if (integer < SHORT) return String(integer).length;
  let count = estimatedDigitCount(integer);
  for (let power = powerOfTen(count); power <= integer; power *= 10n) count++;
  return count;
}

/** The count, or up to two less. Unlike decimal text, hex takes linear time. */
export function estimatedDigitCount(integer: bigint): number {
  return Math.floor((integer.toString(16).length - 1) * DIGITS_PER_HEX_DIGIT) + 1;
}

/** Whether `integer` has more than `limit` digits. It is quick at any size. */
export function isLongerThan(integer: bigint, limit: number): boolean {
  const estimate = estimatedDigitCount(integer);
  return estimate > limit || (estimate + 2 > limit && digitCount(integer) > limit);
}

/** How many zeros end an integer that is not zero. */
export function trailingZeros(integer: bigint): number {
  if (integer % 10n !== 0n) return 0;
  const digits = String(integer);
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  return digits.length - end;
}
