import { constants, inflateRawSync } from "node:zlib";
import { DecodeError } from "../../base/errors.js";
import { unsignedAt } from "../../base/integer.js";
import { COMPRESSED_HEADER_BYTES } from "../../etf/compression.js";
import type { DecodeSettings } from "../../etf/options.js";
import { COMPRESSED, VERSION } from "../../etf/tags.js";
import type { Blob } from "../input/blob.js";
import { decodeBlob } from "../input/etf.js";
import { type Part, partsOf } from "./parts.js";

/** A walk over ETF that may be damaged. */
export class Survey {
  /** The bytes that the parts lie in: the input, or what it inflates to. */
  readonly body: Uint8Array;
  /** The size that a compressed term claims to inflate to. */
  readonly inflatedSize: number | undefined;
  /** What is wrong, if anything. It and `stop` are final once `parts` has ended. */
  fault: unknown;
  /** Where in `body` reading stopped. */
  stop: number | undefined;
  readonly #settings: DecodeSettings;

  /** Throws if the input does not even start as ETF. */
  constructor(blob: Blob, settings: DecodeSettings) {
    const { bytes } = blob;
    this.#settings = settings;
    try {
      // Only the decoder sees what no single part shows: a repeated key, a limit, bytes left over.
      decodeBlob(blob, settings);
    } catch (error) {
      if (bytes[0] !== VERSION) throw error;
      this.fault = error;
    }
    const isCompressed = bytes[1] === COMPRESSED && bytes.length >= COMPRESSED_HEADER_BYTES;
    this.inflatedSize = isCompressed ? unsignedAt(bytes, 2, 4) : undefined;
    this.body = isCompressed ? inflateLeniently(bytes, this.inflatedSize!, settings) : bytes;
  }

  *parts(): Generator<Part> {
    const isInflated = this.inflatedSize !== undefined;
    const verdict = this.fault instanceof DecodeError ? this.fault : undefined;
    const isLimit = verdict?.code.startsWith("too_") === true;
    // The decoder places every fault in compressed data at its tag.
    const faultOffset = isInflated ? undefined : verdict?.offset;
    let end = isInflated ? 0 : 1;
    try {
      for (const part of partsOf(this.body, end, this.#settings)) {
        if (isLimit && part.offset >= (faultOffset ?? 0)) break;
        // A cut can hide from the decoder that the nesting is too deep as well.
        if (part.depth > this.#settings.maxDepth) break;
        yield part;
        end = part.offset + part.size;
      }
      if (this.fault !== undefined)
        this.stop = verdict?.code === "truncated" ? end : (faultOffset ?? end);
    } catch (error) {
      if (!(error instanceof DecodeError)) throw error;
      this.stop = end;
      if (verdict?.code === "truncated" && !isInflated && this.body[1] !== COMPRESSED)
        this.fault = error;
    }
  }
}

const ZLIB_HEADER_BYTES = 2;

/** As much as inflates, even where the data is cut or its checksum is wrong. */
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
    });
  } catch {
    return new Uint8Array();
  }
}
