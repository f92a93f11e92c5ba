import { constants, inflateRawSync } from "node:zlib";
import { DecodeError } from "../../base/errors.js";
import { unsignedAt } from "../../base/integer.js";
import { COMPRESSED_HEADER_BYTES } from "../../etf/compression.js";
import type { DecodeSettings } from "../../etf/options.js";
import { COMPRESSED, VERSION } from "../../etf/tags.js";
import { atomsInterned } from "../../terms/atom.js";
import type { Blob } from "../input/blob.js";
import { decodeBlob } from "../input/etf.js";
import { isTail, nextPart, type Part } from "./parts.js";

const MANY_ATOMS = 10_000;

/**
 * What `explain` can find out about ETF that may be damaged: the parts that can be read, the error
 * if there is one, and the offset at which reading stopped.
 */
export class Survey {
  /** The bytes that the parts lie in: the input, or what it inflates to. */
  readonly body: Uint8Array;
  /** The size that a compressed term claims to inflate to. */
  readonly inflatedSize: number | undefined;
  /**
   * The error to report, if the input has one. Like `stop`, it is final only once `parts()` has run
   * to its end.
   */
  fault: unknown;
  /** The offset in `body` at which an error stopped the reading. */
  stop: number | undefined;
  readonly settings: DecodeSettings;
  /**
   * Keeps the atoms of a term that has many. Otherwise they would be freed while the parts are
   * read, only to be interned again, which takes longer than keeping the whole term.
   */
  readonly atomKeeper: unknown;

  /** Throws if the input does not even start as ETF. */
  constructor(blob: Blob, settings: DecodeSettings) {
    const { bytes } = blob;
    this.settings = settings;
    try {
      // Some errors show in no single part: a repeated key, an exceeded limit, trailing bytes. A
      // full decode finds those.
      const interned = atomsInterned();
      const term = decodeBlob(blob, settings);
      if (atomsInterned() - interned > MANY_ATOMS) this.atomKeeper = term;
    } catch (error) {
      if (bytes[0] !== VERSION) throw error;
      this.fault = error;
    }
    const isCompressed = bytes[1] === COMPRESSED && bytes.length >= COMPRESSED_HEADER_BYTES;
    this.inflatedSize = isCompressed ? unsignedAt(bytes, 2, 4) : undefined;
    this.body = isCompressed ? inflateLeniently(bytes, this.inflatedSize!, settings) : bytes;
  }

  /** Without values it is several times as fast, and goes on past a leaf that is faulty inside. */
  *parts({ withValues = true } = {}): Generator<Part> {
    const isInflated = this.inflatedSize !== undefined;
    const decodeError = this.fault instanceof DecodeError ? this.fault : undefined;
    const isLimit = decodeError?.code.startsWith("too_") === true;
    // For an error in compressed data the decoder gives the COMPRESSED tag's offset, which is no
    // position in `body`.
    const faultOffset = isInflated ? undefined : decodeError?.offset;
    let end = isInflated ? 0 : 1;
    let elements = 0;
    const after = (previous: Part | undefined): Part | undefined =>
      nextPart(this.body, end, previous, withValues ? this.settings : undefined);
    try {
      for (let part = after(undefined); part !== undefined; part = after(part)) {
        if (isLimit && part.offset >= (faultOffset ?? 0)) break;
        // On truncated input the decoder may have failed before it reached these limits.
        if (part.depth > 0 && !isTail(part)) elements++;
        if (part.depth > this.settings.maxDepth || elements > this.settings.maxElements) break;
        yield part;
        end = part.offset + part.size;
      }
      if (this.fault !== undefined)
        this.stop = decodeError?.code === "truncated" ? end : (faultOffset ?? end);
    } catch (error) {
      if (!(error instanceof DecodeError)) throw error;
      this.stop = end;
      if (decodeError?.code === "truncated" && !isInflated && this.body[1] !== COMPRESSED)
        this.fault = error;
    }
  }
}

const ZLIB_HEADER_BYTES = 2;

/**
 * Inflates a compressed term, even if its data is truncated or its checksum is wrong. The result is
 * empty if the data is corrupt, or is larger than it claims or than `maxBytes` allows.
 */
function inflateLeniently(
  bytes: Uint8Array,
  claimed: number,
  settings: DecodeSettings,
): Uint8Array {
  try {
    if (claimed > settings.maxBytes) return new Uint8Array();
    return inflateRawSync(bytes.subarray(COMPRESSED_HEADER_BYTES + ZLIB_HEADER_BYTES), {
      finishFlush: constants.Z_SYNC_FLUSH,
      maxOutputLength: claimed,
      // One chunk holds it all, so nothing is copied.
      chunkSize: Math.max(claimed + 1, constants.Z_MIN_CHUNK),
    });
  } catch {
    return new Uint8Array();
  }
}
