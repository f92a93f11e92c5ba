import { BeamTermsError } from "../../base/errors.js";
import { clip } from "../../base/messages.js";
import { decodeWhole } from "../../etf/decode.js";
import { decodeSettings } from "../../etf/options.js";
import { beamChunks } from "../../files/beam-file.js";
import type { Term } from "../../terms/term.js";
import { withContext } from "../errors.js";
import { type Blob, looksLikeEtf } from "./blob.js";
import { type EtfOptions, withSourceContext } from "./etf.js";
import type { Source } from "./source.js";

type Chunks = ReadonlyMap<string, Uint8Array>;

/** The chunk that `--chunk` names, as a term, or without that flag all the chunks. */
export function readBeamFile(
  blob: Blob,
  source: Source,
  options: EtfOptions & { readonly chunk?: string },
): { readonly term: Term } | { readonly chunks: Chunks } {
  try {
    if (blob.fault) throw blob.fault;
    const chunks = beamChunks(blob.bytes, options);
    const { chunk } = options;
    return chunk === undefined ? { chunks } : { term: readChunk(chunks, chunk, source, options) };
  } catch (error) {
    throw withSourceContext(error, source, blob);
  }
}

/** `StrT` holds the bytes of a module's strings, which can start as a term does. */
export function holdsTerm(name: string, bytes: Uint8Array): boolean {
  return name !== "StrT" && looksLikeEtf(bytes);
}

const MAX_LIST_LENGTH = 200;

function readChunk(chunks: Chunks, name: string, source: Source, options: EtfOptions): Term {
  const bytes = chunks.get(name);
  if (bytes === undefined) {
    const names = clip([...chunks.keys()].join(", "), MAX_LIST_LENGTH) || "none";
    throw new BeamTermsError("no_such_chunk", `it has no chunk ${name}; it has ${names}`);
  }
  if (!holdsTerm(name, bytes)) {
    source.warn(`the chunk ${name} holds no term, so these are its bytes`);
    return bytes;
  }
  try {
    return decodeWhole(bytes, decodeSettings(options));
  } catch (error) {
    throw withContext(error, `the chunk ${name}`);
  }
}
