import { spawn } from "node:child_process";
import { once } from "node:events";
import { statSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { ex } from "beamterms";
import { startBeam } from "beamterms/testing";
import { expect, test } from "vitest";
import { fuzzBeamFiles, fuzzLogs, fuzzPaths, fuzzTables } from "../test/files/fuzz.js";
import { CLOSED, logOf } from "../test/files/logs.js";
import { scratchFolder } from "../test/support/folders.js";
import { SEED, scaled } from "./scale.js";

const inScratch = scratchFolder();

test.each([
  ["logs", fuzzLogs],
  ["tables", (parameters) => fuzzTables(parameters, inScratch())],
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

/** Reads a table's file, or else the `chunks` of a log, in a process that reports its memory. */
async function probe(way, { table = undefined, chunks = [] }) {
  const script = fileURLToPath(new URL("probes/log.js", import.meta.url));
  // The heap is not capped, because users' is not, and the collector takes more room when it may.
  const child = spawn(process.execPath, [script, way, table ?? "-"], { timeout: 600_000 });
  let [lines, report] = [0, ""];
  child.stdout.on("data", (chunk) => (lines += chunk.toString("latin1").split("\n").length - 1));
  child.stderr.on("data", (chunk) => (report += chunk));
  const closed = once(child, "close");
  for (const chunk of chunks) if (!child.stdin.write(chunk)) await once(child.stdin, "drain");
  child.stdin.end();
  expect(await closed, report).toEqual([0, null]);
  return { terms: lines, ...JSON.parse(report) };
}

test.each(["library", "command"])(
  "a log of 1 GB passes through the %s in under 200 MB",
  async (way) => {
    const items = logOf(TERMS).subarray(CLOSED.length);
    const rounds = Math.ceil(GIGABYTE / items.length);
    const { terms, residentBytes } = await probe(way, {
      chunks: [CLOSED, ...Array(rounds).fill(items)],
    });
    expect(terms).toBe(rounds * TERMS.length);
    expect(residentBytes).toBeLessThan(MAX_RESIDENT_BYTES);
  },
);

test("a DETS file of 1 GB passes through the library and the command in under 200 MB", async () => {
  const [table, rows] = [inScratch("large.dets"), 250_000];
  const require = [new URL("../interop/beam/table_judge.erl", import.meta.url)];
  await using beam = await startBeam({ runtime: "erlang", require, timeout: 600_000 });
  await beam.call(":table_judge.fill_dets", [table, rows, 4000]);
  expect(statSync(table).size).toBeGreaterThan(GIGABYTE);
  for (const way of ["library", "command"]) {
    const { terms, residentBytes } = await probe(way, { table });
    expect(terms).toBe(rows);
    expect(residentBytes).toBeLessThan(MAX_RESIDENT_BYTES);
  }
});
