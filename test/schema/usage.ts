// What must and must not compile against the schemas' built declarations. It is never run.
import type { DecodeOptions, Float, Pid, Reference, Term } from "beamterms";
import * as s from "beamterms/schema";
import type { Beam } from "beamterms/testing";
import { expectTypeOf } from "vitest";

export const Limit = s.variant({ count: s.integer, named: s.string, 404: s.boolean });
expectTypeOf<s.Infer<typeof Limit>>().toEqualTypeOf<
  { tag: "count"; value: number } | { tag: "named"; value: string } | { tag: "404"; value: boolean }
>();
// @ts-expect-error The value is that of another member.
Limit.toTerm({ tag: "count", value: "1" });

expectTypeOf<s.Infer<typeof s.number>>().toEqualTypeOf<number | bigint | Float>();

declare const terms: Term[];
export const { fromTerm } = Limit;
terms.map(Limit.fromTerm).map(Limit.toTerm).map(Limit.validate);
Limit.encode(Limit.decode(new Uint8Array(), { maxDepth: 9, maxDigits: 9 }), { maxMemory: 9 });
// @ts-expect-error A term has been decoded already.
Limit.fromTerm(1, { maxDepth: 9 });

export const Account = s.struct("Account", {
  id: s.nullable(s.integer),
  hash: s.redacted(s.nullable(s.string)),
  extra: s.nullable(s.column(s.record(s.string, s.json))),
  totals: s.record(s.atom("net", "tax"), s.decimal),
  byDay: s.map(s.integer, s.number, { as: "pairs" }),
  tags: s.mapSet(s.string, { as: "array" }),
  roles: s.mapSet(s.string),
  posts: s.association(s.list(s.struct("Post", { title: s.string, key: s.redacted(s.string) }))),
  anything: s.term,
});
const account = s.create(Account, { hash: s.redact("x"), extra: { gift: [true] } });
expectTypeOf(account.hash.reveal()).toEqualTypeOf<string | null>();
expectTypeOf(account.extra?.gift).toEqualTypeOf<s.Json | undefined>();
expectTypeOf(account.totals.net).toEqualTypeOf<string | undefined>();
Account.toTerm({ ...account, extra: { ...account.extra, gift: false }, tags: [...account.tags] });
// @ts-expect-error A secret is made with redact.
Account.toTerm({ ...account, hash: "x" });
// @ts-expect-error The struct has no such field.
s.create(Account, { name: "Ann" });
// @ts-expect-error A record's keys are strings.
s.record(s.integer, s.integer);

const shown = s.toJSON(account);
expectTypeOf(shown.id).toEqualTypeOf<number | null>();
expectTypeOf(shown.extra).toEqualTypeOf<{ [key: string]: s.Json } | null>();
expectTypeOf(shown.totals).toEqualTypeOf<{ net?: string; tax?: string }>();
expectTypeOf(shown.byDay).toEqualTypeOf<[number, number | bigint][]>();
expectTypeOf(shown.roles).toEqualTypeOf<Set<string>>();
expectTypeOf(shown.posts).toEqualTypeOf<{ title: string }[] | undefined>();
expectTypeOf(shown.anything).toEqualTypeOf<s.Json | Uint8Array>();
expectTypeOf<keyof typeof shown>().toEqualTypeOf<Exclude<keyof typeof account, "hash" | symbol>>();

type Tree = "leaf" | ["node", Tree, typeof account];
declare const tree: Tree;
export const shownTree = s.toJSON({ tree }).tree;
export const leftId = shownTree === "leaf" ? null : shownTree[2].id;

const failed = s.changeset(Account).fromTerm(null);
expectTypeOf(s.toJSON(failed)).toEqualTypeOf<{
  valid: boolean;
  errors: { [path: string]: string[] };
}>();

// A schema of the user's own need not take the limits.
export const own: s.Schema<number> = {
  decode: (bytes: Uint8Array, options?: DecodeOptions) => s.integer.decode(bytes, options),
  encode: (value: number) => s.integer.encode(value),
  fromTerm: (term: Term) => Number(term),
  toTerm: (value: number) => value,
  validate: (term: unknown) => ({ value: Number(term) }),
  "~standard": s.integer["~standard"],
};

expectTypeOf(s.integerIn({ min: 1, max: 12 })).toEqualTypeOf<s.Schema<number>>();
expectTypeOf(s.integerIn({ min: 1 })).toEqualTypeOf<s.Schema<number | bigint>>();
expectTypeOf(s.integerIn({ min: 0, max: 2n ** 64n })).toEqualTypeOf<s.Schema<number | bigint>>();
expectTypeOf(s.integerIn()).toEqualTypeOf<s.Schema<number | bigint>>();
expectTypeOf(s.tuple(s.pid, s.reference, s.uuid(), s.zonedDateTime())).toEqualTypeOf<
  s.Schema<[Pid, Reference, string, s.ZonedDateTime]>
>();

// Schemas that are annotated with their own interfaces, and refer to each other.
export interface Item extends s.Kept {
  order?: Order | null | s.NotLoaded | undefined;
}
export interface Order extends s.Kept {
  id: number | bigint | null;
  items?: Item[] | s.NotLoaded | undefined;
}
export const Item: s.Schema<Item> = s.struct("Item", {
  order: s.optional(s.association(s.nullable(s.lazy(() => Order)))),
});
export const Order: s.Schema<Order> = s.struct(
  "Order",
  { id: s.nullable(s.integerIn()), items: s.optional(s.association(s.list(Item))) },
  { defaults: { __meta__: null, items: [] } },
);
// @ts-expect-error A default is a term.
s.struct("Order", {}, { defaults: { meta: { state: "built" } } });

export interface PageOf<T> extends s.Kept {
  first: T;
  rest?: T[] | s.NotLoaded | undefined;
  next: PageOf<T> | null;
}
export function PageOf<T>(item: s.Schema<T>): s.Schema<PageOf<T>> {
  return s.struct("Page", {
    first: item,
    rest: s.optional(s.association(s.list(item))),
    next: s.nullable(s.lazy(() => PageOf(item))),
  });
}
export function EntryOf<K, V>(key: s.Schema<K>, value: s.Schema<V>) {
  type Entry = { tag: "entry"; key: K; value: V };
  const tagged: s.Schema<Entry> = s.tagged("entry", { key, value });
  const object: s.Schema<{ key: K; value?: V | undefined }> = s.object({
    key,
    value: s.optional(value),
  });
  const either: s.Schema<K | [K, V]> = s.union(key, s.tuple(key, value));
  const variant: s.Schema<{ tag: "key"; value: K } | { tag: "value"; value: V }> = s.variant({
    key,
    value,
  });
  return s.tuple(tagged, object, either, variant);
}

declare const order: Order;
declare const item: Item;
// @ts-expect-error It may not be loaded.
order.items?.length;
if (s.isLoaded(order.items)) expectTypeOf(order.items).toEqualTypeOf<Item[]>();
else expectTypeOf(order.items).toEqualTypeOf<s.NotLoaded | undefined>();
if (s.isLoaded(item.order)) expectTypeOf(item.order).toEqualTypeOf<Order | null>();
if (s.isLoaded(order.items) && order.items[0] && s.isLoaded(order.items[0].order)) {
  // @ts-expect-error It may be null.
  order.items[0].order.id;
}

declare const beam: Beam;
export const total = s.remote("Shop.total", [Order, s.atom("net", "gross")], s.decimal);
expectTypeOf(total(beam, order, "net")).toEqualTypeOf<Promise<string>>();
// @ts-expect-error There is no such atom.
total(beam, order, "tare");
// @ts-expect-error An argument is missing.
total(beam, order);
// @ts-expect-error The caller is missing.
total(order, "net");

const n = s.integer;
export const many = s
  .remote("Many.f", [], s.literal(0))
  .overload([n], s.literal(1))
  .overload([n, n], s.literal(2))
  .overload([n, n, n], s.literal(3))
  .overload([n, n, n, n], s.literal(4))
  .overload([n, n, n, n, n], s.literal(5))
  .overload([n, n, n, n, n, s.string], s.literal(6));
expectTypeOf(many(beam)).toEqualTypeOf<Promise<0>>();
expectTypeOf(many(beam, 1, 2, 3)).toEqualTypeOf<Promise<3>>();
expectTypeOf(many(beam, 1, 2, 3, 4, 5, "6")).toEqualTypeOf<Promise<6>>();
// @ts-expect-error The last is a string.
many(beam, 1, 2, 3, 4, 5, 6);
// An annotation can name the parameters.
export const named: s.Remote<(caller: s.Caller, count: number) => Promise<string>> = s.remote(
  "Named.f",
  [n],
  s.string,
);
