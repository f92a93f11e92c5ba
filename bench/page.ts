// Runs in the browser: the codec's portable path against JSON.
import { decode, encode } from "beamterms";
import { race } from "./race.js";

async function measureAll() {
  const bytesOf = async (path) => new Uint8Array(await (await fetch(path)).arrayBuffer());
  const [toText, toBytes] = [new TextDecoder(), new TextEncoder()];
  const field = {};
  for (const name of await (await fetch("/names")).json()) {
    const [etf, json] = [await bytesOf(`/${name}.etf`), await bytesOf(`/${name}.json`)];
    const [term, value] = [decode(etf), JSON.parse(toText.decode(json))];
    field[`decode ${name}`] = {
      beamterms: () => decode(etf),
      JSON: () => JSON.parse(toText.decode(json)),
    };
    field[`encode ${name}`] = {
      beamterms: () => encode(term),
      JSON: () => toBytes.encode(JSON.stringify(value)),
    };
  }
  return { times: await race(field), version: /Chrome\/(\d+)/.exec(navigator.userAgent)?.[1] };
}

globalThis.result = measureAll();
