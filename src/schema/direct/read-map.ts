// Reads a map's bytes into a `Map`, pairs or a record. The entries must be in key order, so the
// keys are read as terms, which can be sorted. The values are read directly.

import { ENTRY_BYTES, SLOT_BYTES } from "../../base/heap-sizes.js";
import { isBinaryAbove, readBinary } from "../../etf/read/binaries.js";
import { arrayBytes, enter, giveUp, mapBytes } from "../../etf/read/direct.js";
import type { Input } from "../../etf/read/input.js";
import { SLOTS_TO_ORDER_NESTED } from "../../etf/read/maps.js";
import { BINARY_EXT, MAP_EXT } from "../../etf/tags.js";
import { STRUCT_KEY } from "../../terms/atom.js";
import { type Entries, firstRepeat, pick, sortedPositions } from "../../terms/map/entries.js";
import { LARGE_MAP_BYTES } from "../../terms/sizes.js";
import type { Term } from "../../terms/term.js";
import type { Context } from "../context.js";
import type { Convert } from "../converter.js";
import type { MapDescription } from "../description.js";
import { readerOf, TABLE_BYTES } from "../read.js";
import { Deferred, orGiveUp } from "./deferred.js";
import type { Reader } from "./engine.js";
import { readTerm } from "./read-leaves.js";

/** The heap of one entry of the result, plus the most that sorting its key takes. */
const SORTED_ENTRY_BYTES = ENTRY_BYTES + SLOTS_TO_ORDER_NESTED * SLOT_BYTES;

/** The schema `key` must run no codec, because keys are converted while bytes are being read. */
export function mapReader(
  { key, form }: MapDescription,
  readValue: Reader,
  viaTerm: Reader,
): Reader {
  const convertKey = readerOf(key).convert;
  const settle: Convert = (entries, context) =>
    form.build(settled(entries as Entries<unknown>, context), context);
  return (input, depth, context) => {
    if (input.peek() !== MAP_EXT) return viaTerm(input, depth, context);
    input.pos++;
    const size = input.u32();
    const termBytes = LARGE_MAP_BYTES + mapBytes(size);
    enter(
      input,
      depth,
      2 * size,
      termBytes + TABLE_BYTES + arrayBytes(size) + size * SORTED_ENTRY_BYTES,
    );
    const terms = new Array<Term>(size);
    const keys = new Array<unknown>(size);
    const values = new Array<unknown>(size);
    const deferredBefore = context.deferred;
    // As in the decoder, binary keys whose bytes ascend are already sorted and have no duplicates.
    let ascends = true;
    for (let i = 0, previous = -1; i < size; i++) {
      ascends &&= isBinaryAbove(input, previous);
      previous = input.pos;
      terms[i] = readKey(input, depth + 1);
      if (terms[i] === STRUCT_KEY && form.wrapsStructs) giveUp();
      keys[i] = orGiveUp(convertKey(terms[i], context));
      values[i] = readValue(input, depth + 1, context);
    }
    const entries = ascends ? { keys, values } : inKeyOrder(terms, { keys, values });
    if (context.deferred === deferredBefore) return orGiveUp(form.build(entries, context));
    return new Deferred(entries, settle, context);
  };
}

function readKey(input: Input, depth: number): Term {
  if (input.peek() !== BINARY_EXT) return readTerm(input, depth);
  input.pos++;
  return readBinary(input);
}

function inKeyOrder(terms: readonly Term[], { keys, values }: Entries<unknown>): Entries<unknown> {
  const positions = sortedPositions(terms);
  if (firstRepeat(terms, positions) !== -1) giveUp();
  return { keys: pick(keys, positions), values: pick(values, positions) };
}

function settled({ keys, values }: Entries<unknown>, context: Context): Entries<unknown> {
  const settle = (value: unknown): unknown =>
    value instanceof Deferred ? value.settle(context) : value;
  return { keys, values: values.map(settle) };
}
