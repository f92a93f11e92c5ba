// What the readers that skip terms share. `decodeJS` and schemas read the usual tags straight into
// their results, and hand any other part to the decoder. They have no errors of their own: on bad
// bytes, a mismatch or a limit they give up, and the call starts again by way of terms, which gives
// the answer. So that a limit is never missed, they spend on their budget at least what decoding and
// converting would have spent together.

import { BeamTermsError } from "../../base/errors.js";
import { ARRAY_BYTES, SLOT_BYTES } from "../../base/heap-sizes.js";
import { SHAPE_BYTES, SMALL_MAP_BYTES, TUPLE_BYTES } from "../../terms/sizes.js";
import type { Term } from "../../terms/term.js";
import { Decoder } from "./decoder.js";
import type { Input } from "./input.js";

/** Deeper parts go to the decoder, which needs no call stack. */
export const DIRECT_DEPTH = 64;

/** It is no `Error`, whose stack trace would take microseconds to make. */
const GIVE_UP = /* @__PURE__ */ Object.freeze({});

/** Ends a direct read or write. */
export function giveUp(): never {
  throw GIVE_UP;
}

/**
 * Throws `error` again, unless it is a reason to start again by way of terms: `giveUp`, one of our
 * errors for bad input or a limit, or a `RangeError`, which comes from the end of the call stack or
 * from a read past the end of the bytes. Anything else is a user's own error or a bug here, and a
 * second attempt would only hide it.
 */
export function assertGaveUp(error: unknown): void {
  if (error === GIVE_UP || error instanceof BeamTermsError || error instanceof RangeError) return;
  throw error;
}

/** Decodes the next part, around which there are `depth` containers. */
export function readPart(input: Input, depth: number): Term {
  input.decoder ??= new Decoder(input);
  return input.decoder.run(depth);
}

/** Accounts for a container at `depth` that has `count` parts and takes `bytes`. */
export function enter(input: Input, depth: number, count: number, bytes: number): void {
  if (depth >= input.settings.maxDepth) giveUp();
  input.claim(count);
  input.budget.spend(bytes);
}

/** A list or a tuple as a term, and an array beside it. */
export function arrayBytes(count: number): number {
  return TUPLE_BYTES + ARRAY_BYTES + 2 * SLOT_BYTES * count;
}

/** A small map as a term, with keys that no other map has and that came unsorted. */
export function mapBytes(size: number): number {
  return SMALL_MAP_BYTES + SHAPE_BYTES + ARRAY_BYTES + 3 * SLOT_BYTES * size;
}
