// A float's power, rounded to the nearest float. The BEAM calls the C library's `pow`, which nearly
// always gives that. JavaScript's `**` is allowed to approximate, and on Node 20 and on Bun it is
// often a last bit off, so this computes `exp(y * ln x)` in integers with bits to spare.

/** A fixed-point number is a `bigint` that has this many bits after the point. */
const POINT = 192n;
const ONE = 1n << POINT;
/** The lowest bits of a result hold the errors of its series. Dropping them makes a tie exact. */
const NOISY_BITS = 72n;

// The layout of an IEEE 754 double.
const FRACTION_BITS = 52n;
const EXPONENT_BIAS = 1023n;
const INFINITY_BITS = 0x7ffn << FRACTION_BITS;
/** A power of two beyond this, either way, is far outside the range of floats. */
const OUT_OF_RANGE = 1100;

let knownLn2: bigint | undefined;

/** `base ** exponent` for finite numbers. As there, the result may be an infinity or NaN. */
export function floatPower(base: number, exponent: number): number {
  const estimate = base ** exponent;
  const isInRange = Math.abs(exponent * Math.log2(Math.abs(base))) < OUT_OF_RANGE;
  if (Number.isNaN(estimate) || !isInRange) return estimate;
  const magnitude = exp(times(ln(Math.abs(base)), exponent));
  return base < 0 && exponent % 2 !== 0 ? -magnitude : magnitude;
}

/** The integers for which a float's magnitude is `significand * 2 ** power`. */
function decompose(value: number): { significand: bigint; power: bigint } {
  const bits = new BigUint64Array(Float64Array.of(Math.abs(value)).buffer)[0]!;
  // A subnormal float has the exponent of the least normal one, and no leading bit.
  const biased = bits >> FRACTION_BITS || 1n;
  return {
    significand: bits - ((biased - 1n) << FRACTION_BITS),
    power: biased - EXPONENT_BIAS - FRACTION_BITS,
  };
}

/** The float nearest to a fixed-point number from 1 to 2, times `2 ** power`. */
function compose(fixed: bigint, power: bigint): number {
  const biased = power + EXPONENT_BIAS;
  const lostAsSubnormal = biased < 1n ? 1n - biased : 0n;
  const dropped = POINT - NOISY_BITS - FRACTION_BITS + lostAsSubnormal;
  const significand = shiftRounding(shiftRounding(fixed, NOISY_BITS), dropped);
  // The significand's leading bit, and any carry from rounding, add themselves to the exponent.
  const bits = ((biased + lostAsSubnormal - 1n) << FRACTION_BITS) + significand;
  return new Float64Array(
    BigUint64Array.of(bits < INFINITY_BITS ? bits : INFINITY_BITS).buffer,
  )[0]!;
}

/** `value / 2 ** bits`, to the nearest integer, and in a tie to the even one. */
function shiftRounding(value: bigint, bits: bigint): bigint {
  const isOdd = (value >> bits) & 1n;
  return (value + (1n << (bits - 1n)) - 1n + isOdd) >> bits;
}

function times(fixed: bigint, factor: number): bigint {
  const { significand, power } = decompose(factor);
  return (fixed * (factor < 0 ? -significand : significand)) << power;
}

/** The logarithm of a positive float, in fixed point. */
function ln(value: number): bigint {
  const { significand, power } = decompose(value);
  const leadingBit = BigInt(significand.toString(2).length - 1);
  return lnNearOne(significand << (POINT - leadingBit)) + (power + leadingBit) * ln2();
}

function ln2(): bigint {
  knownLn2 ??= lnNearOne(2n * ONE);
  return knownLn2;
}

/** For x from 1 to 2: ln x = 2 (z + z³/3 + z⁵/5 + …), where z = (x − 1) / (x + 1). */
function lnNearOne(x: bigint): bigint {
  const z = ((x - ONE) << POINT) / (x + ONE);
  const square = (z * z) >> POINT;
  let sum = 0n;
  for (let power = z, n = 1n; power > 0n; power = (power * square) >> POINT, n += 2n) {
    sum += power / n;
  }
  return 2n * sum;
}

/** With x = k ln 2 + r, and r from 0 to ln 2: exp x = 2ᵏ (1 + r + r²/2! + …). */
function exp(x: bigint): number {
  const rest = ((x % ln2()) + ln2()) % ln2();
  let sum = 0n;
  for (let term = ONE, n = 1n; term > 0n; term = ((term * rest) >> POINT) / n++) sum += term;
  return compose(sum, (x - rest) / ln2());
}
