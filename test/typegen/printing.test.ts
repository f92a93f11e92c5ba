// How the types that inference makes are printed, from models that are built by hand.
import { copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ex, inspect } from "beamterms";
import { expect, test } from "vitest";
import { openEnums } from "../../src/typegen/enums.js";
import { ANYTHING, leaf, listOf, SAFE_INTEGER, TERM, tupleOf } from "../../src/typegen/model.js";
import { exportedNames } from "../../src/typegen/names.js";
import { printFile } from "../../src/typegen/print-file.js";
import { unionOf } from "../../src/typegen/unions.js";
import { findVariants } from "../../src/typegen/variants.js";
import { root } from "../support/examples.js";
import { typeErrors } from "../support/type-check.js";

const STRING = leaf("string");
const declare = (module, name, body, isInferred) => ({
  module: `Elixir.${module}`,
  name,
  isRecord: false,
  isInferred,
  parameters: [],
  doc: null,
  body,
});
const to = (target) => ({ kind: "reference", target, args: [] });
const field = (name, type, isOptional = false) => ({ name, type, isOptional });
const nullable = (inner) => ({ kind: "nullable", inner });
const extension = (base, ...fields) => ({ kind: "extension", base: to(base), fields });
const struct = (name, ...fields) => ({ kind: "object", struct: `Elixir.${name}`, fields });
const attrs = (others, ...fields) => ({ kind: "object", keys: "string", others, fields });
const texts = (...names) => ({ kind: "atoms", names, isText: true });
const atoms = (...names) => ({ kind: "atoms", names });

const Category = declare("Category", "t", struct("Category", field("name", STRING)));
const association = { kind: "association", inner: nullable(to(Category)) };
const id = field("id", nullable(SAFE_INTEGER));
const Product = declare(
  "Product",
  "t",
  struct("Product", id, field("category", association, true)),
);
const Stored = declare("Product", "stored", extension(Product, field("id", SAFE_INTEGER)), true);
const loaded = extension(Stored, field("category", to(Category)));
// A circle, in which an extension is printed before its base.
const Page = declare("Page", "t", TERM);
const StoredPage = declare("Page", "stored", extension(Page, field("id", SAFE_INTEGER)), true);
Page.body = struct(
  "Page",
  id,
  field("parent", nullable(to(StoredPage))),
  field("product", nullable(loaded)),
  field("form", attrs("params", field("note", ANYTHING))),
  field("bare", tupleOf(attrs("params"), attrs("reject"))),
);

const signature = (args, result = TERM) => ({ args, result, doc: null });
const remote = (name, ...signatures) => ({ name, signatures, isOptional: false });
const name = field("name", STRING, true);
const lines = field("lines", listOf(attrs("reject", field("count", SAFE_INTEGER))), true);
const options = { kind: "object", isKeyword: true, others: "reject", fields: [name] };
const api = (...functions) => ({ kind: "Api", module: "Elixir.Catalog", doc: null, functions });
const CALLS = [
  remote("get", signature([ANYTHING], loaded)),
  remote("list", signature([options], listOf(to(Stored)))),
  remote("delete", signature([to(Product)])),
  remote("create", signature([attrs("reject", name, lines, field("size", texts("s", "m"), true))])),
  remote("import", signature([attrs("params", name)])),
  remote("touch", signature([attrs("reject"), attrs("params")])),
  remote(
    "search",
    signature([{ kind: "object", keys: "string", others: "strip", fields: [name] }]),
  ),
];
const SUBSCRIPTIONS = [
  { ...remote("subscribe", signature([]), signature([to(Product)])), subscribes: true },
  { ...remote("watch", signature([STRING])), subscribes: true },
];
const DECLARATIONS = [Category, Product, Stored, Page, StoredPage];

function written(compiles) {
  const folder = join(root, `.tmp/printing-${compiles}`);
  mkdirSync(folder, { recursive: true });
  const code = printFile(DECLARATIONS, [api(...CALLS, ...SUBSCRIPTIONS)], [], compiles);
  writeFileSync(join(folder, "catalog.ts"), code);
  return folder;
}

test("the printed types say what printed-usage.ts expects", () => {
  const usage = join(written(false), "usage.ts");
  copyFileSync(new URL("printed-usage.ts", import.meta.url), usage);
  expect(typeErrors([usage], { noUnusedLocals: true })).toEqual([]);
});

test.each([false, true])("the printed schemas run, with compile %s", async (compiles) => {
  const { CatalogApi, PageStored } = await import(join(written(compiles), "catalog.ts"));
  const sent = [];
  const product = ex`%Product{id: 1, category: %Category{name: "Tea"}}`;
  const call = async (name, args) => {
    sent.push(inspect(args));
    return name === "Catalog.list" ? [] : product;
  };
  expect(await CatalogApi.get({ call }, { a: 1 })).toEqual({ id: 1, category: { name: "Tea" } });
  await CatalogApi.list({ call }, { name: "a" });
  await CatalogApi.create({ call }, { size: "s", lines: [{ count: 1 }] });
  await CatalogApi.import({ call }, { other: 1 });
  await CatalogApi.search({ call }, { name: "a", other: 1 });
  expect(sent).toEqual([
    '[%{"a" => 1}]',
    '[[name: "a"]]',
    '[%{"lines" => [%{"count" => 1}], "size" => "s"}]',
    '[%{"other" => 1}]',
    '[%{"name" => "a"}]',
  ]);
  const page = (id) =>
    ex`%Page{id: ${id}, parent: nil, product: nil, form: %{"note" => 1}, bare: {%{}, %{}}}`;
  expect(PageStored.fromTerm(page(1)).id).toBe(1);
  expect(() => PageStored.fromTerm(page(null))).toThrow("id: expected an integer");
  expect(await CatalogApi.watch({ listen: async (_, args) => args }, "a", {})).toEqual(["a"]);
});

test("a stored row is an interface, and only a subscription imports distribution's types", () => {
  const code = printFile(DECLARATIONS, [api(...CALLS)], [], false);
  expect(code).toContain("export interface ProductStored extends Product {\n  id: number;\n}");
  expect(code).not.toContain("distribution");
  expect(printFile([], [api(SUBSCRIPTIONS[1])], [], false).match(/^import .*/gm)).toEqual([
    'import type * as distribution from "beamterms/distribution";',
    'import * as s from "beamterms/schema";',
  ]);
});

test("an inferred declaration yields its name to any other", () => {
  const own = declare("Product", "stored", TERM);
  for (const declarations of [
    [Stored, own],
    [own, Stored],
  ]) {
    const names = exportedNames(declarations, [], []);
    expect([names.get(own), names.get(Stored)]).toEqual(["ProductStored", "ProductStored_2"]);
  }
});

test("anything absorbs a union, and text is neither merged with atoms nor opened", () => {
  expect(unionOf([STRING, TERM, ANYTHING, leaf("nil")])).toEqual(ANYTHING);
  expect(unionOf([texts("a"), atoms("b"), texts("c")]).members).toEqual([
    texts("a", "c"),
    atoms("b"),
  ]);
  expect(unionOf([texts("a"), leaf("atom")]).members).toHaveLength(2);
  expect(openEnums(texts("a", "b"))).toEqual(texts("a", "b"));
});

const required = field("name", STRING);
const map = { kind: "object", fields: [required] };
const Twin = declare("Twin", "t", struct("Twin", field("id", STRING)));
test.each([
  ["a row and its stored form", to(Product), to(Stored), false],
  [
    "rows whose replaced fields differ",
    extension(Twin, field("id", leaf("boolean"))),
    to(Twin),
    false,
  ],
  [
    "rows whose replaced fields look alike",
    extension(Twin, field("id", leaf("atom"))),
    to(Twin),
    true,
  ],
  ["atom keys and string keys", map, { ...map, keys: "string" }, true],
  ["a map and a keyword list", map, { ...map, isKeyword: true }, true],
  ["closed and open attributes", attrs("reject", required), attrs("params", required), true],
  ["a name as an atom and as text", atoms("a"), texts("a"), true],
  ["other names as atoms and as text", atoms("a"), texts("b"), false],
])("a union of %s", (_, a, b, isVariant) => {
  const union = unionOf([a, b]);
  expect([union.kind, findVariants([union]).has(union)]).toEqual(["union", isVariant]);
});
