import type { Duplex } from "node:stream";
import { clearInterval, clearTimeout, setInterval, setTimeout } from "node:timers";
import { BeamTermsError } from "../../base/errors.js";
import { TimeSlice } from "../../base/time-slice.js";
import { BeamError } from "../../beam/error.js";
import { type Frame, FrameReader } from "../../etf/stream/frame-reader.js";
import { atom } from "../../terms/atom.js";
import type { Term } from "../../terms/term.js";
import { causeOf } from "./connect-error.js";
import { Outbox, PREFIX_BYTES } from "./outbox.js";
import type { NetSettings } from "./settings.js";

/** How much is kept of a frame that is too long: enough to tell whom it was for. */
const HEAD_BYTES = 16_384;
/** As on the BEAM, a connection is checked this many times in each `tickSeconds`. */
const CHECKS_A_PERIOD = 4;
/** How long a closing connection waits for the peer to take what is unsent. */
const LINGER_MS = 2000;

export interface ConnectionEvents {
  onUp(connection: Connection): void;
  /** Throws if the frame breaks the protocol, which ends the connection. */
  onFrame(connection: Connection, frame: Frame): void;
  /** The peer has been silent for a while. Something should be sent that it must answer. */
  onQuiet(connection: Connection): void;
  onDown(connection: Connection, error: BeamTermsError): void;
}

/**
 * One connection to one node, from the first attempt to its end. It takes signals before it has a
 * socket, so they keep their order. Once it is down it stays down, and what it held is dropped:
 * connecting again makes a new one, so nothing is sent twice.
 */
export class Connection {
  readonly node: string;
  /** Whether it has, or has had, a socket. */
  wasUp = false;
  /** Why it is down, if it is. */
  error: BeamTermsError | undefined;
  readonly #settings: NetSettings;
  readonly #events: ConnectionEvents;
  readonly #outbox = new Outbox();
  readonly #frames: FrameReader;
  readonly #slice = new TimeSlice();
  #socket: Duplex | undefined;
  #ticker: NodeJS.Timeout | undefined;
  #silentChecks = 0;
  #expectsEcho = false;
  /** The bytes that `signal` has added since the outbox was last below its limit. */
  #excessBytes = 0;
  #isPaused = false;

  constructor(node: string, settings: NetSettings, events: ConnectionEvents) {
    this.node = node;
    this.#settings = settings;
    this.#events = events;
    this.#frames = new FrameReader(PREFIX_BYTES, settings.maxBytes + HEAD_BYTES, HEAD_BYTES);
  }

  attach(socket: Duplex): void {
    this.wasUp = true;
    this.#socket = socket;
    this.#outbox.attach(socket);
    socket.on("data", (chunk: Buffer) => {
      if (this.error) return;
      this.#silentChecks = 0;
      this.#frames.append(chunk);
      this.#readFrames();
    });
    socket.resume().once("close", () => this.#readFrames());
    const interval = (1000 * this.#settings.tickSeconds) / CHECKS_A_PERIOD;
    this.#ticker = setInterval(() => this.#check(), interval).unref();
    this.#events.onUp(this);
  }

  /** Throws if the program may not add to what is unsent. It comes before a signal that it asks for. */
  assertRoom(): void {
    if (this.error) throw this.error;
    const limit = this.#settings.maxUnsentBytes;
    if (this.#outbox.unsentBytes < limit) return;
    const reason = `what is unsent to ${this.node} exceeds the limit of ${limit} bytes`;
    throw new BeamTermsError(
      "send_queue_full",
      `${reason}; await each send, or raise it with maxUnsentBytes`,
    );
  }

  /** Resolves when the connection is up and its socket has room. Rejects if it goes down first. */
  room(): Promise<void> {
    return this.error ? Promise.reject(this.error) : this.#outbox.room();
  }

  /**
   * Sends a signal, unless the connection is down. Replies and the like cannot be refused, so a peer
   * that asks for them and does not read is dropped once they take the limit a second time.
   */
  signal(control: Term, payload?: Uint8Array): void {
    if (this.error) return;
    const limit = this.#settings.maxUnsentBytes;
    const before = this.#outbox.unsentBytes;
    this.#outbox.add(control, payload);
    if (before < limit) this.#excessBytes = 0;
    else if (this.#excessBytes < limit) this.#excessBytes += this.#outbox.unsentBytes - before;
    // The caller may be in the middle of a change that going down would disturb.
    else queueMicrotask(() => this.lose("it does not read what we send"));
  }

  /** Ends a connection that was up. */
  lose(reason: string): void {
    this.fail(this.#lost(reason));
  }

  fail(error: BeamTermsError): void {
    this.#goDown(error);
    this.#socket?.destroy();
  }

  /** Sends what is unsent, and ends. Resolves when the socket has closed. */
  async close(): Promise<void> {
    const socket = this.#socket;
    this.#outbox.flush();
    this.#goDown(this.#lost("this node was closed"));
    if (socket === undefined || socket.destroyed) return;
    // Reading goes on to the end, since closing with input unread would discard our output too.
    socket.resume().end();
    const deadline = setTimeout(() => socket.destroy(), LINGER_MS);
    await new Promise((resolve) => socket.once("close", resolve));
    clearTimeout(deadline);
  }

  #lost(reason: string): BeamError {
    const message = `the connection to ${this.node} was lost: ${reason}`;
    return new BeamError("no_connection", "down", atom("noconnection"), message);
  }

  #goDown(error: BeamTermsError): void {
    if (this.error) return;
    this.error = error;
    clearInterval(this.#ticker);
    this.#outbox.fail(error);
    this.#frames.queue.drop(this.#frames.queue.length);
    this.#events.onDown(this, error);
  }

  /** Hands on the frames that have arrived. Those that came before a close are not lost to it. */
  #readFrames(): void {
    const socket = this.#socket!;
    while (!this.error && !this.#isPaused) {
      const frame = this.#frames.next();
      if (frame === undefined) {
        if (socket.destroyed) this.lose(socket.errored ? causeOf(socket.errored) : "it hung up");
        return;
      }
      this.#take(frame);
      const nextTurn = this.#slice.pause();
      if (nextTurn) void this.#pauseUntil(nextTurn);
    }
  }

  /** Lets timers fire and replies go out, in the middle of a long run of frames. */
  async #pauseUntil(nextTurn: Promise<void>): Promise<void> {
    const socket = this.#socket!;
    this.#isPaused = true;
    socket.pause();
    await nextTurn;
    this.#isPaused = false;
    this.#silentChecks = 0;
    socket.resume();
    this.#readFrames();
  }

  #take(frame: Frame): void {
    try {
      if (frame.length === 0) this.#answerTick();
      else this.#events.onFrame(this, frame);
    } catch (error) {
      this.lose(`it broke the protocol: ${(error as Error).message}`);
    }
  }

  /**
   * A BEAM ticks at a hidden node that is silent, so echoing keeps us connected whatever its
   * `net_ticktime` is. A tick that may itself be an echo gets none, or two of our nodes would never
   * stop.
   */
  #answerTick(): void {
    if (this.#expectsEcho) this.#expectsEcho = false;
    else this.#tick();
  }

  #tick(): void {
    this.#expectsEcho = true;
    this.#outbox.addTick();
  }

  /** Checks are counted, not timed, so that a blocked event loop does not blame the peer. */
  #check(): void {
    const silentChecks = this.#silentChecks++;
    if (silentChecks >= CHECKS_A_PERIOD) {
      this.lose(`it was silent for ${this.#settings.tickSeconds} s, which is tickSeconds`);
    } else if (silentChecks > 0) this.#events.onQuiet(this);
    else if (!this.#outbox.wasUsed) this.#tick();
    this.#outbox.wasUsed = false;
  }
}
