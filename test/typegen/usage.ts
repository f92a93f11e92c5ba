// This is only compiled.
import type { LocalNode } from "beamterms/distribution";
import * as s from "beamterms/schema";
import type { Beam } from "beamterms/testing";
import { type Order, OrdersApi } from "../../examples/typed/shop.js";
import * as store from "../../interop/typegen/ecto.js";
import {
  CallsApi,
  DefaultsApi,
  FormsApi,
  type MapsBySize,
  RendererCallbacks,
  ShapesPageOf,
  type ShapesWeights,
  type UnionsName,
} from "../../interop/typegen/samples.js";

export async function calls(beam: Beam, order: Order): Promise<number | bigint> {
  // @ts-expect-error A misspelt field.
  order.line;
  // @ts-expect-error A misspelt field.
  await OrdersApi.total(beam, { ...order, statsu: "open" });
  // @ts-expect-error An atom that the type lacks.
  await OrdersApi.total(beam, { ...order, status: "closed" });
  // @ts-expect-error A wrong argument.
  await OrdersApi.get(beam, "42");
  // @ts-expect-error A missing argument.
  await OrdersApi.payOrThrow(beam, order);
  // @ts-expect-error An arity that the function lacks.
  await CallsApi.first(beam, [], 1, 2);
  // @ts-expect-error An unhandled null.
  order.ships_on.length;
  // @ts-expect-error An unhandled error.
  (await OrdersApi.get(beam, 42)).value;
  await CallsApi.first(beam, [], 1);
  return OrdersApi.total(beam, order);
}

export async function defaults(beam: Beam): Promise<string> {
  // @ts-expect-error The first argument has a default, and the second has none.
  await DefaultsApi.wrap(beam, "(");
  await DefaultsApi.wrap(beam, 1);
  return DefaultsApi.repeat(beam, await DefaultsApi.repeat(beam, "a"), 3);
}

export function callbacks(node: LocalNode): void {
  const render = (page: string) => ({ ok: true, value: page }) as const;
  const isCached_2 = () => true;
  node.implement("Sample.Renderer", RendererCallbacks, { render, isCached_2 });
  // @ts-expect-error One arity of `render` is optional, and the other is not.
  node.implement("Sample.Renderer", RendererCallbacks, { isCached_2 });
  // @ts-expect-error An optional callback has its types too.
  node.implement("Sample.Renderer", RendererCallbacks, { render, isCached_2, isCached: () => 1 });
}

export async function forms(beam: Beam, body: { lines: { quantity: number }[] }): Promise<void> {
  await FormsApi.submit(beam, body);
  await FormsApi.merge(beam, null, body);
  // @ts-expect-error A map is no string.
  await FormsApi.submit(beam, "lines=1");
  // @ts-expect-error A map whose values have a type keeps that type.
  await FormsApi.tally(beam, body, {});
  // @ts-expect-error So does a map with atom keys.
  await FormsApi.tally(beam, {}, body);
}

export function associations(post: store.Post): (string | null)[] {
  // @ts-expect-error It may not be loaded.
  post.tags?.length;
  return s.isLoaded(post.tags) ? post.tags.map(({ label }) => label) : [];
}

export function rows(row: store.Order): store.Order[] {
  const id: number | null = row.id;
  const isGift: boolean = row.extra?.gift === true;
  const edited: store.Order = { ...row, extra: { ...row.extra, gift: !isGift, of: [id] } };
  // @ts-expect-error A JSON column holds no Date.
  row = { ...row, extra: { at: new Date() } };
  // @ts-expect-error A misspelt field.
  s.create(store.Order, { notes: "a" });
  return [edited, s.create(store.Order, { note: "a", discount: "1.50", extra: { gift: true } })];
}

export function forTheBrowser(
  row: store.Order,
  account: store.Account,
  post: store.Post,
): unknown[] {
  const email: string | null = s.toJSON(account).email;
  // @ts-expect-error A hidden field is left out.
  s.toJSON(account).password;
  const labels: (string | null)[] | undefined = s.toJSON(post).tags?.map(({ label }) => label);
  const gift: s.Json | undefined = s.toJSON(row).extra?.gift;
  return [email, labels, gift];
}

export function secrets(account: store.Account): store.Account[] {
  const hash: string | null = account.hashed_password.reveal();
  // @ts-expect-error A hidden field has to be revealed.
  account.hashed_password.length;
  // @ts-expect-error A hidden field takes no bare value.
  account = { ...account, password: "a" };
  return [
    {
      ...account,
      password: s.redact("a"),
      api_key: s.redact(null),
      hashed_password: s.redact(hash),
    },
    s.create(store.Account, { email: "a@b.c", password: s.redact("a") }),
  ];
}

export const firstError = (changeset: store.OrderChangeset): string | undefined =>
  changeset.valid ? undefined : changeset.errors.note?.[0];

export const sizes: MapsBySize = { small: { large: {} } };
// @ts-expect-error A key that the type lacks.
export const wrongSizes: MapsBySize = { huge: {} };
export const byWeight = (weights: ShapesWeights): Map<number, string[]> => new Map(weights);

export const none = (name: UnionsName): "none" | null => (name.tag === "atom" ? name.value : null);

export const days: string[] = ShapesPageOf(s.date).fromTerm(null).items;
