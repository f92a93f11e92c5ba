// A table in a Mnesia directory. Its rows are in NAME.DCD, a disk_log, or for `disc_only_copies` in
// NAME.DAT, a DETS file. Its type is in schema.DAT, and its latest changes are in the logs.

import { DecodeError } from "../../base/errors.js";
import { escapeControls } from "../../base/messages.js";
import { atomNameOf } from "../../terms/kind.js";
import type { Tuple } from "../../terms/tuple.js";
import { LogReader } from "../disk-log.js";
import type { Batches, Reading } from "../reading.js";
import { detsRows } from "./dets.js";
import {
  changed,
  chunksOf,
  paths,
  realPath,
  type Stored,
  statOf,
  versionOf,
  withFile,
} from "./disk.js";
import { KEY_POSITION } from "./mnesia-change.js";
import { MnesiaLogs } from "./mnesia-logs.js";
import { replayed, type TableType } from "./mnesia-replay.js";
import { asRow, damaged, mnesiaLogKind, propertyOf } from "./rows.js";

/** The files of a table, from the path of its .DCD or .DAT file. */
class MnesiaFiles {
  readonly name: string;
  readonly isDets: boolean;
  readonly #path: string;

  constructor(path: string) {
    const { name, ext } = paths().parse(path);
    this.name = name;
    this.isDets = ext === ".DAT";
    this.#path = path;
  }

  beside(file: string): string {
    return paths().join(paths().dirname(this.#path), file);
  }

  /** The logs that can change the table, oldest first, and last the outcomes of transactions. */
  get logs(): string[] {
    const own = this.isDets ? [] : [`${this.name}.DCL`];
    return [...own, "PREVIOUS.LOG", "LATEST.LOG", "DECISION_TAB.LOG"].map((log) =>
      this.beside(log),
    );
  }

  /** Text that changes when a running Mnesia moves changes from one of these files to another. */
  async version(): Promise<string> {
    const versions = [this.#path, ...this.logs].map(async (path) => {
      const stats = await statOf(path);
      // Transactions that are only appended do no harm.
      return path === this.beside("LATEST.LOG") ? stats?.ino : versionOf(stats);
    });
    return (await Promise.all(versions)).join();
  }
}

/**
 * The files that would belong to `path`, if it is named as a Mnesia table's file is. A link can lead
 * into a Mnesia directory, or out of one to another disk.
 */
export async function mnesiaFilesOf(path: string): Promise<MnesiaFiles | undefined> {
  const named = [path, await realPath(path)].filter((one) => /\.(DCD|DAT)$/.test(one));
  const candidates = named.map((one) => new MnesiaFiles(one));
  for (const files of candidates) if (await statOf(files.beside("schema.DAT"))) return files;
  return candidates[0];
}

const TYPES: readonly TableType[] = ["set", "ordered_set", "bag"];

/** The table's type, or `undefined` if no schema.DAT beside the table's file has the table. */
export async function typeInSchema(
  files: MnesiaFiles,
  reading: Reading,
): Promise<TableType | undefined> {
  const path = files.beside("schema.DAT");
  if (files.name === "schema" || (await statOf(path)) === undefined) return undefined;
  return withFile(path, async (file) => {
    for await (const rows of detsRows(file, { ...reading, watch: undefined })) {
      for (const row of rows) {
        const [, name, definition] = row.elements;
        if (atomNameOf(name) !== files.name) continue;
        const type = TYPES.find((type) => type === atomNameOf(propertyOf(definition, "type")));
        if (type !== undefined) return type;
        throw damaged(0, "a table's type is unknown");
      }
    }
    return undefined;
  });
}

export function notInSchema({ name }: MnesiaFiles): DecodeError {
  const fault = `no schema.DAT beside it has a table ${escapeControls(name)}`;
  return incomplete(fault, ". For the old rows alone, use readDiskLog");
}

function incomplete(fault: string, advice = ""): DecodeError {
  const reason =
    `this is a Mnesia table, and ${fault}. Its later changes are in the other files of its ` +
    `directory, so copy the whole directory, and keep the names${advice}`;
  return new DecodeError("unsettled_table", 0, reason);
}

/** `version` is that of the `files` from before `file`, the table's own, was opened. */
export async function* mnesiaRows(
  file: Stored,
  { files, type, version }: { files: MnesiaFiles; type: TableType; version: string },
  reading: Reading,
): Batches<Tuple> {
  const { name, isDets } = files;
  if (await statOf(files.beside("FALLBACK.BUP"))) throw hasFallback();
  const hasNewDump = (await statOf(files.beside(`${name}.DMP`))) !== undefined;
  const logs = new MnesiaLogs({ name, isDets, hasNewDump }, reading);
  try {
    const recent = ["LATEST.LOG", "PREVIOUS.LOG"].map((log) => statOf(files.beside(log)));
    if (!(await Promise.all(recent)).some(Boolean)) throw incomplete("no LATEST.LOG is beside it");
    for (const path of files.logs) await logs.read(path);
  } finally {
    // A log that was moved in the meantime also explains any error in reading it.
    await checkUnchanged(files, version);
  }
  const stored = isDets ? detsRows(file, reading) : dcdRows(file, reading);
  yield* replayed(stored, logs.settled(), { type, isDets }, reading);
}

async function checkUnchanged(files: MnesiaFiles, version: string): Promise<void> {
  if ((await files.version()) !== version) throw changed(files.beside("."));
}

function hasFallback(): DecodeError {
  const reason =
    "the Mnesia directory has a FALLBACK.BUP, from which Mnesia replaces every table as it " +
    "starts. Start Mnesia on a copy of the directory, or take that file out of the copy";
  return new DecodeError("unsettled_table", 0, reason);
}

async function* dcdRows(file: Stored, reading: Reading): Batches<Tuple> {
  const log = new LogReader(reading);
  let isAtStart = true;
  function* rowsIn(chunk: Uint8Array): Generator<Tuple> {
    for (const item of log.items(chunk)) {
      const term = log.decode(item);
      const isHeader = isAtStart && mnesiaLogKind(term) === "dcd_log";
      isAtStart = false;
      if (!isHeader) yield asRow(term, KEY_POSITION, item.offset);
    }
  }
  for await (const chunk of chunksOf(file, reading)) yield rowsIn(chunk);
  log.end();
}
