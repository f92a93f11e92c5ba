// The worker that the port tests start. Its argument is the JSON of its options.

import { getEventListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { servePort } from "beamterms/port";
import { AWKWARD_THROWS } from "../support/throws.js";

let running = 0;
let hasTurned = true;
const reasons = [];

const ACTIONS = {
  echo: (value) => value,
  nothing() {},
  log: (text) => console.log(text) ?? process.stdout.write(text),
  throw(message) {
    throw new TypeError(message);
  },
  awkward(name) {
    throw AWKWARD_THROWS[name]();
  },
  /** Adds a listener to its signal, and says how many that has. */
  listen: (_, signal) =>
    signal.addEventListener("abort", () => {}) ?? getEventListeners(signal, "abort").length,
  unsendable: () => Number.NaN,
  hang: () => new Promise(() => {}),
  aborted: (_, signal) =>
    new Promise((resolve) => signal.addEventListener("abort", () => resolve("aborted"))),
  async crowd(held) {
    const seen = ++running;
    await sleep(20);
    running--;
    // Using the request here keeps it in memory until now.
    return held === undefined ? 0 : seen;
  },
  async spin() {
    await sleep(1);
    for (;;);
  },
  /** Hangs, and notes why its signal aborts, for `reasons`. */
  watch: (_, signal) =>
    new Promise(() => signal.addEventListener("abort", () => reasons.push(signal.reason.code))),
  reasons: () => reasons,
  large(size) {
    console.error("handled");
    return new Uint8Array(size).fill(255);
  },
  /** Computes for 30 ms, and says whether the event loop has turned since the last such call. */
  compute() {
    const result = hasTurned;
    hasTurned = false;
    setImmediate(() => (hasTurned = true));
    for (const end = performance.now() + 30; performance.now() < end; );
    return result;
  },
  peak: () => process.resourceUsage().maxRSS * 1024,
};

// This would keep the process alive for ever.
setInterval(() => {}, 1000);

await servePort(
  ({ elements: [action, value] }, { signal }) => ACTIONS[action.name](value, signal),
  JSON.parse(process.argv[2] ?? "{}"),
);
