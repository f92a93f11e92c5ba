import { nextTick } from "node:process";
import type { Duplex } from "node:stream";
import { setImmediate } from "node:timers";
import { FrameReader } from "../../etf/stream/frame-reader.js";
import { VERSION } from "../../etf/tags.js";
import { Encoder, type EncodeSettings } from "../../etf/write/encoder.js";
import { Output } from "../../etf/write/output.js";
import type { Term } from "../../terms/term.js";
import { unsigned } from "./sockets.js";

/** The first byte of a frame that holds whole terms, as opposed to a distribution header. */
export const PASS_THROUGH = 112;
export const PREFIX_BYTES = 4;

/** Senders wait while this much is unsent. A payload of this size is written without a copy. */
const HIGH_WATER_BYTES = 65_536;
const CONTROL_SETTINGS: EncodeSettings = { minorVersion: 2, deterministic: false, keys: "string" };
const ROOM = Promise.resolve();

/** Changes a frame, which has no length before it, for one peer. It gives nothing to drop it. */
export type Rewrite = (frame: Uint8Array) => Uint8Array | undefined;

/**
 * The frames for one connection. They go out in batches, since a system call costs more than a small
 * message does. The first batch in a turn of the event loop goes as soon as the running code has
 * finished, which keeps a lone call quick. All that follows in that turn goes at its end.
 */
export class Outbox {
  /** Whether anything was added since this was last cleared. */
  wasUsed = false;
  readonly #beforeFlush: () => void;
  #socket: Duplex | undefined;
  #rewrite: Rewrite | undefined;
  /** The newest frames. */
  readonly #batch = new Output();
  /** The unsent bytes that come before the batch. */
  #chunks: Uint8Array[] = [];
  #chunkBytes = 0;
  #isFlushDue = false;
  #hasFlushedThisTurn = false;
  #room: Promise<void> | undefined;
  #settleRoom: ((outcome: Promise<void>) => void) | undefined;

  /** `beforeFlush` may add frames to the end of each batch. */
  constructor(beforeFlush: () => void) {
    this.#beforeFlush = beforeFlush;
  }

  /** The bytes that the operating system has not taken yet. */
  get unsentBytes(): number {
    return this.#batch.pos + this.#chunkBytes + (this.#socket?.writableLength ?? 0);
  }

  /** Until this is called, frames are kept. Only now is it known whether they need a `rewrite`. */
  attach(socket: Duplex, rewrite: Rewrite | undefined): void {
    this.#rewrite = rewrite;
    this.#socket = socket;
    this.#flushSoon();
    this.#offerRoom();
  }

  /** Adds a frame. `payload` is an encoded term. */
  add(control: Term, payload?: Uint8Array): void {
    const batch = this.#batch;
    const start = batch.append(PREFIX_BYTES);
    batch.tagged8(PASS_THROUGH, VERSION);
    batch.pos = new Encoder(batch, CONTROL_SETTINGS).put(control, batch.pos);
    const payloadBytes = payload?.length ?? 0;
    batch.view.setUint32(start, batch.pos - start - PREFIX_BYTES + payloadBytes);
    if (payloadBytes >= HIGH_WATER_BYTES) {
      this.#endBatch();
      this.#addChunk(payload!);
    } else {
      if (payload !== undefined) batch.raw(payload);
      if (batch.pos >= HIGH_WATER_BYTES) this.#endBatch();
    }
    this.#flushSoon();
  }

  /** Adds an empty frame, which says only that this node is alive. */
  addTick(): void {
    this.#batch.u32(0);
    this.#flushSoon();
  }

  /** Resolves when the socket has room for more. */
  room(): Promise<void> {
    if (this.#hasRoom()) return ROOM;
    this.#room ??= new Promise((resolve) => (this.#settleRoom = resolve));
    return this.#room;
  }

  /** Hands everything to the socket now. */
  flush(): void {
    const socket = this.#socket;
    if (socket !== undefined) this.#beforeFlush();
    this.#isFlushDue = false;
    if (socket === undefined) return;
    this.#endBatch();
    if (this.#chunks.length === 0) return;
    const chunks = this.#rewrite ? [rewritten(this.#chunks, this.#rewrite)] : this.#chunks;
    this.#chunks = [];
    this.#chunkBytes = 0;
    for (const chunk of chunks) socket.write(chunk, this.#onWritten);
  }

  /** Drops the unsent frames. Senders that wait for room reject with `error`, or else resolve. */
  end(error: Error | undefined): void {
    this.#socket = undefined;
    this.#chunks = [];
    this.#chunkBytes = 0;
    this.#batch.pos = 0;
    this.#settleRoom?.(error ? Promise.reject(error) : ROOM);
    this.#room = this.#settleRoom = undefined;
  }

  #hasRoom(): boolean {
    return this.#socket !== undefined && this.unsentBytes < HIGH_WATER_BYTES;
  }

  #offerRoom(): void {
    if (this.#settleRoom === undefined || !this.#hasRoom()) return;
    this.#settleRoom(ROOM);
    this.#room = this.#settleRoom = undefined;
  }

  #endBatch(): void {
    const { bytes, pos } = this.#batch;
    if (pos > 0) this.#addChunk(Buffer.from(bytes.subarray(0, pos)));
    this.#batch.pos = 0;
  }

  #addChunk(chunk: Uint8Array): void {
    this.#chunks.push(chunk);
    this.#chunkBytes += chunk.length;
  }

  #flushSoon(): void {
    this.wasUsed = true;
    if (this.#isFlushDue) return;
    this.#isFlushDue = true;
    if (!this.#hasFlushedThisTurn) nextTick(this.#flushFirst);
  }

  readonly #flushFirst = (): void => {
    this.#hasFlushedThisTurn = true;
    this.flush();
    setImmediate(this.#endTurn);
  };

  readonly #endTurn = (): void => {
    this.#hasFlushedThisTurn = false;
    if (this.#isFlushDue) this.flush();
  };

  readonly #onWritten = (error?: Error | null): void => {
    // After an error the socket closes, and `end` is called.
    if (!error) this.#offerRoom();
  };
}

/** `chunks` are copied first, since a large payload may be on its way to other peers too. */
function rewritten(chunks: readonly Uint8Array[], rewrite: Rewrite): Buffer {
  const frames = new FrameReader(PREFIX_BYTES, Number.POSITIVE_INFINITY, 0);
  frames.append(Buffer.concat(chunks));
  const parts: Uint8Array[] = [];
  for (let frame = frames.next(); frame !== undefined; frame = frames.next()) {
    const bytes = frame.length === 0 ? frame.bytes : rewrite(frame.bytes);
    if (bytes !== undefined) parts.push(unsigned(bytes.length, PREFIX_BYTES), bytes);
  }
  return Buffer.concat(parts);
}
