// Finds out what `decode` was given: ETF, a log, a table, a .beam file, or terms as text.

import { ArgumentError, BeamTermsError } from "../../base/errors.js";
import type { Batches } from "../../files/reading.js";
import type { Term } from "../../terms/term.js";
import { type BlobFormat, looksLikeEtf, otherKind } from "./blob.js";
import { type EtfOptions, readBlob, termOfBlob } from "./etf.js";
import { open, STORES, termsOf } from "./etf-stream.js";
import type { LiteralFormat } from "./literal.js";
import type { Source } from "./source.js";

export interface ContentOptions extends Omit<EtfOptions, "from"> {
  readonly from?: BlobFormat | LiteralFormat;
  readonly all?: boolean;
  readonly chunk?: string;
}

export type Content =
  | { readonly term: Term }
  /** If `isLong`, each term is printed on one line. A config's few terms are broken into lines. */
  | { readonly batches: Batches | readonly Term[][]; readonly isLong: boolean }
  | { readonly chunks: ReadonlyMap<string, Uint8Array> };

const READABLE = [...STORES, "beamFile"] as const;

export async function readContent(given: Source, givenOptions: ContentOptions): Promise<Content> {
  const { from, chunk, packet, all } = givenOptions;
  const isMany = all === true || packet !== undefined;
  if (from === "erlang" || from === "elixir" || from === "json") {
    if (packet ?? chunk) throw new ArgumentError(`--from ${from} takes no --packet or --chunk`);
    if (from !== "erlang") return literalContent(given, { ...givenOptions, from });
    const { readErlangFile } = await import("./erlang-file.js");
    return { batches: [await readErlangFile(given, givenOptions)], isLong: isMany };
  }

  const options = { ...givenOptions, from };
  const opened = await open(given, options, READABLE);
  const { source, isStore } = opened;
  const isStream = opened.blob === undefined && (isStore || isMany) && chunk === undefined;
  if (isStream) return { batches: termsOf(opened, options), isLong: true };

  const blob = opened.blob ?? (await readBlob(source, options, READABLE));
  if (otherKind(blob.bytes, packet) === "beamFile") {
    return (await import("./beam-file.js")).readBeamFile(blob, source, options);
  }
  if (chunk !== undefined) throw new ArgumentError("--chunk needs a .beam file, and this is none");
  if (!isStore && from === undefined && packet === undefined && !looksLikeEtf(blob.bytes)) {
    const terms = await (await import("./erlang-file.js")).detectErlangFile(blob, source, options);
    if (terms !== undefined) return { batches: [terms], isLong: isMany };
    if ((await import("./elixir-file.js")).isElixirFile(blob, source)) {
      return literalContent(
        { ...source, chunks: [blob.bytes] },
        { ...givenOptions, from: "elixir" },
      );
    }
  }
  if (isStore || isMany) return { batches: termsOf(opened, options), isLong: true };
  return { term: await termOfBlob(blob, source, options).catch(suggestLiteral) };
}

async function literalContent(
  source: Source,
  options: Omit<ContentOptions, "from"> & { readonly from: LiteralFormat },
): Promise<Content> {
  const terms = (await (await import("./terms.js")).readUnlessEtf(source, options)) as Term[];
  return options.all ? { batches: [terms], isLong: true } : { term: terms[0]! };
}

function suggestLiteral(error: unknown): never {
  if (!(error instanceof BeamTermsError) || !/looks like (text|JSON)/.test(error.message))
    throw error;
  const cure = "for a literal, give --from elixir, erlang or json";
  throw new BeamTermsError(error.code, `${error.message}; ${cure}`);
}
