// Places inside a term: how a path names them, and where two terms differ.

import { clip } from "../base/messages.js";
import { Atom, atomName } from "./atom.js";
import { isAtom, isMap, isProperList, isTuple } from "./guards.js";
import { ImproperList } from "./improper-list.js";
import type { Entries } from "./map/entries.js";
import { compareStrict } from "./order.js";
import { excerpt, showValue } from "./print/flat.js";
import type { Term } from "./term.js";

/** Longer text is cut short in a path, because one key can be in thousands of paths. */
const MAX_STEP_LENGTH = 256;

/** A map key as a step of an error's path: an atom by its name, a number or text as it is. */
export function keyStep(
  key: unknown,
  print: (key: unknown) => string = showValue,
): string | number {
  if (typeof key === "number") return key;
  if (typeof key === "string") return clip(key, MAX_STEP_LENGTH);
  return isAtom(key) ? atomName(key) : print(key);
}

/** A map key in a path, as Elixir reaches it: `.name` for an atom, and otherwise `["name"]`. */
export function keyAccessor(key: Term, print: (key: Term) => string = excerpt): string {
  return key instanceof Atom && /^[a-z_]\w*[?!]?$/.test(key.name)
    ? `.${key.name}`
    : `[${print(key)}]`;
}

/** What two terms hold at one place. `undefined` is a missing element or key. */
export interface Place {
  readonly left: Term | undefined;
  readonly right: Term | undefined;
  readonly parent?: Place;
  /** How many steps lead here from the root. */
  readonly depth: number;
  /** The position in a list or a tuple. A place in a map has a `key` instead. */
  readonly step?: number | "tail";
  /** The position in the right list, where lists were aligned. `step` is then that in the left. */
  readonly rightStep?: number;
  readonly key?: Term;
}

/** A stretch of two lists whose elements are compared in turn. The ends are exclusive. */
export interface Gap {
  readonly leftStart: number;
  readonly leftEnd: number;
  readonly rightStart: number;
  readonly rightEnd: number;
}

/** Gives the stretches of the two lists at `place` outside which their elements are the same. */
export type Align = (left: readonly Term[], right: readonly Term[], place: Place) => Iterable<Gap>;

export function wholeLists(left: readonly Term[], right: readonly Term[]): Gap {
  return { leftStart: 0, leftEnd: left.length, rightStart: 0, rightEnd: right.length };
}

const byPosition: Align = (left, right) => [wholeLists(left, right)];

/** The innermost places at which two terms are not the `same`, in reading order. */
export function* differences(
  left: Term,
  right: Term,
  same: (a: Term, b: Term) => boolean,
  align: Align = byPosition,
): Generator<Place> {
  // One iterator for each level, so that a wide container takes no memory.
  const open: Iterator<Place, undefined>[] = [[{ left, right, depth: 0 }].values()];
  while (open.length > 0) {
    const place = open[open.length - 1]!.next().value;
    const inner = place && placesIn(place, align);
    if (place === undefined) {
      open.pop();
    } else if (inner !== undefined) {
      open.push(inner);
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

type Places = Generator<Place, undefined>;

/** The places inside two containers of one type. */
function placesIn(parent: Place, align: Align): Places | undefined {
  const { left, right } = parent;
  if (isProperList(left) && isProperList(right)) return positions(parent, left, right, align);
  if (isTuple(left) && isTuple(right)) {
    return positions(parent, left.elements, right.elements, byPosition);
  }
  if (left instanceof ImproperList && right instanceof ImproperList) {
    return positionsAndTails(parent, left, right, align);
  }
  return isMap(left) && isMap(right) ? keys(parent, left.ordered(), right.ordered()) : undefined;
}

function* positions(
  parent: Place,
  leftList: readonly Term[],
  rightList: readonly Term[],
  align: Align,
): Places {
  const depth = parent.depth + 1;
  for (const { leftStart, leftEnd, rightStart, rightEnd } of align(leftList, rightList, parent)) {
    for (let i = leftStart, j = rightStart; i < leftEnd || j < rightEnd; i++, j++) {
      const left = i < leftEnd ? leftList[i] : undefined;
      const right = j < rightEnd ? rightList[j] : undefined;
      if (left !== right) yield { parent, depth, step: i, rightStep: j, left, right };
    }
  }
}

function* positionsAndTails(
  parent: Place,
  left: ImproperList,
  right: ImproperList,
  align: Align,
): Places {
  yield* positions(parent, left.elements, right.elements, align);
  yield { parent, depth: parent.depth + 1, step: "tail", left: left.tail, right: right.tail };
}

/** Merges two maps' entries, which are in key order. */
function* keys(parent: Place, left: Entries, right: Entries): Places {
  const depth = parent.depth + 1;
  for (let i = 0, j = 0; i < left.keys.length || j < right.keys.length; ) {
    const [a, b] = [left.keys[i], right.keys[j]];
    const order = a === undefined ? 1 : b === undefined ? -1 : compareStrict(a, b);
    yield {
      parent,
      depth,
      key: order <= 0 ? a : b,
      left: order <= 0 ? (left.values[i++] as Term) : undefined,
      right: order >= 0 ? (right.values[j++] as Term) : undefined,
    };
  }
}
