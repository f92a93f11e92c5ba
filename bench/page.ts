// Runs the race in a browser.
import { raceWays } from "./ways.js";

async function measureAll() {
  const bytesOf = async (path) => new Uint8Array(await (await fetch(path)).arrayBuffer());
  const [toText, toBytes] = [new TextDecoder(), new TextEncoder()];
  const payloads = {};
  for (const name of await (await fetch("/names")).json()) {
    payloads[name] = { etf: await bytesOf(`/${name}.etf`), json: await bytesOf(`/${name}.json`) };
  }
  const text = { read: (bytes) => toText.decode(bytes), write: (all) => toBytes.encode(all) };
  const version = /Chrome\/(\d+)/.exec(navigator.userAgent)?.[1];
  return { runtime: `Chromium ${version}`, times: await raceWays(payloads, text) };
}

globalThis.result = measureAll();
