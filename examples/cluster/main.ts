// Calls the running release of shop/, and hears its broadcasts. docs/distribution.md has the steps.
import { atom, inspect, tuple } from "beamterms";
import { startNode } from "beamterms/distribution";
import { OrdersApi, OrdersEvent } from "./shop.js";

const node = await startNode({ cookie: process.env.RELEASE_COOKIE! });
const shop = await node.connect("shop@127.0.0.1");
const orders = await shop.subscribe("Shop.PubSub", "orders");

const placed = await OrdersApi.place(shop, "tea", 2);
if (!placed.ok) throw new Error(placed.error);

const [event, order] = OrdersEvent.fromTerm(await orders.receive());
console.log(`${event}: ${order.quantity} of ${order.sku}`);

const left = await shop.server("Shop.Stock").call(tuple(atom("count"), "tea"));
console.log(`${inspect(left)} left`);

await node.close();
