// The types that cross a gateway. They are `gen`'s types with only the listed fields, with each
// parameter filled in, and with what a printer would have to look up written in their place.

import type { LeafName } from "../typegen/leaves.js";
import type { IntegerType, Size } from "../typegen/model.js";
import type { Doc } from "../typegen/reflection.js";

export type Wire =
  | { readonly kind: "leaf"; readonly leaf: Leaf }
  | IntegerType
  | { readonly kind: "constant"; readonly value: boolean | null }
  | Enum
  /** The inner type of `pairs` is the tuple of a map's key and value. */
  | { readonly kind: "nullable" | "list" | "set" | "pairs"; readonly inner: Wire }
  | { readonly kind: "sized"; readonly inner: Wire; readonly size: Size }
  /** A map that is an object in JavaScript. In a JSON column, any key is taken as its text. */
  | {
      readonly kind: "record";
      readonly key: Wire;
      readonly value: Wire;
      readonly isColumn: boolean;
    }
  | { readonly kind: "tuple"; readonly elements: readonly Wire[] }
  | Row
  | Choice
  | Named
  /** What cannot cross. Generating fails if a function's types lead here. */
  | { readonly kind: "refused"; readonly reason: string; readonly isUnknown?: boolean };

export interface Enum {
  readonly kind: "enum";
  readonly names: readonly string[];
  /** Whether Elixir has the names as binaries, and not as atoms. */
  readonly isText: boolean;
}

/** An object with named fields, which crosses as a tuple of their values. */
export interface Row {
  readonly kind: "row";
  /** A `tagged` row is an Erlang record, and its first field is its tag. */
  readonly form: "map" | "keyword" | "struct" | "tagged";
  readonly fields: readonly Part[];
  readonly struct?: { readonly module: string; readonly isEcto: boolean };
  readonly hasTextKeys?: boolean;
  /** Whether an argument may have other properties, which the function does not get. */
  readonly ignoresOthers?: boolean;
}

/** A field, or a member of a choice under its label. */
export interface Part {
  readonly name: string;
  readonly type: Wire;
  /** Whether its key may be missing. */
  readonly isOptional?: boolean;
  /** For an association: the module of the struct that it holds until it is loaded. */
  readonly placeholder?: string;
}

/** It crosses as the position of a member and that member's value. With no member it has no value. */
export interface Choice {
  readonly kind: "union" | "variant" | "result";
  readonly members: readonly Part[];
}

export interface Named {
  readonly kind: "named";
  readonly name: string;
  readonly doc: Doc;
  /** Set once it has been translated, since the body may refer back to its name. */
  body: Wire;
}

/** One arity of an exposed function. */
export interface Exposed {
  readonly name: string;
  readonly kind: "call" | "stream";
  readonly doc: Doc;
  /** Those after the context, under their names in TypeScript. */
  readonly args: readonly Part[];
  /** The result, or each message of a stream. */
  readonly result: Wire;
}

/** All that each end must know of a type with no parts. */
export interface Leaf {
  /** Its name in a signature. */
  readonly shape: string;
  /** Its type in TypeScript. */
  readonly type: string;
  /** The method of the client's `Reader`. */
  readonly reader: string;
  /** The function of the server's `Results`. */
  readonly writer: string;
  /** Its type for the server's `Arguments`, or why it cannot be an argument. */
  readonly argument: string | { readonly refusal: string };
}

function plain(name: string, type: string = name): Leaf {
  return { shape: name, type, reader: name, writer: name, argument: `:${name}` };
}

function text(
  shape: string,
  writer: string,
  argument: Leaf["argument"] = `{:text, :${writer}}`,
): Leaf {
  return { shape, type: "string", reader: "string", writer, argument };
}

/** `digits` is the precision that an argument is given. */
function time(shape: string, writer: string, digits: number | "nil"): Leaf {
  return {
    shape,
    type: "string",
    reader: shape,
    writer,
    argument: `{:text, {:${writer}, ${digits}}}`,
  };
}

/** The leaves that are not here have a kind of their own, or cannot cross. */
export const WIRE_LEAVES: Partial<Record<LeafName, Leaf>> = {
  boolean: plain("boolean"),
  string: plain("string"),
  binary: plain("binary", "string | Uint8Array"),
  float: plain("float", "number"),
  number: plain("number", "number | bigint"),
  json: plain("json", "gateway.Json"),
  date: { ...text("date", "date"), reader: "date" },
  atom: text("string", "atom", {
    refusal: "atom() would let a request make atoms; name the atoms",
  }),
  charlist: text("string", "charlist", ":charlist"),
  uuid: text("uuid", "uuid"),
  rawUuid: text("uuid", "raw_uuid"),
  columnUuid: text("uuid", "column_uuid", "{:text, :uuid}"),
  decimal: text("decimal", "decimal"),
  columnDecimal: text("decimal", "column_decimal", "{:text, :decimal}"),
  time: time("time", "time", "nil"),
  time0: time("time", "time", 0),
  time6: time("time", "time", 6),
  naiveDateTime: time("naiveDateTime", "naive_datetime", "nil"),
  naiveDateTime0: time("naiveDateTime", "naive_datetime", 0),
  naiveDateTime6: time("naiveDateTime", "naive_datetime", 6),
  dateTime: time("dateTime", "datetime", "nil"),
  dateTime0: time("dateTime", "datetime", 0),
  dateTime6: time("dateTime", "datetime", 6),
  zonedDateTime: {
    ...plain("zonedDateTime", "gateway.ZonedDateTime"),
    writer: "zoned_datetime",
    argument: ":zoned_datetime",
  },
};

export const CHANGESET: Leaf = {
  ...plain("changeset", "gateway.Changeset"),
  argument: { refusal: "a changeset cannot be an argument; take its attributes" },
};

/** Whether JavaScript may lack a field. */
export function mayBeAbsent({ isOptional, placeholder }: Part): boolean {
  return isOptional === true || placeholder !== undefined;
}

/** The type that a name stands for, through any number of aliases. */
export function resolved(type: Wire): Wire {
  return type.kind === "named" ? resolved(type.body) : type;
}

/** The types directly inside `type`, each with the step of a path that leads to it. */
export function stepsIn(type: Wire): [step: string, part: Wire][] {
  if ("inner" in type) {
    return [[type.kind === "nullable" || type.kind === "sized" ? "" : "[]", type.inner]];
  }
  switch (type.kind) {
    case "record":
      return [
        ["[key]", type.key],
        ["[]", type.value],
      ];
    case "tuple":
      return type.elements.map((element, i) => [`[${i}]`, element]);
    case "row":
      return type.fields.map((field) => [`.${field.name}`, field.type]);
    case "union":
    case "variant":
    case "result":
      return type.members.map(({ name, type: part }) => [memberStep(type.kind, name), part]);
    case "named":
      return [["", type.body]];
    default:
      return [];
  }
}

/** The step of a path to the value of a choice's member. */
export function memberStep(kind: string, label: string): string {
  if (kind === "union") return "";
  return kind === "result" ? `.${label}` : ".value";
}

/** Each type that `types` lead to, once. */
export function reachable(types: readonly Wire[]): Wire[] {
  const all = new Set(types);
  // A set's iterator also visits what is added on the way.
  for (const type of all) for (const [, part] of stepsIn(type)) all.add(part);
  return [...all];
}

export function typesOf({ args, result }: Exposed): Wire[] {
  return [...args.map(({ type }) => type), result];
}

/** The key of an arity in a client's signatures. */
export function keyOf({ name, args }: Exposed): string {
  return `${name}/${args.length}`;
}
