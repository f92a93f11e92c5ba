// Bob Jenkins's 1996 hash (lookup2), as phash2 uses it: `block_hash` and the macro `MIX` in ERTS's
// erl_term_hashing.c. All arithmetic is on 32-bit words.

const GOLDEN_RATIO = 0x9e3779b9 | 0;
const BLOCK_BYTES = 12;

/** The three words being mixed. Each function below sets all of them before it reads any. */
const lanes = /* @__PURE__ */ new Int32Array(3);

/** Spreads a small constant over a word. */
export function salted(salt: number): number {
  return Math.imul(salt, GOLDEN_RATIO);
}

/** Mixes two words into `hash`. */
export function mixPair(hash: number, first: number, second: number, salt: number): number {
  start(salted(salt), hash);
  return absorb(first, second, 0);
}

/** Mixes bytes into `hash`, twelve at a time. */
export function mixBytes(hash: number, bytes: Uint8Array, salt: number): number {
  start(GOLDEN_RATIO, hash + salted(salt));
  let at = 0;
  for (; at + BLOCK_BYTES <= bytes.length; at += BLOCK_BYTES) {
    absorb(wordAt(bytes, at), wordAt(bytes, at + 4), wordAt(bytes, at + 8));
  }
  // The last block has at most eleven bytes, and the length takes the place left free.
  const last = (wordAt(bytes, at + 8) << 8) + bytes.length;
  return absorb(wordAt(bytes, at), wordAt(bytes, at + 4), last);
}

/** A little-endian word, with zeros for bytes past the end. */
function wordAt(bytes: Uint8Array, at: number): number {
  if (at + 4 <= bytes.length) {
    return bytes[at]! | (bytes[at + 1]! << 8) | (bytes[at + 2]! << 16) | (bytes[at + 3]! << 24);
  }
  let word = 0;
  for (let i = bytes.length - 1; i >= at; i--) word = (word << 8) | bytes[i]!;
  return word;
}

function start(seed: number, hash: number): void {
  lanes[0] = seed;
  lanes[1] = seed;
  lanes[2] = hash;
}

function absorb(first: number, second: number, third: number): number {
  lanes[0]! += first;
  lanes[1]! += second;
  lanes[2]! += third;
  round(13, 8, 13);
  round(12, 16, 5);
  round(3, 10, 15);
  return lanes[2]!;
}

function round(firstShift: number, secondShift: number, thirdShift: number): void {
  const c = lanes[2]!;
  const a = (lanes[0]! - lanes[1]! - c) ^ (c >>> firstShift);
  const b = (lanes[1]! - c - a) ^ (a << secondShift);
  lanes[0] = a;
  lanes[1] = b;
  lanes[2] = (c - a - b) ^ (b >>> thirdShift);
}
