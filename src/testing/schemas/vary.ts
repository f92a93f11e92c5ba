// A drawn term with one part changed. Faults hide between values that are nearly the same, and a
// valid input with one change is usually still valid enough to get far into a function.

import type { Description } from "../../schema/description.js";
import type { Leaf } from "../../schema/leaf/leaf.js";
import type { Term } from "../../terms/term.js";
import { assemble, type Drawn } from "../arbitraries/drawn.js";
import { nearTerm } from "../likely/leaves.js";
import { byWeight, from } from "../likely/material.js";
import { adoptLeaf } from "./adopt-leaf.js";
import type { Source } from "./source.js";

/** A change may meet a fixed part such as a tag, or be refused by a codec. */
const TRIES = 4;

/** It is `drawn` itself if nothing in that could be changed. */
export function varied<T>(drawn: Drawn<T>, source: Source): Drawn<T> {
  for (let tries = 0; tries < TRIES; tries++) {
    const other = changed(drawn, source);
    if (other !== undefined) return other as Drawn<T>;
  }
  return drawn;
}

/** Goes down a random path, and changes the part at which it stops. */
function changed(drawn: Drawn, source: Source): Drawn | undefined {
  const { rng } = source.material;
  const { parts, recipe } = drawn;
  const origin = recipe.origin as Description | undefined;
  if (origin !== undefined && source.isSupplied(origin)) return source.any(origin);
  if (origin?.kind === "leaf" && (origin.name !== "term" || parts.length === 0)) {
    return changedLeaf(origin, drawn, source);
  }
  if (parts.length === 0 || (origin !== undefined && rng.oneIn(10)))
    return origin && source.any(origin);
  if (recipe.isSequence && rng.oneIn(2)) return assemble(recipe, edited(parts, source));
  const at = rng.between(0, parts.length - 1);
  return from(changed(parts[at]!, source), (part) => assemble(recipe, parts.with(at, part)));
}

function changedLeaf(leaf: Leaf, { value }: Drawn, source: Source): Drawn | undefined {
  const term = source.material.rng.oneIn(4) ? undefined : nearTerm(source.material, value as Term);
  const near = term === undefined ? undefined : adoptLeaf(leaf, term);
  const other = near === undefined ? source.any(leaf) : source.noted(leaf, near);
  return other.value === value ? undefined : other;
}

function edited(parts: readonly Drawn[], source: Source): readonly Drawn[] {
  const { rng } = source.material;
  const at = rng.between(0, parts.length - 1);
  const part = parts[at]!;
  const rest = parts.toSpliced(at, 1);
  const inserted = (into: readonly Drawn[], one: Drawn): Drawn[] =>
    into.toSpliced(rng.pick([into.length, rng.between(0, into.length)]), 0, one);
  return byWeight(rng, [
    [3, () => rest],
    [2, () => inserted(rest, part)],
    [1, () => inserted(parts, part)],
    [3, () => inserted(parts, varied(part, source))],
    [
      2,
      () =>
        from(part.recipe.origin, (origin) => inserted(parts, source.any(origin as Description))),
    ],
  ]);
}
