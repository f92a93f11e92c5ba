import { BeamTermsError } from "../../base/errors.js";
import { decodeSettings } from "../../etf/options.js";
import type { Term } from "../../terms/term.js";
import type { CommonOptions } from "../options.js";
import {
  BLOB_FORMATS,
  type BlobFormat,
  gunzipped,
  isGzip,
  looksLikeEtf,
  otherKind,
  spellsBlob,
} from "./blob.js";
import { type EtfOptions, inSource, readEtf } from "./etf.js";
import {
  detectLiteral,
  formatOfFile,
  LITERAL_FORMATS,
  type LiteralFormat,
  type LiteralOptions,
  notText,
  readLiteral,
} from "./literal.js";
import { readAll, refuseFileName, type Source } from "./source.js";
import { type Texts, textsOf } from "./text.js";

/** What `--from` takes where the input is a term in any format. */
export const INPUT_FORMATS = [...LITERAL_FORMATS, "msgpack", ...BLOB_FORMATS];

export interface TermInputOptions extends CommonOptions, LiteralOptions {
  readonly from?: LiteralFormat | BlobFormat | "msgpack";
  /** Whether MessagePack is read with the `exact` option of `fromMsgpack`. */
  readonly exact?: boolean;
  /**
   * Whether to prefer a literal when text is both a literal and a spelling of ETF, as
   * `<<131, 97, 1>>` is.
   */
  readonly literalFirst?: boolean;
}

/** Reads the one term of an input, in any format. */
export async function readTerm(source: Source, options: TermInputOptions): Promise<Term> {
  const read = await readUnlessEtf(source, { ...options, all: false });
  return Array.isArray(read) ? (read[0] as Term) : readEtf(read.source, read.options);
}

/** An input that has turned out to be ETF, and is still to be decoded. */
interface EtfInput {
  readonly source: Source;
  readonly options: EtfOptions;
}

/** Reads the whole of an input, and returns its terms unless it is ETF. */
export async function readUnlessEtf(
  source: Source,
  options: TermInputOptions,
): Promise<Term[] | EtfInput> {
  const { bytes, givenBytes } = await inMemory(source, options);
  const { from } = options;
  if (from === "msgpack") {
    const { fromMsgpack } = await import("../../bridges/msgpack/index.js");
    return inSource(source, async () => [fromMsgpack(bytes, options)]);
  }
  const asEtf = (format?: BlobFormat): EtfInput => ({
    source: { ...source, chunks: [bytes], givenBytes },
    options: { ...options, from: format },
  });
  if (from !== undefined && !isLiteralFormat(from)) return asEtf(from);
  if (from === undefined && (looksLikeEtf(bytes) || otherKind(bytes))) return asEtf();
  const texts = textsOf(bytes, source.pasted !== undefined);
  const isBlob = from === undefined && spellsBlob(texts?.unicode ?? "");
  if (isBlob && !options.literalFirst) return asEtf();
  try {
    return await inSource(source, () =>
      readTextTerms(texts, from ?? formatOfFile(source.file), options),
    );
  } catch (error) {
    if (isBlob) return asEtf();
    if (from === undefined && /[./\\]|^[a-z]/.test(source.pasted ?? "")) refuseFileName(source);
    throw error;
  }
}

/** All the bytes of an input, inflated if they are gzipped, and its size as it was given. */
export function inMemory(
  source: Source,
  options: CommonOptions,
): Promise<{ readonly bytes: Uint8Array; readonly givenBytes: number }> {
  const { maxBytes } = decodeSettings(options);
  return inSource(source, async () => {
    const given = await readAll(source.chunks, maxBytes);
    const { givenBytes = given.length } = source;
    const limits = { maxBytes, maxRatio: options.maxRatio, givenBytes };
    return { bytes: isGzip(given) ? await gunzipped(given, limits) : given, givenBytes };
  });
}

function isLiteralFormat(format: string): format is LiteralFormat {
  return LITERAL_FORMATS.includes(format as LiteralFormat);
}

async function readTextTerms(
  texts: Texts | undefined,
  format: LiteralFormat | undefined,
  options: TermInputOptions,
): Promise<Term[]> {
  if (texts === undefined) throw notText();
  if (!options.all && !/\S/.test(texts.erlang)) {
    throw new BeamTermsError("empty", "the input is empty");
  }
  const terms = await (format
    ? readLiteral(texts, format, options)
    : detectLiteral(texts, options));
  terms.forEach(await limitChecker(options));
  return terms;
}

/** Returns a function that throws for a term with too many elements, levels or atoms. */
export async function limitChecker(options: CommonOptions): Promise<(term: Term) => void> {
  const { maxElements, maxDepth, maxAtoms, maxMemory } = options;
  if ((maxElements ?? maxDepth ?? maxAtoms) === undefined) return () => {};
  // Only the ETF decoder enforces these limits, so the term makes a round trip through it.
  const { decode } = await import("../../etf/decode.js");
  const { encode } = await import("../../etf/encode.js");
  return (term) => void decode(encode(term), { maxElements, maxDepth, maxAtoms, maxMemory });
}
