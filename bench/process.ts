// Runs the race in Node, Bun or Deno, and prints its times as JSON.
import { Buffer } from "node:buffer";
import { versions } from "node:process";
import { standardPayloads } from "./payloads.js";
import { raceWays } from "./ways.js";

const text = { read: (bytes) => bytes.toString(), write: (all) => Buffer.from(all) };
const name = ["Bun", "Deno", "Node"].find((each) => each.toLowerCase() in versions)!;
const runtime = `${name} ${versions[name.toLowerCase()]}`;
console.log(JSON.stringify({ runtime, times: await raceWays(standardPayloads(), text) }));
