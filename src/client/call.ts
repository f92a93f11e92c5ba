import { Exchange } from "./exchange.js";
import type { Settings } from "./options.js";
import type { Remote } from "./remote.js";

/** Sends one request, and never sends it again, since the function may have run. */
export async function call(remote: Remote, args: unknown[], settings: Settings): Promise<unknown> {
  const body = remote.body(args);
  const exchange = new Exchange(remote.name, settings);
  try {
    return exchange.read(await exchange.bodyOf(await exchange.post(body)), remote.read);
  } finally {
    exchange.end();
  }
}
