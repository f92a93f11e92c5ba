import { nextTick } from "node:process";
import type { Duplex } from "node:stream";
import { setImmediate } from "node:timers";
import { VERSION } from "../../etf/tags.js";
import { Encoder, type EncodeSettings } from "../../etf/write/encoder.js";
import { Output } from "../../etf/write/output.js";
import type { Term } from "../../terms/term.js";

/** The first byte of a frame that holds whole terms, as opposed to a distribution header. */
export const PASS_THROUGH = 112;
export const PREFIX_BYTES = 4;

/** Senders wait while this much is unsent. A payload of this size is written without a copy. */
const HIGH_WATER_BYTES = 65_536;
const CONTROL_SETTINGS: EncodeSettings = { minorVersion: 2, deterministic: false, keys: "string" };
const ROOM = Promise.resolve();

/**
 * The frames for one connection. They go out in batches, since a system call costs more than a small
 * message does. The first batch in a turn of the event loop goes as soon as the running code has
 * finished, which keeps a lone call quick. All that follows in that turn goes at its end.
 */
export class Outbox {
  /** Whether anything was added since this was last cleared. */
  wasUsed = false;
  #socket: Duplex | undefined;
  /** The newest frames. */
  readonly #batch = new Output();
  /** What comes before the batch. */
  #chunks: Uint8Array[] = [];
  #chunkBytes = 0;
  #isFlushDue = false;
  #hasFlushedThisTurn = false;
  #room: Promise<void> | undefined;
  #settleRoom: ((outcome: Promise<void>) => void) | undefined;

  /** The bytes that the operating system has not taken yet. */
  get unsentBytes(): number {
    return this.#batch.pos + this.#chunkBytes + (this.#socket?.writableLength ?? 0);
  }

  /** Until this is called, frames are kept. */
  attach(socket: Duplex): void {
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
    this.#isFlushDue = false;
    if (socket === undefined) return;
    this.#endBatch();
    const chunks = this.#chunks;
    this.#chunks = [];
    this.#chunkBytes = 0;
    for (const chunk of chunks) socket.write(chunk, this.#onWritten);
  }

  /** Drops what is unsent, and rejects those who wait for room. */
  fail(error: Error): void {
    this.#socket = undefined;
    this.#chunks = [];
    this.#chunkBytes = 0;
    this.#batch.pos = 0;
    this.#settleRoom?.(Promise.reject(error));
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
    // After an error the socket closes, and `fail` is called.
    if (!error) this.#offerRoom();
  };
}
