// Places inside a term: how a path names them, and where two terms differ.

import { clip } from "../base/messages.js";
import { Atom, atomName } from "./atom.js";
import { isAtom, isMap, isProperList, isTuple } from "./guards.js";
import { ImproperList } from "./improper-list.js";
import type { TermMap } from "./map/term-map.js";
import { show } from "./print/flat.js";
import type { Term } from "./term.js";

/** Longer text is cut short in a path, because one key can be in thousands of paths. */
const MAX_STEP_LENGTH = 256;

/** A map key as a step of an error's path: an atom by its name, a number or text as it is. */
export function keyStep(key: unknown): string | number {
  if (typeof key === "number") return key;
  if (typeof key === "string") return clip(key, MAX_STEP_LENGTH);
  return isAtom(key) ? atomName(key) : show(key);
}

/** A map key in a path, as Elixir reaches it: `.name` for an atom, and otherwise `["name"]`. */
export function keyAccessor(key: Term): string {
  return key instanceof Atom && /^[a-z_]\w*[?!]?$/.test(key.name)
    ? `.${key.name}`
    : `[${show(key)}]`;
}

/** What two terms hold at one place. `undefined` is a missing element or key. */
export interface Place {
  readonly left: Term | undefined;
  readonly right: Term | undefined;
  readonly parent?: Place;
  /** The position in a list or a tuple. A place in a map has a `key` instead. */
  readonly step?: number | "tail";
  readonly key?: Term;
}

/** The innermost places at which two terms are not the `same`, in reading order. */
export function* differences(
  left: Term,
  right: Term,
  same: (a: Term, b: Term) => boolean,
): Generator<Place> {
  const pending: Place[] = [{ left, right }];
  for (let place = pending.pop(); place !== undefined; place = pending.pop()) {
    const inner = placesIn(place);
    if (inner !== undefined) {
      for (let i = inner.length - 1; i >= 0; i--) pending.push(inner[i]!);
    } else if (
      place.left === undefined ||
      place.right === undefined ||
      !same(place.left, place.right)
    ) {
      yield place;
    }
  }
}

/** The places that lead from the root to `place`, without the root. */
export function wayTo(place: Place): Place[] {
  const way: Place[] = [];
  for (let at = place; at.parent !== undefined; at = at.parent) way.push(at);
  return way.reverse();
}

/** The places inside two containers of one type. */
function placesIn(parent: Place): Place[] | undefined {
  const { left, right } = parent;
  if (isProperList(left) && isProperList(right)) return positions(parent, left, right);
  if (isTuple(left) && isTuple(right)) return positions(parent, left.elements, right.elements);
  if (left instanceof ImproperList && right instanceof ImproperList) {
    const tails: Place = { parent, step: "tail", left: left.tail, right: right.tail };
    return [...positions(parent, left.elements, right.elements), tails];
  }
  return isMap(left) && isMap(right) ? keys(parent, left, right) : undefined;
}

function positions(parent: Place, left: readonly Term[], right: readonly Term[]): Place[] {
  const length = Math.max(left.length, right.length);
  return Array.from({ length }, (_, step) => ({
    parent,
    step,
    left: left[step],
    right: right[step],
  }));
}

function keys(parent: Place, left: TermMap, right: TermMap): Place[] {
  return left
    .merge(right)
    .keys()
    .map((key) => ({ parent, key, left: left.fetch(key), right: right.fetch(key) }));
}
