// Makes Mix see the edits that it would otherwise miss for good.

import { spawn } from "node:child_process";
import { once } from "node:events";
import type { Change } from "./watcher.js";

/**
 * Mix keeps a file's time in whole seconds, and takes its digest only after compiling it. So an edit
 * that is no later than the second in which a compilation ended can pass for what was compiled.
 */
export function mayEscapeMix({ path, stats, earlier }: Change, compiledAt: number): boolean {
  if (Math.floor(stats.mtimeMs / 1000) > Math.floor(compiledAt / 1000)) return false;
  // Only for an Elixir source does Mix note the size beforehand.
  if (path.endsWith(".ex")) return earlier.some(({ size }) => size === stats.size);
  return !path.endsWith(".beam");
}

/** A failure is not reported here, because the next compilation then fails in the same way. */
export async function recompile(project: string, signal: AbortSignal): Promise<void> {
  const mix = spawn("mix", ["compile", "--force"], {
    cwd: project,
    env: { ERL_CRASH_DUMP_SECONDS: "0", ...process.env },
    stdio: "ignore",
    signal,
    killSignal: "SIGKILL",
  });
  await once(mix, "close");
}
