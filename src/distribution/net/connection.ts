import type { Duplex } from "node:stream";
import { clearInterval, setInterval } from "node:timers";
import { BeamTermsError } from "../../base/errors.js";
import { TimeSlice } from "../../base/time-slice.js";
import { BeamError } from "../../beam/error.js";
import { type Frame, FrameReader } from "../../etf/stream/frame-reader.js";
import { atom } from "../../terms/atom.js";
import type { Term } from "../../terms/term.js";
import { causeOf } from "./connect-error.js";
import { ALL_SIGNALS, hasFlags, PROBES } from "./flags.js";
import type { Link } from "./handshake.js";
import { Outbox, PREFIX_BYTES, type Rewrite } from "./outbox.js";
import { Receipts } from "./receipts.js";
import { Renaming } from "./renaming.js";
import type { NetSettings } from "./settings.js";
import { hangUp, hasEnded } from "./sockets.js";

/** How much is kept of a frame that is too long: enough to tell whom it was for. */
const HEAD_BYTES = 16_384;
/** As on the BEAM, a connection is checked this many times in each `tickSeconds`. */
const CHECKS_A_PERIOD = 4;

export interface ConnectionEvents {
  onUp(connection: Connection): void;
  /** Throws if the frame breaks the protocol, which ends the connection. */
  onFrame(connection: Connection, frame: Frame): void;
  onDown(connection: Connection, error: BeamTermsError): void;
  /** A failure that no caller is waiting to hear of. */
  onError(error: Error): void;
  /** A control message that a peer must answer. The answer goes to `onProbeAnswered`. */
  probe(): Term;
  /** How to rewrite frames for a peer that lacks some of `ALL_SIGNALS`. */
  downgrade(connection: Connection, flags: bigint): Rewrite;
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
  /** Why it takes no more signals, if it is down or closing. */
  error: BeamTermsError | undefined;
  readonly #settings: NetSettings;
  readonly #events: ConnectionEvents;
  readonly #receipts = new Receipts();
  readonly #outbox = new Outbox(() => this.#receipts.needsProbe && this.#probe());
  readonly #frames: FrameReader;
  readonly #slice = new TimeSlice();
  #socket: Duplex | undefined;
  #renaming: Renaming | undefined;
  #answersProbes = false;
  #isDown = false;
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

  attach({ socket, flags, ownName }: Link): void {
    const { name } = this.#settings.credentials;
    this.wasUp = true;
    this.#socket = socket;
    this.#answersProbes = hasFlags(flags, PROBES);
    this.#renaming = ownName === name ? undefined : new Renaming(name, ownName);
    this.#outbox.attach(socket, this.#rewriteFor(flags));
    socket.on("data", (chunk: Buffer) => {
      if (this.#isDown) return;
      this.#silentChecks = 0;
      this.#frames.append(chunk);
      this.#readFrames();
    });
    const onEnd = (): void => this.#readFrames();
    socket.resume().once("end", onEnd).once("close", onEnd);
    const interval = (1000 * this.#settings.tickSeconds) / CHECKS_A_PERIOD;
    this.#ticker = setInterval(() => this.#check(), interval).unref();
    this.#events.onUp(this);
    // It may have been closed while it was dialled.
    if (this.error) this.#askForReceipt();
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

  /** Follows a message whose loss nobody would notice, as no answer to it is awaited. */
  expectReceipt(payload: Uint8Array): void {
    // The node's own processes end when it closes, so their messages are not waited for.
    if (this.node !== this.#settings.credentials.name) this.#receipts.onMessage(payload.length);
  }

  /** The answer is no receipt if the peer is closing, and so has dropped the messages. */
  onProbeAnswered(isReceipt: boolean): void {
    if (isReceipt) this.#receipts.onAnswer();
    else this.#receipts.settle?.("it was closing too");
  }

  /** Answers the peer's probe while this connection is closing, and takes no other signal. */
  refuseProbe(answer: Term): void {
    if (this.#answersProbes) this.#outbox.add(answer);
  }

  closedError(): BeamError {
    return this.#lost("this node was closed");
  }

  /** Ends a connection that was up. */
  lose(reason: string): void {
    if (this.#isDown) return;
    const isUnheard = this.#answersProbes && this.#receipts.areDue && !this.error;
    this.fail(this.#lost(reason));
    if (isUnheard) this.#events.onError(this.#receipts.loss(this.node, this.error!.message));
  }

  fail(error: BeamTermsError): void {
    this.#receipts.settle?.(error.message);
    this.#goDown(error, error);
    this.#socket?.destroy();
  }

  /**
   * Takes no more signals, sends what is unsent, and ends. Rejects if one-way messages are not known
   * to have arrived within `timeout`.
   */
  async close(timeout: number): Promise<void> {
    const closed = this.closedError();
    this.error = closed;
    const hasMessages = this.#receipts.areDue;
    if (hasMessages) await this.#deliver(timeout);
    this.#outbox.flush();
    this.#goDown(closed, hasMessages ? undefined : closed);
    if (this.#socket) await hangUp(this.#socket);
  }

  async #deliver(timeout: number): Promise<void> {
    const receipts = this.#receipts.all(timeout);
    this.#askForReceipt();
    const failure = await receipts;
    if (failure === undefined) return;
    const error = this.#receipts.loss(this.node, failure);
    this.fail(error);
    throw error;
  }

  /** A peer that answers no probe shows that it has read everything by hanging up after we do. */
  #askForReceipt(): void {
    this.#outbox.flush();
    if (!this.#answersProbes) this.#socket?.end();
  }

  #rewriteFor(flags: bigint): Rewrite | undefined {
    const downgrade = hasFlags(flags, ALL_SIGNALS)
      ? undefined
      : this.#events.downgrade(this, flags);
    const renaming = this.#renaming;
    if (renaming === undefined) return downgrade;
    return (frame) => {
      const bytes = downgrade ? downgrade(frame) : frame;
      if (bytes !== undefined) renaming.swapIn(bytes);
      return bytes;
    };
  }

  #lost(reason: string): BeamError {
    const message = `the connection to ${this.node} was lost: ${reason}`;
    return new BeamError("no_connection", "down", atom("noconnection"), message);
  }

  /** `unsent` is the error for those who wait for room. They have none if their messages arrived. */
  #goDown(error: BeamTermsError, unsent: Error | undefined): void {
    if (this.#isDown) return;
    this.#isDown = true;
    this.error ??= error;
    clearInterval(this.#ticker);
    this.#outbox.end(unsent);
    this.#frames.queue.drop(this.#frames.queue.length);
    this.#events.onDown(this, error);
  }

  /** Hands on the frames that have arrived. Those that came before a close are not lost to it. */
  #readFrames(): void {
    const socket = this.#socket!;
    while (!this.#isDown && !this.#isPaused) {
      const frame = this.#frames.next();
      if (frame === undefined) {
        if (hasEnded(socket)) this.#onHangUp(socket);
        return;
      }
      this.#take(frame);
      const nextTurn = this.#slice.pause();
      if (nextTurn) void this.#pauseUntil(nextTurn);
    }
  }

  #onHangUp({ errored, writableLength }: Duplex): void {
    if (!this.#answersProbes && !errored && writableLength === 0) this.#receipts.settle?.();
    this.lose(errored ? causeOf(errored) : "it hung up");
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
      this.#renaming?.swapIn(frame.bytes);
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
    if (this.error) return;
    this.#expectsEcho = true;
    this.#outbox.addTick();
  }

  #probe(): void {
    if (!this.#answersProbes) return;
    this.#receipts.onProbe();
    this.#outbox.add(this.#events.probe());
  }

  /**
   * Checks are counted, not timed, so that a blocked event loop does not blame the peer. A silent peer
   * is sent what it must answer: a probe, or if it has no monitors, as JInterface has not, a tick.
   */
  #check(): void {
    const silentChecks = this.#silentChecks++;
    if (silentChecks >= CHECKS_A_PERIOD) {
      this.lose(`it was silent for ${this.#settings.tickSeconds} s, which is tickSeconds`);
    } else if (silentChecks > 0 && this.#answersProbes) this.#probe();
    else if (silentChecks > 0 || !this.#outbox.wasUsed) this.#tick();
    this.#outbox.wasUsed = false;
  }
}
