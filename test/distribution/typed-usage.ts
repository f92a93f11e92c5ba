// What the compiler must take and refuse. types.test.ts checks it, and nothing runs it.
import type { Term } from "beamterms";
import type { Cluster, Handlers, LocalNode, Mailbox, Peer } from "beamterms/distribution";
import * as s from "beamterms/schema";
import type { Beam } from "beamterms/testing";

declare const node: LocalNode;
declare const peer: Peer;
declare const beam: Beam;

const Order = s.object({ id: s.integer });
const get = s.remote("Shop.get", [s.integer], Order);

export const viaPeer: { id: number } = await get(peer.with({ timeout: 1 }), 1);
export const viaBeam: { id: number } = await get(beam.with({ signal: AbortSignal.abort() }), 1);
// @ts-expect-error: a caller has no schema
peer.with({ schema: Order });

export const orders: Mailbox<{ id: number }> = await peer.subscribe("P", "t", { schema: Order });
export const terms: Mailbox = await peer.subscribe("P", "t");
export const id: number = (await node.mailbox({ schema: Order }).receive()).id;
export const count: number = await peer.server("s").call(1, { schema: s.integer });
export const reply: Term = await peer.server("s").call(1);
// @ts-expect-error: without a schema, a reply is any term
export const unchecked: number = await peer.server("s").call(1);
// @ts-expect-error: and so is a message
export const uncheckedBox: Mailbox<number> = node.mailbox();
// @ts-expect-error: a subscription's too
export const uncheckedTopic: Mailbox<number> = await peer.subscribe("P", "t");

const optional: { warm?: typeof get } = { warm: get };
const Callbacks = {
  render: s.remote("R.render", [Order], s.string),
  pad: s.remote("R.pad", [s.string], s.string).overload([s.string, s.integer], s.string),
  ...optional,
};
const pad = (text: string, width = 8) => text.padEnd(width);
node.implement("R", Callbacks, { render: async (order) => order.id.toFixed(), pad });
node.implement("R", Callbacks, { render: () => "", pad, warm: (id) => ({ id }) });
export const handlers: Handlers<typeof Callbacks> = { render: ({ id }) => `${id}`, pad };
// @ts-expect-error: pad is required
node.implement("R", Callbacks, { render: () => "" });
// @ts-expect-error: the result is a string
node.implement("R", Callbacks, { render: () => 1, pad });
// @ts-expect-error: it may be called with one argument
node.implement("R", Callbacks, { render: () => "", pad: (text: string, _: number) => text });
// @ts-expect-error: the second argument is a number
node.implement("R", Callbacks, { render: () => "", pad: (text: string, _?: string) => text });
// @ts-expect-error: there is no such callback
node.implement("R", Callbacks, { render: () => "", pad, other: () => "" });

const shop: Cluster = (await node.cluster({ dns: "shop.internal" })).with({ kill: true });
export const asPeer: Peer = shop;
export const viaCluster: { id: number } = await get(shop, 1);
export const called: { id: number } = await shop.call(get, [1], { timeout: 1, kill: true });
// @ts-expect-error: the argument is a number
await shop.call(get, ["1"]);
// @ts-expect-error: and it is required
await shop.call(get, []);
const either = s.remote("S.count", [], s.integer).overload([s.list(s.string)], s.string);
export const byArity: [number, string] = [
  await shop.call(either, []),
  await shop.call(either, [["a"]]),
];

export const events: Mailbox<{ id: number }> = await shop.listen(get, [1], {
  schema: Order,
  onGap: ({ since }) => since.getTime(),
});
export const named: Mailbox = await shop.listen("Shop.subscribe", [1]);
// @ts-expect-error: a remote types the arguments
await shop.listen(get, ["1"]);
// @ts-expect-error: and not the messages
export const unread: Mailbox<{ id: number }> = await shop.listen(get, [1]);

const all = s.remote("Shop.all", [s.string], s.list(Order));
const lazy = s.remote("Shop.stream_all", [], s.term);
export const bySchema: AsyncIterable<{ id: number }> = shop.stream("Shop.all", [], {
  schema: Order,
  repo: "Shop.Repo",
});
export const byResult: AsyncIterable<{ id: number }> = shop.stream(all, ["tea"], {
  repo: "Shop.Repo",
});
export const byBoth: AsyncIterable<number> = shop.stream(all, ["tea"], { schema: s.integer });
export const ofTerms: AsyncIterable<Term> = shop.stream(lazy, []);
// @ts-expect-error: its rows are any terms
export const ofOrders: AsyncIterable<{ id: number }> = shop.stream(lazy, []);
// @ts-expect-error: the argument is a string
shop.stream(all, [1]);
