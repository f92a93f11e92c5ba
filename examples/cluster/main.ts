// Calls the running release of shop/, and hears its broadcasts. docs/distribution.md has the steps.
import { atom, tuple } from "beamterms";
import { startNode } from "beamterms/distribution";
import * as s from "beamterms/schema";
import { OrdersApi, OrdersEvent } from "./shop.js";

const node = await startNode({ cookie: process.env.RELEASE_COOKIE! });
const shop = await node.connect("shop@127.0.0.1");
const orders = await shop.subscribe("Shop.PubSub", "orders", { schema: OrdersEvent });

const placed = await OrdersApi.place(shop.with({ timeout: 30_000 }), "tea", 2);
if (!placed.ok) throw new Error(placed.error);

const [event, order] = await orders.receive();
console.log(`${event}: ${order.quantity} of ${order.sku}`);

const stock = shop.server("Shop.Stock");
const left = await stock.call(tuple(atom("count"), "tea"), { schema: s.integer });
console.log(`${left} left`);

await node.close();
