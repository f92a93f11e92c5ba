// The worker that the port tests start. Its argument is the JSON of its options.
import { setTimeout as sleep } from "node:timers/promises";
import { servePort } from "beamterms/port";

let running = 0;

const ACTIONS = {
  echo: (value) => value,
  nothing() {},
  log: (text) => console.log(text) ?? process.stdout.write(text),
  throw(message) {
    throw new TypeError(message);
  },
  unsendable: () => Number.NaN,
  hang: () => new Promise(() => {}),
  aborted: (_, signal) =>
    new Promise((resolve) => signal.addEventListener("abort", () => resolve("aborted"))),
  async crowd() {
    const seen = ++running;
    await sleep(20);
    running--;
    return seen;
  },
};

// This would keep the process alive for ever.
setInterval(() => {}, 1000);

await servePort(
  ({ elements: [action, value] }, { signal }) => ACTIONS[action.name](value, signal),
  JSON.parse(process.argv[2] ?? "{}"),
);
