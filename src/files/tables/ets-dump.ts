// What `ets:tab2file` writes: a disk_log with these terms.
//
//   header:   {{name, Name}, {size, Rows}, {keypos, N}, {extended_info, [md5sum]}, …}
//   rows:     a tuple each
//   trailer:  ['$end_of_table', [{count, Rows}, {md5, Digest}]], if `extended_info` is not empty

import { md5 } from "@noble/hashes/legacy.js";
import { DecodeError } from "../../base/errors.js";
import { counted } from "../../base/messages.js";
import { LARGE_TUPLE_EXT, SMALL_TUPLE_EXT } from "../../etf/tags.js";
import { isTuple } from "../../terms/guards.js";
import { atomNameOf } from "../../terms/kind.js";
import { strictEqual } from "../../terms/order.js";
import type { Term } from "../../terms/term.js";
import type { Tuple } from "../../terms/tuple.js";
import type { LogItem, LogReader } from "../disk-log.js";
import { asRow, damaged, propertyOf } from "./rows.js";

/** The properties without which `ets:file2tab` refuses a header. */
const MANDATORY = ["name", "type", "protection", "named_table", "keypos", "size"];

export function isEtsHeader(term: Term | undefined): term is Tuple {
  return isTuple(term) && MANDATORY.every((name) => propertyOf(term.elements, name) !== undefined);
}

/** Checks the items that follow a dump's header against the header and the trailer. */
export class EtsDump {
  readonly #log: LogReader;
  readonly #keyPosition: number;
  /** The table's size when the dump began. */
  readonly #size: number;
  readonly #expectsTrailer: boolean;
  /** The MD5 of the header and the rows so far, if the dump has one. */
  readonly #digest: ReturnType<typeof md5.create> | undefined;
  #rowCount = 0;
  #hasEnded = false;

  constructor(log: LogReader, { elements }: Tuple, item: LogItem) {
    const [size, keyPosition, extras = [], version = 1] = [
      "size",
      "keypos",
      "extended_info",
      "major_version",
    ].map((name) => propertyOf(elements, name));
    if (typeof size !== "number" || typeof keyPosition !== "number" || !Array.isArray(extras)) {
      throw damaged(item.offset, "its header is not that of an ETS dump");
    }
    if (version !== 1) {
      throw new DecodeError("bad_table", item.offset, "the ETS dump is not of version 1");
    }
    this.#log = log;
    this.#size = size;
    this.#keyPosition = keyPosition;
    this.#expectsTrailer = extras.length > 0;
    const hasDigest = extras.some((extra) => atomNameOf(extra) === "md5sum");
    this.#digest = hasDigest ? md5.create().update(item.bytes) : undefined;
  }

  /** Takes account of an item, and says whether it is a row. An ordinary row is not decoded. */
  check(item: LogItem): boolean {
    if (this.#hasEnded) throw damaged(item.offset, "a term follows the dump's trailer");
    const tag = item.bytes[1];
    const term =
      tag === SMALL_TUPLE_EXT || tag === LARGE_TUPLE_EXT ? undefined : this.#log.decode(item);
    if (Array.isArray(term) && atomNameOf(term[0]) === "$end_of_table") {
      this.#checkTrailer(term[1], item.offset);
      return false;
    }
    if (term !== undefined) asRow(term, this.#keyPosition, item.offset);
    this.#digest?.update(item.bytes);
    this.#rowCount++;
    return true;
  }

  row(item: LogItem): Tuple {
    return asRow(this.#log.decode(item), this.#keyPosition, item.offset);
  }

  #checkTrailer(trailer: Term | undefined, offset: number): void {
    this.#hasEnded = true;
    const [count, digest] = ["count", "md5"].map((name) => propertyOf(trailer, name));
    if (count === undefined && this.#digest === undefined) {
      throw damaged(offset, "its trailer has no count of the rows");
    }
    if (count !== undefined && count !== this.#rowCount) {
      throw damaged(
        offset,
        `it holds ${counted(this.#rowCount, "row")}, and its trailer disagrees`,
      );
    }
    if (this.#digest && !strictEqual(this.#digest.digest(), digest ?? null)) {
      throw damaged(offset, "its rows do not match the MD5 in its trailer");
    }
  }

  /**
   * Throws if the dump may not end at `offset`. Without a trailer the header's size is the only
   * evidence. More rows than that were inserted during the dump, and fewer suggest a cut.
   */
  end(offset: number): void {
    if (this.#hasEnded || (!this.#expectsTrailer && this.#rowCount >= this.#size)) return;
    const rows = counted(this.#rowCount, "row");
    const reason = this.#expectsTrailer
      ? `the ETS dump is cut short: it ends after ${rows}, without its trailer`
      : `the ETS dump has ${rows} of ${this.#size}: it is cut short, or rows were deleted while ` +
        "it was written. For the terms that it has, use readDiskLog";
    throw new DecodeError("truncated", offset, reason);
  }
}
