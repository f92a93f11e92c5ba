import { readText, TEXT_ENCODINGS } from "../../base/charset.js";
import { BeamTermsError } from "../../base/errors.js";
import type { PacketSize } from "../../etf/options.js";
import { LOCAL_EXT, RECORD_EXT, VERSION } from "../../etf/tags.js";
import { type FileKind, kindOfFile } from "../../files/signatures.js";
import { checkExpansion } from "./expansion.js";
import { type Paste, readings, readPaste } from "./pasted.js";
import { SPELLINGS, type Spelling } from "./spellings.js";
import { signedPayloadIn } from "./token.js";

/**
 * The values of `--from` where the input is ETF. `etf` detects how the bytes are written, and
 * `postgres` is another name for `hex`.
 */
export const BLOB_FORMATS = ["etf", "raw", ...Object.keys(SPELLINGS), "postgres"];

export type BlobFormat = "etf" | "raw" | Spelling | "postgres";

export interface BlobOptions {
  readonly from?: BlobFormat;
  readonly packet?: PacketSize;
  readonly maxBytes: number;
  readonly maxRatio?: number;
  /** The size of the input as it was given. */
  readonly givenBytes: number;
}

/** `token` is a signed token or cookie of Phoenix, and is always the innermost. */
type Layer = Spelling | "gzip" | "token";

/**
 * The input's bytes once gzip and text encodings such as base64 have been removed. If a text
 * encoding was malformed, `fault` is the error and `bytes` holds what was read before it.
 */
export interface Blob {
  readonly bytes: Uint8Array;
  /** The encodings that were removed, outermost first. */
  readonly layers: readonly Layer[];
  readonly fault?: BeamTermsError;
}

/**
 * The most encodings that are removed from one input. Real input has fewer, and the limit stops a
 * gzip file that inflates to itself.
 */
const MAX_LAYERS = 4;

/**
 * Removes gzip and text encodings, one layer at a time, until what is left is ETF, is a file of
 * another kind, or is not recognised.
 */
export async function unwrap(input: Uint8Array, options: BlobOptions): Promise<Blob> {
  const { from = "etf", packet } = options;
  const layers: Layer[] = [];
  let forced = from === "postgres" ? "hex" : from;
  let bytes = input;
  while (forced !== "raw" && layers.length < MAX_LAYERS) {
    if (forced === "etf" && (looksLikeEtf(bytes, packet) || otherKind(bytes, packet))) break;
    if (isGzip(bytes)) {
      bytes = await gunzipped(bytes, options);
      layers.push("gzip");
      continue;
    }
    const text = readText(bytes);
    if (text === undefined) {
      if (forced === "etf") break;
      const reason = `--from ${from} reads text, and the input is not ${TEXT_ENCODINGS}`;
      throw new BeamTermsError("not_text", reason);
    }
    const paste = forced === "etf" ? likeliestPaste(text, packet) : readPaste(text, forced);
    // ETF that is spelled with escapes can hold a token, and is still to be read as ETF.
    const mayBeToken = forced === "etf" && !(paste && isCertain(paste, packet));
    const payload = mayBeToken ? signedPayloadIn(text) : undefined;
    if (payload !== undefined) return { bytes: payload, layers: [...layers, "token"] };
    if (paste === undefined) break;
    layers.push(paste.spelling);
    if (paste.fault) return { bytes: paste.bytes, layers, fault: paste.fault };
    bytes = paste.bytes;
    forced = "etf";
  }
  return { bytes, layers };
}

/** How the input was read, for a message about what was found inside. */
export function describeLayers({ layers }: Blob): string | undefined {
  const names = layers.map((layer) => LAYER_NAMES[layer] ?? layer);
  return names.length === 0 ? undefined : `read as ${names.join(", then ")}`;
}

const LAYER_NAMES: Readonly<Record<string, string>> = {
  bytes: "a byte list",
  escaped: "escapes",
  token: "a signed token",
};

const LOWEST_TAG = RECORD_EXT;
const HIGHEST_TAG = LOCAL_EXT;

/** How many bytes `looksLikeEtf` needs after a frame's length: the version byte and a tag. */
export const SIGNATURE_BYTES = 2;

/** Whether the version byte and what could be a tag come first, after a frame's length if any. */
export function looksLikeEtf(bytes: Uint8Array, packet = 0): boolean {
  let start = 0;
  // Skip empty frames, which are only a length of zero.
  while (packet > 0 && start < bytes.length && isZero(bytes, start, packet)) start += packet;
  const tag = bytes[start + packet + 1] ?? 0;
  return bytes[start + packet] === VERSION && tag >= LOWEST_TAG && tag <= HIGHEST_TAG;
}

function isZero(bytes: Uint8Array, start: number, length: number): boolean {
  for (let i = start; i < start + length; i++) if (bytes[i] !== 0) return false;
  return true;
}

export function isGzip(bytes: Uint8Array): boolean {
  return kindOfFile(bytes) === "gzip";
}

export type OtherKind = Exclude<FileKind, "gzip">;

/** The kind of a file that is neither ETF nor gzip. A frame's length can look like any mark. */
export function otherKind(bytes: Uint8Array, packet?: PacketSize): OtherKind | undefined {
  const kind = packet || looksLikeEtf(bytes) ? undefined : kindOfFile(bytes);
  return kind === "gzip" ? undefined : kind;
}

export async function gunzipped(bytes: Uint8Array, options: BlobOptions): Promise<Uint8Array> {
  const inflated = await (await import("./gzip.js")).gunzip(bytes, options.maxBytes);
  // ETF has limits of its own: those of `decode`, and for many terms this same one.
  if (!looksLikeEtf(inflated, options.packet)) {
    checkExpansion(inflated.length, options.givenBytes, options.maxRatio);
  }
  return inflated;
}

export function isLineEnd(byte: number | undefined): boolean {
  return byte === 0x0a || byte === 0x0d;
}

/** Other kinds of file do not count: `[1, 2, 3, 4, 6, 7, 8, 9]` spells a log, and means a list. */
function isCertain({ bytes }: Paste, packet?: PacketSize): boolean {
  return looksLikeEtf(bytes, packet) || isGzip(bytes);
}

/** The first few bytes of any spelling are well within this many characters. */
const SNIFFED_LENGTH = 4096;

/** Whether `text`, read in any of the spellings, gives bytes that start like ETF or gzip. */
export function spellsBlob(text: string): boolean {
  for (const paste of readings(text.trimStart().slice(0, SNIFFED_LENGTH)))
    if (isCertain(paste)) return true;
  return false;
}

/**
 * Almost any word is valid base64, so text that does not decode to ETF is taken for base64 only if
 * it starts with 16 characters that have no space among them.
 */
const LONG_BASE64 = /^\s*\S{16}/;

/**
 * Guesses the spelling of `text`. A reading that starts like ETF or gzip wins. Otherwise a
 * plausible one is chosen, so that the error can describe the decoded bytes and not the text.
 */
function likeliestPaste(text: string, packet?: PacketSize): Paste | undefined {
  const doubtful: Paste[] = [];
  for (const paste of readings(text)) {
    if (isCertain(paste, packet)) return paste;
    doubtful.push(paste);
  }
  const isPlausible = ({ spelling, bytes, fault }: Paste): boolean =>
    fault === undefined &&
    bytes.length > 0 &&
    (spelling === "base64" ? LONG_BASE64.test(text) : spelling !== "escaped");
  const isKnown = ({ bytes }: Paste): boolean => bytes[0] === VERSION || !!otherKind(bytes, packet);
  return doubtful.find(isKnown) ?? doubtful.find(isPlausible);
}
