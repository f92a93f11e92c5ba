import { createReadStream, statSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { BeamTermsError } from "../../base/errors.js";
import { fileError } from "../../base/file-error.js";
import type { Watch } from "../../files/reading.js";
import { warn } from "../errors.js";
import type { Io } from "../io.js";

export type Chunks = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

/** Where a command's input comes from. With neither `file` nor `pasted`, it is standard input. */
export interface Source {
  readonly chunks: Chunks;
  /** The name that error messages give the input. Unset where there is no need to name it. */
  readonly name?: string;
  readonly file?: string;
  readonly pasted?: string;
  /** The size of the input as it was given, if `chunks` are what it was unpacked to. */
  readonly givenBytes?: number;
  /** Shows how much of a file has been read, for a table, which is opened again by its path. */
  readonly watch: Watch;
  /** Tells the user something about the input, on standard error. */
  readonly warn: (message: string) => void;
}

/** An argument names a file if there is one of that name, and is otherwise the input itself. */
export function openSource(argument: string | undefined, io: Io): Source {
  const watch: Watch = (chunks, size) => io.progress?.reading(chunks, size) ?? chunks;
  const common = { watch, warn: (message: string): void => warn(io, message) };
  if (argument === undefined || argument === "-") {
    if (io.stdin.isTTY) io.stderr.write("Paste the input, then press Enter and Ctrl-D.\n");
    return { ...common, chunks: watch(io.stdin) };
  }
  const size = sizeOf(argument);
  if (size === undefined) return { ...common, chunks: [Buffer.from(argument)], pasted: argument };
  return { ...common, chunks: watch(readFile(argument), size), name: argument, file: argument };
}

/** Whether the argument is the name of a wrap log, which no one file has. */
export function namesWrapLog({ pasted }: Source): boolean {
  return pasted !== undefined && Boolean(sizeOf(`${pasted}.idx`));
}

/** The path by which the input can be opened again. A pipe has no size, and has no such path. */
export function pathOf(source: Source): string | undefined {
  if (namesWrapLog(source)) return source.pasted;
  return source.file !== undefined && sizeOf(source.file) ? source.file : undefined;
}

/** The size of a file, 0 if that is unknown, or `undefined` if there is no such file. */
function sizeOf(path: string): number | undefined {
  try {
    return statSync(path).size;
  } catch (error) {
    // Treat a path that we may not look at as a file, so that reading it reports the permission.
    return (error as NodeJS.ErrnoException).code === "EACCES" ? 0 : undefined;
  }
}

export async function* readFile(file: string): AsyncGenerator<Uint8Array> {
  try {
    yield* createReadStream(file);
  } catch (error) {
    throw fileError(error, "cannot read it");
  }
}

/**
 * Throws "no such file" if the pasted text looks like a file's name. Call it only after the text
 * has failed to read as input.
 */
export function refuseFileName({ pasted }: Source): void {
  if (pasted === undefined || !FILE_NAME.test(pasted)) return;
  // Words with spaces between them are a file's name only in a folder or with an extension.
  if (pasted.includes(" ") && !/[/\\]|\.\w+$/.test(pasted)) return;
  throw new BeamTermsError("no_such_file", `${pasted}: no such file`);
}

const FILE_NAME = /^(?=.{1,255}$)(?:[A-Za-z]:)?(?=.*\p{L})[\p{L}\p{N}_.~/][\p{L}\p{N}_.@/\\ -]*$/u;

/** Passes chunks on until they come to more than `maxBytes`, and then throws. */
export async function* capped(
  chunks: Chunks,
  what: string,
  maxBytes: number,
): AsyncGenerator<Uint8Array> {
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    checkSize(size, what, maxBytes);
    yield chunk;
  }
}

function checkSize(size: number, what: string, maxBytes: number): void {
  if (size <= maxBytes) return;
  const reason = `${what} exceeds the limit of ${maxBytes} bytes; raise it with --max-bytes`;
  throw new BeamTermsError("too_large", reason);
}

const LINE_FEED = 0x0a;

/** The same bytes in pieces of whole lines. All but the last have `minBytes` or more. */
export async function* inWholeLines(
  chunks: Chunks,
  minBytes: number,
  maxBytes: number,
): AsyncGenerator<Uint8Array> {
  let parts: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    const end = chunk.lastIndexOf(LINE_FEED) + 1;
    checkSize(size + chunk.length, "the input", maxBytes);
    if (end === 0 || size + end < minBytes) {
      parts.push(chunk);
      size += chunk.length;
    } else {
      yield Buffer.concat([...parts, chunk.subarray(0, end)]);
      [parts, size] = [[chunk.subarray(end)], chunk.length - end];
    }
  }
  yield Buffer.concat(parts);
}

const SLICE_BYTES = 65_536;

/**
 * Cuts large chunks down to a file's, with a turn of the event loop between the slices. Unused
 * atoms are freed only between turns.
 */
export async function* inSlices(chunks: Chunks): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    for (let start = 0; start < chunk.length; start += SLICE_BYTES) {
      if (start > 0) await setImmediate();
      yield chunk.subarray(start, start + SLICE_BYTES);
    }
  }
}

export async function collect(chunks: Chunks): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  for await (const chunk of chunks) parts.push(chunk);
  return parts.length === 1 ? parts[0]! : Buffer.concat(parts);
}

export function readAll(chunks: Chunks, maxBytes: number): Promise<Uint8Array> {
  return collect(capped(chunks, "the input", maxBytes));
}

/**
 * Looks ahead in a stream. Returns its first `count` bytes or more (fewer if it ends first), and a
 * replacement for `chunks` that still starts at the first byte.
 */
export async function peek(chunks: Chunks, count: number): Promise<[Uint8Array, Chunks]> {
  const rest = (async function* () {
    yield* chunks;
  })();
  let head: Uint8Array = new Uint8Array();
  while (head.length < count) {
    const next = await rest.next();
    if (next.done) break;
    head = head.length === 0 ? next.value : Buffer.concat([head, next.value]);
  }
  async function* all(): AsyncGenerator<Uint8Array> {
    try {
      yield head;
      yield* rest;
    } finally {
      await rest.return();
    }
  }
  return [head, all()];
}
