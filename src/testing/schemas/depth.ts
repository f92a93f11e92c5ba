// A recursive schema has values of any depth, and drawing must find its way to an end.

import { childrenOf, type Description } from "../../schema/description.js";
import { accepts } from "./terms.js";

/** A schema is taken to have no value if each has more `lazy` schemas than this inside each other. */
const MAX_LEAST_DEPTH = 16;

/** For each description, whether it has a value within each depth that has been asked about. */
const known = /* @__PURE__ */ new WeakMap<Description, boolean[]>();

/** The fewest `lazy` schemas, one inside another, that a value needs. It may be `Infinity`. */
export function leastDepth(description: Description): number {
  for (let depth = 0; depth <= MAX_LEAST_DEPTH; depth++) if (fits(description, depth)) return depth;
  return Number.POSITIVE_INFINITY;
}

/** Asking depth by depth ends even if a `lazy` makes a new schema at each level. */
function fits(description: Description, depth: number): boolean {
  const answers = known.get(description) ?? [];
  known.set(description, answers);
  answers[depth] ??= findFit(description, depth);
  return answers[depth];
}

function findFit(description: Description, depth: number): boolean {
  switch (description.kind) {
    case "lazy":
      return depth > 0 && fits(description.resolve(), depth - 1);
    case "union":
      return description.members.some((member) => fits(member, depth));
    // Each of these can do without what is inside it.
    case "list":
    case "map":
    case "mapSet":
    case "optional":
    case "nullable":
    case "association":
      return true;
    case "codec": {
      const { inner } = description;
      const needsElement = inner.kind === "list" && !accepts(description, []);
      return fits(needsElement ? inner.element : inner, depth);
    }
    case "leaf":
    case "tuple":
    case "object":
    case "keyword":
    case "tagged":
    case "pattern":
    case "redacted":
    case "case":
    case "marked":
      return childrenOf(description).every((part) => fits(part, depth));
  }
}
