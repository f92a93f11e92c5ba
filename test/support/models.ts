// Random schemas of every kind, each with a generator of terms that mostly fit it.
import { atom, charlist, float, MapSet, struct, TermMap, tuple } from "beamterms";
import * as s from "beamterms/schema";
import { arbitraryBinary, arbitraryInteger, arbitraryTerm, arbitraryText } from "beamterms/testing";
import fc from "fast-check";

/** Each call of a codec's function, in order. */
export const codecCalls: string[] = [];

const junk = arbitraryTerm({ maxDepth: 1 });
const rarely = (usual, rare) =>
  fc.oneof({ weight: 60, arbitrary: usual }, { weight: 1, arbitrary: rare });
const model = (schema, terms) => ({ schema, terms: rarely(fc.noBias(terms), junk) });
const between = (min, max) => rarely(fc.integer({ min, max }), fc.constantFrom(min - 1, max + 1));

const ISO = atom("Elixir.Calendar.ISO");
const DATE = {
  year: rarely(between(1, 9999), fc.constantFrom(-1, 0, 255, 256, 10_000)),
  month: between(1, 12),
  day: between(1, 29),
  calendar: rarely(fc.constant(ISO), fc.constant(atom("Elixir.Calendar.ISP"))),
};
const TIME = {
  hour: between(0, 23),
  minute: between(0, 59),
  second: between(0, 59),
  microsecond: fc
    .tuple(fc.oneof(between(0, 300), between(0, 999_999)), between(0, 6), between(1, 40))
    .map(([n, digits, exact]) => tuple(exact > 1 ? n - (n % 10 ** (6 - digits)) : n, digits))
    .filter(({ elements }) => Number.isInteger(elements[0])),
  calendar: DATE.calendar,
};
const ZONE = {
  time_zone: rarely(fc.constant("Etc/UTC"), fc.constant("Etc/UCT")),
  zone_abbr: rarely(fc.constant("UTC"), fc.constant("UCT")),
  utc_offset: rarely(fc.constant(0), fc.constant(60)),
  std_offset: rarely(fc.constant(0), fc.constant(60)),
};
const structs = (name, fields) => fc.record(fields).map((values) => struct(name, { ...values }));

export const CALENDARS = [
  model(s.date, structs("Date", DATE)),
  model(s.time(), structs("Time", TIME)),
  model(s.naiveDateTime(), structs("NaiveDateTime", { ...DATE, ...TIME })),
  model(s.dateTime(), structs("DateTime", { ...DATE, ...TIME, ...ZONE })),
  model(s.dateTime({ precision: 3 }), structs("DateTime", { ...DATE, ...TIME, ...ZONE })),
];

export const decimals = structs("Decimal", {
  sign: fc.constant(1),
  coef: fc.nat(),
  exp: between(-3, 3),
});

const integers = fc.oneof(between(0, 255), fc.integer(), fc.maxSafeInteger());
const atoms = fc.constantFrom("a", "b", "é", "nil", "true", "undefined").map(atom);

/** What a JSON column can hold, before the database has seen it and after. */
const jsonTerms = fc.letrec((tie) => ({
  any: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(fc.string(), integers, integers.map(float), atoms, arbitraryInteger()),
    fc.oneof(decimals, CALENDARS[0].terms, fc.constant(struct("Meta", { state: 1 }))),
    fc.array(tie("any"), { maxLength: 3 }),
    fc
      .array(fc.tuple(fc.oneof(atoms, fc.constantFrom("a", "7", "__proto__", 7)), tie("any")), {
        maxLength: 3,
      })
      .map(TermMap.from),
  ),
})).any;

const LEAVES = [
  model(s.term, fc.oneof(junk, atoms)),
  model(s.string, fc.oneof(arbitraryText(), fc.string())),
  model(s.bytes, arbitraryBinary()),
  model(s.boolean, fc.boolean()),
  model(s.integer, integers),
  model(s.integerIn({ min: 1, max: 200 }), between(1, 200)),
  model(s.integerIn({ min: -300, max: 300 }), between(-300, 300)),
  model(s.integerIn(), arbitraryInteger()),
  model(s.bigint, arbitraryInteger()),
  model(s.float, fc.double({ noNaN: true, noDefaultInfinity: true }).map(float)),
  model(s.number, fc.oneof(integers, integers.map(float))),
  model(s.charlist, fc.string().map(charlist)),
  model(s.atom(), atoms),
  model(s.atom("a", "b", "é", "nil", "true"), rarely(atoms.filter(String), atoms)),
  model(s.literal([1]), fc.constant([1])),
  model(s.literal(atom("ok")), fc.constant(atom("ok"))),
  model(
    s.list(s.number),
    fc.array(fc.oneof(integers, integers.map(float), junk), { maxLength: 2 }),
  ),
  model(s.decimal, decimals),
  model(s.column(s.decimal), fc.oneof(decimals, integers)),
  model(s.json, jsonTerms),
  model(s.column(s.record(s.string, s.json)), jsonTerms),
  ...CALENDARS,
];

const NAMES = [
  "a",
  "id",
  "name",
  "a_longer_name",
  "é",
  "7",
  "__proto__",
  "toString",
  '"); throw 1; //',
];

/** `[name, model, presence]` for each field. */
const fieldsOf = (inner) =>
  fc.uniqueArray(
    fc.tuple(fc.constantFrom(...NAMES), inner, fc.constantFrom("sure", "sure", "optional")),
    { selector: ([name]) => name, maxLength: 5 },
  );

const shapeOf = (fields) =>
  Object.fromEntries(
    fields.map(([name, { schema }, presence]) => [
      name,
      presence === "sure" ? schema : s.optional(schema),
    ]),
  );

/** Small maps whose bytes repeat, as those of Ecto's `__meta__` do. */
const metadata = fc
  .constantFrom("built", "built", "moved")
  .map((state) => struct("Meta", { state }));

/** The pairs of a map or a keyword list, with some that the schema does not name. */
function pairsOf(fields, keyOf, unknown) {
  const named = fields.map(([name, { terms }, presence]) => {
    const absent = fc.constant(undefined);
    const value = presence === "sure" ? rarely(terms, absent) : fc.oneof(terms, absent);
    return value.map((term) => [keyOf(name), term]);
  });
  const other = fc.tuple(
    fc.constantFrom(atom("other"), atom("zz"), "other", 1, tuple()),
    fc.oneof(junk, metadata),
  );
  const others = fc.array(other, { maxLength: 2 });
  const extra = unknown === "reject" ? rarely(fc.constant([]), others) : others;
  return fc
    .tuple(fc.tuple(...named), extra)
    .map((all) => all.flat().filter(([, term]) => term !== undefined));
}

function objectModel([fields, kind, unknown, padding]) {
  const padded = [
    ...fields,
    ...Array.from({ length: padding }, (_, i) => [`pad${i}`, PADDING, "sure"]),
  ];
  const pairs = pairsOf(padded, kind === "string" ? String : atom, unknown);
  const shape = shapeOf(padded);
  if (kind === "keyword") {
    const list = pairs.map((all) => all.map((pair) => tuple(...pair)));
    return model(s.keyword(shape, { unknown }), list);
  }
  if (kind === "string" || kind === "atom") {
    return model(s.object(shape, { keys: kind, unknown }), pairs.map(TermMap.from));
  }
  const module = [atom("__struct__"), atom(`Elixir.${kind}`)];
  const defaults = kind === "Void" ? { id: 7, other: [tuple(1)] } : {};
  return model(
    s.struct(kind, shape, { unknown, defaults }),
    pairs.map((all) => TermMap.from([module, ...all])),
  );
}

const PADDING = { schema: s.boolean, terms: fc.boolean() };

/** A codec that logs its calls, refuses some values, and drops others. */
function codecModel({ schema, terms }) {
  const logged = (way, change) => (value) => {
    const text = String(JSON.stringify(value, (_, v) => (typeof v === "bigint" ? `${v}` : v)));
    codecCalls.push(`${way} ${text}`);
    if (text.length === 5) throw new Error("five");
    return text.length === 7 && way === "decode" ? undefined : change(value);
  };
  const decode = logged("decode", (boxed) => ({ boxed }));
  return model(s.codec(schema, { decode, encode: logged("encode", ({ boxed }) => boxed) }), terms);
}

const anyOf = (models) => fc.oneof(...models.map(({ terms }) => terms));
const schemasOf = (models) => models.map(({ schema }) => schema);
const lists = (terms) => fc.array(terms, { maxLength: 3 });
const notLoaded = fc.constant(struct("Ecto.Association.NotLoaded", { __field__: atom("a") }));

const mapKeys = fc.constantFrom(model(s.string, fc.string()), model(s.integerIn(), integers));

const mapForms = fc.constantFrom("Map", "pairs", "record");

/** Now and then a map has more than 32 keys, where its order changes. They share a few values. */
function mapModel([key, value, as]) {
  const many = fc.array(key.terms, { minLength: 40, maxLength: 45 });
  const keys = fc.oneof({ weight: 5, arbitrary: lists(key.terms) }, { weight: 1, arbitrary: many });
  const maps = fc
    .tuple(keys, fc.array(value.terms, { minLength: 1, maxLength: 3 }))
    .map(([all, values]) => TermMap.from(all.map((one, i) => [one, values[i % values.length]])));
  const parts = [key.schema, value.schema];
  const schema = as === "record" ? s.record(...parts) : s.map(...parts, { as });
  return model(schema, rarely(maps, metadata));
}

function containersOf(inner) {
  const several = fc.array(inner, { minLength: 1, maxLength: 3 });
  const objects = fc
    .tuple(
      fieldsOf(inner),
      fc.constantFrom("atom", "string", "keyword", "Paid", "Refunded", "Void"),
      fc.constantFrom("keep", "strip", "reject"),
      fc.constantFrom(0, 0, 0, 0, 0, 29, 40),
    )
    .map(objectModel);
  const tagged = fc
    .tuple(fc.constantFrom("ok", "point"), fc.array(inner, { maxLength: 2 }))
    .map(([tag, parts]) => {
      const shape = Object.fromEntries(
        parts.map(({ schema }, i) => [["x", "__proto__"][i], schema]),
      );
      const elements = fc.tuple(...parts.map(({ terms }) => terms));
      const terms = elements.map((all) => (all.length > 0 ? tuple(atom(tag), ...all) : atom(tag)));
      return model(s.tagged(tag, shape), terms);
    });
  const members = fc.array(fc.oneof(inner, objects, tagged), { minLength: 1, maxLength: 3 });
  return fc.oneof(
    { weight: 6, arbitrary: objects },
    tagged,
    inner.map(({ schema, terms }) => model(s.list(schema), lists(terms))),
    inner.map(({ schema, terms }) => model(s.nullable(schema), fc.option(terms))),
    inner.map(({ schema, terms }) =>
      model(s.nullable(schema, { as: "undefined" }), fc.oneof(terms, atoms)),
    ),
    inner.map(({ schema, terms }) => model(s.association(schema), fc.oneof(terms, notLoaded))),
    inner.map(({ schema, terms }) =>
      model(
        s.lazy(() => schema),
        terms,
      ),
    ),
    inner.map(({ schema, terms }) =>
      model(
        s.mapSet(schema),
        lists(terms).map((all) => MapSet.from(all).toTerm()),
      ),
    ),
    { weight: 3, arbitrary: fc.tuple(fc.oneof(mapKeys, inner), inner, mapForms).map(mapModel) },
    inner.map(({ schema, terms }) => model(s.redacted(schema), terms)),
    { weight: 2, arbitrary: inner.map(codecModel) },
    several.map((parts) =>
      model(
        s.tuple(...schemasOf(parts)),
        fc.tuple(...parts.map(({ terms }) => terms)).map((all) => tuple(...all)),
      ),
    ),
    { weight: 3, arbitrary: members.map((all) => model(s.union(...schemasOf(all)), anyOf(all))) },
    members.map((all) => model(s.variant({ ...schemasOf(all) }), anyOf(all))),
  );
}

const leaves = fc.constantFrom(...LEAVES);
const shallow = fc.oneof(leaves, containersOf(leaves));

/** `{ schema, terms }` */
export const models = fc.noBias(containersOf(fc.oneof(leaves, containersOf(shallow))));
