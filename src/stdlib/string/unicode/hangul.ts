// Hangul's syllables are numbered by their letters: a leading consonant, a vowel, and perhaps a
// trailing consonant. Section 3.12 of the Unicode Standard has the arithmetic.

export const HANGUL_START = 0xac00;
export const HANGUL_END = 0xd7a4;
/** The ways in which a syllable can end, of which the first is with no consonant. */
export const HANGUL_TRAILS = 28;
const LEADS = 19;
const VOWELS = 21;
const FIRST_LEAD = 0x1100;
const FIRST_VOWEL = 0x1161;
const NO_TRAIL = 0x11a7;

/** The letters of a syllable, or `undefined` for any other code point. */
export function hangulLetters(code: number): number[] | undefined {
  if (code < HANGUL_START || code >= HANGUL_END) return undefined;
  const trail = (code - HANGUL_START) % HANGUL_TRAILS;
  const open = (code - HANGUL_START - trail) / HANGUL_TRAILS;
  const letters = [FIRST_LEAD + Math.floor(open / VOWELS), FIRST_VOWEL + (open % VOWELS)];
  return trail === 0 ? letters : [...letters, NO_TRAIL + trail];
}

function isAmong(code: number | undefined, first: number, count: number): code is number {
  return code !== undefined && code >= first && code < first + count;
}

export function isHangulLead(code: number | undefined): boolean {
  return isAmong(code, FIRST_LEAD, LEADS);
}

/**
 * The syllable that the leading consonant at `start` begins, and how many letters it takes, or
 * `undefined` if no vowel follows. As in OTP, U+11A7 is taken too, and so is lost.
 */
export function hangulSyllable(
  codes: readonly number[],
  start: number,
): [syllable: number, letters: number] | undefined {
  const [lead, vowel, trail] = codes.slice(start, start + 3);
  if (!isAmong(vowel, FIRST_VOWEL, VOWELS)) return undefined;
  const open = HANGUL_START + ((lead! - FIRST_LEAD) * VOWELS + vowel - FIRST_VOWEL) * HANGUL_TRAILS;
  return isAmong(trail, NO_TRAIL, HANGUL_TRAILS) ? [open + trail - NO_TRAIL, 3] : [open, 2];
}
