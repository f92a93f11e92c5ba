import { DecodeError } from "../../base/errors.js";
import type { Term } from "../../terms/term.js";
import { LogReader } from "../disk-log.js";
import type { Reading } from "../reading.js";
import { EtsDump, isEtsHeader } from "./ets-dump.js";
import { mnesiaLogKind } from "./rows.js";

/**
 * Reads a disk_log from a stream, where the first term shows what the log is. An ETS dump gives its
 * rows, and is checked. Mnesia's table is refused, since the stream lacks the files beside it. Any
 * other log gives its terms.
 */
export class LogOrDumpReader {
  readonly #log: LogReader;
  #dump: EtsDump | undefined;
  #isAtStart = true;
  #size = 0;

  constructor(reading: Reading) {
    this.#log = new LogReader(reading);
  }

  /** With `isOnlyChecking`, a dump's rows are counted and hashed, and are not given. */
  *pushUnheld(chunk: Uint8Array, isOnlyChecking = false): Generator<Term> {
    this.#size += chunk.length;
    for (const item of this.#log.items(chunk)) {
      if (this.#dump) {
        if (this.#dump.check(item) && !isOnlyChecking) yield this.#dump.row(item);
        continue;
      }
      const term = this.#log.decode(item);
      const first = this.#isAtStart ? term : undefined;
      this.#isAtStart = false;
      if (mnesiaLogKind(first) === "dcd_log") throw needsItsFolder(item.offset);
      if (isEtsHeader(first)) this.#dump = new EtsDump(this.#log, first, item);
      else yield term;
    }
  }

  /** Whether no term has come. A Mnesia table's first .DCD is such a log, even without a header. */
  get isEmpty(): boolean {
    return this.#isAtStart;
  }

  end(): void {
    this.#log.end();
    this.#dump?.end(this.#size);
  }
}

export function needsItsFolder(offset: number): DecodeError {
  const reason =
    "this is a Mnesia table, whose later changes are in the logs beside it. Give the path of its " +
    ".DCD file, in the whole Mnesia directory. For the old rows alone, use readDiskLog";
  return new DecodeError("unsettled_table", offset, reason);
}
