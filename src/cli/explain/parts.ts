import { DecodeError } from "../../base/errors.js";
import type { DecodeSettings } from "../../etf/options.js";
import { Decoder } from "../../etf/read/decoder.js";
import { Input } from "../../etf/read/input.js";
import { extentAt } from "../../etf/scan/extent.js";
import { LIST_EXT, MAP_EXT } from "../../etf/tags.js";
import type { Term } from "../../terms/term.js";
import { tagName } from "./tags.js";

/**
 * One tag of the encoded term, with the bytes that belong to it. A container's `size` leaves out
 * its children, which are the parts that follow it.
 */
export interface Part {
  readonly offset: number;
  readonly size: number;
  readonly tag: number;
  readonly children: number;
  /** The decoded term, if values were asked for and the part has no children. */
  readonly value: Term | undefined;
  readonly parent: Part | undefined;
  /** Its position among its parent's children. */
  readonly index: number;
  readonly depth: number;
}

/**
 * The part at `offset`, which follows `previous`, or `undefined` if the term has ended. Its value
 * is decoded only if there are `settings`. Throws `DecodeError` if it cannot be read. The decoder
 * refuses a container whose count exceeds the bytes left; this does not check counts, so it gets
 * further into truncated input.
 */
export function nextPart(
  bytes: Uint8Array,
  offset: number,
  previous: Part | undefined,
  settings: DecodeSettings | undefined,
): Part | undefined {
  let parent = previous;
  let index = 0;
  while (parent !== undefined && index === parent.children) {
    index = parent.index + 1;
    parent = parent.parent;
  }
  if (parent === undefined && previous !== undefined) return undefined;
  const extent = extentAt(bytes, offset);
  if (extent === undefined || offset + extent.size > bytes.length)
    throw truncatedError(bytes, offset, extent?.size);
  const { size, children } = extent;
  const value = settings && children === 0 ? leafAt(bytes, offset, size, settings) : undefined;
  const depth = parent === undefined ? 0 : parent.depth + 1;
  return { offset, size, tag: bytes[offset]!, children, value, parent, index, depth };
}

/** Decodes a part that has no children. */
export function leafAt(
  bytes: Uint8Array,
  offset: number,
  size: number,
  settings: DecodeSettings,
): Term {
  return new Decoder(new Input(bytes.subarray(0, offset + size), offset, settings)).run();
}

function truncatedError(bytes: Uint8Array, offset: number, size: number | undefined): DecodeError {
  const left = bytes.length - offset;
  const name = tagName(bytes[offset]);
  const where =
    left === 0
      ? "where a term must follow"
      : size === undefined
        ? `inside the header of ${name}`
        : `after ${left} of the ${size} bytes of ${name}`;
  return new DecodeError("truncated", offset, `the input ends early, ${where}`);
}

export function isTail({ parent, index }: Part): boolean {
  return parent?.tag === LIST_EXT && index === parent.children - 1;
}

export function isMapValue({ parent, index }: Part): boolean {
  return parent?.tag === MAP_EXT && index % 2 === 1;
}
