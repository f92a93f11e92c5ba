// Text that gets past the first check of a parser: made of the code's own strings, of what its
// doctests show and its regular expressions match, and of ordinary words and numbers.

import { atomName } from "../../terms/atom.js";
import { type Rng, times } from "../arbitraries/rng.js";
import { nearText } from "./edits.js";
import { byWeight, from, type Material } from "./material.js";
import {
  AWKWARD,
  cut,
  DIGITS,
  LOWER,
  MAX_CHARACTERS,
  matching,
  namedCharacter,
  numeralMaker,
  padded,
  recased,
  token,
  tokenMaker,
  UPPER,
  word,
} from "./tokens.js";

const MAX_NESTING_PARTS = 4;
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

function atomText({ rng, literals }: Material): string | undefined {
  return from(literals.atoms.pick(rng), atomName);
}

function pieceOf(rng: Rng, text: string): string {
  const characters = [...text];
  const start = rng.oneIn(3) ? 0 : rng.between(0, characters.length);
  return characters.slice(start, rng.oneIn(3) ? undefined : start + rng.between(1, 4)).join("");
}
