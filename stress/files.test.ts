import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { ex } from "beamterms";
import { expect, test } from "vitest";
import { fuzzBeamFiles, fuzzLogs, fuzzPaths } from "../test/files/fuzz.js";
import { CLOSED, logOf } from "../test/files/logs.js";
import { SEED, scaled } from "./scale.js";

test.each([
  ["logs", fuzzLogs],
  [".beam files", fuzzBeamFiles],
  ["paths", fuzzPaths],
])("fuzzed %s give only our errors", (_, fuzz) => fuzz({ seed: SEED, numRuns: scaled(100_000) }));

const GIGABYTE = 1e9;
const MAX_RESIDENT_BYTES = 200e6;

/** About a megabyte of items: many small ones, and two large. */
const TERMS = [
  ...Array.from({ length: 2000 }, (_, i) => ex`{:event, ${i}, %{note: ${"é".repeat(150)}}}`),
  ex`{:file, 0, ${new Uint8Array(300_000).fill(255)}}`,
  ex`{:text, 0, ${"x".repeat(70_000)}}`,
];

// The heap is not capped, because users' is not, and the collector takes more room when it may.
test.each(["library", "command"])(
  "a log of 1 GB passes through the %s in under 200 MB",
  async (way) => {
    const probe = fileURLToPath(new URL("probes/log.js", import.meta.url));
    const child = spawn(process.execPath, [probe, way], { stdio: "pipe", timeout: 600_000 });
    let [lines, report] = [0, ""];
    child.stdout.on("data", (chunk) => (lines += chunk.toString("latin1").split("\n").length - 1));
    child.stderr.on("data", (chunk) => (report += chunk));
    const closed = once(child, "close");
    const items = logOf(TERMS).subarray(CLOSED.length);
    const rounds = Math.ceil(GIGABYTE / items.length);
    child.stdin.write(CLOSED);
    for (let i = 0; i < rounds; i++)
      if (!child.stdin.write(items)) await once(child.stdin, "drain");
    child.stdin.end();
    expect(await closed).toEqual([0, null]);
    const { terms = lines, residentBytes } = JSON.parse(report);
    expect(terms).toBe(rounds * TERMS.length);
    expect(residentBytes).toBeLessThan(MAX_RESIDENT_BYTES);
  },
);
