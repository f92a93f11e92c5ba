// A disk_log guards the size of a large item with its MD5, as a checksum and not for security. The
// input is always four bytes, so this is one block of RFC 1321, and `beamterms/files` need not load
// a cryptography library.

const INITIAL_STATE = [0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476] as const;
/** How far each step rotates: four amounts in turn, for each of the four rounds. */
const ROTATIONS = [7, 12, 17, 22, 5, 9, 14, 20, 4, 11, 16, 23, 6, 10, 15, 21] as const;
const STEPS = 64;
const INPUT_BITS = 32;

export const DIGEST_BYTES = 16;

/** The MD5 of the first four bytes of `size`. */
export function sizeDigest(size: Uint8Array): Uint8Array {
  // The input, a one bit, zeros, and the input's length.
  const block = new Int32Array(16);
  block[0] = size[0]! | (size[1]! << 8) | (size[2]! << 16) | (size[3]! << 24);
  block[1] = 0x80;
  block[14] = INPUT_BITS;

  let [a, b, c, d]: readonly [number, number, number, number] = INITIAL_STATE;
  for (let step = 0; step < STEPS; step++) {
    const round = step >> 4;
    const [mixed, word] = mix(round, step, b, c, d);
    const sine = Math.floor(Math.abs(Math.sin(step + 1)) * 2 ** 32);
    const sum = (a + mixed + sine + block[word % block.length]!) | 0;
    const rotation = ROTATIONS[4 * round + (step % 4)]!;
    [a, b, c, d] = [d, (b + ((sum << rotation) | (sum >>> (32 - rotation)))) | 0, b, c];
  }

  const digest = new DataView(new ArrayBuffer(DIGEST_BYTES));
  for (const [i, word] of [a, b, c, d].entries()) {
    digest.setInt32(4 * i, word + INITIAL_STATE[i]!, true);
  }
  return new Uint8Array(digest.buffer);
}

/** The RFC's function F, G, H or I, and which word of the block this step adds. */
function mix(round: number, step: number, b: number, c: number, d: number): [number, number] {
  if (round === 0) return [(b & c) | (~b & d), step];
  if (round === 1) return [(d & b) | (~d & c), 5 * step + 1];
  if (round === 2) return [b ^ c ^ d, 3 * step + 5];
  return [c ^ (b | ~d), 7 * step];
}
