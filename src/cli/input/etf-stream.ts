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
import { LOG_HEADER_BYTES } from "../../files/signatures.js";
import type { Term } from "../../terms/term.js";
import { isLineEnd, looksLikeEtf, type OtherKind, otherKind, SIGNATURE_BYTES } from "./blob.js";
import { type EtfOptions, inSource, readBlob, type SizedBlob, withSourceContext } from "./etf.js";
import { checkExpansion } from "./expansion.js";
import { inSlices, peek, type Source } from "./source.js";

/**
 * The terms that each piece of input completes. A batch is decoded as it is iterated, which must be
 * done before the next is asked for.
 */
export type Batches = AsyncGenerator<Iterable<Term>>;

/** Input whose terms are still to be read: a stream of raw bytes, or else a `blob`. */
export interface Opened {
  readonly source: Source;
  readonly blob?: SizedBlob;
  readonly isLog: boolean;
}

/** Reads any number of terms, which may be those of a disk_log. */
export async function* readEachEtf(source: Source, options: EtfOptions): Batches {
  yield* termsOf(await open(source, options, ["diskLog"]), options);
}

/** Raw ETF and logs will be streamed, so their size has no limit. Other input is read whole. */
export async function open(
  given: Source,
  options: EtfOptions,
  readable: readonly OtherKind[],
): Promise<Opened> {
  const { from = "etf", packet } = options;
  const [head, source] = await firstBytes(given, packet);
  const isLog = otherKind(head, packet) === "diskLog";
  const isRaw = from === "raw" || (from === "etf" && (isLog || looksLikeEtf(head, packet)));
  if (isRaw && source.givenBytes === undefined) return { source, isLog };
  const blob = await readBlob(source, options, readable);
  return { source, blob, isLog: otherKind(blob.bytes, packet) === "diskLog" };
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

export async function* termsOf({ source, blob, isLog }: Opened, options: EtfOptions): Batches {
  function* inContext(terms: Iterable<Term>): Generator<Term> {
    try {
      yield* terms;
    } catch (error) {
      throw withSourceContext(error, source, blob);
    }
  }
  try {
    if (blob?.fault) throw blob.fault;
    if (isLog && !blob) (await import("./young-heap.js")).keepYoungHeapSmall();
    const scale = blob ? blob.givenBytes / blob.bytes.length : 1;
    const reader = isLog ? await logReader(options, scale) : new MessageReader(options, scale);
    for await (const chunk of inSlices(blob ? [blob.bytes] : source.chunks)) {
      yield inContext(reader.push(chunk));
    }
    yield inContext(reader.end());
  } catch (error) {
    throw withSourceContext(error, source, blob);
  }
}

/** A log's reader, with the rule of `MessageReader` on how far the terms together may inflate. */
async function logReader(
  options: EtfOptions,
  scale: number,
): Promise<Pick<MessageReader, "push" | "end">> {
  // It is loaded only for a log, as it brings the hash library, which would slow every start.
  const { LogReader } = await import("../../files/disk-log.js");
  const log = new LogReader(decodeSettings(options));
  let inflatedBefore = 0;
  return {
    *push(chunk) {
      for (const term of log.pushUnheld(chunk)) {
        checkExpansion(inflatedBefore, scale * log.offset, options.maxRatio);
        inflatedBefore = log.inflatedBytes;
        yield term;
      }
    },
    end() {
      log.end();
      return [];
    },
  };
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
