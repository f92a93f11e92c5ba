// The files in released/ are what `gen` wrote at 46915eb. They are never written again.
import { join } from "node:path";
import { atom, ex, float, inspect, parse } from "beamterms";
import * as s from "beamterms/schema";
import { expect, test } from "vitest";
import { ROWS } from "../../interop/typegen/rows.js";
import { root } from "../support/examples.js";
import { typeErrors } from "../support/type-check.js";
import * as store from "./released/ecto.js";
import * as samples from "./released/samples.js";

test("they compile", () => {
  const files = ["ecto", "samples"].map((name) => join(root, `test/typegen/released/${name}.ts`));
  expect(typeErrors(files, { noUnusedLocals: true, noUnusedParameters: true })).toEqual([]);
});

// biome-ignore format: one case to a line
test.each([
  ["UnionsEvent", "%Sample.Refunded{id: 1}", { tag: "Sample.Refunded", value: { id: 1 } }],
  ["UnionsReply", "{:error, :busy}", { ok: false, error: "busy" }],
  ["UnionsMaps", "%{a: 1, b: 2.0}", { a: 1, b: 2 }],
  ["UnionsMaps", '%{"a" => 5}', new Map([["a", 5]])],
  ["ShapesJson", '[20.0, %{"a" => nil}]', [float(20), new Map([["a", null]])]],
  ["ShapesWeights", "%{2.0 => MapSet.new([:a])}", new Map([[float(2), new Set(["a"])]])],
  ["ErlSampleRecordsPoint", "{:point, 1, 2, :a}", { tag: "point", x: 1, y: 2, label: atom("a") }],
])("%s reads %s, and writes it back", (name, text, value) => {
  const schema = Reflect.get(samples, name);
  expect(schema.fromTerm(parse(text))).toEqual(value);
  expect(inspect(schema.toTerm(value))).toBe(inspect(parse(text)));
});

test("a :map column is a Map", () => {
  const term = ROWS.fetch(atom("nulls")).put(atom("extra"), ex`%{"gift" => true}`);
  const value = store.Everything.fromTerm(term);
  expect(value.extra).toEqual(new Map([["gift", true]]));
  expect(inspect(store.Everything.toTerm({ ...value }))).toBe(inspect(term));
});

const notLoaded = (field, cardinality) =>
  ex`%Ecto.Association.NotLoaded{__field__: ${atom(field)}, __owner__: Store.Post,
    __cardinality__: ${atom(cardinality)}}`;
const post = (state, title) =>
  ex`%Store.Post{id: 1, title: ${title}, user_id: nil, user: ${notLoaded("user", "one")},
    tags: ${notLoaded("tags", "many")}, __meta__: %Ecto.Schema.Metadata{state: ${atom(state)},
    source: "posts", prefix: nil, context: nil, schema: Store.Post}}`;

test("a row that is built from nothing gets the defaults, even with a primary key", () => {
  const built = store.Post.toTerm({ id: 1, title: "a", user_id: null });
  expect(inspect(built)).toBe(inspect(post("built", "a")));
});

test("a row that is read and edited keeps its __meta__ and what is not loaded", () => {
  const read = store.Post.fromTerm(post("loaded", "a"));
  expect(s.isLoaded(read.user)).toBe(false);
  expect(inspect(store.Post.toTerm({ ...read, title: "b" }))).toBe(inspect(post("loaded", "b")));
});
