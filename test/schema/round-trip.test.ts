// Random schemas, each with a generator of its terms that is built beside it and never uses it.
import { atom, decode, encode, float, inspect, strictEqual, TermMap, tuple } from "beamterms";
import * as s from "beamterms/schema";
import fc from "fast-check";
import { expect, test } from "vitest";
import { spreadDeeply } from "../support/schemas.js";

const model = (schema, terms) => ({ schema, terms });
const anyOf = (models) => fc.oneof(...models.map(({ terms }) => terms));

// The terms of these overlap nowhere, but their JavaScript values do.
const small = fc.integer({ min: 0, max: 2 });
const word = fc.constantFrom("a", "infinity");
const PRIMITIVES = [
  model(s.integer, small),
  model(s.float, small.map(float)),
  model(s.string, word),
  model(s.atom("a", "infinity"), word.map(atom)),
  model(s.boolean, fc.boolean()),
];
const primitive = fc.constantFrom(...PRIMITIVES, model(s.number, anyOf(PRIMITIVES.slice(0, 2))));

/** The ways to hold the same fields. No term fits two of them, so reading loses nothing. */
const HOLDERS = [
  ...["Paid", "Refunded", "Void"].map((name) => ({
    schema: (shape) => s.struct(name, shape),
    term: (pairs) => TermMap.from([[atom("__struct__"), atom(`Elixir.${name}`)], ...pairs]),
    keeps: true,
  })),
  {
    schema: (shape) => s.object(shape, { unknown: "reject" }),
    term: (pairs) => TermMap.from(pairs),
  },
  {
    schema: (shape) => s.object(shape, { keys: "string", unknown: "reject" }),
    term: (pairs) => TermMap.from(pairs.map(([key, value]) => [key.name, value])),
  },
  {
    schema: (shape) => s.keyword(shape, { unknown: "reject" }),
    term: (pairs) => pairs.map((pair) => tuple(...pair)),
  },
];

function holding(holder, fields) {
  const entry = ({ name, value: { terms }, isOptional }) =>
    (isOptional ? fc.option(terms, { nil: undefined, freq: 2 }) : terms).map((term) => [
      atom(name),
      term,
    ]);
  const unnamed = { name: "secret", value: PRIMITIVES[1], isOptional: true };
  const shape = fields.map(({ name, value: { schema }, isOptional }) => [
    name,
    isOptional ? s.optional(schema) : schema,
  ]);
  const entries = fc.tuple(...[...fields, ...(holder.keeps ? [unnamed] : [])].map(entry));
  return model(
    holder.schema(Object.fromEntries(shape)),
    entries.map((all) => holder.term(all.filter(([, term]) => term !== undefined))),
  );
}

const boxed = {
  decode: (value) => ({ inside: Object.fromEntries(Object.entries(value)), ...keptOf(value) }),
  encode: (box) => ({ ...box.inside, ...keptOf(box) }),
};
const keptOf = (value) => (s.KEPT in value ? { [s.KEPT]: value[s.KEPT] } : {});

const same = (inner) => inner;
const inList = ({ schema, terms }) => model(s.list(schema), fc.array(terms, { maxLength: 3 }));
const inTuple = ({ schema, terms }) =>
  model(
    s.tuple(schema),
    terms.map((term) => tuple(term)),
  );
const inCodec = ({ schema, terms }) => model(s.codec(schema, boxed), terms);
const inLazy = ({ schema, terms }) =>
  model(
    s.lazy(() => schema),
    terms,
  );
const orNil = ({ schema, terms }) => model(s.nullable(schema), fc.option(terms));
const unionOf = (models) => model(s.union(...models.map(({ schema }) => schema)), anyOf(models));
const variantOf = (models) =>
  model(
    s.variant(Object.fromEntries(models.map(({ schema }, i) => [`m${i}`, schema]))),
    anyOf(models),
  );

/** Objects whose fields are drawn from one small pool, so that most look alike. */
function objects(depth) {
  const field = (name) =>
    fc.record({ name: fc.constant(name), value: anyModel(depth - 1), isOptional: fc.boolean() });
  return fc.tuple(field("id"), field("id"), field("name")).chain(([id, otherId, name]) => {
    const fields = fc.constantFrom([id], [id], [otherId], [id, name], [name], []);
    const object = fc.tuple(fc.constantFrom(...HOLDERS), fields).map((args) => holding(...args));
    return fc.array(object, { minLength: 2, maxLength: 4 });
  });
}

function lookAlikes(depth) {
  return fc
    .tuple(
      objects(depth),
      fc.constantFrom(same, same, inCodec, inTuple),
      fc.array(fc.constantFrom(same, same, inLazy, orNil), { minLength: 4, maxLength: 4 }),
      fc.boolean(),
    )
    .map(([all, around, wrappers, isNested]) => {
      const [first, ...rest] = all.map((object, i) => wrappers[i](around(object)));
      return unionOf(isNested ? [first, unionOf(rest)] : [first, ...rest]);
    });
}

function anyModel(depth) {
  if (depth === 0) return primitive;
  const inner = fc.oneof(primitive, lookAlikes(depth), lookAlikes(depth));
  return fc.tuple(inner, fc.constantFrom(same, inList, inTuple)).map(([of, around]) => around(of));
}

function expectRoundTrips(models, seed) {
  const cases = models.chain(({ schema, terms }) =>
    fc.tuple(fc.constant(schema), fc.array(terms, { minLength: 5, maxLength: 5 })),
  );
  const property = fc.property(cases, ([schema, terms]) => {
    for (const term of terms) {
      const written = decode(schema.encode(spreadDeeply(schema.decode(encode(term)))));
      expect(strictEqual(written, term), `${inspect(term)} became ${inspect(written)}`).toBe(true);
    }
  });
  fc.assert(property, { seed, numRuns: RUNS, endOnFailure: true });
}

const RUNS = 300;

test("what a union of look-alikes reads goes back as it came, after spreading", () => {
  expectRoundTrips(fc.oneof(lookAlikes(1), lookAlikes(2)), 1);
});

test("so it does inside lists, and from unions of lists", () => {
  const ofLists = objects(1).map((all) => unionOf(all.map(inList)));
  expectRoundTrips(fc.oneof(lookAlikes(2).map(inList), ofLists), 2);
});

test("through a variant every member does, primitives and arrays too", () => {
  const members = fc.array(anyModel(1), { minLength: 2, maxLength: 5 });
  expectRoundTrips(fc.oneof(members, objects(1)).map(variantOf).map(inList), 3);
});
