// The arguments of one call: a doctest's with a few changes, or new ones that have to do with each other.

import { type Description, isLeaf } from "../../schema/description.js";
import { anyAtomLeaf, TERM } from "../../schema/leaf/table.js";
import { canNest } from "../../terms/parts.js";
import type { Term } from "../../terms/term.js";
import { compound, type Drawn } from "../arbitraries/drawn.js";
import { adopt } from "./adopt.js";
import { type Drawer, leavesOf } from "./drawer.js";
import { accepts } from "./terms.js";
import { varied } from "./vary.js";

/** What is known of one function's arguments. */
export interface Parameters {
  /** The schemas of the arguments, for each arity from the lowest. */
  readonly arities: readonly (readonly Description[])[];
  /** The arguments that its doctests show. */
  readonly examples: readonly (readonly Term[])[];
  /** Names an argument in errors. */
  label(index: number, arity: number): string;
}

const KEYWORD: Description = {
  kind: "list",
  element: { kind: "tuple", elements: [/* @__PURE__ */ anyAtomLeaf(), TERM] },
};

/** How many changes a doctest's arguments get. */
const CHANGES = [1, 1, 1, 1, 2, 2, 3, 5];

export function drawCall(drawer: Drawer, parameters: Parameters): Drawn<Term[]> {
  const { rng } = drawer.material;
  const example = rng.oneIn(3) ? drawer.material.any(parameters.examples) : undefined;
  const args = drawArguments(drawer, parameters, arityFor(drawer, parameters, example), example);
  const call = compound<Term[]>(args, (terms) => terms);
  return example === undefined ? call : changed(drawer, call, rng.pick([0, ...CHANGES]));
}

/** The arguments of an earlier call, with a few changes. */
export function nearCall(
  drawer: Drawer,
  { label }: Parameters,
  call: Drawn<Term[]>,
): Drawn<Term[]> {
  drawer.begin(label(0, call.parts.length));
  drawer.recall(leavesOf(call));
  return changed(drawer, call, drawer.material.rng.pick(CHANGES));
}

function changed(drawer: Drawer, call: Drawn<Term[]>, times: number): Drawn<Term[]> {
  return times === 0 ? call : changed(drawer, varied(call, drawer), times - 1);
}

/** The highest arity has the most to test. A doctest's arguments often get its further ones too. */
export function arityFor(
  { material: { rng } }: Drawer,
  { arities }: Parameters,
  example?: readonly Term[],
): readonly Description[] {
  const shown = arities.find(({ length }) => length === example?.length);
  return rng.oneIn(2) ? arities.at(-1)! : (shown ?? rng.pick(arities));
}

function drawArguments(
  drawer: Drawer,
  { label }: Parameters,
  descriptions: readonly Description[],
  example: readonly Term[] = [],
): Drawn[] {
  const args: Drawn[] = [];
  // An opaque value comes first wherever it stands, so that the others can be keys that it holds.
  const isLater = (i: number): number => Number(!drawer.isSupplied(descriptions[i]!));
  for (const i of [...descriptions.keys()].sort((a, b) => isLater(a) - isLater(b))) {
    const isLast = i > 0 && i === descriptions.length - 1;
    const description = isLast ? asOptions(drawer, descriptions[i]!) : descriptions[i]!;
    const subject = label(i, descriptions.length);
    drawer.begin(subject);
    args[i] =
      i < example.length
        ? adopt(description, example[i] as Term, drawer)
        : (nearAnother(drawer, description, args) ?? drawer.draw(description, subject));
  }
  return args;
}

/** A last argument whose spec is only `list()` or `term()` is mostly options, if the code reads any. */
function asOptions(drawer: Drawer, description: Description): Description {
  const inner = description.kind === "list" ? description.element : description;
  const isOpen =
    isLeaf(inner, "term") && !drawer.isSupplied(description) && !drawer.isSupplied(inner);
  const readsOptions = drawer.hints.keywords.some(({ isKeyword }) => isKeyword);
  return isOpen && readsOptions && !drawer.material.rng.oneIn(4) ? KEYWORD : description;
}

/** Two lists or maps that are drawn apart have next to nothing in common. */
function nearAnother(
  drawer: Drawer,
  description: Description,
  others: readonly Drawn[],
): Drawn | undefined {
  const model = drawer.material.any(others.filter(({ value }) => canNest(value)));
  if (model === undefined || !drawer.material.rng.oneIn(5)) return undefined;
  if (!accepts(description, model.value)) return undefined;
  return varied(adopt(description, model.value as Term, drawer), drawer);
}
