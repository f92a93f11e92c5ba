// Choosing a union's member without trying each. The start of a part, its head, often leaves only
// one: the kind of container, and then a struct's module or a tuple's first atom.

import { readAtom } from "../../etf/read/atoms.js";
import { giveUp } from "../../etf/read/direct.js";
import type { Input } from "../../etf/read/input.js";
import { skipPart } from "../../etf/scan/extent.js";
import * as tags from "../../etf/tags.js";
import { STRUCT_KEY } from "../../terms/atom.js";
import type { Term } from "../../terms/term.js";
import { type Description, FOLLOWED_LAZIES } from "../description.js";
import { placeholderModules } from "../not-loaded.js";

type Container = "map" | "tuple" | "list";

/** A container that a schema may take. With a `name`, only one with that module or first atom. */
export interface Head {
  readonly container: Container;
  readonly name?: Term | undefined;
}

export const ANY_HEADS: readonly Head[] = [
  { container: "map" },
  { container: "tuple" },
  { container: "list" },
];
/** The most time that stepping over a byte takes, in the unit of `Context.waste`. */
const SKIP_COST = 4;

/** On any other container, the schema's reader gives `MISMATCH` at once, and runs no codec. */
export function headsOf(description: Description, lazies = 0): readonly Head[] {
  switch (description.kind) {
    case "leaf":
      return description.heads();
    case "pattern":
      return ANY_HEADS;
    case "object":
      return [{ container: "map", name: description.module }];
    case "map":
    case "mapSet":
      return [{ container: "map" }];
    case "tuple":
      return [{ container: "tuple" }];
    case "tagged":
      return description.fields.length > 0 ? [{ container: "tuple", name: description.tag }] : [];
    case "list":
    case "keyword":
      return [{ container: "list" }];
    case "association":
      return [
        ...placeholderModules(description).map((name): Head => ({ container: "map", name })),
        ...headsOf(description.inner, lazies),
      ];
    case "optional":
    case "nullable":
    case "redacted":
    case "case":
    case "marked":
    case "codec":
      return headsOf(description.inner, lazies);
    case "union":
      return description.members.flatMap((member) => headsOf(member, lazies));
    case "lazy":
      // Past the last that is followed, anything is taken to fit.
      return lazies === FOLLOWED_LAZIES ? ANY_HEADS : headsOf(description.resolve(), lazies + 1);
  }
}

/** Gives the position of the only member that may take the next part, or `undefined`. */
export type Chooser = (input: Input) => number | undefined;

export function chooserOf(members: readonly Description[]): Chooser {
  const heads = members.map((member) => headsOf(member));
  const forMap = chooserAmong(heads, "map", moduleAt);
  const forTuple = chooserAmong(heads, "tuple", firstAtomAt);
  const forList = chooserAmong(heads, "list", () => undefined);
  return (input) => {
    const tag = input.peek();
    if (tag === tags.MAP_EXT) return forMap(input);
    if (tag === tags.SMALL_TUPLE_EXT) return forTuple(input);
    const isList = tag === tags.LIST_EXT && !isBareTail(input.view, input.pos);
    return isList || tag === tags.NIL_EXT ? forList(input) : undefined;
  };
}

function chooserAmong(
  heads: readonly (readonly Head[])[],
  container: Container,
  nameAt: (input: Input) => Term | undefined,
): Chooser {
  const takers = heads.flatMap((own, member) =>
    own.filter((head) => head.container === container).map(({ name }) => ({ member, name })),
  );
  const only = (candidates: typeof takers): number | undefined =>
    candidates.every(({ member }) => member === candidates[0]!.member)
      ? candidates[0]?.member
      : undefined;
  const always = only(takers);
  if (always !== undefined || takers.some(({ name }) => name === undefined)) return () => always;
  const byName = new Map(
    takers.map(({ name }) => [name, only(takers.filter((taker) => taker.name === name))]),
  );
  return (input) => byName.get(nameAt(input));
}

/** Whether the part at `at` is a list of no elements. Such a list is its tail, which can be any term. */
export function isBareTail(view: DataView, at: number): boolean {
  return view.getUint8(at) === tags.LIST_EXT && view.getUint32(at + 1) === 0;
}

/** The atom at `at`, if one is there. The input stays where it is. */
function atomAt(input: Input, at: number): Term | undefined {
  const start = input.pos;
  input.pos = at;
  const tag = input.u8();
  const found = tags.isAtomTag(tag) ? readAtom(input, tag) : undefined;
  input.pos = start;
  return found;
}

function firstAtomAt(input: Input): Term | undefined {
  return atomAt(input, input.pos + 2);
}

/**
 * The module of the map that comes next, or `nil` if it is no struct. It gives up on a key or a
 * module that is spelled in a way that no BEAM writes.
 */
export function moduleAt(input: Input): Term {
  const { bytes, view, pos } = input;
  const plainAtomAt = (at: number): Term | undefined =>
    isBareTail(view, at) ? giveUp() : atomAt(input, at);
  let at = pos + tags.MAP_HEADER_BYTES;
  let module: Term | undefined;
  for (let left = view.getUint32(pos + 1); left > 0 && module === undefined; left--) {
    const value = skipPart(bytes, at);
    if (plainAtomAt(at) === STRUCT_KEY) module = plainAtomAt(value) ?? null;
    else at = skipPart(bytes, value);
  }
  // Each struct around this one may have stepped over the same bytes, so the time is counted.
  input.budget.spend(SKIP_COST * (at - pos));
  return module ?? null;
}
