// The internal format of OTP's `disk_log`, as kernel's disk_log_1.erl writes it:
//
//   file:  1 2 3 4 | four bytes that say open or closed | items
//   item:  size, as a u32 | "bWLA" | for a large item, the MD5 of those four size bytes | a term

import { md5 } from "@noble/hashes/legacy.js";
import type { Budget } from "../base/budget.js";
import { DecodeError } from "../base/errors.js";
import { unsignedAt } from "../base/integer.js";
import { counted } from "../base/messages.js";
import { type Decoded, decodeLeading } from "../etf/decode.js";
import { asBytes, type BinaryInput } from "../etf/envelope.js";
import { relocated } from "../etf/errors.js";
import { type DecodeOptions, decodeSettings, limitError } from "../etf/options.js";
import { ByteQueue } from "../etf/stream/byte-queue.js";
import { type ByteSource, type ChunkReader, readSource } from "../etf/stream/source.js";
import { TermSplitter } from "../etf/stream/splitters.js";
import type { Term } from "../terms/term.js";
import type { Reading } from "./reading.js";
import {
  CLOSED_LOG,
  FILE_NAMES,
  kindOfFile,
  LOG_HEADER_BYTES,
  LOG_MAGIC,
  latin1At,
  OPEN_LOG,
} from "./signatures.js";

const SIZE_BYTES = 4;
const ITEM_HEADER_BYTES = 8;
const DIGEST_BYTES = 16;
const ITEM_MAGIC = 0x62574c41;
/** The mark of an older layout, which has no MD5 at any size. OTP still reads it. */
const OLD_ITEM_MAGIC = 0x0c212c37;
/** From this size, an item no longer fits one of OTP's 64 KiB reads, and has the MD5. */
const LARGE_ITEM_BYTES = 65_528;

/** A larger chunk is taken in slices, so that a log that is in memory is not copied whole. */
const SLICE_BYTES = 1_048_576;

/**
 * The terms of one file that Erlang's `disk_log` wrote in its internal format. `source` is a Node
 * stream, a web stream, any iterable of byte chunks, or the bytes themselves. The source is read only
 * as terms are asked for, and the options are those of `decode`, for each term.
 *
 * An ETS dump and Mnesia's files are such logs too. This function gives their terms as they are
 * stored, with any header and unchecked. `readTable` gives the table's rows.
 *
 * A log that was not closed ends after its last whole term. One that is cut short or damaged gives
 * the terms before the fault, and then throws a `DecodeError` with the offset in the file.
 *
 * @example
 * const log = Buffer.from("AQIDBGNYTQsAAAADYldMQYNhKg==", "base64");
 * const terms = [];
 * for await (const term of readDiskLog(log)) terms.push(term);
 * terms; // => [42]
 */
export function readDiskLog(
  source: ByteSource | BinaryInput,
  options?: DecodeOptions,
): AsyncGenerator<Term, void, undefined> {
  return readSource(source, () => new LogReader({ settings: decodeSettings(options) }));
}

/** Where an item's term lies, counted from the start of the item. */
interface Extent {
  readonly start: number;
  readonly end: number;
}

/** One entry of a log, not yet decoded. */
export interface LogItem {
  /** Where the item's header starts in the file. */
  readonly offset: number;
  readonly headerBytes: number;
  /** The item's term. This is a view, which is valid until the next chunk is pushed. */
  readonly bytes: Uint8Array;
}

/** Finds a log's terms in its chunks. Whatever is next, a header or an item, starts the queue. */
export class LogReader implements ChunkReader {
  readonly #queue = new ByteQueue();
  readonly #reading: Reading;
  /** Unset until the file's header has been read. */
  #wasClosed: boolean | undefined;
  /** Where the zeros began, if a log that was not closed has had nothing else since. */
  #zerosFrom: number | undefined;
  /** The offset of the last item whose MD5 was checked. */
  #checkedAt: number | undefined;

  constructor(reading: Reading) {
    this.#reading = reading;
  }

  *pushUnheld(chunk: BinaryInput): Generator<Term> {
    for (const item of this.items(chunk)) yield this.decode(item);
  }

  /** The items that this chunk completes. */
  *items(chunk: BinaryInput): Generator<LogItem> {
    const bytes = asBytes(chunk);
    for (let at = 0; at < bytes.length; at += SLICE_BYTES) {
      this.#queue.append(bytes.subarray(at, at + SLICE_BYTES));
      if (this.#wasClosed === undefined) {
        if (this.#queue.length < LOG_HEADER_BYTES) continue;
        this.#readHeader();
      }
      for (let item = this.#nextItem(); item !== undefined; item = this.#nextItem()) {
        if (item.end > this.#queue.length) break;
        yield this.#takeItem(item);
      }
    }
  }

  /**
   * As in OTP, bytes may follow an item's term. But if those bytes start another item, the size was
   * damaged, and that item would be lost without a word.
   */
  decode({ offset, headerBytes, bytes }: LogItem, budget?: Budget): Term {
    this.#reading.onTerm?.(bytes);
    let decoded: Decoded;
    try {
      decoded = decodeLeading(bytes, this.#reading.settings, budget);
    } catch (error) {
      throw inItem(error, offset, headerBytes);
    }
    if (hasItemMagic(bytes, decoded.used)) throw wrongSize(offset);
    return decoded.term;
  }

  end(): void {
    if (this.#wasClosed === undefined) this.#readHeader();
    const { length, offset } = this.#queue;
    if (length === 0) return;
    const item = this.#nextItem();
    if (item !== undefined) this.#checkUnfinished(item);
    if (!this.#wasClosed) return;
    const reason = `the log is cut short: it ends ${counted(length, "byte")} into an item`;
    throw new DecodeError("truncated", offset, reason);
  }

  #readHeader(): void {
    const { bytes } = this.#queue;
    const header = latin1At(bytes, 0, LOG_HEADER_BYTES);
    const state = [CLOSED_LOG, OPEN_LOG].find((sound) => sound.startsWith(header));
    if (state === undefined) throw notALog(bytes);
    if (header.length < LOG_HEADER_BYTES) {
      const reason = header === "" ? "the input is empty" : "the log ends inside its header";
      throw new DecodeError("truncated", 0, reason);
    }
    this.#wasClosed = state === CLOSED_LOG;
    this.#queue.drop(LOG_HEADER_BYTES);
  }

  /** Checks the header of the next item, or returns `undefined` if that has not all come. */
  #nextItem(): Extent | undefined {
    const { bytes, offset } = this.#queue;
    if (bytes.length < ITEM_HEADER_BYTES && this.#zerosFrom === undefined) return undefined;
    if (this.#zerosFrom !== undefined || !hasItemMagic(bytes, 0)) {
      this.#skipZeros();
      return undefined;
    }
    const size = unsignedAt(bytes, 0, SIZE_BYTES);
    const hasDigest = size >= LARGE_ITEM_BYTES && unsignedAt(bytes, SIZE_BYTES, 4) === ITEM_MAGIC;
    const start = ITEM_HEADER_BYTES + (hasDigest ? DIGEST_BYTES : 0);
    if (bytes.length < start) return undefined;
    if (hasDigest) this.#checkDigest();
    const { settings } = this.#reading;
    if (size > settings.maxBytes) {
      throw limitError(settings, "maxBytes", offset, `an item of ${size} bytes`);
    }
    return { start, end: start + size };
  }

  /** A large item's header is read again for each chunk of the item, and is hashed only once. */
  #checkDigest(): void {
    const { bytes, offset } = this.#queue;
    if (this.#checkedAt === offset) return;
    const digest = md5(bytes.subarray(0, SIZE_BYTES));
    if (!digest.every((byte, i) => byte === bytes[ITEM_HEADER_BYTES + i])) {
      throw damaged(offset, "the size of an item does not match its checksum");
    }
    this.#checkedAt = offset;
  }

  /**
   * After a power cut, a file system can leave zeros in place of what was not yet written. So zeros
   * may end a log that was not closed. Any other bytes that are no item are damage.
   */
  #skipZeros(): void {
    const { bytes, offset } = this.#queue;
    this.#zerosFrom ??= offset;
    if (this.#wasClosed || bytes.some((byte) => byte !== 0)) {
      throw damaged(this.#zerosFrom, "no item starts here");
    }
    this.#queue.drop(bytes.length);
  }

  #takeItem({ start, end }: Extent): LogItem {
    const { bytes, offset } = this.#queue;
    this.#queue.drop(end);
    return { offset, headerBytes: start, bytes: bytes.subarray(start, end) };
  }

  /**
   * The file ends inside this item, so what there is of it must be the start of a term. If it holds
   * a whole one, its size was damaged, and the items after it would be lost without a word.
   */
  #checkUnfinished({ start }: Extent): void {
    const { bytes, offset } = this.#queue;
    const written = bytes.subarray(start, bytes.findLastIndex((byte) => byte !== 0) + 1);
    let size: number | undefined;
    try {
      size = new TermSplitter(this.#reading.settings).measure(written);
    } catch (error) {
      throw inItem(error, offset, start);
    }
    if (size !== undefined) throw wrongSize(offset);
  }
}

function hasItemMagic(bytes: Uint8Array, itemStart: number): boolean {
  if (bytes.length - itemStart < ITEM_HEADER_BYTES) return false;
  const magic = unsignedAt(bytes, itemStart + SIZE_BYTES, 4);
  return magic === ITEM_MAGIC || magic === OLD_ITEM_MAGIC;
}

/** The log's error for one in the term that starts `start` bytes into the item at `offset`. */
function inItem(error: unknown, offset: number, start: number): unknown {
  if (!(error instanceof DecodeError)) return error;
  if (error.code === "truncated") return wrongSize(offset);
  if (error.code === "not_etf") return damaged(offset, "an item holds no term");
  return relocated(error, offset + start + error.offset);
}

function damaged(offset: number, fault: string): DecodeError {
  return new DecodeError("bad_log", offset, `the log is damaged: ${fault}`);
}

function wrongSize(offset: number): DecodeError {
  return damaged(offset, "an item's size is not that of its term");
}

function notALog(bytes: Uint8Array): DecodeError {
  if (latin1At(bytes, 0, LOG_MAGIC.length) === LOG_MAGIC) {
    return damaged(LOG_MAGIC.length, "it is marked neither open nor closed");
  }
  const kind = kindOfFile(bytes);
  const guess = kind ? `it looks like ${FILE_NAMES[kind]}` : "it does not start with 1, 2, 3, 4";
  const reason = `the input is not a disk_log in the internal format: ${guess}`;
  return new DecodeError("not_disk_log", 0, reason);
}
