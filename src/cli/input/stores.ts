// The terms of a log, and the rows of a table.

import { basename } from "node:path";
import { decodeSettings } from "../../etf/options.js";
import { inflatedSize } from "../../etf/stream/splitters.js";
import { LogReader } from "../../files/disk-log.js";
import type { Batches, Reading } from "../../files/reading.js";
import { detsRows } from "../../files/tables/dets.js";
import { inMemory } from "../../files/tables/disk.js";
import { LogOrDumpReader, needsItsFolder } from "../../files/tables/log-or-dump.js";
import { tableBatches } from "../../files/tables/read-table.js";
import { otherKind } from "./blob.js";
import type { EtfOptions } from "./etf.js";
import { checkExpansion } from "./expansion.js";
import { inSlices, namesWrapLog, pathOf, type Source } from "./source.js";
import { keepYoungHeapSmall } from "./young-heap.js";

/**
 * Reads the source, or `whole` if the source has been unpacked to that. Each byte read stands for
 * `scale` bytes of the input as it was given.
 */
export async function* readStore(
  source: Source,
  whole: Uint8Array | undefined,
  options: EtfOptions,
  scale: number,
): Batches {
  const reading: Reading = {
    settings: decodeSettings(options),
    maxCollisions: options.maxCollisions,
    onTerm: expansionChecker(options, scale),
    watch: whole ? undefined : source.watch,
  };
  if (whole && otherKind(whole) === "dets") return yield* detsRows(inMemory(whole), reading);
  if (!whole) keepYoungHeapSmall();
  async function* streamed(): Batches {
    const log = options.asLog ? new LogReader(reading) : new LogOrDumpReader(reading);
    for await (const chunk of inSlices(whole ? [whole] : source.chunks))
      yield log.pushUnheld(chunk);
    log.end();
    if (log instanceof LogOrDumpReader && log.isEmpty) explainEmpty(source);
  }
  const path = whole || (options.asLog && !namesWrapLog(source)) ? undefined : pathOf(source);
  if (path === undefined) return yield* streamed();
  try {
    yield* tableBatches(path, reading, streamed);
  } finally {
    // The stream was opened to look at the first bytes, and a table does not use it.
    for await (const _ of source.chunks) break;
  }
}

/** Only its name tells a new Mnesia table, whose rows are all in other files, from an empty log. */
function explainEmpty({ file = "", warn }: Source): void {
  if (/\.DCD\b/i.test(basename(file))) throw needsItsFolder(0);
  warn("the log has no terms; if it is a Mnesia table, give the path of the file in its directory");
}

/** What each term takes in a file beside its own bytes, near enough. */
const FRAMING_BYTES = 8;

/** The terms together may inflate only so far. Those before each are counted, so one alone passes. */
function expansionChecker({ maxRatio }: EtfOptions, scale: number): (bytes: Uint8Array) => void {
  let [stored, inflated] = [0, 0];
  return (bytes) => {
    stored += FRAMING_BYTES + bytes.length;
    checkExpansion(inflated, scale * stored, maxRatio);
    inflated += inflatedSize(bytes, 0) || FRAMING_BYTES + bytes.length;
  };
}
