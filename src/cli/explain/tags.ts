import * as tags from "../../etf/tags.js";

// The names are listed, not read from the module at run time: the build puts each constant's value
// in place of its name, after which an object of all the module's exports cannot be read.
const TAGS = {
  RECORD_EXT: tags.RECORD_EXT,
  NEW_FLOAT_EXT: tags.NEW_FLOAT_EXT,
  BIT_BINARY_EXT: tags.BIT_BINARY_EXT,
  NEW_PID_EXT: tags.NEW_PID_EXT,
  NEW_PORT_EXT: tags.NEW_PORT_EXT,
  NEWER_REFERENCE_EXT: tags.NEWER_REFERENCE_EXT,
  SMALL_INTEGER_EXT: tags.SMALL_INTEGER_EXT,
  INTEGER_EXT: tags.INTEGER_EXT,
  FLOAT_EXT: tags.FLOAT_EXT,
  ATOM_EXT: tags.ATOM_EXT,
  REFERENCE_EXT: tags.REFERENCE_EXT,
  PORT_EXT: tags.PORT_EXT,
  PID_EXT: tags.PID_EXT,
  SMALL_TUPLE_EXT: tags.SMALL_TUPLE_EXT,
  LARGE_TUPLE_EXT: tags.LARGE_TUPLE_EXT,
  NIL_EXT: tags.NIL_EXT,
  STRING_EXT: tags.STRING_EXT,
  LIST_EXT: tags.LIST_EXT,
  BINARY_EXT: tags.BINARY_EXT,
  SMALL_BIG_EXT: tags.SMALL_BIG_EXT,
  LARGE_BIG_EXT: tags.LARGE_BIG_EXT,
  NEW_FUN_EXT: tags.NEW_FUN_EXT,
  EXPORT_EXT: tags.EXPORT_EXT,
  NEW_REFERENCE_EXT: tags.NEW_REFERENCE_EXT,
  SMALL_ATOM_EXT: tags.SMALL_ATOM_EXT,
  MAP_EXT: tags.MAP_EXT,
  FUN_EXT: tags.FUN_EXT,
  ATOM_UTF8_EXT: tags.ATOM_UTF8_EXT,
  SMALL_ATOM_UTF8_EXT: tags.SMALL_ATOM_UTF8_EXT,
  V4_PORT_EXT: tags.V4_PORT_EXT,
  LOCAL_EXT: tags.LOCAL_EXT,
};

const NAMES = new Map<number | undefined, string>(
  Object.entries(TAGS).map(([name, tag]) => [tag, name]),
);

/** A tag's name in the format's specification, or `""` if it starts no term. */
export function tagName(tag: number | undefined): string {
  return NAMES.get(tag) ?? "";
}
