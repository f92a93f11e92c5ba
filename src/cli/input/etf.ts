import { DecodeError } from "../../base/errors.js";
import { decodeWhole } from "../../etf/decode.js";
import { type DecodeSettings, decodeSettings, type PacketSize } from "../../etf/options.js";
import { VERSION } from "../../etf/tags.js";
import { FILE_SIGNATURE_BYTES } from "../../files/signatures.js";
import type { Term } from "../../terms/term.js";
import { withContext } from "../errors.js";
import type { CommonOptions } from "../options.js";
import {
  type Blob,
  type BlobFormat,
  describeLayers,
  isLineEnd,
  looksLikeEtf,
  type OtherKind,
  otherKind,
  unwrap,
} from "./blob.js";
import { otherFormat, wrapLogIndex } from "./other-formats.js";
import { peek, readAll, refuseFileName, type Source } from "./source.js";
import { jsonSession, NOT_VERIFIED } from "./token.js";

export interface EtfOptions extends CommonOptions {
  readonly from?: BlobFormat;
  readonly packet?: PacketSize;
  /** Whether the log that holds a table gives its terms as they are stored. */
  readonly asLog?: boolean;
}

/** A `Blob`, and the size of the input that it came from. */
export type SizedBlob = Blob & { readonly givenBytes: number };

/**
 * Reads the whole input, and removes its gzip and text encodings. A file of another kind than ETF
 * is refused, unless it is `readable`.
 */
export async function readBlob(
  source: Source,
  options: EtfOptions,
  readable: readonly OtherKind[] = [],
): Promise<SizedBlob> {
  const { maxBytes } = decodeSettings(options);
  const refuseOtherKind = (bytes: Uint8Array): void => {
    const kind = otherKind(bytes, options.packet);
    if (kind !== undefined && !readable.includes(kind)) throw otherFormat(kind);
  };
  const blob = await inSource(source, async () => {
    const [head, chunks] = await peek(source.chunks, FILE_SIGNATURE_BYTES);
    // The kind comes first, because a huge file of the wrong one is not helped by a higher limit.
    refuseOtherKind(head);
    const bytes = await readAll(chunks, maxBytes);
    const { givenBytes = bytes.length } = source;
    const unwrapped = await unwrap(bytes, { ...options, maxBytes, givenBytes });
    refuseOtherKind(unwrapped.bytes);
    return { ...unwrapped, givenBytes };
  });
  const { bytes, layers } = blob;
  if (layers.includes("token")) source.warn(NOT_VERIFIED);
  else if (bytes[0] !== VERSION && !looksLikeEtf(bytes, options.packet) && !otherKind(bytes)) {
    refuseFileName(source);
  }
  return blob;
}

/** The one term that the input holds. */
export async function readEtf(source: Source, options: EtfOptions): Promise<Term> {
  return termOfBlob(await readBlob(source, options), source, options);
}

export async function termOfBlob(blob: Blob, source: Source, options: EtfOptions): Promise<Term> {
  try {
    const json = blob.layers.includes("token") ? await jsonSession(blob.bytes, options) : undefined;
    return json ?? decodeBlob(blob, decodeSettings(options));
  } catch (error) {
    throw withSourceContext(error, source, blob);
  }
}

export function decodeBlob({ bytes, fault }: Blob, settings: DecodeSettings): Term {
  if (fault) throw fault;
  try {
    return decodeWhole(bytes, settings);
  } catch (error) {
    // redis-cli and editors append a newline even to raw bytes, so line ends may follow the term.
    if (!(error instanceof DecodeError) || error.code !== "trailing_bytes") throw error;
    if (!bytes.subarray(error.offset).every(isLineEnd)) throw error;
    return decodeWhole(bytes.subarray(0, error.offset), settings);
  }
}

/** Prefixes an error's message with the source's name and the encodings that were removed. */
export function withSourceContext(error: unknown, source: Source, blob: Blob | undefined): unknown {
  const cause = wrapLogIndex(error, source.file) ?? error;
  return withContext(withContext(cause, blob && describeLayers(blob)), source.name);
}

/** Runs `work`, naming the source in its errors. */
export async function inSource<T>(source: Source, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw withContext(error, source.name);
  }
}
