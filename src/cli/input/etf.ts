import { DecodeError } from "../../base/errors.js";
import { decodeWhole } from "../../etf/decode.js";
import { type DecodeSettings, decodeSettings, type PacketSize } from "../../etf/options.js";
import { VERSION } from "../../etf/tags.js";
import type { Term } from "../../terms/term.js";
import { withContext } from "../errors.js";
import type { CommonOptions } from "../options.js";
import {
  type Blob,
  type BlobFormat,
  describeLayers,
  isLineEnd,
  looksLikeEtf,
  unwrap,
} from "./blob.js";
import { readAll, refuseFileName, type Source } from "./source.js";
import { jsonSession, NOT_VERIFIED } from "./token.js";

export interface EtfOptions extends CommonOptions {
  readonly from?: BlobFormat;
  readonly packet?: PacketSize;
}

/** Reads the whole input, and removes its gzip and text encodings. */
export async function readBlob(
  source: Source,
  options: EtfOptions,
): Promise<Blob & { readonly givenBytes: number }> {
  const { maxBytes } = decodeSettings(options);
  const bytes = await inSource(source, () => readAll(source.chunks, maxBytes));
  const { givenBytes = bytes.length } = source;
  const blob = await inSource(source, () => unwrap(bytes, { ...options, maxBytes, givenBytes }));
  if (blob.layers.includes("token")) source.warn(NOT_VERIFIED);
  else if (blob.bytes[0] !== VERSION && !looksLikeEtf(blob.bytes, options.packet)) {
    refuseFileName(source);
  }
  return { ...blob, givenBytes };
}

/** The one term that the input holds. */
export async function readEtf(source: Source, options: EtfOptions): Promise<Term> {
  const blob = await readBlob(source, options);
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
  return withContext(withContext(error, blob && describeLayers(blob)), source.name);
}

/** Runs `work`, naming the source in its errors. */
export async function inSource<T>(source: Source, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw withContext(error, source.name);
  }
}
