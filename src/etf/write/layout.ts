// The bytes of a map's keys, worked out once for all the maps that have them.

import { FLOAT_WIDTH, WireBytes } from "../../base/wire-bytes.js";
import { Atom, atomName } from "../../terms/atom.js";
import { isAtom } from "../../terms/guards.js";
import { pick } from "../../terms/map/entries.js";
import type { MapLayout, Shape } from "../../terms/map/shape.js";
import type { AnyAtom, Term } from "../../terms/term.js";
import { writeName } from "./leaves.js";
import { writeInteger } from "./numbers.js";
import { Output } from "./output.js";

/** The bytes of longer text are not worth keeping. */
export const MAX_KEPT_KEY_LENGTH = 128;

/** How a `MapLayout` packs its steps and its keys. */
export const PLACE_BITS = 8;
export const PLACE_MASK = 0xff;

let scratch: Output | undefined;

/** The layout of `shape`, from the second time that it is met, if all its keys are short. */
export function layoutOfShape(shape: Shape, isSorted: boolean): MapLayout | undefined {
  const layout = isSorted ? shape.sortedLayout : shape.layout;
  return layout === undefined ? learnLayouts(shape, isSorted) : layout;
}

function learnLayouts(shape: Shape, isSorted: boolean): MapLayout | undefined {
  if (shape.encodings > 1 || ++shape.encodings === 1) return undefined;
  const { keys, wireOrder } = shape;
  shape.sortedLayout = layoutOf(keys, [...keys.keys()]);
  shape.layout = wireOrder === undefined ? shape.sortedLayout : layoutOf(keys, wireOrder);
  return isSorted ? shape.sortedLayout : shape.layout;
}

/** The layout that writes the keys at `places`, or `undefined` if one has no `keyWire`. */
export function layoutOf(given: readonly Term[], places: readonly number[]): MapLayout | undefined {
  const keys = pick(given, places);
  const steps: number[] = [];
  const floats: number[] = [];
  for (let i = 0; i < keys.length; i++) {
    const wire = keyWire(keys[i] as Term);
    if (wire === undefined) return undefined;
    const { view } = emptyScratch();
    view.setFloat64(wire.write(view, 0), 0);
    for (let at = 0; at < wire.length; at += FLOAT_WIDTH) floats.push(view.getFloat64(at, true));
    steps.push(places[i]! | (wire.length << PLACE_BITS));
  }
  // A float holds any eight bytes exactly, unless they spell a NaN.
  return floats.includes(Number.NaN) ? undefined : { keys, steps, floats };
}

/** An atom, a safe integer or short text as OTP 26+ writes it. Any other key has `undefined`. */
export function keyWire(key: Term): WireBytes | undefined {
  if (isAtom(key)) return atomWire(key);
  const output = emptyScratch();
  if (Number.isSafeInteger(key)) writeInteger(output, key as number);
  else if (typeof key === "string" && key.length <= MAX_KEPT_KEY_LENGTH) output.text(key);
  return output.pos === 0 ? undefined : new WireBytes(output.bytes, 0, output.pos);
}

export function atomWire(atom: AnyAtom): WireBytes {
  if (atom instanceof Atom && atom.wire !== undefined) return atom.wire;
  const output = emptyScratch();
  writeName(output, atomName(atom), 2);
  const wire = new WireBytes(output.bytes, 0, output.pos);
  if (atom instanceof Atom) atom.wire = wire;
  return wire;
}

function emptyScratch(): Output {
  scratch ??= new Output();
  scratch.pos = 0;
  return scratch;
}
