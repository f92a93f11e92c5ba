import { unsignedAt } from "../../base/integer.js";
import { truncated, unreadableTag, wrongTag } from "../errors.js";
import * as tags from "../tags.js";

/**
 * A part is one tag with its own bytes: a whole leaf, or the header of a container. Its extent is
 * the size of those bytes, and the number of parts that follow as its children.
 */
export interface Extent {
  readonly size: number;
  /** A list's tail, a map's keys and a record's field names count too. */
  readonly children: number;
}

/**
 * The extent of the part whose tag is at `offset`, without decoding it. The part may reach past
 * `end`; the result is `undefined` only if the bytes that give its lengths do.
 * Throws `DecodeError` for a tag that cannot be there.
 */
export function extentAt(
  bytes: Uint8Array,
  offset: number,
  end = bytes.length,
): Extent | undefined {
  if (offset >= end) return undefined;
  const count = (size: number): number => countAt(bytes, offset + 1, size, end);
  switch (bytes[offset]) {
    case tags.NIL_EXT:
      return extent(1);
    case tags.SMALL_INTEGER_EXT:
      return extent(2);
    case tags.INTEGER_EXT:
      return extent(5);
    case tags.NEW_FLOAT_EXT:
      return extent(9);
    case tags.FLOAT_EXT:
      return extent(1 + tags.FLOAT_TEXT_BYTES);
    case tags.SMALL_ATOM_UTF8_EXT:
    case tags.SMALL_ATOM_EXT:
      return extent(2 + count(1));
    case tags.ATOM_UTF8_EXT:
    case tags.ATOM_EXT:
    case tags.STRING_EXT:
      return extent(3 + count(2));
    case tags.BINARY_EXT:
      return extent(5 + count(4));
    case tags.SMALL_BIG_EXT:
      return extent(3 + count(1));
    case tags.LARGE_BIG_EXT:
    case tags.BIT_BINARY_EXT:
      return extent(6 + count(4));
    case tags.SMALL_TUPLE_EXT:
      return extent(2, count(1));
    case tags.LARGE_TUPLE_EXT:
      return extent(5, count(4));
    case tags.LIST_EXT:
      return extent(5, count(4) + 1);
    case tags.MAP_EXT:
      return extent(5, 2 * count(4));
    default:
      return extentWithFields(bytes, offset, end);
  }
}

/**
 * Stands for a length whose bytes have not arrived. Any size that is computed from it is NaN too.
 */
const UNKNOWN = Number.NaN;

function countAt(bytes: Uint8Array, offset: number, size: number, end: number): number {
  return offset + size > end ? UNKNOWN : unsignedAt(bytes, offset, size);
}

function extent(size: number, children = 0): Extent | undefined {
  return Number.isNaN(size + children) ? undefined : { size, children };
}

/** A term inside a part's own bytes, such as the atom that names a pid's node. */
interface Field {
  readonly name: string;
  readonly accepts: (tag: number) => boolean;
}

const ATOM: Field = { name: "an atom", accepts: tags.isAtomTag };
const INTEGER: Field = { name: "an integer", accepts: tags.isIntegerTag };
const PID: Field = { name: "a pid", accepts: tags.isPidTag };

function extentWithFields(bytes: Uint8Array, offset: number, end: number): Extent | undefined {
  const count = (size: number, skip = 0): number => countAt(bytes, offset + 1 + skip, size, end);
  const after = (size: number, fields: readonly Field[]): number =>
    skipFields(bytes, offset + size, end, fields) - offset;
  switch (bytes[offset]) {
    case tags.PORT_EXT:
    case tags.REFERENCE_EXT:
      return extent(after(1, [ATOM]) + 5);
    case tags.NEW_PORT_EXT:
      return extent(after(1, [ATOM]) + 8);
    case tags.PID_EXT:
      return extent(after(1, [ATOM]) + 9);
    case tags.NEW_PID_EXT:
    case tags.V4_PORT_EXT:
      return extent(after(1, [ATOM]) + 12);
    case tags.NEW_REFERENCE_EXT:
      return extent(after(3, [ATOM]) + 1 + 4 * count(2));
    case tags.NEWER_REFERENCE_EXT:
      return extent(after(3, [ATOM]) + 4 + 4 * count(2));
    case tags.EXPORT_EXT:
      return extent(after(1, [ATOM, ATOM, INTEGER]));
    case tags.NEW_FUN_EXT: {
      const beforeFreeCount = 4 + 1 + tags.FUN_UNIQ_BYTES + 4;
      const size = after(1 + beforeFreeCount + 4, [ATOM, INTEGER, INTEGER, PID]);
      return extent(size, count(4, beforeFreeCount));
    }
    case tags.RECORD_EXT:
      return extent(after(6, [ATOM, ATOM]), 2 * count(4));
    default:
      throw unreadableTag(bytes[offset]!, offset);
  }
}

/** Where the tagged `fields` that start at `offset` end. */
function skipFields(
  bytes: Uint8Array,
  offset: number,
  end: number,
  fields: readonly Field[],
): number {
  let at = offset;
  for (const field of fields) {
    if (!(at < end)) return UNKNOWN;
    if (!field.accepts(bytes[at]!)) throw wrongTag(field.name, bytes[at]!, at);
    at += extentAt(bytes, at, end)?.size ?? UNKNOWN;
  }
  return at;
}

/**
 * Where the part at `offset` ends, children included. Only tags and lengths are looked at, and
 * `DecodeError` is thrown if one of those is wrong or missing.
 */
export function skipPart(bytes: Uint8Array, offset: number): number {
  let at = offset;
  for (let pending = 1; pending > 0; pending--) {
    const part = extentAt(bytes, at);
    if (part === undefined) throw truncated(at, 1, 0);
    at += part.size;
    pending += part.children;
  }
  return at;
}
