// The file system, for reading only. Node's modules are looked up and not imported, so that the
// rest of `beamterms/files` still loads and bundles where there is no file system.

import { BeamTermsError, DecodeError } from "../../base/errors.js";
import { fileError } from "../../base/file-error.js";
import { attempt, builtin } from "../../base/host.js";
import { escapeControls } from "../../base/messages.js";
import type { Reading } from "../reading.js";

/** Bytes that can be read from any offset: a file, or a file's contents in memory. */
export interface Stored {
  readonly size: number;
  /** Gives fewer than `length` bytes only at the end. */
  read(offset: number, length: number): Promise<Uint8Array>;
}

/** A read fails if the file has been written to, since a table's parts would not fit together. */
export interface OpenFile extends Stored {
  /** The same file as a log, to which terms may be appended. It is read up to its first size. */
  readonly growing: Stored;
  close(): Promise<void>;
}

type FileSystem = typeof import("node:fs/promises");
type Stats = import("node:fs").BigIntStats;

function fs(): FileSystem {
  const module = builtin("node:fs/promises");
  if (module?.open !== undefined) return module as FileSystem;
  const reason = "readTable needs a file system, and this runtime has none";
  throw new BeamTermsError("unsupported_runtime", reason);
}

export function paths(): typeof import("node:path") {
  fs();
  return builtin("node:path") as typeof import("node:path");
}

/** The path of a `file:` URL, or `undefined` for anything else. */
export function pathOfUrl(href: unknown): string | undefined {
  fs();
  const path = attempt(() => builtin("node:url")?.fileURLToPath?.(href as string));
  return path?.includes("\0") ? undefined : path;
}

function cannotRead(path: string): (error: unknown) => never {
  return (error) => {
    throw fileError(error, `cannot read ${escapeControls(path)}`);
  };
}

/** The codes for a path that leads to no file. */
const ABSENT = ["ENOENT", "ENOTDIR", "ENAMETOOLONG"];

/** What the system knows of a file, or `undefined` if there is no such file. */
export function statOf(path: string): Promise<Stats | undefined> {
  return fs()
    .stat(path, { bigint: true })
    .catch((error) => (ABSENT.includes(error.code) ? undefined : cannotRead(path)(error)));
}

export function realPath(path: string): Promise<string> {
  return fs().realpath(path).catch(cannotRead(path));
}

export function namesIn(folder: string): Promise<string[]> {
  return fs().readdir(folder).catch(cannotRead(folder));
}

/** Text that changes when a file is written to, replaced, made or deleted. */
export function versionOf(stats: Stats | undefined): string {
  return `${stats?.ino} ${stats?.size} ${stats?.mtimeNs}`;
}

export function changed(path: string): BeamTermsError {
  return new BeamTermsError(
    "table_changed",
    `${escapeControls(path)} changed while it was being read; try again, or stop its writer first`,
  );
}

export async function openFile(path: string): Promise<OpenFile> {
  const fail = cannotRead(path);
  // Opening a pipe would wait for a writer.
  if ((await statOf(path))?.isFile() === false) {
    const reason = `cannot read ${escapeControls(path)}: it is not a regular file`;
    throw new BeamTermsError("file_error", reason);
  }
  const handle = await fs().open(path, "r").catch(fail);
  const stat = (): Promise<Stats> => handle.stat({ bigint: true }).catch(fail);
  const first = await stat();
  const size = Number(first.size);
  async function read(offset: number, length: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(Math.max(Math.min(length, size - offset), 0));
    for (let at = 0; at < bytes.length; ) {
      const { bytesRead } = await handle
        .read(bytes, at, bytes.length - at, offset + at)
        .catch(fail);
      if (bytesRead === 0) throw changed(path);
      at += bytesRead;
    }
    return bytes;
  }
  return {
    size,
    async read(offset, length) {
      const bytes = await read(offset, length);
      if (versionOf(await stat()) !== versionOf(first)) throw changed(path);
      return bytes;
    },
    growing: { size, read },
    close: () => handle.close(),
  };
}

/** Runs `work` on a file that belongs to a table, and names the file in the errors. */
export async function withFile<T>(path: string, work: (file: OpenFile) => Promise<T>): Promise<T> {
  const file = await openFile(path);
  try {
    return await work(file);
  } catch (error) {
    throw inFile(error, path);
  } finally {
    await file.close();
  }
}

/** Adds the name of the file in which a `DecodeError`'s offset counts. */
export function inFile(error: unknown, path: string): unknown {
  if (!(error instanceof DecodeError)) return error;
  const reason = `in ${escapeControls(paths().basename(path))}, ${error.reason}`;
  return new DecodeError(error.code, error.offset, reason, error.path);
}

export function inMemory(bytes: Uint8Array): Stored {
  return {
    size: bytes.length,
    read: async (offset, length) => bytes.subarray(offset, offset + length),
  };
}

const CHUNK_BYTES = 65_536;

export function chunksOf(
  file: Stored,
  { watch }: Pick<Reading, "watch"> = {},
): AsyncIterable<Uint8Array> {
  async function* chunks(): AsyncGenerator<Uint8Array> {
    for (let at = 0; at < file.size; at += CHUNK_BYTES) yield await file.read(at, CHUNK_BYTES);
  }
  return watch?.(chunks(), file.size) ?? chunks();
}
