import { readFileSync } from "node:fs";
import { decode } from "beamterms";

/** The rows of a JSON Lines file, given its path inside `test/`. */
export function readJsonLines(path: string) {
  const text = readFileSync(new URL(`../${path}`, import.meta.url), "utf8");
  return text
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}

/** The term in base64 ETF. */
export const fromBase64 = (text: string) => decode(Buffer.from(text, "base64"));
