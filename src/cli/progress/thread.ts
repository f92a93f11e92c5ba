// Draws the progress line. It has a thread of its own, because decoding or printing one huge term
// does not yield, and no timer of the command's would fire.

import { writeSync } from "node:fs";
import { parentPort, workerData } from "node:worker_threads";
import { Cell, ERASE_LINE, Line, type Report, STDERR } from "./shared.js";

const SHOWN_AFTER_MS = 1000;
const REDRAWN_EVERY_MS = 100;
const MEGABYTE = 1_000_000;

const { cells, name, origin } = workerData as { cells: Int32Array; name: string; origin: number };
let report: Report = {};
let writes = 0;

parentPort?.on("message", (next: Report) => {
  report = next;
});
setInterval(redraw, REDRAWN_EVERY_MS);

function redraw(): void {
  const elapsed = Date.now() - origin - Atomics.load(cells, Cell.start);
  const writesBefore = writes;
  writes = Atomics.load(cells, Cell.writes);
  // A write that does not end waits for a pager such as `less`, which has the screen.
  const isWaiting = writes % 2 !== 0 && writes === writesBefore;
  if (elapsed < SHOWN_AFTER_MS || isWaiting || !claim()) return;
  try {
    const text = `beamterms ${name}: ${describe(report)}, ${Math.floor(elapsed / 1000)} s`;
    // A line that wrapped could not be erased. The cursor goes back, so that output starts there.
    writeSync(STDERR, `${text.slice(0, Atomics.load(cells, Cell.columns) - 1)}${ERASE_LINE}\r`);
  } finally {
    Atomics.store(cells, Cell.line, Line.shown);
    Atomics.notify(cells, Cell.line);
  }
}

function claim(): boolean {
  return [Line.free, Line.shown].some(
    (state) => Atomics.compareExchange(cells, Cell.line, state, Line.drawing) === state,
  );
}

function describe({ read, size }: Report): string {
  if (read === undefined) return "working";
  const megabytes = (bytes: number): string => `${(bytes / MEGABYTE).toFixed(1)} MB`;
  if (!size || read > size) return `${megabytes(read)} read`;
  return `${Math.floor((100 * read) / size)}% of ${megabytes(size)} read`;
}
