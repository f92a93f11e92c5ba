// TypeScript refuses an alias that leads back to itself with no array, tuple or object on the way,
// such as `type A = A | number` or `type A = ListOf<A>`. Erlang allows those.

import {
  type Declaration,
  fallback,
  partsOf,
  type Reference,
  type Type,
  type WithFields,
} from "./model.js";
import { declarationLabel } from "./names.js";
import { expand, mapParts } from "./rewrite.js";

/** Whether a type is declared as an interface, which TypeScript does not look into at once. */
export function isInterface(type: Type): type is WithFields {
  return "fields" in type;
}

/**
 * Writes out `ListOf<A>` as `A[]` where it closes such a circle. A reference that still closes one
 * becomes a fallback.
 */
export function cutCircles(declarations: readonly Declaration[]): void {
  replaceCircular(declarations, (reference) =>
    reference.args.length === 0 ? reference : expand(reference),
  );
  replaceCircular(declarations, ({ target }) =>
    fallback("term", `${declarationLabel(target)} inside its own definition`),
  );
}

function replaceCircular(
  declarations: readonly Declaration[],
  replace: (reference: Reference) => Type,
): void {
  const within = (type: Type, owner: Declaration): Type => {
    if (!leadsTo(type, owner, new Set())) return type;
    return type.kind === "reference"
      ? replace(type)
      : mapParts(type, (part) => within(part, owner));
  };
  // Every change is chosen before any is made, so that their order does not matter.
  const bodies = declarations.map((declaration) => within(declaration.body, declaration));
  for (const [i, declaration] of declarations.entries()) declaration.body = bodies[i]!;
}

function leadsTo(type: Type, goal: Declaration, seen: Set<Declaration>): boolean {
  const anyPart = (): boolean => partsOf(type).some((part) => leadsTo(part, goal, seen));
  if (type.kind !== "reference") {
    return ["union", "nullable", "association"].includes(type.kind) && anyPart();
  }
  const { target } = type;
  if (isInterface(target.body)) return false;
  if (target === goal || anyPart()) return true;
  if (seen.has(target)) return false;
  seen.add(target);
  return leadsTo(target.body, goal, seen);
}
