import { Budget, heapShare, RUNNING_SHARE, TERM_SHARE } from "../base/budget.js";
import { ArgumentError, BeamTermsError } from "../base/errors.js";
import { TimeSlice } from "../base/time-slice.js";
import { decodeWhole } from "../etf/decode.js";
import { inflatedSize } from "../etf/stream/splitters.js";
import { isTuple } from "../terms/guards.js";
import { show } from "../terms/print/flat.js";
import type { Term } from "../terms/term.js";
import type { Calls } from "./calls.js";
import { FrameQueue } from "./frame-queue.js";
import type { Request } from "./frames.js";
import { idOf, refusal } from "./messages.js";
import type { ServeSettings } from "./options.js";
import { Outbox } from "./outbox.js";
import type { Write } from "./pipes.js";

/** Gives each request one reply: it runs the request, has it wait, or refuses it. */
export class Server {
  readonly #calls: Calls;
  readonly #settings: ServeSettings;
  readonly #outbox: Outbox;
  readonly #slice = new TimeSlice();
  readonly #maxRunningMemory = heapShare(RUNNING_SHARE);
  #waiting = new FrameQueue();
  #running = 0;
  /** The bytes that the running handlers' requests take, in the heap and outside it. */
  #runningMemory = 0;
  #onIdle: (() => void) | undefined;

  constructor(calls: Calls, write: Write, settings: ServeSettings) {
    this.#calls = calls;
    this.#settings = settings;
    this.#outbox = new Outbox(write, settings.packet, () => this.#startWaiting());
  }

  /** Takes requests until the input ends, however busy the handlers are. */
  async serve(requests: AsyncIterable<Request>): Promise<void> {
    for await (const { bytes, error } of requests) {
      if (error) this.#outbox.send(idOf(bytes), refusal(error));
      else this.#accept(bytes);
      const pause = this.#outbox.hasTooManyReplies ? this.#outbox.flush() : this.#slice.pause();
      if (pause === undefined) continue;
      await pause;
      // The requests that wait come first, or a flood of new ones would use up every slice.
      this.#startWaiting();
    }
  }

  /** Waits up to `graceMs` for the handlers, drops the requests left, and sends the replies. */
  async finish(): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      timer = setTimeout(resolve, this.#settings.graceMs);
      this.#onIdle = resolve;
      this.#startWaiting();
    });
    clearTimeout(timer);
    this.#waiting = new FrameQueue();
    await this.#outbox.flush();
  }

  #accept(frame: Uint8Array): void {
    const { length, bytes } = this.#waiting;
    const { maxWaiting, maxWaitingBytes } = this.#settings;
    if (length === 0 && this.#hasRoom()) this.#start(frame);
    else if (length >= maxWaiting) this.#refuse(frame, "maxWaiting");
    else if (bytes + frame.length > maxWaitingBytes) this.#refuse(frame, "maxWaitingBytes");
    else this.#waiting.push(frame);
  }

  #refuse(frame: Uint8Array, option: "maxWaiting" | "maxWaitingBytes"): void {
    const limit = this.#settings[option];
    const reason = `the waiting requests exceed the limit of ${limit}; raise it with ${option}`;
    this.#outbox.send(idOf(frame), refusal(new BeamTermsError("port_busy", reason)));
  }

  #hasRoom(): boolean {
    if (this.#outbox.hasTooManyBytes || this.#running >= this.#settings.concurrency) return false;
    return this.#running === 0 || this.#runningMemory < this.#maxRunningMemory;
  }

  #startWaiting(): void {
    while (this.#waiting.length > 0 && this.#hasRoom()) {
      const pause = this.#slice.pause();
      if (pause) return void pause.then(() => this.#startWaiting());
      this.#start(this.#waiting.shift());
    }
    if (this.#running === 0 && this.#waiting.length === 0) this.#onIdle?.();
  }

  #start(frame: Uint8Array): void {
    const budget = new Budget(this.#settings.decoding, TERM_SHARE);
    let message: readonly [Term, Term];
    try {
      message = pairOf(decodeWhole(frame, this.#settings.decoding, budget));
    } catch (error) {
      this.#outbox.send(idOf(frame), refusal(error));
      return;
    }
    const [id, request] = message;
    const memory = budget.spent + Math.max(frame.length, inflatedSize(frame, 0));
    this.#running++;
    this.#runningMemory += memory;
    void this.#calls.call(request).then((result) => {
      this.#outbox.send(id, result);
      this.#running--;
      this.#runningMemory -= memory;
      this.#startWaiting();
    });
  }
}

function pairOf(message: Term): readonly [Term, Term] {
  if (isTuple(message) && message.elements.length === 2) return message.elements as [Term, Term];
  throw new ArgumentError(`expected {id, request}, got ${show(message)}`);
}
