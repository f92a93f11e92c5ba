/** The BEAM's largest integer has this many bytes. */
export const MAX_INTEGER_BYTES = 524_280;

/** Whether the BEAM can hold an integer. */
export function fitsBeam(value: bigint): boolean {
  return (value < 0n ? -value : value) >> BigInt(8 * MAX_INTEGER_BYTES) === 0n;
}

const MAX_SAFE = 9007199254740991n;

/** An integer as `decode` spells it: a `number` while that is exact. */
export function narrowInteger(value: bigint): number | bigint {
  return value >= -MAX_SAFE && value <= MAX_SAFE ? Number(value) : value;
}

/**
 * The number, if `term` is a safe integer in either spelling. Otherwise NaN, which is in no range.
 */
export function smallInteger(term: unknown): number {
  const value = typeof term === "bigint" ? narrowInteger(term) : term;
  return Number.isSafeInteger(value) ? (value as number) : Number.NaN;
}

/** An unsigned big-endian integer of up to six bytes, which must be there. */
export function unsignedAt(bytes: Uint8Array, offset: number, size: number): number {
  let value = 0;
  for (let i = 0; i < size; i++) value = value * 256 + bytes[offset + i]!;
  return value;
}
