// The tags of the External Term Format, under the names that its specification gives them:
// https://www.erlang.org/doc/apps/erts/erl_ext_dist.html

export const VERSION = 131;

export const RECORD_EXT = 67;
export const DIST_HEADER = 68;
export const DIST_FRAG_HEADER = 69;
export const NEW_FLOAT_EXT = 70;
export const ATOM_INTERNAL_REF2 = 73;
export const ATOM_INTERNAL_REF3 = 75;
export const BIT_BINARY_EXT = 77;
export const COMPRESSED = 80;
export const ATOM_CACHE_REF = 82;
export const NEW_PID_EXT = 88;
export const NEW_PORT_EXT = 89;
export const NEWER_REFERENCE_EXT = 90;
export const SMALL_INTEGER_EXT = 97;
export const INTEGER_EXT = 98;
export const FLOAT_EXT = 99;
export const ATOM_EXT = 100;
export const REFERENCE_EXT = 101;
export const PORT_EXT = 102;
export const PID_EXT = 103;
export const SMALL_TUPLE_EXT = 104;
export const LARGE_TUPLE_EXT = 105;
export const NIL_EXT = 106;
export const STRING_EXT = 107;
export const LIST_EXT = 108;
export const BINARY_EXT = 109;
export const SMALL_BIG_EXT = 110;
export const LARGE_BIG_EXT = 111;
export const NEW_FUN_EXT = 112;
export const EXPORT_EXT = 113;
export const NEW_REFERENCE_EXT = 114;
export const SMALL_ATOM_EXT = 115;
export const MAP_EXT = 116;
export const FUN_EXT = 117;
export const ATOM_UTF8_EXT = 118;
export const SMALL_ATOM_UTF8_EXT = 119;
export const V4_PORT_EXT = 120;
export const LOCAL_EXT = 121;

/** The size of `BINARY_EXT`'s tag and length. */
export const BINARY_HEADER_BYTES = 5;
/** The size of `LIST_EXT`'s tag and count, and of `MAP_EXT`'s. */
export const LIST_HEADER_BYTES = 5;
export const MAP_HEADER_BYTES = 5;
/** The size of `NEW_FLOAT_EXT`, with its tag. */
export const FLOAT_BYTES = 9;
/** The size of `FLOAT_EXT`'s text. */
export const FLOAT_TEXT_BYTES = 31;
/** The size of a local fun's `Uniq`. */
export const FUN_UNIQ_BYTES = 16;

export function isAtomTag(tag: number | undefined): boolean {
  return (
    tag === SMALL_ATOM_UTF8_EXT ||
    tag === ATOM_EXT ||
    tag === ATOM_UTF8_EXT ||
    tag === SMALL_ATOM_EXT
  );
}

export function isIntegerTag(tag: number): boolean {
  return (
    tag === SMALL_INTEGER_EXT ||
    tag === INTEGER_EXT ||
    tag === SMALL_BIG_EXT ||
    tag === LARGE_BIG_EXT
  );
}

export function isPidTag(tag: number): boolean {
  return tag === NEW_PID_EXT || tag === PID_EXT;
}
