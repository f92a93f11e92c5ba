// The header and the hash table of a DETS file, in version 9 of the format, as stdlib's dets_v9.erl
// writes it. Every number is a u32.
//
//   file:     header | 256 pointers to parts | parts, segments and buckets | free lists | file size
//   part:     512 pointers to segments
//   segment:  256 slots, each the size of a bucket and a pointer to it, or zeros
//
// A bucket holds the rows whose keys hash to one slot. The space of a deleted bucket keeps its old
// bytes, so only the slots tell which rows are present.

import { md5 } from "@noble/hashes/legacy.js";
import { DecodeError } from "../../base/errors.js";
import { unsignedAt } from "../../base/integer.js";
import { kindOfFile } from "../signatures.js";
import type { Stored } from "./disk.js";
import { damaged } from "./rows.js";

/** The offsets of the header's fields. */
const CLOSED = 8;
const TYPE = 12;
const VERSION = 16;
const SLOT_COUNT = 24;
const KEY_POSITION = 28;
export const ROW_COUNT = 32;
const DIGEST = 168;
const BASE = 184;
const PART_POINTERS = 312;
const HEADER_BYTES = 1336;

const [SET, DUPLICATE_BAG] = [1, 3];
const MAX_PARTS = 256;
const SEGMENTS_PER_PART = 512;
const SLOTS_PER_SEGMENT = 256;
const SLOT_BYTES = 8;
const SEGMENT_BYTES = SLOTS_PER_SEGMENT * SLOT_BYTES;
/** Space is given out in multiples of this, counted from the end of the header. */
const ALIGNMENT = 16;

export interface DetsHeader {
  /** A bag or a duplicate bag stores the rows of each key as a group. */
  readonly isBag: boolean;
  readonly keyPosition: number;
  readonly rowCount: number;
  readonly slotCount: number;
  /** The addresses of the parts. */
  readonly parts: Uint8Array;
}

const u32 = (bytes: Uint8Array, offset: number): number => unsignedAt(bytes, offset, 4);

/** Reads the header, and checks that the file is whole and was closed. */
export async function readDetsHeader(file: Stored): Promise<DetsHeader> {
  const header = await file.read(0, HEADER_BYTES);
  if (kindOfFile(header) !== "dets") throw damaged(0, "it does not start as a DETS file does");
  if (header.length < HEADER_BYTES) {
    throw new DecodeError("truncated", file.size, "the DETS file ends inside its header");
  }
  checkFormat(header);
  if (u32(header, CLOSED) === 0) throw notClosed();
  const [sizeAt, base] = [file.size - 4, u32(header, BASE)];
  if (u32(await file.read(sizeAt, 4), 0) + base !== file.size) {
    const reason = "the DETS file is cut short, or has grown: it does not end with its own size";
    throw new DecodeError("truncated", sizeAt, reason);
  }
  return {
    isBag: u32(header, TYPE) !== SET,
    keyPosition: u32(header, KEY_POSITION),
    rowCount: u32(header, ROW_COUNT),
    slotCount: u32(header, SLOT_COUNT),
    parts: header.subarray(PART_POINTERS),
  };
}

function checkFormat(header: Uint8Array): void {
  const version = u32(header, VERSION);
  if (version !== 9) {
    const reason = `the DETS file has version ${version}, and OTP reads only version 9`;
    throw new DecodeError("bad_table", VERSION, reason);
  }
  const stored = header.subarray(DIGEST, BASE);
  const digest = md5(header.subarray(TYPE, DIGEST));
  // The oldest files of this version have zeros in place of the digest.
  if (stored.some((byte) => byte !== 0) && stored.some((byte, i) => byte !== digest[i])) {
    throw damaged(DIGEST, "its header does not match its checksum");
  }
  const type = u32(header, TYPE);
  if (type < SET || type > DUPLICATE_BAG) throw damaged(TYPE, "its type is unknown");
  if (u32(header, CLOSED) > 1) throw damaged(CLOSED, "it is marked neither open nor closed");
}

function notClosed(): DecodeError {
  const reason =
    "the DETS file was not closed, so its program is still running or has crashed. " +
    "Have that program call :dets.sync or :dets.close, or repair a copy. For a Mnesia table, copy " +
    "the whole directory, and repair the file inside that copy. Repair it in iex: " +
    '{:ok, t} = :dets.open_file(~c"COPY"); :dets.close(t)';
  return new DecodeError("table_not_closed", CLOSED, reason);
}

/**
 * The addresses of a file's buckets, as one bit for each place where a bucket can start. That takes
 * 8 MB for a file of 1 GB, and gives the addresses in order, so the file is then read front to back.
 */
export class Buckets {
  readonly #bits: Uint8Array;
  readonly #fileSize: number;

  constructor(fileSize: number) {
    this.#fileSize = fileSize;
    this.#bits = new Uint8Array(Math.ceil(fileSize / ALIGNMENT / 8));
  }

  /** `slotOffset` is where the address was found, for an error. */
  add(address: number, slotOffset: number): void {
    const place = (address - HEADER_BYTES) / ALIGNMENT;
    if (!Number.isInteger(place) || place < 0 || address >= this.#fileSize || this.#has(place)) {
      throw damaged(slotOffset, "a slot points to no bucket of its own");
    }
    this.#bits[place >>> 3]! |= 1 << (place & 7);
  }

  #has(place: number): boolean {
    return (this.#bits[place >>> 3]! & (1 << (place & 7))) !== 0;
  }

  /** The first address after `address`, or `Infinity`. */
  after(address: number): number {
    const first = Math.max(Math.floor((address - HEADER_BYTES) / ALIGNMENT) + 1, 0);
    for (let place = first; place < 8 * this.#bits.length; place++) {
      if (this.#has(place)) return HEADER_BYTES + place * ALIGNMENT;
    }
    return Number.POSITIVE_INFINITY;
  }
}

/** Follows every slot of the hash table. */
export async function findBuckets(file: Stored, header: DetsHeader): Promise<Buckets> {
  const segmentCount = Math.ceil(header.slotCount / SLOTS_PER_SEGMENT);
  if (segmentCount > Math.min(MAX_PARTS * SEGMENTS_PER_PART, file.size / SEGMENT_BYTES)) {
    throw damaged(SLOT_COUNT, "it has more slots than the file can hold");
  }
  /** Reads a part or a segment, through the pointer at `index` of `block`. */
  async function follow(block: Block, index: number): Promise<Block> {
    const address = u32(block.bytes, 4 * index);
    if (address < HEADER_BYTES || address + SEGMENT_BYTES > file.size) {
      throw damaged(block.address + 4 * index, "its hash table points outside the file");
    }
    // A part has the same size as a segment.
    return { address, bytes: await file.read(address, SEGMENT_BYTES) };
  }
  const buckets = new Buckets(file.size);
  const root = { address: PART_POINTERS, bytes: header.parts };
  let part = root;
  for (let i = 0; i < segmentCount; i++) {
    if (i % SEGMENTS_PER_PART === 0) part = await follow(root, i / SEGMENTS_PER_PART);
    const { address, bytes } = await follow(part, i % SEGMENTS_PER_PART);
    const slots = Math.min(header.slotCount - i * SLOTS_PER_SEGMENT, SLOTS_PER_SEGMENT);
    for (let at = 0; at < slots * SLOT_BYTES; at += SLOT_BYTES) {
      if (u32(bytes, at) !== 0) buckets.add(u32(bytes, at + 4), address + at);
    }
  }
  return buckets;
}

interface Block {
  readonly address: number;
  readonly bytes: Uint8Array;
}
