// What all the draws of one check share, and the values that it supplies whole.

import type { Arbitrary } from "fast-check";
import { childrenOf, type Description, FOLLOWED_LAZIES } from "../../schema/description.js";
import { originalOf } from "../../schema/direct/engine.js";
import type { Term } from "../../terms/term.js";
import type { Built, Hints } from "../hints/hints.js";

/** A user's arbitrary for a schema, and how its values become terms. */
export interface Generator {
  readonly arbitrary: Arbitrary<unknown>;
  toTerm(value: unknown): Term;
}

export interface Plan {
  readonly generators: ReadonlyMap<Description, Generator>;
  /** The codecs and patterns that have been found to take enough of what is drawn for them. */
  readonly probed: WeakSet<Description>;
  readonly hints: Hints;
  /** The greatest magnitude of an integer, where a huge one could only stall the BEAM. */
  readonly maxInteger?: number;
}

export function generatorOf({ generators }: Plan, description: Description): Generator | undefined {
  return generators.get(originalOf(description));
}

/** An opaque type's values. There are none if they would ignore the user's generator for a part. */
export function builtFor(plan: Plan, description: Description): readonly Built[] {
  const built = plan.hints.builtFor(description);
  const mayConflict = built.length > 0 && plan.generators.size > 0;
  return mayConflict && holdsGenerator(plan, description, FOLLOWED_LAZIES) ? [] : built;
}

function holdsGenerator(plan: Plan, description: Description, lazies: number): boolean {
  if (generatorOf(plan, description)) return true;
  if (description.kind === "lazy")
    return lazies > 0 && holdsGenerator(plan, description.resolve(), lazies - 1);
  return childrenOf(description).some((child) => holdsGenerator(plan, child, lazies));
}
