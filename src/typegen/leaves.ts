// The schemas that have no parts, with all that the generator must know of each.

export interface Leaf {
  readonly schema: string;
  readonly type: string;
  /** Its tag in a variant. */
  readonly tag: string;
  /** What JavaScript sees. Leaves that differ in this have no value in common. */
  readonly looks: string;
  /** How a value becomes a term. It is `AS_IS` where the value is the term. */
  readonly encoding: string;
  /** For an instance of a class: the keys of the plain object that JSON or a clone makes of it. */
  readonly copyKeys?: RegExp;
}

export const AS_IS = "as is";

function asIs(tag: string, schema: string, type: string, looks = type): Leaf {
  return { schema, type, tag, looks, encoding: AS_IS };
}

function converted(tag: string, schema: string, type = "string", looks = type): Leaf {
  return { schema, type, tag, looks, encoding: schema };
}

const IDENTIFIER_KEYS = /^(termType|node|id|serial|creation)$/;

export const LEAVES = {
  nil: asIs("nil", "s.literal(null)", "null"),
  true: asIs("true", "s.literal(true)", "true", "boolean"),
  false: asIs("false", "s.literal(false)", "false", "boolean"),
  boolean: asIs("boolean", "s.boolean", "boolean"),
  string: asIs("string", "s.string", "string"),
  binary: {
    ...asIs("binary", "s.union(s.string, s.bytes)", "string | Uint8Array", "string"),
    copyKeys: /^(\d+|type|data)$/,
  },
  number: asIs("number", "s.number", "number | bigint | beam.Float", "number"),
  pid: { ...asIs("pid", "s.pid", "beam.Pid"), copyKeys: IDENTIFIER_KEYS },
  reference: { ...asIs("reference", "s.reference", "beam.Reference"), copyKeys: IDENTIFIER_KEYS },
  emptyList: asIs("list", "s.literal([])", "readonly []"),
  float: converted("float", "s.float", "number"),
  atom: converted("atom", "s.atom()"),
  charlist: converted("charlist", "s.charlist"),
  uuid: converted("uuid", "s.uuid()"),
  rawUuid: converted("uuid", "s.uuid({ raw: true })"),
  decimal: converted("Decimal", "s.decimal"),
  columnUuid: converted("uuid", "s.column(s.uuid())"),
  columnDecimal: converted("Decimal", "s.column(s.decimal)"),
  json: converted("json", "s.json", "s.Json"),
  date: converted("Date", "s.date"),
  time: converted("Time", "s.time()"),
  time0: converted("Time", "s.time({ precision: 0 })"),
  time6: converted("Time", "s.time({ precision: 6 })"),
  naiveDateTime: converted("NaiveDateTime", "s.naiveDateTime()"),
  naiveDateTime0: converted("NaiveDateTime", "s.naiveDateTime({ precision: 0 })"),
  naiveDateTime6: converted("NaiveDateTime", "s.naiveDateTime({ precision: 6 })"),
  dateTime: converted("DateTime", "s.dateTime()"),
  dateTime0: converted("DateTime", "s.dateTime({ precision: 0 })"),
  dateTime6: converted("DateTime", "s.dateTime({ precision: 6 })"),
  zonedDateTime: converted("DateTime", "s.zonedDateTime()", "s.ZonedDateTime", "object"),
} as const satisfies Record<string, Leaf>;

export type LeafName = keyof typeof LEAVES;
