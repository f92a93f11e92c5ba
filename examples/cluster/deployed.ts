// The same service, found through DNS as a deployed one is. docs/distribution.md says how to run it.
import { startNode } from "beamterms/distribution";
import { Order, OrdersApi, OrdersEvent } from "./shop.js";

const node = await startNode({ cookie: process.env.RELEASE_COOKIE! });
node.on("error", (error) => console.error(error));
const shop = await node.cluster({ dns: process.env.SHOP_DNS ?? "localhost", name: "shop" });

async function reload(): Promise<void> {
  for await (const order of shop.stream("Shop.Orders.stream_all", [], { schema: Order })) {
    console.log(`stored: ${order.quantity} of ${order.sku}`);
  }
}

const events = await shop.listen("Shop.Orders.subscribe", [], {
  schema: OrdersEvent,
  onGap: reload,
});
await reload();
await OrdersApi.place(shop, "tea", 1);
const [event, order] = await events.receive();
console.log(`${event}: ${order.quantity} of ${order.sku}`);

await node.close();
