import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

/** Runs a script of `probes/` in a process of its own, with a capped heap, and gives its result. */
export async function probe(heapMegabytes: number, name: string, ...args) {
  const file = fileURLToPath(new URL(`probes/${name}.js`, import.meta.url));
  const flags = ["--expose-gc", `--max-old-space-size=${heapMegabytes}`];
  const { stdout } = await promisify(execFile)(process.execPath, [
    ...flags,
    file,
    ...args.map(String),
  ]);
  return JSON.parse(stdout);
}
