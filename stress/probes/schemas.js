// Every kind of schema, in each place where a hostile term could meet it.
import * as s from "beamterms/schema";

const LEAVES = {
  term: s.term,
  string: s.string,
  bytes: s.bytes,
  boolean: s.boolean,
  integer: s.integer,
  bigint: s.bigint,
  float: s.float,
  number: s.number,
  charlist: s.charlist,
  atom: s.atom(),
  literal: s.literal([]),
  date: s.date,
  time: s.time(),
  naiveDateTime: s.naiveDateTime(),
  dateTime: s.dateTime(),
  zonedDateTime: s.zonedDateTime(),
  decimal: s.decimal,
  integerIn: s.integerIn({ min: -(2n ** 64n) }),
  uuid: s.uuid(),
  "raw uuid": s.uuid({ raw: true }),
  pid: s.pid,
  reference: s.reference,
  json: s.json,
  "decimal column": s.column(s.decimal),
  changeset: s.changeset(s.term),
};

const CONTAINERS = {
  list: s.list(s.integer),
  tuple: s.tuple(s.atom(), s.integer),
  "empty tuple": s.tuple(),
  map: s.map(s.term, s.term),
  mapSet: s.mapSet(s.term),
  pairs: s.map(s.term, s.term, { as: "pairs" }),
  record: s.record(s.string, s.term),
  redacted: s.redacted(s.term),
  struct: s.struct("DateTime", { year: s.integer }),
  "struct with defaults": s.struct("DateTime", {}, { defaults: { year: 0, a: [[]] } }),
  object: s.object({ a: s.optional(s.term, []) }, { unknown: "keep" }),
  "strict object": s.object({}, { unknown: "reject" }),
  keyword: s.keyword({ a: s.optional(s.integer, 0) }),
  tagged: s.union(s.tagged("ok", {}), s.tagged("a", { n: s.integer })),
  result: s.result(s.term, s.term),
  variant: s.variant({ text: s.string, list: s.list(s.integer), other: s.term }),
  "look-alikes": s.union(
    s.object({ a: s.term }),
    s.keyword({ a: s.term }),
    s.list(s.term),
    s.tuple(),
  ),
  nullable: s.nullable(s.string),
  association: s.association(s.object({})),
  "pattern with a tail": s.pattern("[head | tail]", { head: s.term, tail: s.term }),
  "pattern with a repeat": s.pattern("[_same, _same | _]"),
  "pattern with a rest": s.pattern('"a" <> rest', { rest: s.string }),
  "pattern with a key": s.pattern("%{[1] => value}", { value: s.term }),
  codec: s.codec(s.term, { decode: (term) => term, encode: (term) => term }),
};

const Anything = s.lazy(() =>
  s.union(
    s.literal([1, 2]),
    s.string,
    s.integer,
    s.list(Anything),
    s.tuple(Anything),
    s.mapSet(Anything),
    s.map(Anything, Anything),
    s.term,
  ),
);

const KEYS = ["string", "bytes", "integer", "bigint", "charlist"];
const each = (schemas, label, wrap) =>
  Object.entries(schemas).map(([name, schema]) => [label + name, wrap(schema)]);
const keys = Object.fromEntries(KEYS.map((name) => [name, LEAVES[name]]));

export const SCHEMAS = Object.fromEntries([
  ...Object.entries({ ...LEAVES, ...CONTAINERS, recursive: Anything }),
  ...each({ ...LEAVES, ...CONTAINERS }, "list of ", s.list),
  ...each(keys, "map by ", (key) => s.map(key, s.list(s.integer))),
  ...each(keys, "mapSet of ", s.mapSet),
]);

/** Each of these decodes the bytes anew, so they are few: one for each way of reading directly. */
export const DIRECT_SCHEMAS = {
  terms: s.list(s.nullable(s.term)),
  json: s.json,
  codecs: s.list(CONTAINERS.codec),
  "a recursion": s.lazy(() =>
    s.union(
      s.list(DIRECT_SCHEMAS["a recursion"]),
      s.tuple(DIRECT_SCHEMAS["a recursion"]),
      s.bigint,
    ),
  ),
  "compiled objects": s.compile(s.list(s.association(CONTAINERS.object))),
};
