import { Budget, TERM_SHARE } from "../../base/budget.js";
import { DecodeError } from "../../base/errors.js";
import { relocated } from "../../etf/errors.js";
import { type DecodeSettings, decodeSettings, type PacketSize } from "../../etf/options.js";
import { ByteQueue } from "../../etf/stream/byte-queue.js";
import {
  endsInMessage,
  FrameSplitter,
  inflatedSize,
  type Splitter,
  TermSplitter,
} from "../../etf/stream/splitters.js";
import type { Batches } from "../../files/reading.js";
import { LOG_HEADER_BYTES } from "../../files/signatures.js";
import type { Term } from "../../terms/term.js";
import { isLineEnd, looksLikeEtf, type OtherKind, otherKind, SIGNATURE_BYTES } from "./blob.js";
import { type EtfOptions, inSource, readBlob, type SizedBlob, withSourceContext } from "./etf.js";
import { checkExpansion } from "./expansion.js";
import { inSlices, namesWrapLog, pathOf, peek, type Source } from "./source.js";

/** Input whose terms are still to be read: a stream of raw bytes, or else a `blob`. */
export interface Opened {
  readonly source: Source;
  readonly blob?: SizedBlob;
  /** Whether the input is a log or a table, which holds many terms whatever the flags say. */
  readonly isStore: boolean;
}

export const STORES = ["diskLog", "dets"] as const;

export function isStore(kind: OtherKind | undefined): boolean {
  return STORES.some((store) => store === kind);
}

/** Reads any number of terms, which may be those of a log or the rows of a table. */
export async function* readEachEtf(source: Source, options: EtfOptions): Batches {
  yield* termsOf(await open(source, options, STORES), options);
}

/**
 * Raw ETF, logs and tables will be streamed, so their size has no limit. Other input is read whole,
 * as is a DETS table from a pipe, since its parts are not read in order.
 */
export async function open(
  given: Source,
  options: EtfOptions,
  readable: readonly OtherKind[],
): Promise<Opened> {
  const { from = "etf", packet } = options;
  if (namesWrapLog(given)) return { source: given, isStore: true };
  const [head, source] = await firstBytes(given, packet);
  const kind = otherKind(head, packet);
  const isRaw = from === "raw" || (from === "etf" && (isStore(kind) || looksLikeEtf(head, packet)));
  const isPipedDets = kind === "dets" && pathOf(source) === undefined;
  if (isRaw && !isPipedDets && source.givenBytes === undefined) {
    return { source, isStore: isStore(kind) };
  }
  const blob = await readBlob(source, options, readable);
  return { source, blob, isStore: isStore(otherKind(blob.bytes, packet)) };
}

/**
 * Enough of the input to tell ETF from other kinds, and the source with those bytes put back. ETF
 * needs few, and a term from a live pipe must not wait for the next.
 */
export function firstBytes(source: Source, packet?: PacketSize): Promise<[Uint8Array, Source]> {
  return inSource(source, async () => {
    let [head, chunks] = await peek(source.chunks, (packet ?? 0) + SIGNATURE_BYTES);
    if (!packet && !looksLikeEtf(head)) [head, chunks] = await peek(chunks, LOG_HEADER_BYTES);
    return [head, { ...source, chunks }];
  });
}

export async function* termsOf(opened: Opened, options: EtfOptions): Batches {
  const { source, blob } = opened;
  function* inContext(terms: Iterable<Term>): Generator<Term> {
    try {
      yield* terms;
    } catch (error) {
      throw withSourceContext(error, source, blob);
    }
  }
  try {
    if (blob?.fault) throw blob.fault;
    const scale = blob ? blob.givenBytes / blob.bytes.length : 1;
    // It is loaded only when needed, as it brings the hash library, which would slow every start.
    const read = opened.isStore ? (await import("./stores.js")).readStore : readMessages;
    for await (const terms of read(source, blob?.bytes, options, scale)) yield inContext(terms);
  } catch (error) {
    throw withSourceContext(error, source, blob);
  }
}

async function* readMessages(
  source: Source,
  whole: Uint8Array | undefined,
  options: EtfOptions,
  scale: number,
): Batches {
  const reader = new MessageReader(options, scale);
  for await (const chunk of inSlices(whole ? [whole] : source.chunks)) yield reader.push(chunk);
  yield reader.end();
}

/** A smaller message counts as this size, because each takes some time whatever it holds. */
const MIN_MESSAGE_BYTES = 16;

/**
 * As `StreamDecoder`, with two rules for the command: a line end may follow a message, because
 * redis-cli and `echo` add one, and the messages together may inflate only so far.
 */
class MessageReader {
  readonly #queue = new ByteQueue();
  readonly #settings: DecodeSettings;
  readonly #splitter: Splitter;
  /** The size of a frame's length, or 0. */
  readonly #prefix: number;
  readonly #maxRatio: number | undefined;
  /** How many bytes of the input, as it was given, each byte here stands for. Gzip makes it few. */
  readonly #scale: number;
  /** The size of the messages so far, once inflated. */
  #inflatedBytes = 0;

  constructor(options: EtfOptions, scale: number) {
    const { packet } = options;
    this.#settings = decodeSettings(options);
    this.#splitter = packet
      ? new FrameSplitter(packet, this.#settings)
      : new TermSplitter(this.#settings);
    this.#prefix = packet ?? 0;
    this.#maxRatio = options.maxRatio;
    this.#scale = scale;
  }

  push(chunk: Uint8Array): Iterable<Term> {
    this.#queue.append(chunk);
    return this.#terms(false);
  }

  *end(): Iterable<Term> {
    yield* this.#terms(true);
    if (this.#queue.length > 0) throw endsInMessage(this.#queue);
  }

  *#terms(hasEnded: boolean): Generator<Term> {
    const queue = this.#queue;
    try {
      while (this.#skipLineEnds(hasEnded)) {
        const { bytes } = queue;
        // The messages before this one are counted, so that one term is never refused.
        checkExpansion(this.#inflatedBytes, this.#scale * queue.offset, this.#maxRatio);
        const size = this.#splitter.measure(bytes);
        if (size === undefined) return;
        const term = this.#read(bytes.subarray(0, size));
        queue.drop(size);
        if (term !== undefined) yield term;
      }
    } catch (error) {
      throw error instanceof DecodeError ? relocated(error, queue.offset + error.offset) : error;
    }
  }

  /** Drops the line ends after a message, and says whether another message has begun. */
  #skipLineEnds(hasEnded: boolean): boolean {
    const queue = this.#queue;
    const prefix = this.#prefix;
    const { bytes } = queue;
    let count = 0;
    if (queue.offset > 0) while (count < bytes.length && isLineEnd(bytes[count])) count++;
    // A frame's length can start with the same bytes, and only what follows tells them apart.
    for (let start = Math.max(count - prefix, 0); start < count; start++) {
      const isUndecided = bytes.length < start + prefix + SIGNATURE_BYTES && !hasEnded;
      if (!isUndecided && !looksLikeEtf(bytes.subarray(start), prefix)) continue;
      queue.drop(start);
      return !isUndecided;
    }
    queue.drop(count);
    return queue.length > 0;
  }

  #read(message: Uint8Array): Term | undefined {
    const term = this.#splitter.read(message, new Budget(this.#settings, TERM_SHARE));
    const size = inflatedSize(message, this.#prefix) || message.length;
    this.#inflatedBytes += Math.max(size, MIN_MESSAGE_BYTES);
    return term;
  }
}
