// The examples of docs/types-without-specs.md. The test puts this beside the generated file.
import type { Peer } from "beamterms/distribution";
import * as s from "beamterms/schema";
import { ProductStored, ReadsApi, ScopedApi, type User, WritesApi } from "./market.js";

export async function store(shop: s.Caller) {
  const made = await WritesApi.insert(shop, { name: "Tea", price: "4.50" });
  if (!made.ok) return made.error.errors;
  const product = await ReadsApi.getOrThrow(shop, made.value.id); // a stored row's id is not null
  return product;
}

export async function list(shop: s.Caller, user: User) {
  const products = await ScopedApi.list(shop, { user });
  return products;
}

export async function watch(peer: Peer, user: User) {
  const Created = s.tuple(s.atom("created"), ProductStored);
  const events = await ScopedApi.subscribe(peer, { user }, { schema: Created });
  const [, product] = await events.receive();
  return product;
}
