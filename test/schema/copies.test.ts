// The law of copies, over unions that are written by hand: a copy of a value goes back as the term
// that it came from, or is refused. The schemas here name every field, and have no `term` and no
// `number`, so none of the law's exceptions applies to them.
import { atom, charlist, ex, float, inspect, MapSet, pid, TermMap, tuple } from "beamterms";
import * as s from "beamterms/schema";
import fc from "fast-check";
import { expect, test } from "vitest";

const model = (schema, terms) => ({ schema, terms });
const among = (schema, ...terms) => model(schema, fc.constantFrom(...terms));
const few = (terms) => fc.array(terms, { maxLength: 2 });

const KEYS = [among(s.string, "id", "0"), among(s.atom(), atom("id"), atom("0"))];
const leaves = fc.constantFrom(
  ...KEYS,
  among(s.integer, 0, 255),
  among(s.float, float(0), float(0.5)),
  among(s.charlist, charlist("id"), []),
  among(s.bytes, "", Uint8Array.of(255)),
  among(s.pid, pid({ node: "a@b", id: 255, serial: 0, creation: 0 })),
);

const MAPS = [
  (key, value) => s.map(key, value),
  (key, value) => s.map(key, value, { as: "pairs" }),
  s.record,
];
const HOLDERS = [
  [(shape) => s.struct("Paid", shape, { unknown: "reject" }), ex`%Paid{}`],
  [(shape) => s.struct("Refunded", shape, { unknown: "reject" }), ex`%Refunded{}`],
  [(shape) => s.object(shape, { unknown: "reject" }), ex`%{}`],
];

/** JSON leaves these two out, which can be noticed only where the field must be there. */
const fieldOf = (inner) =>
  fc.oneof(
    inner,
    inner.map(({ schema, terms }) =>
      model(s.optional(schema), fc.option(terms, { nil: undefined })),
    ),
    inner.map(({ schema, terms }) => model(s.redacted(schema), terms)),
    inner.map(({ schema, terms }) =>
      model(s.association(schema), fc.oneof(terms, fc.constant(ex`%Ecto.Association.NotLoaded{}`))),
    ),
  );

function objectOf([[make, blank], shape]) {
  const fields = Object.entries(shape);
  const pairs = fields.map(([name, { terms }]) => terms.map((term) => [atom(name), term]));
  return model(
    make(Object.fromEntries(fields.map(([name, { schema }]) => [name, schema]))),
    fc
      .tuple(...pairs)
      .map((all) => blank.merge(TermMap.from(all.filter(([, t]) => t !== undefined)))),
  );
}

function containersOf(inner) {
  const shapes = fc.record({ id: fieldOf(inner), name: fieldOf(inner) }, { requiredKeys: [] });
  return fc.oneof(
    { weight: 3, arbitrary: fc.tuple(fc.constantFrom(...HOLDERS), shapes).map(objectOf) },
    inner.map(({ schema, terms }) => model(s.list(schema), few(terms))),
    inner.map(({ schema, terms }) =>
      model(
        s.tuple(schema),
        terms.map((term) => tuple(term)),
      ),
    ),
    fc.tuple(inner, fc.constantFrom("Set", "array")).map(([{ schema, terms }, as]) =>
      model(
        s.mapSet(schema, { as }),
        few(terms).map((all) => MapSet.from(all).toTerm()),
      ),
    ),
    fc
      .tuple(fc.constantFrom(...MAPS), fc.constantFrom(...KEYS), inner)
      .map(([make, key, value]) =>
        model(
          make(key.schema, value.schema),
          few(fc.tuple(key.terms, value.terms)).map(TermMap.from),
        ),
      ),
  );
}

const unionsOf = (members) =>
  fc
    .array(members, { minLength: 2, maxLength: 4 })
    .map((all) =>
      model(
        s.union(...all.map(({ schema }) => schema)),
        fc.oneof(...all.map(({ terms }) => terms)),
      ),
    );

const flat = fc.oneof(leaves, containersOf(leaves));
const unions = fc.oneof(unionsOf(flat), unionsOf(containersOf(fc.oneof(flat, unionsOf(flat)))));

/** Copies each object by spreading. An array has no way to pass on what it remembers. */
function spread(value) {
  if (value?.constructor !== Object) return value;
  const copy = { ...value };
  for (const name of Object.keys(copy)) copy[name] = spread(copy[name]);
  return copy;
}

const COPIES = {
  original: (value) => value,
  spread,
  clone: structuredClone,
  json: (value) => JSON.parse(JSON.stringify(value)),
  toJSON: s.toJSON,
};

const exactly = (term) => inspect(term, { structs: false });

function writtenOrRefused(schema, value) {
  try {
    return exactly(schema.toTerm(value));
  } catch (error) {
    if (!(error instanceof s.SchemaError)) throw error;
    return "refused";
  }
}

test("a copy goes back as its term or is refused, and a spread only if its original is", () => {
  const written = Object.fromEntries(Object.keys(COPIES).map((name) => [name, 0]));
  let cases = 0;
  for (const [seed, { schema, terms }] of fc
    .sample(unions, { seed: 28, numRuns: 1500 })
    .entries()) {
    for (const term of fc.sample(terms, { seed, numRuns: 6 })) {
      const { value, issues } = schema.validate(term);
      // Two keys or members can read as one value, which a Map or a Set refuses.
      if (issues !== undefined) continue;
      cases++;
      const outcomes = {};
      for (const [name, copy] of Object.entries(COPIES)) {
        outcomes[name] = writtenOrRefused(schema, copy(value));
        expect([exactly(term), "refused"], `${name} in case ${seed}`).toContain(outcomes[name]);
        if (outcomes[name] !== "refused") written[name]++;
      }
      expect(outcomes.spread, `case ${seed}`).toBe(outcomes.original);
    }
  }
  // Refusing everything would keep the law too.
  expect(written.original / cases).toBeGreaterThan(0.8);
  for (const count of Object.values(written)) expect(count / cases).toBeGreaterThan(1 / 3);
});

test.each([
  ["bytes", s.bytes, ex`%{}`],
  ["bytes", s.bytes, ex`%{"type" => "Buffer"}`],
  ["sized bytes", s.sized(s.bytes, { min: 0 }), ex`%{}`],
  ["a pid", s.pid, ex`%{"termType" => "pid"}`],
])("a map that only looks like a copy of %s goes back, unless it is a copy", (_, other, term) => {
  const record = s.record(s.string, s.string);
  for (const schema of [s.union(other, record), s.union(record, other)]) {
    const value = schema.fromTerm(term);
    expect(writtenOrRefused(schema, { ...value })).toBe(exactly(term));
    expect(writtenOrRefused(schema, structuredClone(value))).toBe("refused");
  }
});
