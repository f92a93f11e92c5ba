// The frames of one response to a stream's request. Each is four bytes of length, and then the term
// `{kind, time, payload}`.

import { Exchange } from "./exchange.js";
import type { Settings } from "./options.js";
import type { Reader } from "./reader.js";
import type { Remote } from "./remote.js";

/** The kinds, in the order of their numbers on the wire. */
const KINDS = ["open", "message", "heartbeat", "renew", "end", "failure"] as const;
const LENGTH_BYTES = 4;
/** The connection counts as lost once this many heartbeats in a row have not come. */
const MISSED_HEARTBEATS = 3;
/** However short the heartbeat's period is, a busy server or page may be this late. */
const LATENESS_MS = 1000;

export interface Frame {
  readonly kind: (typeof KINDS)[number];
  /** When the server made it, in milliseconds of the server's clock, or 0 if that was before `open`. */
  readonly time: number;
  /** A message; the heartbeat's period, in `open`; the reason, in `failure`; or else `null`. */
  readonly payload: unknown;
  readonly payloadBytes: Uint8Array;
}

export class Frames {
  readonly #remote: Remote;
  readonly #exchange: Exchange;
  #source: ReadableStreamDefaultReader<Uint8Array> | undefined;
  /** What has come and has not been taken. */
  #chunk: Uint8Array = new Uint8Array(0);
  /** How long the open stream may be silent. */
  #patience: number | undefined;

  /** The caller must `close` the frames, even if `open` fails. */
  constructor(remote: Remote, settings: Settings) {
    this.#remote = remote;
    this.#exchange = new Exchange(remote.name, settings);
  }

  /** Gives the time at which the function had subscribed, by the server's clock. */
  async open(body: Uint8Array<ArrayBuffer>): Promise<number> {
    this.#source = (await this.#exchange.post(body)).body?.getReader();
    const { kind, time, payload } = await this.next();
    if (kind !== "open" || typeof payload !== "number") {
      throw this.lost("the response is not a stream's");
    }
    this.#patience = MISSED_HEARTBEATS * payload + LATENESS_MS;
    this.#exchange.limit(Number.POSITIVE_INFINITY, "network");
    return time;
  }

  async next(): Promise<Frame> {
    const length = (await this.#take(LENGTH_BYTES)).reduce((sum, byte) => sum * 256 + byte);
    const bytes = await this.#take(length);
    const frame = this.#exchange.read(bytes, (input): Frame => {
      input.tuple(3);
      const kind = input.oneOf(KINDS);
      const time = input.integer();
      const payloadBytes = bytes.subarray(input.offset);
      return { kind, time, payload: this.#payload(kind, input), payloadBytes };
    });
    if (frame.kind === "failure") throw this.#exchange.error("server_error", String(frame.payload));
    return frame;
  }

  lost(reason: string): Error {
    return this.#exchange.error("network", reason);
  }

  close(): void {
    // Cancelling fails only for a body that has failed already.
    this.#source?.cancel().catch(() => {});
    this.#exchange.cancel();
  }

  #payload(kind: Frame["kind"], input: Reader): unknown {
    if (kind === "message") return this.#remote.read(input);
    return kind === "failure" ? input.string() : input.json();
  }

  /** Room is made only once the bytes have come, since a length may be the first letters of a page. */
  async #take(count: number): Promise<Uint8Array> {
    const chunks = [this.#chunk];
    let size = this.#chunk.length;
    for (; size < count; size += chunks.at(-1)!.length) chunks.push(await this.#receive());
    const all = chunks.length === 1 ? this.#chunk : joined(chunks, size);
    this.#chunk = all.subarray(count);
    return all.subarray(0, count);
  }

  /** Silence counts only while this waits, and not while the caller's loop is busy. */
  async #receive(): Promise<Uint8Array> {
    const exchange = this.#exchange;
    if (this.#patience !== undefined) exchange.limit(this.#patience, "network");
    const next = await exchange.receive(async () => this.#source?.read());
    if (this.#patience !== undefined) exchange.limit(Number.POSITIVE_INFINITY, "network");
    if (next?.value === undefined) throw this.lost("the connection was lost");
    return next.value;
  }
}

function joined(chunks: readonly Uint8Array[], size: number): Uint8Array {
  const all = new Uint8Array(size);
  let at = 0;
  for (const chunk of chunks) {
    all.set(chunk, at);
    at += chunk.length;
  }
  return all;
}
