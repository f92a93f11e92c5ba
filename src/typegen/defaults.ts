// Ecto checks a field's default only unless it is told not to, and never casts it. A new struct
// holds that default, so the field's type has to take it.

import * as s from "../schema/index.js";
import { atomName } from "../terms/atom.js";
import { isAtom, isFloat, isInteger, isNumber } from "../terms/guards.js";
import type { Term } from "../terms/term.js";
import type { LeafName } from "./leaves.js";
import { allIn, atomType, fallback, isLeaf, leaf, SAFE_INTEGER, type Type } from "./model.js";
import { structName } from "./names.js";
import { unionOf } from "./unions.js";

/** `type`, widened if it does not take `term`. It must be the type of an Ecto field. */
export function takingDefault(type: Type, term: Term): Type {
  if (readerOf(type).validate(term).issues === undefined) return type;
  // In JavaScript only `s.number` tells an integer from a float.
  const isNumeric = allIn(type).some((part) => part.kind === "integer" || isLeaf(part, "float"));
  const extra = isNumeric && isNumber(term) ? leaf("number") : scalarType(term);
  if (extra === undefined) return fallback("term", "a field whose default is not of its type");
  return unionOf([type, extra]);
}

function scalarType(term: Term): Type | undefined {
  if (isAtom(term)) return atomType(atomName(term));
  if (typeof term === "string") return leaf("string");
  if (isFloat(term)) return leaf("float");
  if (!isInteger(term)) return undefined;
  return typeof term === "number" ? SAFE_INTEGER : { kind: "integer" };
}

/** A schema that reads the terms of a type that Ecto gave. Of a struct it checks only the module. */
function readerOf(type: Type): s.Schema<unknown> {
  switch (type.kind) {
    case "leaf":
      return leafReader(type.name);
    case "integer":
      return s.integer;
    case "atoms":
      return s.atom(...type.names);
    case "nullable":
      return s.nullable(readerOf(type.inner));
    case "list":
      return s.list(readerOf(type.inner));
    case "map":
      return s.column(s.record(s.string, readerOf(type.value)));
    case "union":
      return s.union(...type.members.map(readerOf));
    case "reference":
      return s.struct(structName(type.target.module), {});
    default:
      return s.term;
  }
}

function leafReader(name: LeafName): s.Schema<unknown> {
  // A time's precision matters only in writing.
  const readers: Record<string, s.Schema<unknown>> = {
    nil: s.literal(null),
    true: s.literal(true),
    false: s.literal(false),
    boolean: s.boolean,
    float: s.float,
    string: s.string,
    binary: s.bytes,
    json: s.json,
    decimal: s.decimal,
    columnDecimal: s.column(s.decimal),
    columnUuid: s.column(s.uuid()),
    date: s.date,
    time: s.time(),
    naiveDateTime: s.naiveDateTime(),
    dateTime: s.dateTime(),
  };
  return readers[name.replace(/\d$/, "")] ?? s.term;
}
