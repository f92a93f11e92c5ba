// The pieces that likely texts are made of: the code's own strings, words, numerals and separators.

import { isCodePoint } from "../../base/utf8.js";
import { type Rng, times } from "../arbitraries/rng.js";
import { byWeight, from, type Material } from "./material.js";
import { likelyInteger } from "./numbers.js";
import { textMatching } from "./regex.js";

export const MAX_CHARACTERS = 400;
export const DIGITS = "0123456789";
export const LOWER = "abcdefghijklmnopqrstuvwxyz";
export const UPPER = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
export const PUNCTUATION = "!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~";
/** JavaScript's `trim` and `\s` take U+FEFF and not U+0085, and Elixir does the reverse. */
export const SPACES = [" ", " ", "  ", "\t", "\n", "\r\n", "\u00a0", "\u0085", "\ufeff", "\u2003"];
/** Graphemes of several code points, letters with odd cases, and what `replace` treats specially. */
export const AWKWARD = [
  "é",
  "É",
  "e\u0301",
  "ß",
  "İ",
  "Σ",
  "ñ",
  "ü",
  "日本",
  "😀",
  "👍🏽",
  "🇩🇪",
  "$&",
  "'",
];

export type Maker = () => string;

export function token(material: Material): string {
  return tokenMaker(material)();
}

/** What makes tokens of one kind, such as numbers. */
export function tokenMaker(material: Material): Maker {
  const { rng, literals } = material;
  const lacks = (pool: { readonly isEmpty: boolean }, make: Maker): Maker | undefined =>
    pool.isEmpty ? undefined : make;
  return byWeight<Maker>(rng, [
    [6, () => lacks(literals.texts, () => literals.texts.pick(rng)!)],
    [2, () => lacks(literals.regexes, () => matching(material)!)],
    [2, () => lacks(literals.integers, () => namedCharacter(material) ?? rng.pick([...DIGITS]))],
    [1, () => lacks(literals.shownTexts, () => rng.pick(tokensOf(literals.shownTexts.pick(rng)!)))],
    [1, () => from(material.any(material.texts), (text) => () => text)],
    [4, () => numeralMaker(material)],
    [4, () => () => word(rng)],
    [1, () => () => rng.pick(SPACES)],
    [1, () => () => rng.pick([...PUNCTUATION])],
    [1, () => () => rng.pick(AWKWARD)],
  ]);
}

export function word(rng: Rng): string {
  const letters = times(rng.between(1, rng.pick([2, 5, 9])), () => rng.pick([...LOWER])).join("");
  return rng.oneIn(3) ? recased(rng, letters) : letters;
}

/** The fields of one text are often alike: all below one bound, or all of one width. */
export function numeralMaker(material: Material): Maker {
  const { rng } = material;
  if (rng.oneIn(2)) return () => numeral(material);
  const max = (rng.oneIn(2) ? material.namedLength(10_000) : undefined) ?? rng.pick([9, 12, 99]);
  const width = rng.oneIn(4) ? 2 : 0;
  return () => String(rng.oneIn(8) ? max : rng.between(0, max)).padStart(width, "0");
}

/** Mostly plain digits, and else what only one of `Integer.parse`, `parseInt` and `Number` takes. */
export function numeral(material: Material): string {
  const { rng } = material;
  const digits = String(rng.oneIn(3) ? rng.between(0, 12) : likelyInteger(material));
  if (!rng.oneIn(5)) return digits;
  const fraction = times(rng.between(1, 3), () => rng.pick([...DIGITS])).join("");
  return rng.pick([
    `0${digits}`,
    `0${digits}`,
    `-${digits}`,
    `+${digits}`,
    `${digits}.${fraction}`,
    `${digits}.${fraction}`,
    `${digits}.`,
    `.${fraction}`,
    `${digits}e2`,
    `0x${digits}`,
    ` ${digits}`,
    "",
  ]);
}

/** The code has `?a` as an integer. */
export function namedCharacter(material: Material): string | undefined {
  const point = Number(material.literalInteger()) + material.rng.pick([-1, 0, 0, 0, 0, 1]);
  return point >= 9 && isCodePoint(point) ? String.fromCodePoint(point) : undefined;
}

export function matching({ rng, literals }: Material): string | undefined {
  return from(literals.regexes.pick(rng), (source) => textMatching(rng, source));
}

export function tokensOf(text: string): string[] {
  return text.match(/\d+|[\p{L}\p{M}]+|./gsu) ?? [];
}

export function recased(rng: Rng, text: string): string {
  const [first = "", ...rest] = text;
  return rng.pick([text.toUpperCase(), text.toLowerCase(), first.toUpperCase() + rest.join("")]);
}

export function padded(rng: Rng, text: string): string {
  const [before, after] = [rng.pick(SPACES), rng.pick(SPACES)];
  return rng.pick([before + text, text + after, before + text + after]);
}

export function cut(text: string, length: number): string {
  return text.length <= length ? text : [...text].slice(0, length).join("");
}
