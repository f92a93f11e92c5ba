import { readText } from "../../base/charset.js";
import { BeamTermsError } from "../../base/errors.js";
import { decodeSettings } from "../../etf/options.js";
import type { Term } from "../../terms/term.js";
import type { CommonOptions } from "../options.js";
import { BLOB_FORMS, type BlobForm, gunzipped, isGzip, looksLikeEtf, spellsBlob } from "./blob.js";
import { readEachEtf, readEtf, within } from "./etf.js";
import {
  detectLiteral,
  formOfFile,
  LITERAL_FORMS,
  type LiteralForm,
  type LiteralOptions,
  readLiteral,
} from "./literal.js";
import { readAll, refuseFileName, type Source } from "./source.js";

/** What `--from` takes where the input is a term in any form. */
export const TERM_FORMS = [...LITERAL_FORMS, "msgpack", ...BLOB_FORMS];

export interface TermInputOptions extends CommonOptions, LiteralOptions {
  readonly from?: LiteralForm | BlobForm | "msgpack";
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
  const bytes = await within(source, async () => {
    const given = await readAll(source.chunks, maxBytes);
    return isGzip(given) ? gunzipped(given, maxBytes) : given;
  });
  const { from } = options;
  if (from === "msgpack") {
    const { fromMsgpack } = await import("../../bridges/msgpack/index.js");
    return within(source, async () => [fromMsgpack(bytes, options)]);
  }
  const asEtf = (form?: BlobForm): Promise<Term[]> =>
    readBlobTerms({ ...source, chunks: [bytes] }, { ...options, from: form });
  if (from !== undefined && !isLiteralForm(from)) return asEtf(from);
  if (from === undefined && looksLikeEtf(bytes)) return asEtf();
  const text = readText(bytes);
  const isBlob = from === undefined && text !== undefined && spellsBlob(text);
  if (isBlob && !options.literalFirst) return asEtf();
  try {
    return await within(source, () =>
      readTextTerms(text, from ?? formOfFile(source.file), options),
    );
  } catch (error) {
    if (isBlob) return asEtf();
    if (from === undefined && /[./\\]|^[a-z]/.test(source.pasted ?? "")) refuseFileName(source);
    throw error;
  }
}

function isLiteralForm(form: string): form is LiteralForm {
  return LITERAL_FORMS.includes(form as LiteralForm);
}

async function readBlobTerms(
  source: Source,
  options: CommonOptions & { readonly all?: boolean; readonly from: BlobForm | undefined },
): Promise<Term[]> {
  if (!options.all) return [await readEtf(source, options)];
  const terms: Term[] = [];
  for await (const term of readEachEtf(source, options)) terms.push(term);
  return terms;
}

async function readTextTerms(
  text: string | undefined,
  form: LiteralForm | undefined,
  options: TermInputOptions,
): Promise<Term[]> {
  if (text === undefined) {
    const reason = "the input is neither ETF nor text in UTF-8 or UTF-16";
    throw new BeamTermsError("not_text", `${reason}; for MessagePack, add --from msgpack`);
  }
  if (!options.all && !/\S/.test(text)) throw new BeamTermsError("empty", "the input is empty");
  const code = unfenced(text);
  const terms = await (form ? readLiteral(code, form, options) : detectLiteral(code, options));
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
