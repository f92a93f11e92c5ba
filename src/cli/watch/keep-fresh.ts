// `--watch`: keeps generated files up to date with the code that they are made from.

import { once } from "node:events";
import { readFile, stat } from "node:fs/promises";
import { resolve } from "node:path";
import { ArgumentError, BeamTermsError } from "../../base/errors.js";
import { escapeControls } from "../../base/messages.js";
import type { Reflection } from "../../typegen/reflection.js";
import { type CodePlace, withReflection } from "../code-place.js";
import { describeError } from "../errors.js";
import type { Io } from "../io.js";
import { writeToFiles } from "../output/file.js";
import { mayEscapeMix, recompile } from "./recompile.js";
import { rootsOf } from "./roots.js";
import { Watcher } from "./watcher.js";

export interface Job {
  readonly place: CodePlace;
  readonly files: readonly string[];
  /** Gives the text of each of `files`, in their order. */
  make(reflection: Reflection): Promise<readonly string[]>;
}

const INTERRUPTS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Runs `job` now and after each change, until a signal asks the process to end. */
export async function keepFresh(job: Job, io: Io): Promise<void> {
  const roots = rootsOf(job.place);
  if (roots.length === 0) {
    throw new ArgumentError("--watch needs a Mix project, or a folder with --path, to watch");
  }
  // Waiting for a change is no work in progress.
  io.progress?.stop();
  const outputs = job.files.map((file) => resolve(file));
  const watcher = new Watcher(roots, outputs);
  const stopping = new AbortController();
  const stop = (): void => stopping.abort();
  for (const name of INTERRUPTS) process.on(name, stop);
  try {
    // Compiling can take minutes, so a run is not waited for. Its VM is killed as the process exits.
    await Promise.race([
      once(stopping.signal, "abort"),
      runOnChanges(job, watcher, io, stopping.signal),
    ]);
  } finally {
    for (const name of INTERRUPTS) process.off(name, stop);
    watcher.close();
  }
}

async function runOnChanges(job: Job, watcher: Watcher, io: Io, signal: AbortSignal) {
  const names = job.files.join(" and ");
  const { project } = job.place;
  for (let isFirst = true; ; isFirst = false) {
    const lastRunEnd = Date.now();
    const changes = await watcher.changed();
    try {
      if (project !== undefined && changes.some((change) => mayEscapeMix(change, lastRunEnd))) {
        await recompile(project, signal);
      }
      const written = await runOnce(job, watcher, io, signal);
      const line = written.length > 0 ? `wrote ${written.join(" and ")}` : `no change to ${names}`;
      io.stderr.write(`${escapeControls(line)}\n`);
    } catch (error) {
      // Ctrl-C also reaches the VM, whose end is then no news.
      if (signal.aborted) return;
      if (isFirst && isMisuse(error)) throw error;
      io.stderr.write(`did not write ${escapeControls(names)}: ${describeError(error)}\n`);
    }
  }
}

/** Returns the files that it wrote. */
async function runOnce(job: Job, watcher: Watcher, io: Io, signal: AbortSignal): Promise<string[]> {
  const texts = await withReflection(job.place, async (reflection) => {
    if (job.place.project !== undefined) {
      watcher.setRoots(rootsOf(job.place, await reflection.projectSources()));
    }
    return job.make(reflection);
  });
  // A bundler reloads whenever a file is written, even with the same bytes.
  const isFresh = await Promise.all(job.files.map((file, i) => holds(file, texts[i]!)));
  const isStale = (_: string, i: number): boolean => !isFresh[i];
  signal.throwIfAborted();
  await writeToFiles(job.files.filter(isStale), texts.filter(isStale), io);
  return job.files.filter(isStale);
}

/** A pipe or a terminal is not read. If a file cannot be read, writing it reports the cause. */
async function holds(file: string, text: string): Promise<boolean> {
  try {
    return (await stat(file)).isFile() && (await readFile(file)).equals(Buffer.from(text));
  } catch {
    return false;
  }
}

/** Whether the fault is in the command line or the machine, so that no edit would mend it. */
function isMisuse(error: unknown): boolean {
  if (error instanceof ArgumentError) return true;
  return error instanceof BeamTermsError && ["beam_not_found", "file_error"].includes(error.code);
}
