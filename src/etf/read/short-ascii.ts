// Builds short ASCII strings without a native call, which takes about 700 ns outside Node.

export const MAX_BUILT_LENGTH = 24;
const PIECE = 8;

/**
 * Returns the text of the `length` bytes at `at`. The function may read `MAX_BUILT_LENGTH` bytes
 * whatever the length, so `b` must have that many from `at` on.
 */
export function buildAscii(b: Uint8Array, at: number, length: number): string {
  // A call with a fixed number of arguments is far quicker than one that spreads them.
  // biome-ignore format: eight to a line
  const text = length <= PIECE
    ? String.fromCharCode(
        b[at]!, b[at + 1]!, b[at + 2]!, b[at + 3]!, b[at + 4]!, b[at + 5]!, b[at + 6]!, b[at + 7]!)
    : String.fromCharCode(
        b[at]!, b[at + 1]!, b[at + 2]!, b[at + 3]!, b[at + 4]!, b[at + 5]!, b[at + 6]!, b[at + 7]!,
        b[at + 8]!, b[at + 9]!, b[at + 10]!, b[at + 11]!, b[at + 12]!, b[at + 13]!, b[at + 14]!, b[at + 15]!,
        b[at + 16]!, b[at + 17]!, b[at + 18]!, b[at + 19]!, b[at + 20]!, b[at + 21]!, b[at + 22]!, b[at + 23]!);
  return text.substring(0, length);
}
