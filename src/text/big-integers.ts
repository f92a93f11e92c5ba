// Digits to a `bigint`. Taking one digit after another takes quadratic time, and on Bun so does
// `BigInt(text)`. So short runs of digits are converted, and joined by halves.

/** This many digits are exact in a `number`, in any base up to 36. */
export const SAFE_DIGITS = 10;
/** How many digits go to `BigInt` at once, in a base that it reads. */
const NATIVE_RUN = 512;
const NATIVE_PREFIXES: Readonly<Record<number, string>> = { 2: "0b", 8: "0o", 10: "", 16: "0x" };

/** Converts digits that are valid in `base`. Throws `RangeError` if the runtime cannot hold it. */
export function bigIntegerOf(digits: string, base: number): bigint {
  const prefix = NATIVE_PREFIXES[base];
  const run = prefix === undefined ? SAFE_DIGITS : NATIVE_RUN;
  const bitsADigit = Math.log2(base);
  // At each index, the base to the power `run << index`.
  const powers: bigint[] = [];
  const power = (level: number): bigint =>
    (powers[level] ??= level === 0 ? BigInt(base) ** BigInt(run) : power(level - 1) ** 2n);

  const convert = (start: number, end: number): bigint => {
    if (end - start <= run) {
      const part = digits.slice(start, end);
      return BigInt(prefix === undefined ? Number.parseInt(part, base) : prefix + part);
    }
    // The low half is the longest `run << level` that leaves some digits for the high half.
    const level = 31 - Math.clz32((end - start - 1) / run);
    const middle = end - (run << level);
    const high = convert(start, middle);
    const shifted = Number.isInteger(bitsADigit)
      ? high << BigInt(bitsADigit * (end - middle))
      : high * power(level);
    return shifted + convert(middle, end);
  };
  return convert(0, digits.length);
}

/** Whether this runtime's `bigint` can have so many bits. Bun's has at most 2^20. */
export function canHoldBits(bits: number): boolean {
  try {
    return 1n << BigInt(bits - 1) > 0n;
  } catch (error) {
    if (error instanceof RangeError) return false;
    throw error;
  }
}
