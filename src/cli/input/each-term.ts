import { BeamTermsError } from "../../base/errors.js";
import { decodeSettings } from "../../etf/options.js";
import type { Batches } from "../../files/reading.js";
import type { Term } from "../../terms/term.js";
import { withContext } from "../errors.js";
import { isGzip, looksLikeEtf, otherKind } from "./blob.js";
import { inSource } from "./etf.js";
import { firstBytes, isStore, readEachEtf } from "./etf-stream.js";
import { streamJsonLines } from "./json-lines.js";
import { formatOfFile, type LiteralFormat, readLiteral } from "./literal.js";
import { inSlices, inWholeLines, namesWrapLog, peek, type Source } from "./source.js";
import { inMemory, limitChecker, readUnlessEtf, type TermInputOptions } from "./terms.js";
import { textsOf } from "./text.js";

/** Text is streamed in pieces of about this size, and the first piece shows what it is. */
const PIECE_BYTES = 1_048_576;

/** Reads any number of terms, in any format. Raw ETF, logs, tables and JSON lines are streamed. */
export async function* readEachTerm(given: Source, givenOptions: TermInputOptions): Batches {
  const options = { ...givenOptions, all: true };
  const { from } = options;
  let [head, source] = await firstBytes(given);
  const isBinary = looksLikeEtf(head) || isStore(otherKind(head)) || namesWrapLog(source);
  if (isBinary && (from === undefined || from === "etf" || from === "raw")) {
    return yield* readEachEtf(source, { ...options, from });
  }
  if (isGzip(head)) {
    const { bytes, givenBytes } = await inMemory(source, options);
    source = { ...source, chunks: inSlices([bytes]), givenBytes };
  }
  const format = from ?? formatOfFile(source.file);
  if (format !== undefined && format !== "json") return yield* readWhole(source, options);
  const lines = inWholeLines(source.chunks, PIECE_BYTES, decodeSettings(options).maxBytes);
  const [sample, pieces] = await inSource(source, () => peek(lines, 1));
  source = { ...source, chunks: pieces };
  const isJson = sample.length >= PIECE_BYTES && (await reads(sample, "json"));
  if (!isJson) yield* readWhole(source, options);
  else if (format === undefined && (await reads(sample, "elixir"))) {
    yield* readElixirOrJson(source, options);
  } else yield* readJsonLines(source, options);
}

async function* readWhole(source: Source, options: TermInputOptions): Batches {
  const read = await readUnlessEtf(source, options);
  if (Array.isArray(read)) yield read;
  else yield* readEachEtf(read.source, read.options);
}

/** Whether the sample is valid in `format`. The user's limits are for the reading that follows. */
async function reads(sample: Uint8Array, format: LiteralFormat): Promise<boolean> {
  // UTF-16, which has zeros, cannot be cut into lines by its bytes.
  const texts = sample.includes(0) ? undefined : textsOf(sample, false);
  if (texts === undefined) return false;
  return readLiteral(texts, format, { all: true }).then(
    () => true,
    () => false,
  );
}

/**
 * Lines such as `[1, 2]` are Elixir too, and a later one may be only Elixir. So they are read as a
 * whole, unless they are too many for that.
 */
async function* readElixirOrJson(source: Source, options: TermInputOptions): Batches {
  const { bytes } = await inMemory(source, options);
  try {
    yield* readWhole({ ...source, chunks: [bytes] }, options);
  } catch (error) {
    if (!(error instanceof BeamTermsError) || error.code !== "too_much_memory") throw error;
    const chunks = inWholeLines(inSlices([bytes]), PIECE_BYTES, bytes.length);
    yield* readJsonLines({ ...source, chunks }, options);
  }
}

async function* readJsonLines(source: Source, options: TermInputOptions): Batches {
  const checkLimits = await limitChecker(options);
  function* checked(terms: Iterable<Term>): Generator<Term> {
    try {
      for (const term of terms) {
        checkLimits(term);
        yield term;
      }
    } catch (error) {
      throw withContext(error, source.name);
    }
  }
  try {
    for await (const terms of streamJsonLines(source.chunks, options)) yield checked(terms);
  } catch (error) {
    throw withContext(error, source.name);
  }
}
