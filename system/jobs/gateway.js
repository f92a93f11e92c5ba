// Uses the client of examples/gateway as Bob, and gives his product this `name`.
import { GatewayError } from "beamterms/client";
import { createClient } from "./api.js";

async function refusal(work) {
  const error = await work.catch((thrown) => thrown);
  return [error instanceof GatewayError, error.status, error.code];
}

export async function gatewayJob(url, name) {
  const stranger = createClient({ url });
  const api = stranger.with({ headers: async () => ({ authorization: "Bearer bob-token" }) });

  let saved;
  const events = [];
  async function onOpen() {
    await api.updateProduct(3, { name, stock: 1 });
    saved = await api.updateProduct(3, { name, stock: 2 });
  }
  for await (const event of api.with({ onOpen }).watchProducts()) {
    if (events.push(event) === 2) break;
  }

  const stop = new AbortController();
  const stopped = api.with({ signal: stop.signal, onOpen: () => stop.abort("enough") });
  const first = (stream) => stream[Symbol.asyncIterator]().next();

  return {
    saved,
    events,
    listed: await api.listProducts(),
    invalid: await api.updateProduct(3, { name: " ", stock: -1 }),
    aborted: await first(stopped.watchProducts()).catch((reason) => reason),
    refusals: [
      await refusal(stranger.listProducts()),
      await refusal(first(stranger.watchProducts())),
      await refusal(api.updateProduct(1, { name: "Ada's", stock: 0 })),
      await refusal(api.updateProduct(3, { name, stock: 0, owner: "ada" })),
    ],
  };
}
