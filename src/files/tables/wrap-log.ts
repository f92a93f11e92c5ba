// A wrap log is a ring of disk_logs, NAME.1 to NAME.N, as kernel's disk_log_1.erl writes it:
//
//   NAME.idx:  five zeros | version 2 | the present file's number, as a u32 | a u64 for each file
//   NAME.siz:  version 2 | the size of a file, as a u64 | the number of files, as a u32

import { BeamTermsError, DecodeError } from "../../base/errors.js";
import { unsignedAt } from "../../base/integer.js";
import { escapeControls } from "../../base/messages.js";
import type { Term } from "../../terms/term.js";
import { LogReader } from "../disk-log.js";
import type { Batches, Reading } from "../reading.js";
import { latin1At } from "../signatures.js";
import { changed, chunksOf, inFile, namesIn, openFile, paths, withFile } from "./disk.js";

const INDEX_MAGIC = "\0\0\0\0\0\x02";
const INDEX_HEADER_BYTES = 10;
const SIZE_FILE_BYTES = 13;

interface Ring {
  /** The number of the file that is being written. */
  readonly present: number;
  /** How many files the index counts, which are those that have been used. */
  readonly indexed: number;
  /** How many files the log may have. */
  readonly ringSize: number;
}

/** All the terms of the wrap log `name`, oldest first. */
export async function* wrapLogTerms(name: string, reading: Reading): Batches {
  const { present, indexed } = await readIndex(name);
  const numbers = await filesInOrder(name, {
    present,
    indexed,
    ringSize: await readRingSize(name),
  });
  for (const number of numbers) {
    const path = `${name}.${number}`;
    const file = await openFile(path);
    try {
      // Once the log has moved on, the file that was the oldest holds the newest terms.
      if ((await readIndex(name)).present !== present) throw changed(name);
      // In moving on, the log empties its oldest file before it writes the index.
      if (file.size === 0 && number === numbers[0]) continue;
      const log = new LogReader(reading);
      const chunks = chunksOf(number === present ? file.growing : file, reading);
      for await (const chunk of chunks) yield named(log.pushUnheld(chunk), path);
      log.end();
    } catch (error) {
      throw inFile(error, path);
    } finally {
      await file.close();
    }
  }
}

function* named(terms: Iterable<Term>, path: string): Generator<Term> {
  try {
    yield* terms;
  } catch (error) {
    throw inFile(error, path);
  }
}

function readIndex(name: string): Promise<Omit<Ring, "ringSize">> {
  return withFile(`${name}.idx`, async (file) => {
    const header = await file.read(0, INDEX_HEADER_BYTES);
    const present = unsignedAt(header, INDEX_MAGIC.length, 4);
    const indexed = (file.size - INDEX_HEADER_BYTES) / 8;
    const isSound = latin1At(header, 0, INDEX_MAGIC.length) === INDEX_MAGIC && present > 0;
    if (isSound && Number.isInteger(indexed)) return { present, indexed };
    throw new DecodeError("bad_log", 0, "the log is damaged: this is not a wrap log's index");
  });
}

function readRingSize(name: string): Promise<number> {
  return withFile(`${name}.siz`, async (file) => {
    const bytes = await file.read(0, SIZE_FILE_BYTES);
    if (file.size === SIZE_FILE_BYTES && bytes[0] === 2) return unsignedAt(bytes, 9, 4);
    throw new DecodeError("bad_log", 0, "the log is damaged: this is not a wrap log's size");
  });
}

/**
 * The numbers of the log's files, from the one after the `present` file round to that file. The
 * oldest files may be absent, as they are until the log first wraps, but a gap would be a loss.
 */
async function filesInOrder(name: string, { present, indexed, ringSize }: Ring): Promise<number[]> {
  const prefix = `${paths().basename(name)}.`;
  const numbers = (await namesIn(paths().dirname(name)))
    .filter((file) => file.startsWith(prefix) && /^[1-9]\d*$/.test(file.slice(prefix.length)))
    .map((file) => Number(file.slice(prefix.length)))
    .sort((a, b) => a - b);
  // Just after the ring has been made smaller, the index still counts the files that are to go.
  const older = numbers.filter(
    (number) => number > present && number <= Math.max(indexed, ringSize),
  );
  const lastOlder = older.length > 0 ? Math.max(older.at(-1)!, Math.min(indexed, ringSize)) : 0;
  const newer = numbers.filter((number) => number <= present);
  const missing =
    firstGap(older, older[0] ?? 1, lastOlder) ??
    firstGap(newer, older.length > 0 ? 1 : (newer[0] ?? present), present);
  if (missing === undefined) return [...older, ...newer];
  const reason = `the wrap log lacks its file ${escapeControls(`${name}.${missing}`)}`;
  throw new BeamTermsError("no_such_file", `${reason}; read the others with readDiskLog`);
}

/** The first number from `first` to `last` that the sorted `numbers` lack. */
function firstGap(numbers: readonly number[], first: number, last: number): number | undefined {
  for (let wanted = first; wanted <= last; wanted++) {
    if (numbers[wanted - first] !== wanted) return wanted;
  }
  return undefined;
}
