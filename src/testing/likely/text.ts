// Text that gets past the first check of a parser: made of the code's own strings, of what its
// doctests show and its regular expressions match, and of ordinary words and numbers.

import { isCodePoint } from "../../base/utf8.js";
import { atomName } from "../../terms/atom.js";
import { type Rng, times } from "../arbitraries/rng.js";
import { drawCharacters } from "../arbitraries/scalars.js";
import { byWeight, from, type Material } from "./material.js";
import { likelyInteger, nearInteger } from "./numbers.js";
import { textMatching } from "./regex.js";

const MAX_CHARACTERS = 400;
const MAX_NESTING_PARTS = 4;

const DIGITS = "0123456789";
const LOWER = "abcdefghijklmnopqrstuvwxyz";
const UPPER = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
const PUNCTUATION = "!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~";
const ALPHABETS = [
  DIGITS,
  DIGITS,
  LOWER,
  UPPER,
  "0123456789abcdefABCDEF",
  DIGITS + UPPER,
  DIGITS + LOWER + UPPER,
  `${DIGITS}${LOWER}${UPPER}!-_ `,
  "ab",
];
const SEPARATORS = [" ", " ", " ", "  ", ",", ", ", "-", "_", ".", "/", ":", "\n"];
/** JavaScript's `trim` and `\s` take U+FEFF and not U+0085, and Elixir does the reverse. */
const SPACES = [" ", " ", "  ", "\t", "\n", "\r\n", "\u00a0", "\u0085", "\ufeff", "\u2003"];
/** Graphemes of several code points, letters with odd cases, and what `replace` treats specially. */
const AWKWARD = [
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

type Maker = () => string;

export function likelyText(material: Material): string {
  const { rng, literals, texts } = material;
  const perhapsNear = (text: string): string => (rng.oneIn(2) ? text : nearText(material, text));
  const name = (): string | undefined =>
    rng.oneIn(3) ? atomText(material) : literals.texts.pick(rng);
  const text = byWeight(rng, [
    [3, () => literals.texts.pick(rng)],
    [1, () => from(literals.texts.pick(rng), (one) => nearText(material, one))],
    [4, () => from(literals.shownTexts.pick(rng), perhapsNear)],
    [5, () => from(matching(material), perhapsNear)],
    [
      3,
      () =>
        from(material.any(texts), (one) => (rng.oneIn(2) ? pieceOf(rng, one) : perhapsNear(one))),
    ],
    [1, () => from(atomText(material), perhapsNear)],
    [1, () => from(name(), (one) => recased(rng, one))],
    [4, () => filledTemplate(material)],
    [2, () => token(material)],
    [3, () => times(rng.between(2, 6), () => token(material)).join("")],
    [5, () => repeatedMotif(material)],
    [3, () => from(material.namedLength(MAX_CHARACTERS), (length) => ofLength(material, length))],
  ]);
  return rng.oneIn(15) ? padded(rng, text) : cut(text, MAX_CHARACTERS);
}

function token(material: Material): string {
  return tokenMaker(material)();
}

/** What makes tokens of one kind, such as numbers. */
function tokenMaker(material: Material): Maker {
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

/** Fields between separators, as in a sentence, an address or "1h30m". */
function repeatedMotif(material: Material): string {
  const { rng, literals } = material;
  const field = rng.oneIn(3)
    ? tokenMaker(material)
    : rng.pick([() => word(rng), numeralMaker(material)]);
  const separator = (): string =>
    (rng.oneIn(4) ? undefined : (literals.texts.pick(rng) ?? namedCharacter(material))) ??
    rng.pick(SEPARATORS);
  const [fixed, isMixed] = [separator(), rng.oneIn(3)];
  const count = (rng.oneIn(3) ? material.namedLength(12) : undefined) ?? rng.between(1, 5);
  const tokens = times(count, () => [
    rng.oneIn(10) ? token(material) : field(),
    isMixed ? separator() : fixed,
  ]).flat();
  const endsInUnit = rng.oneIn(/^\p{L}/u.test(fixed) ? 2 : 6);
  return (endsInUnit ? tokens : tokens.slice(0, -1)).join("");
}

function filledTemplate(material: Material): string | undefined {
  const { rng, literals } = material;
  const alphabet = [...rng.pick(ALPHABETS)];
  const isNamed = rng.oneIn(4);
  const character = (): string =>
    (isNamed ? namedCharacter(material) : undefined) ?? rng.pick(alphabet);
  const anyText = (): string =>
    byWeight(rng, [
      [3, () => token(material)],
      [2, () => String(rng.between(0, 3))],
      [4, () => material.any(material.texts)],
      [2, () => filledTemplate(material)],
      [1, () => ""],
    ]);
  const template = rng.oneIn(4) ? undefined : literals.templates.pick(rng);
  // A template's gap may hold another, so the chance of that must fall with the number of gaps.
  const gap = template && template.length > MAX_NESTING_PARTS ? () => token(material) : anyText;
  return template
    ?.map((part) => (typeof part === "number" ? times(part, character).join("") : (part ?? gap())))
    .join("");
}

function ofLength(material: Material, length: number): string {
  const { rng } = material;
  const alphabet = [...rng.pick(ALPHABETS)];
  const piece = rng.oneIn(3) ? () => token(material) : () => rng.pick(alphabet);
  const characters = [
    ...times(length, piece)
      .join("")
      .padEnd(2 * length, "a"),
  ].slice(0, length);
  // A code often ends in a check character, and one wide character tells bytes from graphemes.
  if (length > 0 && rng.oneIn(4))
    characters[rng.pick([0, length - 1])] = rng.oneIn(2) ? rng.pick(AWKWARD) : token(material);
  return characters.join("");
}

function word(rng: Rng): string {
  const letters = times(rng.between(1, rng.pick([2, 5, 9])), () => rng.pick([...LOWER])).join("");
  return rng.oneIn(3) ? recased(rng, letters) : letters;
}

/** The fields of one text are often alike: all below one bound, or all of one width. */
function numeralMaker(material: Material): Maker {
  const { rng } = material;
  if (rng.oneIn(2)) return () => numeral(material);
  const max = (rng.oneIn(2) ? material.namedLength(10_000) : undefined) ?? rng.pick([9, 12, 99]);
  const width = rng.oneIn(4) ? 2 : 0;
  return () => String(rng.oneIn(8) ? max : rng.between(0, max)).padStart(width, "0");
}

/** Mostly plain digits, and else what only one of `Integer.parse`, `parseInt` and `Number` takes. */
function numeral(material: Material): string {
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
function namedCharacter(material: Material): string | undefined {
  const point = Number(material.literalInteger()) + material.rng.pick([-1, 0, 0, 0, 0, 1]);
  return point >= 9 && isCodePoint(point) ? String.fromCodePoint(point) : undefined;
}

function matching({ rng, literals }: Material): string | undefined {
  return from(literals.regexes.pick(rng), (source) => textMatching(rng, source));
}

function atomText({ rng, literals }: Material): string | undefined {
  return from(literals.atoms.pick(rng), atomName);
}

/** A text after an edit or a few, each of which keeps most of its form. */
export function nearText(material: Material, text: string): string {
  const changed = cut(edited(material, text), MAX_CHARACTERS);
  return material.rng.oneIn(3) ? nearText(material, changed) : changed;
}

function edited(material: Material, text: string): string {
  const { rng, literals } = material;
  const tokens = rng.oneIn(5) ? [...text] : tokensOf(text);
  if (tokens.length === 0) return token(material);
  const at = rng.between(0, tokens.length - 1);
  const end = rng.between(at + 1, Math.min(at + 3, tokens.length));
  const anywhere = rng.pick([0, tokens.length, rng.between(0, tokens.length)]);
  const span = tokens.slice(at, end);
  const rest = tokens.toSpliced(at, span.length);
  const other = from(literals.shownTexts.pick(rng), tokensOf);
  return byWeight(rng, [
    [6, () => tokens.with(at, similar(material, tokens[at]!))],
    [10, () => from(literals.texts.sibling(rng, tokens[at]!), (one) => tokens.with(at, one))],
    [
      2,
      () => tokens.map((one) => (/^\d/.test(one) && rng.oneIn(2) ? similar(material, one) : one)),
    ],
    [2, () => tokens.with(at, token(material))],
    [3, () => tokens.toSpliced(anywhere, 0, token(material))],
    [
      1,
      () =>
        from(token(material), (one) => tokens.toSpliced(anywhere, 0, one).toSpliced(at, 0, one)),
    ],
    [2, () => rest],
    [2, () => tokens.toSpliced(rng.oneIn(2) ? at : anywhere, 0, ...span)],
    [1, () => rest.toSpliced(anywhere, 0, ...span)],
    [
      1,
      () =>
        from(other, (one) => [
          ...tokens.slice(0, anywhere),
          ...one.slice(rng.between(0, one.length - 1)),
        ]),
    ],
    [1, () => [recased(rng, text)]],
    [1, () => [padded(rng, text)]],
    // On the BEAM, a regular expression's `$` matches before a last line break too.
    [1, () => [text, "\n"]],
    [1, () => tokens.toSpliced(anywhere, 0, drawCharacters(rng, 1))],
  ]).join("");
}

/** A token that could stand where this one does. */
function similar(material: Material, old: string): string {
  const { rng, literals } = material;
  if (/^\d+$/.test(old)) {
    const digits = byWeight(rng, [
      [2, () => String(nearInteger(material, BigInt(old)))],
      [2, () => numeral(material)],
      [2, () => times(old.length, () => rng.pick([...DIGITS])).join("")],
    ]);
    return rng.oneIn(2) ? digits.padStart(old.length, "0") : digits;
  }
  const alphabet = /^\s/.test(old) ? SPACES : [...(/^\p{L}/u.test(old) ? LOWER : PUNCTUATION)];
  return byWeight(rng, [
    [4, () => literals.texts.pick(rng)],
    [1, () => namedCharacter(material)],
    [1, () => recased(rng, old)],
    [2, () => Array.from(old, () => rng.pick(alphabet)).join("")],
  ]);
}

function tokensOf(text: string): string[] {
  return text.match(/\d+|[\p{L}\p{M}]+|./gsu) ?? [];
}

function pieceOf(rng: Rng, text: string): string {
  const characters = [...text];
  const start = rng.oneIn(3) ? 0 : rng.between(0, characters.length);
  return characters.slice(start, rng.oneIn(3) ? undefined : start + rng.between(1, 4)).join("");
}

function recased(rng: Rng, text: string): string {
  const [first = "", ...rest] = text;
  return rng.pick([text.toUpperCase(), text.toLowerCase(), first.toUpperCase() + rest.join("")]);
}

function padded(rng: Rng, text: string): string {
  const [before, after] = [rng.pick(SPACES), rng.pick(SPACES)];
  return rng.pick([before + text, text + after, before + text + after]);
}

function cut(text: string, length: number): string {
  return text.length <= length ? text : [...text].slice(0, length).join("");
}
