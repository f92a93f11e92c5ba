import { DecodeError } from "../../base/errors.js";
import { ARRAY_BYTES, SLOT_BYTES } from "../../base/heap-sizes.js";
import { ascends, firstRepeat, pick, sortedPositions } from "../../terms/map/entries.js";
import { FlatStore } from "../../terms/map/flat-store.js";
import { Shape } from "../../terms/map/shape.js";
import { TermMap } from "../../terms/map/term-map.js";
import { canNest } from "../../terms/parts.js";
import { show } from "../../terms/print/flat.js";
import { MAX_SMALL_SIZE, SHAPE_BYTES } from "../../terms/sizes.js";
import type { Term } from "../../terms/term.js";
import { skipPart } from "../scan/extent.js";
import type { Input } from "./input.js";
import type { KeyNode } from "./key-tree.js";

/** Sorting or indexing a large map's keys takes up to this many extra slots for each key. */
const SLOTS_TO_ORDER = 3;
/** The extra slots for each key when some keys are containers, which a sort has to walk. */
export const SLOTS_TO_ORDER_NESTED = 16;

// In this file, `start` is always the offset of the map's first key.

/**
 * Builds the map whose keys led to `node` in the key tree. Only the first such map sorts the keys.
 */
export function mapOfNode(input: Input, start: number, node: KeyNode, values: Term[]): TermMap {
  if (node.shape === undefined) storeShape(input, start, node, values.length);
  return new TermMap(
    node.shape!,
    node.wirePositions === undefined ? values : pick(values, node.wirePositions),
  );
}

function storeShape(input: Input, start: number, node: KeyNode, size: number): void {
  [node.shape, node.wirePositions] = shapeOf(input, start, node.keys(size));
}

/** Builds a map from keys and values in wire order. The map may keep the two arrays. */
export function mapOfEntries(input: Input, start: number, keys: Term[], values: Term[]): TermMap {
  if (keys.length <= MAX_SMALL_SIZE) {
    const [shape, wirePositions] = shapeOf(input, start, keys);
    return new TermMap(shape, wirePositions === undefined ? values : pick(values, wirePositions));
  }
  const slots = keys.some(canNest) ? SLOTS_TO_ORDER_NESTED : SLOTS_TO_ORDER;
  input.budget.spend(slots * SLOT_BYTES * keys.length);
  const store = FlatStore.ofDecoded({ keys, values });
  if (typeof store === "number") throw duplicateKey(input, start, keys, store);
  return new TermMap(store);
}

/**
 * Returns the shape of `keys`, and the wire position of each sorted key. The positions are
 * `undefined` if the keys arrived sorted.
 */
function shapeOf(input: Input, start: number, keys: Term[]): [Shape, number[] | undefined] {
  input.budget.spend(SHAPE_BYTES + SLOT_BYTES * keys.length);
  if (ascends(keys)) return [new Shape(keys), undefined];
  input.budget.spend(ARRAY_BYTES + SLOT_BYTES * keys.length);
  const wirePositions = sortedPositions(keys);
  const repeat = firstRepeat(keys, wirePositions);
  if (repeat !== -1) throw duplicateKey(input, start, keys, repeat);
  const wireOrder = wirePositions.slice();
  for (let index = 0; index < wirePositions.length; index++)
    wireOrder[wirePositions[index]!] = index;
  return [new Shape(pick(keys, wirePositions), wireOrder), wirePositions];
}

function duplicateKey(input: Input, start: number, keys: Term[], position: number): DecodeError {
  let offset = start;
  for (let i = 0; i < 2 * position; i++) offset = skipPart(input.bytes, offset);
  return new DecodeError(
    "duplicate_key",
    offset,
    `a map has the key ${show(keys[position])} twice`,
  );
}
