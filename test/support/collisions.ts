/** Distinct 32-bit integers whose hashes, in a V8 `Map` or `Set`, end in `bits` zeros. */
export const collidingInteger = (i: number, bits = 15) => unhash(i << bits);

/** The integer that V8's unseeded hash of 32 bits, which is a bijection, sends to `hash`. */
function unhash(hash: number) {
  const unshift = (value: number, by: number) => {
    let result = value;
    for (let shift = by; shift < 32; shift += by) result ^= value >>> shift;
    return result;
  };
  // The inverses, modulo 2^32, of 2057, 5 and 32767.
  let word = Math.imul(unshift(hash, 16), 0xc8de0639);
  word = Math.imul(unshift(word, 4), 0xcccccccd);
  return Math.imul(unshift(word, 12) + 1, 0xbfff7fff);
}
