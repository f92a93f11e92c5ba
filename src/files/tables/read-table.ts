// Finds out what kind of table a path names, and hands it to that kind's reader.

import { checkLimit } from "../../base/budget.js";
import { BeamTermsError, DecodeError } from "../../base/errors.js";
import { escapeControls } from "../../base/messages.js";
import { type DecodeOptions, decodeSettings } from "../../etf/options.js";
import { wrongKind } from "../../terms/arguments.js";
import type { Term } from "../../terms/term.js";
import { LogReader } from "../disk-log.js";
import type { Batches, Reading } from "../reading.js";
import { FILE_NAMES, FILE_SIGNATURE_BYTES, type FileKind, kindOfFile } from "../signatures.js";
import { detsRows } from "./dets.js";
import { chunksOf, openFile, pathOfUrl, type Stored, statOf } from "./disk.js";
import { isEtsHeader } from "./ets-dump.js";
import { LogOrDumpReader, needsItsFolder } from "./log-or-dump.js";
import { mnesiaFilesOf, mnesiaRows, notInSchema, typeInSchema } from "./mnesia.js";
import { mnesiaLogKind } from "./rows.js";
import { wrapLogTerms } from "./wrap-log.js";

/**
 * The options of `readTable`. Those of `decode` apply to each row. `maxMemory` also bounds all the
 * logged changes of a Mnesia table together, by default to 30% of the heap's limit.
 */
export interface TableOptions extends DecodeOptions {
  /**
   * The most comparisons between the rows of a Mnesia table and the objects that its logs delete.
   * Only objects that hold maps are compared with more than one row. The default is 50 million.
   */
  readonly maxCollisions?: number | undefined;
}

/**
 * The rows of a table on disk, as the BEAM would read them. `path` is a string or a `file:` URL, and
 * names one of these:
 *
 * - A DETS file: a set, a bag or a duplicate bag.
 * - An ETS dump, which `:ets.tab2file` wrote. The dump is checked before the first row is given.
 * - A Mnesia table's `.DCD` or `.DAT` file, in its directory. The changes in the logs are applied.
 * - A wrap log, without the number of a file. All its terms are given, oldest first.
 *
 * The files are read as rows are asked for, and nothing is written. A table that is damaged, was
 * not closed or has an undecided transaction throws `DecodeError`, with the cause and the cure. This
 * is the one function of `beamterms/files` that needs a file system.
 *
 * @example
 * const rows = [];
 * for await (const row of readTable("examples/data/stock.dets")) rows.push(row);
 * rows.sort(compare); // => [tuple("pot", 3), tuple("tea", 98)]
 */
export async function* readTable(
  path: string | { readonly href: string },
  options?: TableOptions,
): AsyncGenerator<Term, void, undefined> {
  const settings = decodeSettings(options);
  const maxCollisions = checkLimit("maxCollisions", options?.maxCollisions);
  for await (const rows of tableBatches(pathOf(path), { settings, maxCollisions }, notATable)) {
    for (const row of rows) yield row;
  }
}

function pathOf(path: unknown): string {
  if (typeof path === "string" && !path.includes("\0")) return path;
  const fromUrl = pathOfUrl(Object(path).href);
  if (fromUrl !== undefined) return fromUrl;
  throw wrongKind("readTable", "the path", "a string or a file: URL", path);
}

/** Reads, or refuses, a file that is no table. */
type Otherwise = (kind: FileKind | undefined) => Batches;

/** A busy Mnesia moves its logs several times a second, which can spoil one attempt to read them. */
const MAX_ATTEMPTS = 5;

/** The rows of the table at `path`. Files that change before the first row are read again. */
export async function* tableBatches(path: string, reading: Reading, otherwise: Otherwise): Batches {
  for (let attempt = 1; ; attempt++) {
    let hasStarted = false;
    try {
      for await (const rows of readOnce(path, reading, otherwise)) {
        hasStarted = true;
        yield rows;
      }
      return;
    } catch (error) {
      const hasChanged = error instanceof BeamTermsError && error.code === "table_changed";
      if (!hasChanged || hasStarted || attempt === MAX_ATTEMPTS) throw error;
    }
  }
}

async function* readOnce(path: string, reading: Reading, otherwise: Otherwise): Batches {
  if ((await statOf(path)) === undefined) {
    if (await statOf(`${path}.idx`)) return yield* wrapLogTerms(path, reading);
    throw new BeamTermsError("no_such_file", `${escapeControls(path)}: no such file`);
  }
  const files = await mnesiaFilesOf(path);
  const version = (await files?.version()) ?? "";
  const file = await openFile(path);
  try {
    const kind = kindOfFile(await file.growing.read(0, FILE_SIGNATURE_BYTES));
    // Mnesia's tables are known by their names, because a new table's .DCD has no header.
    if (files && kind === (files.isDets ? "dets" : "diskLog")) {
      const type = await typeInSchema(files, reading);
      if (type !== undefined) return yield* mnesiaRows(file, { files, type, version }, reading);
      if (!files.isDets) throw notInSchema(files);
    }
    if (kind === "dets") return yield* detsRows(file, reading);
    const first = kind === "diskLog" ? await firstTerm(file.growing, reading) : undefined;
    if (mnesiaLogKind(first) === "dcd_log") throw needsItsFolder(0);
    yield* isEtsHeader(first) ? etsRows(file, reading) : otherwise(kind);
  } finally {
    await file.close();
  }
}

async function firstTerm(file: Stored, { settings }: Reading): Promise<Term | undefined> {
  const log = new LogReader({ settings });
  for await (const chunk of chunksOf(file)) for (const term of log.pushUnheld(chunk)) return term;
  log.end();
  return undefined;
}

/** A dump's count and MD5 are at its end, so a first pass checks them before any row is given. */
async function* etsRows(file: Stored, reading: Reading): Batches {
  for (const isOnlyChecking of [true, false]) {
    const dump = new LogOrDumpReader(reading);
    for await (const chunk of chunksOf(file, reading)) yield dump.pushUnheld(chunk, isOnlyChecking);
    dump.end();
  }
}

function notATable(kind: FileKind | undefined): never {
  const guess = kind
    ? `it looks like ${FILE_NAMES[kind]}`
    : "it does not start as any of those does";
  const cure = kind === "diskLog" ? ". Use readDiskLog, or name a wrap log without its number" : "";
  const reason = `the file is no DETS file, ETS dump or Mnesia table: ${guess}${cure}`;
  throw new DecodeError("not_table", 0, reason);
}
