import { randomUUID } from "node:crypto";
import { closeSync, fstatSync, openSync, rmSync, write } from "node:fs";
import { chmod, readlink, realpath, rename, stat } from "node:fs/promises";
import { basename, dirname, isAbsolute, join, sep } from "node:path";
import { fileError } from "../../base/file-error.js";
import type { Io } from "../io.js";
import type { Result } from "./deliver.js";
import { streamWriter, type Writer, writeAll } from "./write.js";

type Output = Result["output"];

/** A name for a file that a process has open. `/dev/stdout` is a link to one of these. */
const DESCRIPTOR = /^\/(?:dev|proc\/(?<pid>\d+)(?:\/task\/\d+)?)\/fd\/(?<number>\d+)$/;

/**
 * Replaces an ordinary file, and only on success. A device, a pipe or a descriptor is written to
 * as it is, so that `-o /dev/stdout >> log` appends.
 */
export async function writeToFile(file: string, output: Output, io: Io): Promise<void> {
  try {
    const existing = await stat(file).catch((error) => {
      if (error.code !== "ENOENT") throw error;
    });
    const path = await followLinks(file);
    const descriptor = DESCRIPTOR.exec(path)?.groups;
    const isOurs = descriptor && Number(descriptor.pid ?? process.pid) === process.pid;
    const number = isOurs ? Number(descriptor.number) : undefined;
    if (number === 1 || number === 2) {
      await writeAll(output, streamWriter(number === 1 ? io.stdout : io.stderr));
    } else if (number !== undefined && isFileOrSocket(number)) {
      // A socket cannot be opened again, and a file would get a position apart from the shell's.
      await writeAll(output, descriptorWriter(number));
    } else if (descriptor || existing?.isFile() === false) {
      await openAndWrite(path, "a", output);
    } else await replace(path, output, existing?.mode);
  } catch (error) {
    throw fileError(error, `cannot write ${file}`);
  }
}

/** Writes each text to its file. No file is replaced until the drafts of all have been written. */
export async function writeToFiles(
  [file, ...otherFiles]: readonly string[],
  [text, ...otherTexts]: readonly string[],
  io: Io,
): Promise<void> {
  async function* thenOthers(): AsyncIterable<string> {
    yield text!;
    await writeToFiles(otherFiles, otherTexts, io);
  }
  if (file !== undefined) await writeToFile(file, thenOthers(), io);
}

/** As `realpath`, but the file need not exist, and a descriptor is not followed to its file. */
async function followLinks(file: string): Promise<string> {
  const folder = await realpath(dirname(file));
  const path = join(folder, basename(file), file.endsWith(sep) ? sep : "");
  const target = DESCRIPTOR.test(path) ? undefined : await readlink(path).catch(() => undefined);
  if (target === undefined) return path;
  return followLinks(isAbsolute(target) ? target : folder + sep + target);
}

function isFileOrSocket(descriptor: number): boolean {
  try {
    const stats = fstatSync(descriptor);
    return stats.isFile() || stats.isSocket();
  } catch {
    // It is not open, or this is Deno, which reaches an inherited descriptor only by its name.
    return false;
  }
}

const INTERRUPTS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const PERMISSIONS = 0o777;

/**
 * Writes a temporary file beside `file` and renames it, so that a failure leaves the old contents
 * untouched.
 */
async function replace(file: string, output: Output, mode: number | undefined): Promise<void> {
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
    await openAndWrite(draft, "wx", output, mode);
    // Opening applied the umask to `mode`, so restore the old file's permissions in full.
    if (mode !== undefined) await chmod(draft, mode & PERMISSIONS);
    await rename(draft, file);
  } finally {
    discard();
  }
}

/** Bun's `writeFile` is not used, because given an iterable it does not report a full disk. */
async function openAndWrite(file: string, flag: string, output: Output, mode?: number) {
  const descriptor = openSync(file, flag, mode);
  try {
    await writeAll(output, descriptorWriter(descriptor));
  } finally {
    closeSync(descriptor);
  }
}

function descriptorWriter(descriptor: number): Writer {
  const writeSome = (bytes: Uint8Array): Promise<number> =>
    new Promise((resolve, reject) => {
      write(descriptor, bytes, (error, count) => (error ? reject(error) : resolve(count)));
    });
  return async (chunk) => {
    let rest = typeof chunk === "string" ? Buffer.from(chunk) : chunk;
    while (rest.length > 0) rest = rest.subarray(await writeSome(rest));
  };
}
