import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const NAMES = ["event", "structs", "guild", "numbers", "bigmap", "text"];
const FOLDER = new URL("../.tmp/payloads/", import.meta.url);

/** The same data as the BEAM writes it, and as JSON. */
export interface Payload {
  readonly etf: Buffer;
  readonly json: Buffer;
}

/** The six payloads of payloads.exs, which Elixir writes on first use. */
export function standardPayloads(): Record<string, Payload> {
  if (!existsSync(new URL(`${NAMES.at(-1)}.json`, FOLDER))) {
    const script = fileURLToPath(new URL("payloads.exs", import.meta.url));
    execFileSync("elixir", [script, fileURLToPath(FOLDER)]);
  }
  const read = (file) => readFileSync(new URL(file, FOLDER));
  return Object.fromEntries(
    NAMES.map((name) => [name, { etf: read(`${name}.etf`), json: read(`${name}.json`) }]),
  );
}
