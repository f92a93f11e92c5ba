// Bundles a race, for a browser or for another runtime.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { runInBrowser } from "../system/browser.js";

/** Without these a page gets only a coarse clock. */
const ISOLATED = {
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-embedder-policy": "require-corp",
};

function bundle(entry: string, options) {
  const common = { entryPoints: [entry], bundle: true, format: "esm", write: false };
  return buildSync({ ...common, logLevel: "error", ...options }).outputFiles[0].contents;
}

/** Runs `entry` in Chromium, where it can fetch `files`, and gives its `globalThis.result`. */
export function runPage(entry: string, files, options = {}) {
  // mitata looks for the modules of other runtimes, and does without them.
  const external = ["bun:*", "node:*", "os", "@mitata/counters"];
  const page = bundle(entry, { external, ...options });
  return runInBrowser(page, ISOLATED, files);
}

/** Writes `entry` as a module for Node, Bun or Deno, and gives its path. */
export function writeJob(entry: string, name: string, options = {}): string {
  // The job lies one folder down, as its source does, so that it finds the same files.
  const job = fileURLToPath(new URL(`../.tmp/${name}.mjs`, import.meta.url));
  const forJob = { platform: "node", packages: "external", external: ["./peers/*"] };
  const code = Buffer.from(bundle(entry, { ...forJob, ...options })).toString();
  writeFileSync(job, code.replaceAll('"./peers/', '"../bench/peers/'));
  return job;
}
