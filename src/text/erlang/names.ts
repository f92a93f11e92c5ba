/** An unquoted atom, a reserved word or a variable. Erlang's letters are those of Latin-1. */
export const WORD = /[A-Za-z_À-ÖØ-öø-ÿ][\w@À-ÖØ-öø-ÿ]*/y;

// biome-ignore format: many words to a line
const RESERVED: ReadonlySet<string> = /* @__PURE__ */ new Set([
  "after", "and", "andalso", "band", "begin", "bnot", "bor", "bsl", "bsr", "bxor", "case", "catch",
  "cond", "div", "end", "fun", "if", "let", "not", "of", "or", "orelse", "receive", "rem", "try",
  "when", "xor",
]);

export function isVariable(word: string): boolean {
  return /^[A-Z_À-Þ]/.test(word);
}

/** Whether `word` is reserved in every supported OTP release. */
export function isReserved(word: string): boolean {
  return RESERVED.has(word);
}

/**
 * Whether every OTP release reads `name` as an atom without quotes. `maybe` and `else` need them
 * because OTP 27 reserves both.
 */
export function isBareAtom(name: string): boolean {
  WORD.lastIndex = 0;
  if (WORD.exec(name)?.[0] !== name) return false;
  return !isVariable(name) && !isReserved(name) && name !== "maybe" && name !== "else";
}
