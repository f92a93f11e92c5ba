import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { root } from "./examples.js";

/** Only a fault makes a test wait this long. */
export const PATIENCE = { timeout: 120_000, interval: 20 };

/** Saves as many editors do, by renaming a draft. */
export function saveIn(folder: string, files: Record<string, string>) {
  for (const [name, text] of Object.entries(files)) {
    const file = join(folder, name);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(`${file}~`, text);
    renameSync(`${file}~`, file);
  }
}

/** Starts the built command with `--watch`, as only a process of its own can be sent a signal. */
export function watchCommand({ expect, onTestFinished }, cwd: string, args: string[]) {
  const command = [join(root, "bin/beamterms.js"), ...args, "--watch"];
  const child = spawn(process.execPath, command, { cwd });
  const closed = once(child, "close");
  onTestFinished(() => void child.kill());
  let err = "";
  child.stderr.setEncoding("utf8").on("data", (text) => {
    err += text;
  });
  const runs = () => err.match(/^(wrote|no change to|did not write)(?= \S+\.(ts|ex)\b)/gm) ?? [];
  let seen = 0;
  return {
    err: () => err,
    /** Waits for the next run, and gives how its line starts. */
    async next() {
      await expect.poll(() => runs().length, PATIENCE).toBeGreaterThan(seen);
      return runs()[seen++];
    },
    async stop(signal: NodeJS.Signals) {
      child.kill(signal);
      expect(await closed).toEqual([0, null]);
      expect(runs()).toHaveLength(seen);
    },
  };
}
