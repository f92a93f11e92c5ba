// How to draw a term for each row of the schemas' table of leaves.

import type { Leaf, LeafName, LeafSettings } from "../../schema/leaf/leaf.js";
import { atom } from "../../terms/atom.js";
import { DATE_TIME } from "../../terms/structs/calendar.js";
import { type Drawn, leaf } from "../arbitraries/drawn.js";
import { TermGenerator } from "../arbitraries/generate.js";
import type { Rng } from "../arbitraries/rng.js";
import * as scalars from "../arbitraries/scalars.js";
import { shrinkTerm } from "../arbitraries/shrink.js";
import { calendar } from "./calendar.js";
import { changeset, json } from "./ecto.js";
import * as leaves from "./leaves.js";

const DRAWS: { [Name in LeafName]: (rng: Rng, settings: LeafSettings[Name]) => Drawn } = {
  term: (rng) =>
    leaf(new TermGenerator(rng, leaves.ANY_TERM).any(rng.between(0, 2)), (term) =>
      shrinkTerm(term, leaves.ANY_TERM),
    ),
  string: (rng) => leaves.ofItsType(scalars.drawText(rng)),
  bytes: (rng) => leaves.ofItsType(scalars.drawBinary(rng)),
  boolean: (rng) => leaves.oneOfThese(rng, [false, true]),
  integer: (rng) => leaves.integerBetween(rng, Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER),
  bigint: (rng) => leaves.integerBetween(rng),
  integerIn: (rng, { min, max }) => leaves.integerBetween(rng, min, max),
  float: (rng) => leaves.ofItsType(scalars.drawFloat(rng)),
  number: (rng) => leaves.number(rng.oneIn(2) ? scalars.drawInteger(rng) : scalars.drawFloat(rng)),
  charlist: (rng) => leaves.codePoints(scalars.drawText(rng)),
  literal: (_, { value }) => leaf(value),
  anyAtom: (rng) => leaves.ofItsType(scalars.drawAtom(rng, undefined)),
  atom: (rng, { names }) =>
    leaves.oneOfThese(
      rng,
      names.map((name) => atom(name)),
    ),
  calendar: (rng, { struct, precision }) => calendar(rng, struct, precision),
  zonedDateTime: (rng) => calendar(rng, DATE_TIME, undefined, true),
  decimal: (rng) => leaves.decimal(rng),
  uuid: (rng, { raw }) => leaves.uuid(rng, raw),
  pid: (rng) => leaves.ofItsType(scalars.drawPid(rng)),
  reference: (rng) => leaves.ofItsType(scalars.drawReference(rng)),
  json: (rng, { onlyObjects }) => json(rng, onlyObjects),
  changeset: (rng, { data }) => changeset(rng, data),
};

export function drawLeaf<Name extends LeafName>(rng: Rng, { name, settings }: Leaf<Name>): Drawn {
  return DRAWS[name](rng, settings);
}

/**
 * Leaves with the same key take the same terms, even if they are separate schemas. A leaf of fixed
 * values has no key, since drawing it again already repeats them, and a changeset's terms depend on
 * another schema.
 */
export function leafKey({ name, settings }: Leaf): string | undefined {
  if (name === "literal" || name === "atom" || name === "changeset") return undefined;
  // A setting that is an object is a calendar's struct, which its example stands for.
  const plain = Object.values(settings ?? {}).filter((value) => typeof value !== "object");
  return [name, ...plain].join(" ");
}
