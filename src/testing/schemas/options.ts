// The entries of a keyword list or a map whose spec leaves the keys open, while the code names them.

import { type Description, isLeaf, type MapDescription } from "../../schema/description.js";
import { TERM } from "../../schema/leaf/table.js";
import { atom } from "../../terms/atom.js";
import type { Term } from "../../terms/term.js";
import { compound, type Drawn, leaf } from "../arbitraries/drawn.js";
import { COMMON_ATOMS } from "../arbitraries/scalars.js";
import type { Option } from "../hints/options.js";
import { adopt, isOpenPair } from "./adopt.js";
import { tupleOf } from "./join.js";
import type { Source } from "./source.js";
import { accepts } from "./terms.js";

/** The elements of a list of options, if `element` is a pair of any atom and any term. */
export function keywordEntries(element: Description, source: Source): Drawn[] | undefined {
  const { keywords } = source.hints;
  if (keywords.length === 0 || !isOpenPair(element, source)) return undefined;
  const { rng } = source.material;
  const given = someOf(keywords, source);
  // The first of two entries wins in Elixir, and the last in a JavaScript object.
  const repeated = given.length > 0 && rng.oneIn(5) ? [rng.pick(given)] : [];
  const entries = [...given, ...repeated].map((option) => tupleOf(pairFor(option, source)));
  const other = atom(rng.pick(COMMON_ATOMS));
  if (rng.oneIn(10) && !isAmong(other, keywords))
    entries.push(tupleOf([leaf(other), source.any(TERM)]));
  return rng.shuffled(entries);
}

/** The entries of a map, if the code looks for keys in one. `others` draws any entries. */
export function mapEntries(
  { key, value }: MapDescription,
  source: Source,
  others: () => Drawn[],
): Drawn[] | undefined {
  if (source.isSupplied(key) || source.isSupplied(value)) return undefined;
  const options = source.hints.options.filter((option) => accepts(key, option.key));
  // A map whose values have a type is as likely to be data, whatever keys the code names.
  const isData = !isLeaf(value, "term") && source.material.rng.oneIn(2);
  if (options.length === 0 || isData) return undefined;
  const named = someOf(options, source).map((option) =>
    compound(
      isLeaf(value, "term") ? pairFor(option, source) : typedPair(option, value, source),
      (pair) => pair,
    ),
  );
  const unnamed = source.material.rng.oneIn(3) ? others() : [];
  return [...named, ...unnamed.filter(({ parts }) => !isAmong(parts[0]!.value as Term, options))];
}

/** A case has a few of the options, or most, or all. */
function someOf(options: readonly Option[], { material: { rng } }: Source): Option[] {
  const inTen = rng.pick([3, 5, 5, 8, 10]);
  return options.filter(() => rng.between(1, 10) <= inTen);
}

function pairFor(option: Option, source: Source): Drawn[] {
  const { key, samples, values } = option;
  if (option.isGuess) source.hints.guess(key);
  const sample = source.material.rng.oneIn(4) ? source.material.any(samples) : undefined;
  if (sample === undefined) return [leaf(key), source.any(values)];
  return [leaf(key), accepts(values, sample) ? adopt(values, sample, source) : leaf(sample)];
}

function typedPair({ key, samples }: Option, values: Description, source: Source): Drawn[] {
  const { rng } = source.material;
  const sample = rng.oneIn(2) ? source.material.any(samples) : undefined;
  return [leaf(key), sample === undefined ? source.any(values) : adopt(values, sample, source)];
}

function isAmong(key: Term, options: readonly Option[]): boolean {
  return options.some((option) => option.key === key);
}
