import { readText } from "../../base/charset.js";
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
  spellsBlob,
} from "./blob.js";
import { inSource, readEachEtf, readEtf } from "./etf.js";
import {
  detectLiteral,
  formatOfFile,
  LITERAL_FORMATS,
  type LiteralFormat,
  type LiteralOptions,
  readLiteral,
} from "./literal.js";
import { readAll, refuseFileName, type Source } from "./source.js";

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
  return (await readTerms(source, { ...options, all: false }))[0] as Term;
}

/** The term of an input, or under the option `all` each of its terms. */
export async function readTerms(source: Source, options: TermInputOptions): Promise<Term[]> {
  const { maxBytes } = decodeSettings(options);
  const bytes = await inSource(source, async () => {
    const given = await readAll(source.chunks, maxBytes);
    return isGzip(given) ? gunzipped(given, maxBytes) : given;
  });
  const { from } = options;
  if (from === "msgpack") {
    const { fromMsgpack } = await import("../../bridges/msgpack/index.js");
    return inSource(source, async () => [fromMsgpack(bytes, options)]);
  }
  const asEtf = (format?: BlobFormat): Promise<Term[]> =>
    readBlobTerms({ ...source, chunks: [bytes] }, { ...options, from: format });
  if (from !== undefined && !isLiteralFormat(from)) return asEtf(from);
  if (from === undefined && looksLikeEtf(bytes)) return asEtf();
  const text = readText(bytes);
  const isBlob = from === undefined && text !== undefined && spellsBlob(text);
  if (isBlob && !options.literalFirst) return asEtf();
  try {
    return await inSource(source, () =>
      readTextTerms(text, from ?? formatOfFile(source.file), options),
    );
  } catch (error) {
    if (isBlob) return asEtf();
    if (from === undefined && /[./\\]|^[a-z]/.test(source.pasted ?? "")) refuseFileName(source);
    throw error;
  }
}

function isLiteralFormat(format: string): format is LiteralFormat {
  return LITERAL_FORMATS.includes(format as LiteralFormat);
}

async function readBlobTerms(
  source: Source,
  options: CommonOptions & { readonly all?: boolean; readonly from: BlobFormat | undefined },
): Promise<Term[]> {
  if (!options.all) return [await readEtf(source, options)];
  const terms: Term[] = [];
  for await (const term of readEachEtf(source, options)) terms.push(term);
  return terms;
}

async function readTextTerms(
  text: string | undefined,
  format: LiteralFormat | undefined,
  options: TermInputOptions,
): Promise<Term[]> {
  if (text === undefined) {
    const reason = "the input is neither ETF nor text in UTF-8 or UTF-16";
    throw new BeamTermsError("not_text", `${reason}; for MessagePack, add --from msgpack`);
  }
  if (!options.all && !/\S/.test(text)) throw new BeamTermsError("empty", "the input is empty");
  const code = unfenced(text);
  const terms = await (format ? readLiteral(code, format, options) : detectLiteral(code, options));
  const { maxElements, maxDepth, maxAtoms } = options;
  if ((maxElements ?? maxDepth ?? maxAtoms) === undefined) return terms;
  // Only the ETF decoder enforces these limits, so the terms make a round trip through it.
  const { decode } = await import("../../etf/decode.js");
  const { encode } = await import("../../etf/encode.js");
  return terms.map((term) => decode(encode(term), { maxElements, maxDepth, maxAtoms }));
}

/** Removes a Markdown code fence from around the text, keeping line numbers as they were. */
function unfenced(text: string): string {
  const opening = /^\s*```\w*(?=\n)/.exec(text)?.[0];
  const trimmed = text.trimEnd();
  if (opening === undefined || !trimmed.endsWith("\n```")) return text;
  return opening.replace(/`.*/, "") + trimmed.slice(opening.length, -3);
}
