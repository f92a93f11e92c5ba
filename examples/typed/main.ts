// Calls the Mix project in shop/ through shop.ts, which this command wrote:
//   beamterms gen --project shop --functions --strip Shop -o shop.ts
// Run it with: npx tsx examples/typed/main.ts
import { startBeam } from "beamterms/testing";
import { type Order, OrdersApi } from "./shop.js";

const beam = await startBeam({ project: new URL("shop", import.meta.url) });

const found = await OrdersApi.get(beam, 42);
if (!found.ok) throw new Error(found.error);

const mug = { sku: "mug", quantity: 1, cents: 1200 };
const order: Order = { ...found.value, lines: [...found.value.lines, mug] };
const paid = await OrdersApi.payOrThrow(beam, order, "2028-02-28");
console.log(`${await OrdersApi.total(beam, paid)} cents, ships on ${paid.ships_on}`);

await beam.stop();
