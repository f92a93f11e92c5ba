// Uses the file that printing.test.ts prints. Each export must have a type that can be named.
import type { Mailbox, Peer } from "beamterms/distribution";
import * as s from "beamterms/schema";
import { CatalogApi, Product, ProductStored } from "./catalog.js";

declare const shop: Peer;
declare const beam: s.Caller;
declare const body: object;
interface Form {
  name: string;
  other: number;
}
declare const form: Form;

export const product = await CatalogApi.get(shop, body);
export const name: string = product.category.name;
export const id: number = product.id;
export const stored: ProductStored = product;
export const spread = { ...product };
export const json = s.toJSON(product);
export const Narrow = s.extend(s.struct("A", { a: s.nullable(s.string) }), { a: s.string });
export const Open = s.attrs({ a: s.string }, { open: true });
await CatalogApi.delete(shop, product);
// @ts-expect-error A new row has no id.
export const unsaved: ProductStored = s.create(Product);

await CatalogApi.create(shop, { size: "s", lines: [{ count: 1 }] });
// @ts-expect-error The field is not permitted.
await CatalogApi.create(shop, { name: "Tea", admin: true });
// @ts-expect-error Nor is this one.
await CatalogApi.create(shop, { lines: [{ count: 1, price: 0 }] });
// @ts-expect-error The count is required.
await CatalogApi.create(shop, { lines: [{}] });
// @ts-expect-error There is no such size.
await CatalogApi.create(shop, { size: "xl" });
await CatalogApi.import(shop, { name: "Tea", other: { deep: 1 } });
await CatalogApi.import(shop, form);
// @ts-expect-error A named field keeps its type.
await CatalogApi.import(shop, { name: 1, other: 1 });
await CatalogApi.touch(shop, {}, form);
await CatalogApi.touch(shop, {}, { other: 1 });
// @ts-expect-error No field is permitted.
await CatalogApi.touch(shop, { admin: true }, {});

const scope = s.struct("Scope", { role: s.string }).fromTerm(null);
// @ts-expect-error It would be sent as a map with string keys.
await CatalogApi.get(shop, scope);
// @ts-expect-error So would its copy.
await CatalogApi.get(shop, { ...scope, role: "admin" });
// @ts-expect-error So it would in a keyword list.
await CatalogApi.get(shop, [["scope", scope]]);
// @ts-expect-error A row needs its own schema too.
await CatalogApi.get(shop, new Set([product]));
declare const parameters: Record<string, unknown>;
export const untyped: s.Anything[] = [
  Product.toTerm(product),
  form,
  parameters,
  { deep: { list: [1, form] }, length: 2 },
  [1, "a", null, [true, 2n]],
  new Map([["a", form]]),
  new Uint8Array(1),
  new Date(),
];

export const { subscribe } = CatalogApi;
export const terms: Mailbox<s.Term> = await CatalogApi.subscribe(shop);
export const texts: Mailbox<string> = await CatalogApi.subscribe(shop, { schema: s.string });
export const rows = await CatalogApi.subscribe(shop, product, {
  schema: ProductStored,
  onGap() {},
});
export const typedRows: Mailbox<ProductStored> = rows;
await CatalogApi.subscribe(shop, product);
await CatalogApi.subscribe(shop, { onGap: (gap) => gap });
await CatalogApi.watch(shop, "a", { timeout: 5 });
export const same: Mailbox<string> = await shop.listen(CatalogApi.watch, ["a"], {
  schema: s.string,
});
await shop.listen(CatalogApi.subscribe, []);
// @ts-expect-error With no schema, the messages are terms.
export const unchecked: Mailbox<string> = await CatalogApi.watch(shop, "a");
// @ts-expect-error The argument is a string.
await CatalogApi.watch(shop, 1);
// @ts-expect-error So it is here.
await shop.listen(CatalogApi.watch, [1]);
// @ts-expect-error The argument is missing.
await CatalogApi.watch(shop);
// @ts-expect-error These options would be taken for the argument.
await CatalogApi.subscribe(shop, { timeout: 5 });
// @ts-expect-error This caller cannot listen.
await CatalogApi.watch(beam, "a");
// @ts-expect-error Nor can it with no argument.
await CatalogApi.subscribe(beam);
