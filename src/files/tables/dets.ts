// The rows of a DETS file. Every size is a u32 that counts its own four bytes.
//
//   bucket:  size | 0x12345678 | rows, or in a bag a group for each key
//   group:   size | rows
//   row:     size | a term

import { DecodeError } from "../../base/errors.js";
import { unsignedAt } from "../../base/integer.js";
import { counted } from "../../base/messages.js";
import { decodeWhole } from "../../etf/decode.js";
import { relocated } from "../../etf/errors.js";
import { limitError } from "../../etf/options.js";
import { ByteQueue } from "../../etf/stream/byte-queue.js";
import type { Tuple } from "../../terms/tuple.js";
import type { Batches, Reading } from "../reading.js";
import {
  type Buckets,
  type DetsHeader,
  findBuckets,
  ROW_COUNT,
  readDetsHeader,
} from "./dets-index.js";
import { chunksOf, type Stored } from "./disk.js";
import { asRow, damaged } from "./rows.js";

const SIZE_BYTES = 4;
const BUCKET_HEADER_BYTES = 8;
const BUCKET_IN_USE = 0x12345678;

export async function* detsRows(file: Stored, reading: Reading): Batches<Tuple> {
  const header = await readDetsHeader(file);
  const reader = new BucketReader(header, await findBuckets(file, header), reading);
  for await (const chunk of chunksOf(file, reading)) yield reader.push(chunk);
  reader.end();
}

/** Takes the whole file in chunks. It holds one row at a time, since a bag's bucket can be huge. */
class BucketReader {
  readonly #queue = new ByteQueue();
  readonly #header: DetsHeader;
  readonly #buckets: Buckets;
  readonly #reading: Reading;
  #nextBucket: number;
  /** Where the present bucket ends in the file. */
  #bucketEnd = 0;
  /** Where the present run of rows ends: a group in a bag, and the whole bucket in a set. */
  #rowsEnd = 0;
  #rowCount = 0;

  constructor(header: DetsHeader, buckets: Buckets, reading: Reading) {
    this.#header = header;
    this.#buckets = buckets;
    this.#reading = reading;
    this.#nextBucket = buckets.after(0);
  }

  *push(chunk: Uint8Array): Generator<Tuple> {
    const queue = this.#queue;
    queue.append(chunk);
    for (;;) {
      if (queue.offset >= this.#bucketEnd && !this.#enterBucket()) return;
      if (queue.offset >= this.#rowsEnd && !this.#enterGroup()) return;
      const row = this.#nextRow();
      if (row === undefined) return;
      yield row;
    }
  }

  end(): void {
    const { rowCount } = this.#header;
    if (this.#rowCount === rowCount && this.#queue.offset >= this.#bucketEnd) return;
    const found = counted(this.#rowCount, "row");
    throw damaged(ROW_COUNT, `it holds ${found}, and its header says ${rowCount}`);
  }

  /** Skips to the next bucket and reads its header. Returns false if more bytes are needed. */
  #enterBucket(): boolean {
    const queue = this.#queue;
    const start = this.#nextBucket;
    queue.drop(Math.min(start - queue.offset, queue.length));
    if (queue.length < BUCKET_HEADER_BYTES) return false;
    if (unsignedAt(queue.bytes, SIZE_BYTES, 4) !== BUCKET_IN_USE) {
      throw damaged(start, "a slot points here, where no bucket starts");
    }
    this.#nextBucket = this.#buckets.after(start);
    this.#bucketEnd = this.#endOfSized(BUCKET_HEADER_BYTES, this.#nextBucket, "bucket");
    if (!this.#header.isBag) this.#rowsEnd = this.#bucketEnd;
    queue.drop(BUCKET_HEADER_BYTES);
    return true;
  }

  #enterGroup(): boolean {
    if (this.#queue.length < SIZE_BYTES) return false;
    this.#rowsEnd = this.#endOfSized(SIZE_BYTES, this.#bucketEnd, "group of rows");
    this.#queue.drop(SIZE_BYTES);
    return true;
  }

  #nextRow(): Tuple | undefined {
    const { bytes, offset } = this.#queue;
    if (bytes.length < SIZE_BYTES) return undefined;
    const size = this.#endOfSized(SIZE_BYTES, this.#rowsEnd, "row") - offset;
    const { settings, onTerm } = this.#reading;
    if (size - SIZE_BYTES > settings.maxBytes) {
      throw limitError(settings, "maxBytes", offset, `a row of ${size - SIZE_BYTES} bytes`);
    }
    if (bytes.length < size) return undefined;
    const encoded = bytes.subarray(SIZE_BYTES, size);
    onTerm?.(encoded);
    this.#queue.drop(size);
    this.#rowCount++;
    try {
      return asRow(decodeWhole(encoded, settings), this.#header.keyPosition, 0);
    } catch (error) {
      throw inRow(error, offset);
    }
  }

  /** Where the part at the front of the queue ends. It must hold something, and end by `limit`. */
  #endOfSized(headerBytes: number, limit: number, part: string): number {
    const { bytes, offset } = this.#queue;
    const size = unsignedAt(bytes, 0, SIZE_BYTES);
    if (size > headerBytes && offset + size <= limit) return offset + size;
    throw damaged(offset, `a ${part} has the wrong size`);
  }
}

/** The table's error for one in the term of the row at `offset`. */
function inRow(error: unknown, offset: number): unknown {
  if (!(error instanceof DecodeError)) return error;
  if (error.code === "truncated" || error.code === "trailing_bytes" || error.code === "not_etf") {
    return damaged(offset, "a row does not hold exactly one term");
  }
  return relocated(error, offset + SIZE_BYTES + error.offset);
}
