import { execFileSync } from "node:child_process";
import { readFileSync, statSync } from "node:fs";
import { fileURLToPath } from "node:url";

const NAMES = ["event", "structs", "guild", "numbers", "bigmap", "text"];
const SCRIPT = new URL("../bench/payloads.exs", import.meta.url);
const FOLDER = new URL("../.tmp/payloads/", import.meta.url);

/** The same data as the BEAM writes it, and as JSON. */
export interface Payload {
  readonly etf: Buffer;
  readonly json: Buffer;
}

/** The six payloads of payloads.exs, which Elixir writes on first use and after a change. */
export function standardPayloads(): Record<string, Payload> {
  const last = statSync(new URL(`${NAMES.at(-1)}.json`, FOLDER), { throwIfNoEntry: false });
  if (last === undefined || last.mtimeMs < statSync(SCRIPT).mtimeMs) {
    execFileSync("elixir", [fileURLToPath(SCRIPT), fileURLToPath(FOLDER)]);
  }
  const read = (file) => readFileSync(new URL(file, FOLDER));
  return Object.fromEntries(
    NAMES.map((name) => [name, { etf: read(`${name}.etf`), json: read(`${name}.json`) }]),
  );
}
