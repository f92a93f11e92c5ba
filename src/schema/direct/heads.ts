// Chooses a union's member from the bytes, without trying each member. The "head" of a term is its
// kind of container, together with a struct's module or a tuple's first atom. The head often rules
// out all members but one.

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

/** A container that a schema may accept. `name` restricts it to one module or first atom. */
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

/**
 * The heads that a schema may accept. For a container with any other head, the schema's converter
 * returns `MISMATCH` at once, without running a codec.
 */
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
      // Beyond the limit on nested `lazy` schemas, assume that any container may fit.
      return lazies === FOLLOWED_LAZIES ? ANY_HEADS : headsOf(description.resolve(), lazies + 1);
  }
}

/** Returns the index of the only member that may accept the next part, or else `undefined`. */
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

/**
 * Whether the part at `at` is a `LIST_EXT` with no elements. Such a list stands for its tail, which
 * can be any term.
 */
export function isBareTail(view: DataView, at: number): boolean {
  return view.getUint8(at) === tags.LIST_EXT && view.getUint32(at + 1) === 0;
}

/** Returns the atom at `at`, or `undefined` for any other term. The position does not change. */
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
 * Returns the module of the next map, or `nil` if the map is not a struct. Gives up on a key or a
 * module that is encoded as a bare tail, which no BEAM writes.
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
  // Each enclosing struct may have stepped over the same bytes, so the time is charged.
  input.budget.spend(SKIP_COST * (at - pos));
  return module ?? null;
}
