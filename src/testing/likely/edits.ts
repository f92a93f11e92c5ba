// Small changes to a text, such as a doctest's argument.

import { times } from "../arbitraries/rng.js";
import { drawCharacters } from "../arbitraries/scalars.js";
import { byWeight, from, type Material } from "./material.js";
import { nearInteger } from "./numbers.js";
import {
  cut,
  DIGITS,
  LOWER,
  MAX_CHARACTERS,
  namedCharacter,
  numeral,
  PUNCTUATION,
  padded,
  recased,
  SPACES,
  token,
  tokensOf,
  UPPER,
} from "./tokens.js";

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
    [6, () => withOtherCharacter(material, [...text])],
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

/** This keeps the length, which many formats fix. The last character is often a check of the rest. */
function withOtherCharacter(material: Material, characters: readonly string[]): string[] {
  const { rng } = material;
  const at = rng.oneIn(4) ? characters.length - 1 : rng.between(0, characters.length - 1);
  const ownClass = [DIGITS, LOWER, UPPER].find((one) => one.includes(characters[at]!));
  const other = byWeight(rng, [
    [3, () => ownClass && rng.pick([...ownClass])],
    [2, () => rng.pick(characters)],
    [2, () => [...token(material)].at(-1)],
    [1, () => rng.pick([...DIGITS, ...LOWER, ...UPPER])],
  ]);
  return characters.with(at, other);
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
