// Ships an order over a channel of shop_web.ex: npx tsx main.ts ws://127.0.0.1:4000/socket
import { atom, inspect, type Term } from "beamterms";
import { etfSerializer } from "beamterms/phoenix";
import * as s from "beamterms/schema";
import { Socket } from "phoenix";
import WebSocket from "ws";

const Receipt = s.object({ id: s.bigint, postage: s.float });

const socket = new Socket(process.argv[2], { transport: WebSocket, ...etfSerializer() });
socket.connect();

const order = socket.channel("orders:7");
order.join();

const changed = new Promise<Term>((resolve) => order.on("changed", resolve));
const reply = new Promise<Term>((resolve) => {
  order.push("ship", { carrier: atom("dhl") }).receive("ok", resolve);
});

console.log(`receipt ${Receipt.fromTerm(await reply).id}`);
console.log(inspect(await changed));
socket.disconnect();
