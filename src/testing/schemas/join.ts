// Puts drawn parts together as a schema has them.

import { buildMapSet } from "../../elixir-structs/build.js";
import type { Description } from "../../schema/description.js";
import { Tuple } from "../../terms/tuple.js";
import { assemble, compound, type Drawn, leaf, sequence } from "../arbitraries/drawn.js";
import { accepts, mapOf, mapOfEntries, pairsOf } from "./terms.js";

type Container = Extract<
  Description,
  { kind: "tuple" | "map" | "mapSet" | "object" | "keyword" | "tagged" }
>;

/** The parts of a map are its entries, each an array of a key and a value. */
export function joined(description: Container, parts: readonly Drawn[]): Drawn {
  switch (description.kind) {
    case "tuple":
      return tupleOf(parts);
    case "map":
      return sequence(parts, mapOfEntries);
    case "mapSet":
      return sequence(parts, (terms) => buildMapSet(mapOfEntries(terms.map((term) => [term, []]))));
    case "object":
      return compound(parts, (row) => mapOf(description, row));
    case "keyword":
      return compound(parts, (row) => pairsOf(description, row));
    case "tagged": {
      const { tag } = description;
      return parts.length === 0 ? leaf(tag) : compound(parts, (row) => new Tuple([tag, ...row]));
    }
  }
}

export function listOf(elements: readonly Drawn[], min = 0): Drawn {
  return sequence(elements, (terms) => terms, min);
}

export function tupleOf(elements: readonly Drawn[]): Drawn {
  return compound(elements, (terms) => new Tuple(terms));
}

/** The term if the schema takes it, which then shrinks only to others that the schema takes. */
export function checked(description: Description, drawn: Drawn): Drawn | undefined {
  return assemble({ build: ([term]) => (accepts(description, term) ? term : undefined) }, [drawn]);
}
