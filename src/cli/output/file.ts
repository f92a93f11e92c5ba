import { randomUUID } from "node:crypto";
import { rmSync } from "node:fs";
import { chmod, realpath, rename, stat, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { fileError } from "../errors.js";
import type { Result } from "./deliver.js";

const INTERRUPTS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const PERMISSIONS = 0o777;

/**
 * Writes a temporary file beside `file` and renames it, so that a failure leaves the old contents
 * untouched.
 */
export async function replaceFile(file: string, output: Result["output"]): Promise<void> {
  try {
    const existing = await stat(file).catch(() => undefined);
    if (existing === undefined) await writeAndRename(file, output);
    else if (existing.isFile()) await writeAndRename(await realpath(file), output, existing.mode);
    // A device or a pipe, such as /dev/null, must not be replaced.
    else await writeFile(file, output);
  } catch (error) {
    throw fileError(error, `cannot write ${file}`);
  }
}

async function writeAndRename(file: string, output: Result["output"], mode?: number) {
  const draft = join(dirname(file), `.beamterms-${randomUUID()}`);
  const discard = (): void => {
    for (const signal of INTERRUPTS) process.off(signal, interrupt);
    rmSync(draft, { force: true });
  };
  const interrupt = (signal: NodeJS.Signals): void => {
    discard();
    process.kill(process.pid, signal);
  };
  for (const signal of INTERRUPTS) process.on(signal, interrupt);
  try {
    await writeFile(draft, output, { flag: "wx", mode });
    // `writeFile` applied the umask to `mode`, so restore the old file's permissions in full.
    if (mode !== undefined) await chmod(draft, mode & PERMISSIONS);
    await rename(draft, file);
  } finally {
    discard();
  }
}
