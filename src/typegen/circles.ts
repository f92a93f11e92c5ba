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
import { unionOf } from "./unions.js";

/** Whether a type is declared as an interface, which TypeScript does not look into at once. */
export function isInterface(type: Type): type is WithFields {
  return type.kind === "object" || type.kind === "record";
}

/** Puts a fallback in the place of each reference that closes such a circle. */
export function cutCircles(declarations: readonly Declaration[]): void {
  // Every cut is chosen before any is made, so that their order does not matter.
  const bodies = declarations.map((declaration) =>
    cut(declaration.body, ({ target }) => leadsTo(target, declaration, new Set())),
  );
  for (const [i, declaration] of declarations.entries()) declaration.body = bodies[i]!;
}

function isSeenThrough(type: Type): boolean {
  if (type.kind === "reference") return !isInterface(type.target.body);
  return type.kind === "union" || type.kind === "nullable" || type.kind === "association";
}

function bareReferences(type: Type): Reference[] {
  if (!isSeenThrough(type)) return [];
  const inner = partsOf(type).flatMap(bareReferences);
  return type.kind === "reference" ? [type, ...inner] : inner;
}

function leadsTo(from: Declaration, goal: Declaration, seen: Set<Declaration>): boolean {
  if (from === goal) return true;
  if (seen.has(from)) return false;
  seen.add(from);
  return bareReferences(from.body).some(({ target }) => leadsTo(target, goal, seen));
}

function cut(type: Type, isCircular: (reference: Reference) => boolean): Type {
  if (!bareReferences(type).some(isCircular)) return type;
  const parts = partsOf(type).map((part) => cut(part, isCircular));
  if (type.kind === "union") return unionOf(parts);
  if ("inner" in type) return { ...type, inner: parts[0]! };
  const reference = type as Reference;
  if (!isCircular(reference)) return { ...reference, args: parts };
  return fallback("term", `${declarationLabel(reference.target)}, which is defined by itself`);
}
