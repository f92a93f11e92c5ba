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
  looksLikeEtf,
  SIGNATURE_BYTES,
  unwrap,
} from "./blob.js";
import { peek, readAll, refuseFileName, type Source } from "./source.js";

export interface EtfOptions extends CommonOptions {
  readonly from?: BlobFormat;
  readonly packet?: PacketSize;
}

/** Reads the whole input, and removes its gzip and text encodings. */
export async function readBlob(source: Source, options: EtfOptions): Promise<Blob> {
  const { maxBytes } = decodeSettings(options);
  const blob = await inSource(source, async () =>
    unwrap(await readAll(source.chunks, maxBytes), { ...options, maxBytes }),
  );
  if (blob.bytes[0] !== VERSION && !looksLikeEtf(blob.bytes, options.packet))
    refuseFileName(source);
  return blob;
}

/** The one term that the input holds. */
export async function readEtf(source: Source, options: EtfOptions): Promise<Term> {
  const blob = await readBlob(source, options);
  try {
    return decodeBlob(blob, decodeSettings(options));
  } catch (error) {
    throw withSourceContext(error, source, blob);
  }
}

const LINE_ENDS = /^[\r\n]+$/;

export function decodeBlob({ bytes, layers, fault }: Blob, settings: DecodeSettings): Term {
  if (fault) throw fault;
  try {
    return decodeWhole(bytes, settings);
  } catch (error) {
    // redis-cli and editors append a newline even to raw bytes, so one after the term is allowed.
    const isRaw = layers.every((layer) => layer === "gzip");
    if (!isRaw || !(error instanceof DecodeError) || error.code !== "trailing_bytes") throw error;
    const rest = bytes.subarray(error.offset);
    if (rest.length > 4 || !LINE_ENDS.test(String.fromCharCode(...rest))) throw error;
    return decodeWhole(bytes.subarray(0, error.offset), settings);
  }
}

/**
 * Yields each term of the input. Raw ETF is streamed, so its total size has no limit; gzip and text
 * are read whole first.
 */
export async function* readEachEtf(source: Source, options: EtfOptions): AsyncGenerator<Term> {
  const { decodeStream } = await import("../../etf/stream/stream.js");
  const { from = "etf", packet } = options;
  const [head, chunks] = await inSource(source, () =>
    peek(source.chunks, (packet ?? 0) + SIGNATURE_BYTES),
  );
  const isRaw = from === "raw" || (from === "etf" && looksLikeEtf(head, packet));
  const blob = isRaw ? undefined : await readBlob({ ...source, chunks }, options);
  try {
    if (blob?.fault) throw blob.fault;
    yield* decodeStream(blob ? [blob.bytes] : chunks, options);
  } catch (error) {
    throw withSourceContext(error, source, blob);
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
