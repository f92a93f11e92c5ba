import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { runInBrowser } from "../../system/browser.js";
import { standardPayloads } from "../payloads.js";
import { mapValues } from "../race.js";
import { speedUps } from "../table.js";

/** Without these a page gets only a coarse clock. */
const ISOLATED = {
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-embedder-policy": "require-corp",
};

export default async function browserSection() {
  const payloads = standardPayloads();
  const files = { "/names": JSON.stringify(Object.keys(payloads)) };
  for (const [name, { etf, json }] of Object.entries(payloads)) {
    Object.assign(files, { [`/${name}.etf`]: etf, [`/${name}.json`]: json });
  }
  const [page] = buildSync({
    entryPoints: [fileURLToPath(new URL("../page.ts", import.meta.url))],
    bundle: true,
    format: "esm",
    // mitata looks for the modules of other runtimes, and does without them.
    external: ["bun:*", "node:*", "os", "@mitata/counters"],
    write: false,
    logLevel: "error",
  }).outputFiles;
  const { times, version } = await runInBrowser(page.contents, ISOLATED, files);
  const tableOf = (way) =>
    speedUps(
      `${way}, Chromium ${version}`,
      mapValues(payloads, (_, name) => times[`${way} ${name}`]),
      { mean: true },
    );
  return { browser: ["decode", "encode"].map(tableOf) };
}
