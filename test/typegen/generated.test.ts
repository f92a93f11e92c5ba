// The files that `gen` wrote, used as a program would. The live suite checks that they are fresh.
import { join } from "node:path";
import { atom, ex, float, inspect, parse, strictEqual } from "beamterms";
import * as s from "beamterms/schema";
import { expect, test } from "vitest";
import * as samples from "../../interop/typegen/samples.js";
import { beamterms } from "../support/command.js";
import { root } from "../support/examples.js";
import { typeErrors } from "../support/type-check.js";

// biome-ignore format: one case to a line
test.each([
  ["UnionsName", '"none"', { tag: "string", value: "none" }],
  ["UnionsName", ":none", { tag: "atom", value: "none" }],
  ["UnionsEvent", "%Sample.Refunded{id: 1}", { tag: "Sample.Refunded", value: { id: 1 } }],
  ["UnionsAmount", "20.0", { tag: "float", value: 20 }],
  ["UnionsLimit", "9007199254740993", 9007199254740993n],
  ["UnionsLimit", ":infinity", "infinity"],
  ["UnionsReply", "{:error, :busy}", { ok: false, error: "busy" }],
  ["UnionsPair", "[1, 2]", { tag: "list", value: [1, 2] }],
  ["UnionsMaps", "%{a: 1, b: 2.0}", { a: 1, b: 2 }],
  ["UnionsNested", "nil", null],
  ["ShapesJson", '[20.0, %{"a" => nil}]', [float(20), { a: null }]],
  ["ShapesWeights", "%{2.0 => MapSet.new([:a])}", [[2, ["a"]]]],
  ["MapsById", '%{"a" => 1}', { a: 1 }],
  ["MapsBySize", "%{small: %{}}", { small: {} }],
  ["MapsByBytes", '%{"a" => :b}', [["a", "b"]]],
  ["MapsAnyMap", "%{1 => 2}", [[1, 2]]],
  ["MapsListOrSet", "MapSet.new([])", { tag: "MapSet", value: [] }],
  ["MapsListOrMap", "%{}", { tag: "map", value: [] }],
  ["MapsStructOrMap", "%{id: 1}", { tag: "map", value: { id: 1 } }],
  ["MapsWithOrWithout", "%{a: 1}", { tag: "map_2", value: { a: 1 } }],
  ["MapsLoadedOrOptional", "%{a: 1}", { tag: "map_2", value: { a: 1 } }],
  ["MapsTermOrMap", "{:a, 1}", { tag: "a", value: ["a", 1] }],
  ["MapsPidOrMap", "%{}", { tag: "map", value: {} }],
  ["ShapesHidden", "{%{items: [], next: %{items: [], next: nil}}}", [{ items: [], next: { items: [], next: null } }]],
  ["ErlSampleRecordsPoint", "{:point, 1, 2, :a}", { tag: "point", x: 1, y: 2, label: atom("a") }],
  ["ErlSampleRecordsSizes", "{255, <<255, 0>>, 1}", [255, Uint8Array.of(255, 0), 1]],
])("%s reads %s, and writes it back", (name, text, value) => {
  const schema = Reflect.get(samples, name);
  expect(schema.fromTerm(parse(text))).toEqual(value);
  expect(inspect(schema.toTerm(value))).toBe(inspect(parse(text)));
});

test.each([
  ["Paid", "%Sample.Paid{id: 0}"],
  ["UnionsName", ":other"],
  ["MapsBySize", "%{huge: %{}}"],
  ["ShapesSettings", '%{name: "a", size: 256}'],
  ["ErlSampleRecordsUnit", "{:point, 2, 97, :a}"],
])("%s refuses %s", (name, text) => {
  expect(() => Reflect.get(samples, name).fromTerm(parse(text))).toThrow(s.SchemaError);
});

test("the clone of a whole float is not taken for a map", () => {
  const clone = structuredClone(samples.ShapesJson.fromTerm(ex`[20.0]`));
  expect(() => samples.ShapesJson.toTerm(clone)).toThrow("structuredClone");
  expect(() => samples.ShapesJson.encode(clone)).toThrow("structuredClone");
  const mapFirst = s.union(s.record(s.string, s.term), s.number);
  expect(() => mapFirst.toTerm(clone[0])).toThrow("structuredClone");
  expect(mapFirst.toTerm({ termType: "Literal" })).toEqual(ex`%{"termType" => "Literal"}`);
});

test("names from the project stay text", () => {
  const term = ex`%Sample.Text{__proto__: :"*/", constructor: 1, "two words": 2, class: true}`;
  const value = samples.Text.fromTerm(term);
  expect(Object.entries(value)).toEqual([
    ["__proto__", "*/"],
    ["constructor", 1],
    ["two words", 2],
    ["class", true],
  ]);
  expect(strictEqual(samples.Text.toTerm(value), term)).toBe(true);
  expect(Object.hasOwn(samples.CallsApi, "__proto__")).toBe(true);
});

test("callbacks are remotes under the module's name, and the optional ones are present", async () => {
  const { RendererCallbacks } = samples;
  expect(Object.keys(RendererCallbacks).sort()).toEqual([
    "__proto__",
    "isCached",
    "isCached_2",
    "render",
    "warmUp",
  ]);
  const names = [];
  const caller = { call: async (name) => names.push(name) && atom("ok") };
  expect(await RendererCallbacks.warmUp(caller)).toBe("ok");
  expect(await samples.ErlSampleRecordsCallbacks.stopped(caller)).toBe("ok");
  expect(names).toEqual(["Sample.Renderer.warm_up", ":sample_records.stopped"]);
});

test("a new struct has the defaults of its module", () => {
  expect(samples.Login.toTerm(s.create(samples.Login, { name: "a" }))).toEqual(
    ex`%Sample.Login{name: "a", password: nil, tries: 0, roles: [:guest], since: ~D[2024-02-29],
      limit: {1.0, <<255>>}}`,
  );
});

test("the right uses compile, and the wrong ones do not", () => {
  const options = { noUnusedLocals: true, noUnusedParameters: true };
  expect(typeErrors([join(root, "test/typegen/usage.ts")], options)).toEqual([]);
});

test.each([
  [["--check", "URI"], "--check needs the file to check, as -o FILE"],
  [[], "there is no mix.exs here; name some modules"],
  [["--project", "docs"], "project must be a folder with a mix.exs"],
])("gen %j is refused before a BEAM starts", async (args, message) => {
  const { status, out, err } = await beamterms(["gen", ...args]);
  expect([status, out]).toEqual([2, ""]);
  expect(err).toContain(message);
});
