// Helpers for the direct path, on which `decodeJS` and schemas read the usual tags straight into
// JavaScript values, and hand any other part to the decoder. The alternative is the term path,
// which decodes a whole term and then converts the term.
//
// The direct path reports no errors. On bad bytes, a mismatch or a limit it "gives up", by calling
// `giveUp`. The call then starts again on the term path, which returns the result or throws the
// error. So that no limit is missed, the direct path charges its budget at least as much as
// decoding and converting would have charged together.

import { BeamTermsError } from "../../base/errors.js";
import { ARRAY_BYTES, SLOT_BYTES } from "../../base/heap-sizes.js";
import { SHAPE_BYTES, SMALL_MAP_BYTES, TUPLE_BYTES } from "../../terms/sizes.js";
import type { Term } from "../../terms/term.js";
import { Decoder } from "./decoder.js";
import type { Input } from "./input.js";

/** Parts that are nested more deeply go to the decoder, which cannot overflow the call stack. */
export const DIRECT_DEPTH = 64;

/** What `giveUp` throws. It is not an `Error`, because a stack trace takes microseconds to make. */
const GIVE_UP = /* @__PURE__ */ Object.freeze({});

/** Abandons a direct read or write, so that the call starts again on the term path. */
export function giveUp(): never {
  throw GIVE_UP;
}

/**
 * Rethrows `error`, unless it is a reason to start again on the term path. The reasons are
 * `giveUp`, one of this library's errors for bad input or a limit, and a `RangeError`, which comes
 * from a stack overflow or a read past the end of the bytes. Any other error is the user's own or a
 * bug in the library, and a second attempt would only hide it.
 */
export function assertGaveUp(error: unknown): void {
  if (error === GIVE_UP || error instanceof BeamTermsError || error instanceof RangeError) return;
  throw error;
}

/** Decodes the next part as a term. `depth` is the number of containers that enclose the part. */
export function readPart(input: Input, depth: number): Term {
  input.decoder ??= new Decoder(input);
  return input.decoder.run(depth);
}

/**
 * Counts a container towards the limits: its `depth`, its `count` of parts and its heap `bytes`.
 */
export function enter(input: Input, depth: number, count: number, bytes: number): void {
  if (depth >= input.settings.maxDepth) giveUp();
  input.claim(count);
  input.budget.spend(bytes);
}

/** The heap of a list or a tuple as a term, plus the heap of the array that it is converted to. */
export function arrayBytes(count: number): number {
  return TUPLE_BYTES + ARRAY_BYTES + 2 * SLOT_BYTES * count;
}

/**
 * The most heap that a small map takes as a term, which is when its keys are unshared and unsorted.
 */
export function mapBytes(size: number): number {
  return SMALL_MAP_BYTES + SHAPE_BYTES + ARRAY_BYTES + 3 * SLOT_BYTES * size;
}
