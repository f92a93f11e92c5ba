// Runs the probes and the command in processes of their own, under a capped heap.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const path = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));
const KILL_AFTER_MS = 600_000;

export interface Job {
  readonly name: string;
  /** `"result"`, or the code of our error. Anything else starts with "foreign". */
  readonly outcome: string;
  /** Seconds of CPU, on all threads. */
  readonly seconds: number;
}

function node(heapMegabytes: number, args: string[], stdio) {
  const flags = ["--expose-gc", `--max-old-space-size=${heapMegabytes}`];
  const options = { encoding: "utf8", timeout: KILL_AFTER_MS, stdio } as const;
  return spawnSync(process.execPath, [...flags, ...args], options);
}

/** The jobs that `probes/hostile.js` runs on a file. */
export function probe(heapMegabytes: number, ...args: string[]): Job[] {
  const ended = node(heapMegabytes, [path("../probes/hostile.js"), ...args], "pipe");
  const lines = ended.stdout
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
  const jobs = lines.filter((line) => line.outcome !== undefined);
  if (ended.status === 0) return jobs;
  const outcome = `foreign ${ended.signal ?? ended.stderr}`;
  return [...jobs, { name: lines.at(-1)?.name ?? "start", outcome, seconds: 0 }];
}

const TROUBLE = 2;

/** Runs the command, and drops its output. */
export function command(heapMegabytes: number, args: string[]): Job {
  const program = ["--import", path("../probes/cpu.js"), path("../../bin/beamterms.js")];
  const ended = node(heapMegabytes, [...program, ...args], ["ignore", "ignore", "pipe", "pipe"]);
  const name = `beamterms ${args.filter((arg) => !arg.startsWith("/")).join(" ")}`;
  const isForeign =
    ended.status === null || ended.status > TROUBLE || /^\s+at /m.test(ended.stderr);
  const refusal = ended.status === TROUBLE ? "refused" : "result";
  const outcome = isForeign ? `foreign ${ended.signal ?? ended.stderr}` : refusal;
  return { name, outcome, seconds: Number(ended.output[3]) };
}

/** The jobs that ended in neither a result nor our error, or that took too long. */
export function faults(jobs: readonly Job[], maxSeconds: number): string[] {
  return jobs
    .filter(({ outcome, seconds }) => outcome.startsWith("foreign") || seconds > maxSeconds)
    .map(({ name, outcome, seconds }) => `${name}: ${outcome} after ${seconds.toFixed(1)} s`);
}
