// What people pass where a spec says `term()`: values of one ordinary type, now and then nested.

import { map } from "../../schema/collections.js";
import type { Description } from "../../schema/description.js";
import { anyAtomLeaf, BIGINT, FLOAT, STRING, TERM } from "../../schema/leaf/table.js";
import { descriptionOf, schemaOf } from "../../schema/schema.js";
import type { Term } from "../../terms/term.js";
import { type Drawn, leaf, wrapped } from "../arbitraries/drawn.js";
import { byWeight, from } from "../likely/material.js";
import { adoptLeaf } from "./adopt-leaf.js";
import type { Source } from "./source.js";

const ATOM = /* @__PURE__ */ anyAtomLeaf();
const SCALARS: readonly Description[] = [BIGINT, BIGINT, BIGINT, STRING, STRING, ATOM, FLOAT];
const CONTAINERS: readonly Description[] = /* @__PURE__ */ containers();
/** Elixir and JavaScript do not agree on which of these are true. */
const EMPTY: readonly Term[] = [null, false, 0, "", [], true];

function containers(): Description[] {
  const mapBy = (key: Description): Description =>
    descriptionOf(map(schemaOf(key), schemaOf(TERM)), "a map");
  return [
    { kind: "list", element: TERM },
    { kind: "tuple", elements: [TERM, TERM] },
    mapBy(ATOM),
    mapBy(STRING),
  ];
}

/** Draws the terms of one case, most of which have the same type. */
export class LikelyTerms {
  readonly #source: Source;
  #usual: readonly [scalar: Description, container: Description, nesting: number] | undefined;

  constructor(source: Source) {
    this.#source = source;
  }

  draw(mayNest: boolean): Drawn {
    const { material } = this.#source;
    const { rng } = material;
    this.#usual ??= [rng.pick(SCALARS), rng.pick(CONTAINERS), rng.pick([0, 0, 0, 1, 4])];
    const [scalar, container, nesting] = this.#usual;
    const of = (type: Description): Drawn => {
      const drawn = this.#source.any(type);
      return wrapped(drawn, drawn.value === 0 ? undefined : leaf(0));
    };
    return byWeight(rng, [
      [14, () => of(scalar)],
      [1, () => of(rng.pick(SCALARS))],
      [2, () => adoptLeaf(TERM, rng.pick(EMPTY))],
      [2, () => from(material.any(material.terms), (term) => adoptLeaf(TERM, term))],
      [mayNest ? nesting : 0, () => of(container)],
    ]);
  }
}
