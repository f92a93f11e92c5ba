// The types that stand for a schema of ours, and so are not read from their modules.

import {
  atomType,
  fallback,
  leaf,
  listOf,
  NEVER,
  TERM,
  type Type,
  tupleOf,
  withSize,
} from "./model.js";
import { NOT_LOADED, unionOf } from "./unions.js";

const MAX_CODE_POINT = 0x10ffffn;

export const CHANGESET = "Elixir.Ecto.Changeset";

const ATOM = leaf("atom");
const BYTE: Type = { kind: "integer", min: 0n, max: 255n };
const NATURAL: Type = { kind: "integer", min: 0n };
const PORT = fallback("port", "a port");
const IMPROPER = fallback("list", "a list that may be improper");

/** A type, or what makes it of its arguments. One that is left out is any term. */
type Known = Type | ((first?: Type, second?: Type) => Type);

function list(element: Type = TERM): Type {
  const isChar = element.kind === "integer" && element.min === 0n && element.max === MAX_CODE_POINT;
  return isChar ? leaf("charlist") : listOf(element);
}

const nonEmpty = (type: Type): Type => withSize(type, { min: 1 });
const keyword = (value: Type = TERM): Type => listOf(tupleOf(ATOM, value));
const itself = (type: Type = TERM): Type => type;
const one = (related: Type = TERM): Type => unionOf([related, NOT_LOADED]);
const many = (related: Type = TERM): Type => one(listOf(related));

/** A changeset's `data` need not be a valid row yet, so only its struct's module is of use. */
export function changesetOf(data: Type = TERM): Type {
  if (data.kind === "object" && data.struct !== undefined) {
    return { kind: "changeset", inner: { kind: "object", struct: data.struct, fields: [] } };
  }
  const isNamed = data.kind === "reference" && data.args.length === 0;
  return { kind: "changeset", inner: isNamed ? data : TERM };
}

/** https://www.erlang.org/doc/system/typespec.html#types-and-their-syntax */
const BUILT_IN: Record<string, Known> = {
  any: TERM,
  term: TERM,
  dynamic: TERM,
  none: NEVER,
  no_return: NEVER,
  atom: ATOM,
  module: ATOM,
  node: ATOM,
  bool: leaf("boolean"),
  boolean: leaf("boolean"),
  integer: { kind: "integer" },
  pos_integer: { kind: "integer", min: 1n },
  neg_integer: { kind: "integer", max: -1n },
  non_neg_integer: NATURAL,
  byte: BYTE,
  arity: BYTE,
  char: { kind: "integer", min: 0n, max: MAX_CODE_POINT },
  float: leaf("float"),
  number: leaf("number"),
  timeout: () => unionOf([NATURAL, atomType("infinity")]),
  binary: leaf("binary"),
  nonempty_binary: nonEmpty(leaf("binary")),
  pid: leaf("pid"),
  reference: leaf("reference"),
  identifier: () => unionOf([leaf("pid"), leaf("reference"), PORT]),
  nil: leaf("emptyList"),
  list,
  nonempty_list: (element) => nonEmpty(list(element)),
  string: leaf("charlist"),
  nonempty_string: nonEmpty(leaf("charlist")),
  mfa: tupleOf(ATOM, ATOM, BYTE),
  map: { kind: "map", key: TERM, value: TERM },
  port: PORT,
  function: fallback("function", "a function"),
  tuple: fallback("tuple", "a tuple of any size"),
  record: fallback("record", "a native record"),
  bitstring: fallback("bitstring", "a bitstring"),
  nonempty_bitstring: fallback("bitstring", "a bitstring"),
  iodata: fallback("iodata", "iodata"),
  iolist: fallback("list", "an iolist"),
  maybe_improper_list: IMPROPER,
  nonempty_maybe_improper_list: IMPROPER,
  nonempty_improper_list: fallback("list", "an improper list"),
};

const KNOWN: Record<string, Record<string, Known>> = {
  erlang: BUILT_IN,
  // What Elixir has built in and Erlang lacks.
  elixir: {
    charlist: leaf("charlist"),
    char_list: leaf("charlist"),
    nonempty_charlist: nonEmpty(leaf("charlist")),
    keyword,
    as_boolean: itself,
    struct: { kind: "object", fields: [{ name: "__struct__", type: ATOM }] },
  },
  unicode: { unicode_binary: leaf("string") },
  // Gleam's standard library calls this any term, and makes it a map.
  "gleam@dict": { dict: (key = TERM, value = TERM) => ({ kind: "map", key, value }) },
  "Elixir.String": { t: leaf("string") },
  "Elixir.Keyword": { t: keyword },
  "Elixir.MapSet": { t: (member = TERM) => ({ kind: "mapSet", inner: member }) },
  "Elixir.Date": { t: leaf("date") },
  "Elixir.Time": { t: leaf("time") },
  "Elixir.NaiveDateTime": { t: leaf("naiveDateTime") },
  "Elixir.DateTime": { t: leaf("zonedDateTime") },
  "Elixir.Decimal": { t: leaf("decimal") },
  "Elixir.Ecto.UUID": { t: leaf("uuid"), raw: leaf("rawUuid") },
  [CHANGESET]: { t: changesetOf },
  "Elixir.Ecto.Association.NotLoaded": { t: NOT_LOADED },
  "Elixir.Ecto.Schema": {
    belongs_to: one,
    has_one: one,
    has_many: many,
    many_to_many: many,
    embeds_one: itself,
    embeds_many: (related = TERM) => listOf(related),
  },
};

export function knownType(module: string, name: string, args: readonly Type[]): Type | undefined {
  if (!Object.hasOwn(KNOWN, module) || !Object.hasOwn(KNOWN[module]!, name)) return undefined;
  const known = KNOWN[module]![name]!;
  return typeof known === "function" ? known(args[0], args[1]) : known;
}

/**
 * A type that means something else in the module `user`. `Duration` says that its microseconds are
 * those of a time of day, yet makes negative ones.
 */
export function correctedType(user: string, module: string, name: string): Type | undefined {
  const isMicrosecond = module === "Elixir.Calendar" && name === "microsecond";
  if (user !== "Elixir.Duration" || !isMicrosecond) return undefined;
  return tupleOf({ kind: "integer" }, NATURAL);
}
