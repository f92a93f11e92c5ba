// Terms, plain objects and typed values against JSON, on the runtime that `--runtime` names.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { runPage, writeJob } from "../bundles.js";
import { chart } from "../chart.js";
import { standardPayloads } from "../payloads.js";
import { geometricMean, mapValues, type Times } from "../race.js";
import { duration, ratio, table } from "../table.js";

const path = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));

function inChromium(payloads) {
  const files = { "/names": JSON.stringify(Object.keys(payloads)) };
  for (const [name, { etf, json }] of Object.entries(payloads)) {
    Object.assign(files, { [`/${name}.etf`]: etf, [`/${name}.json`]: json });
  }
  return runPage(path("../page.ts"), files);
}

/** A runtime that `.ci/run` installs, such as `node26`, or else a program's name or path. */
function programOf(runtime: string): string {
  const folder = process.env.BEAMTERMS_RUNTIMES ?? join(homedir(), ".cache/beamterms/runtimes");
  const installed = join(folder, runtime, "bin", runtime.replace(/\d+$/, ""));
  return existsSync(installed) ? installed : runtime;
}

function inProcess(program: string) {
  const job = writeJob(path("../process.ts"), "speed");
  const flags = basename(program).startsWith("deno") ? ["run", "--allow-all"] : [];
  const stdio = ["ignore", "pipe", "inherit"];
  return JSON.parse(execFileSync(program, [...flags, job], { encoding: "utf8", stdio }));
}

/** JSON's time on each payload, and then how many times as fast each other way is. */
function againstJson(title: string, times: Times): string {
  const rows = Object.values(times);
  const ways = Object.keys(rows[0]).filter((way) => way !== "JSON");
  const speeds = (way) => rows.map((row) => row.JSON / row[way]);
  return table(
    [title, ...Object.keys(times), "mean"],
    [
      ["JSON", ...rows.map((row) => duration(row.JSON)), ""],
      ...ways.map((way) => [
        way,
        ...speeds(way).map(ratio),
        `**${ratio(geometricMean(speeds(way)))}**`,
      ]),
    ],
  );
}

export default async function speedSection(name = process.execPath) {
  const payloads = standardPayloads();
  const { runtime, times } =
    name === "chromium" ? await inChromium(payloads) : inProcess(programOf(name));
  const block = runtime.replace(/^Node (\d+).*| .*/, (_, major) => (major ? `node${major}` : ""));
  const tables = Object.keys(times).map((way) => againstJson(`${way}, ${runtime}`, times[way]));
  const { read, write } = times;
  const records = mapValues({ read, write }, ({ structs, guild }) => ({ structs, guild }));
  return {
    [block.toLowerCase()]: tables,
    ...(block === "node26" && { "speed.svg": [chart(records)] }),
  };
}
